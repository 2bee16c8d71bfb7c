"""The errors that the command line reports without a traceback."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

STANDARD_OUTPUT = "standard output"


class InputError(Exception):
    """Something that the user can put right. The message is one line that names the cause."""


class CheckFailed(Exception):
    """A command ran as it should, and what it was asked to check is not so. It exits 1."""


class WriteError(OSError):
    def __str__(self) -> str:
        return f"cannot write {self.filename}: {self.strerror}"


@contextmanager
def writing(name: str | Path) -> Iterator[None]:
    """Name the file in an error, which the system does only for a failure to open it."""
    try:
        yield
    except OSError as error:
        if isinstance(error, BrokenPipeError) and name == STANDARD_OUTPUT:
            raise  # the reader has had enough, which is no failure
        raise WriteError(error.errno, error.strerror or str(error), str(name)) from error
