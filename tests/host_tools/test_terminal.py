import io

import pytest

from seacall_host import terminal
from seacall_host.errors import InputError
from tests.kit.signals.recordings import refusal


def test_nothing_that_is_said_is_obeyed():
    stream = io.TextIOWrapper(io.BytesIO(), "utf-8")
    terminal.say("54°N \x1b[2J\x9b1m\x07\r\u202e\udc80Måke\nnext", stream)
    assert stream.buffer.getvalue().decode() == "54°N ?[2J?1m? ??Måke\nnext\n"


def test_a_refusal_is_one_short_plain_line(capsys, tmp_path):
    (tmp_path / "a.toml").write_text('band = "\\u001b[2J' + "x" * 100_000 + '"')
    line = refusal(capsys, "setup", "--store", tmp_path, tmp_path / "a.toml")
    assert "band must be one of hf, vhf, not ?[2j" in line
    assert len(line) < 500


def piped(monkeypatch, data):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
    return [line for line in iter(terminal.read_line, None) if line]


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_lines_from_any_shell(monkeypatch, encoding):
    assert piped(monkeypatch, "status\r\nlog json".encode(encoding)) == ["status", "log json"]


def test_half_a_letter_left_by_backspace(monkeypatch):
    assert piped(monkeypatch, b"M\xc3ake\n") == ["M\ufffdake"]


def test_an_endless_line(monkeypatch):
    with pytest.raises(InputError, match="too long"):
        piped(monkeypatch, bytes(100_000))
