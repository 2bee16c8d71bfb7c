"""Waiting for a named pipe's next writer, whose service may delete the pipe and make it again."""

import io
import os
import stat
import time
from contextlib import ExitStack
from pathlib import Path

from seacall_host.audio.sound_files import STREAM
from seacall_host.errors import InputError

_LOOK_EVERY_S = 0.1


def is_named_pipe(path: str) -> bool:
    """A shell's pipe has a name too, such as /dev/fd/63, but no new writer can come to it."""
    if path == STREAM or path.startswith(("/dev/fd/", "/dev/stdin", "/proc/")):
        return False
    return os.path.exists(path) and stat.S_ISFIFO(os.stat(path).st_mode)


def open_with_writer(path: str | Path) -> io.FileIO:
    """A plain `open` would wait for ever on a pipe that has been replaced."""
    try:
        while True:
            with ExitStack() as stack:
                pipe = stack.enter_context(_Pipe(path))
                opened = os.fstat(pipe.fileno())
                # A writer that finds no pipe makes a file, whose calls would be heard without end.
                if not stat.S_ISFIFO(opened.st_mode):
                    raise InputError(f"{path} is no longer a named pipe; make it with mkfifo")
                while os.path.samestat(opened, os.stat(path)):
                    if pipe.find_writer():
                        stack.pop_all()
                        return pipe
                    time.sleep(_LOOK_EVERY_S)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


class _Pipe(io.FileIO):
    def __init__(self, path: str | Path) -> None:
        super().__init__(os.open(path, os.O_RDONLY | os.O_NONBLOCK))
        self._first = b""

    def find_writer(self) -> bool:
        """Only a read tells a silent writer from none, so what it gets is kept for `read`."""
        try:
            self._first = os.read(self.fileno(), 1)
            if not self._first:
                return False
        except BlockingIOError:
            pass
        os.set_blocking(self.fileno(), True)
        return True

    def read(self, size: int | None = -1, /) -> bytes:
        if not (size and self._first):
            return super().read(size)
        first, self._first = self._first, b""
        return first
