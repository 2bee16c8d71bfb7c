"""A user at the command line."""

import io
from typing import NamedTuple

from seacall_host.cli import main


class Result(NamedTuple):
    code: int
    out: str
    err: str

    def refusal(self):
        """Return the one line with which a command has failed."""
        assert self.code == 2, self
        assert "Traceback" not in self.err
        *_, line = self.err.splitlines()
        assert "seacall: " in line  # after a prompt, as nothing echoes the answer
        return line


class _Input(io.TextIOWrapper):
    def __init__(self, text, is_terminal):
        super().__init__(io.BytesIO(text.encode()), "utf-8")
        self._is_terminal = is_terminal

    def isatty(self):
        return self._is_terminal


def command_line(monkeypatch, capsys):
    """Return a function that runs `seacall`, with lines `typed` at a terminal or text `piped`."""

    def seacall(*arguments, typed=None, piped=""):
        text = piped if typed is None else "".join(line + "\n" for line in typed)
        monkeypatch.setattr("sys.stdin", _Input(text, typed is not None))
        capsys.readouterr()
        code = main([str(argument) for argument in arguments])
        return Result(code, *capsys.readouterr())

    return seacall
