"""Printing and reading lines, in whatever encoding the terminal has."""

import codecs
import os
import sys
from contextlib import nullcontext
from typing import TextIO

from seacall_host.errors import STANDARD_OUTPUT, InputError, writing

LONGEST_LINE = 4096  # bytes

_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def printable(text: str) -> str:
    """Return the text as one line, with no control characters."""
    return "".join(char if char.isprintable() else " " if char.isspace() else "?" for char in text)


def say(line: str, stream: TextIO) -> None:
    """Print a line at once. Where there is no degree sign, positions read 54d10'N."""
    line = "\n".join(map(printable, line.split("\n")))
    encoding = stream.encoding or "ascii"
    if not "°".encode(encoding, "ignore"):
        line = line.replace("°", "d")
    with writing(STANDARD_OUTPUT) if stream is sys.stdout else nullcontext():
        print(line.encode(encoding, "replace").decode(encoding), file=stream, flush=True)


def note(line: str) -> None:
    """Print a progress message or a warning on standard error."""
    say(line, sys.stderr)


def drop_output() -> None:
    """Keep Python from trying the same write, and complaining again, on exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def read_line() -> str | None:
    """Return the next line that is typed or piped in, or None at the end."""
    data = sys.stdin.buffer.readline(LONGEST_LINE + 1) if sys.stdin else b""
    if not data:
        return None
    if len(data) > LONGEST_LINE:
        raise InputError(f"a line of the input is too long: the limit is {LONGEST_LINE} bytes")
    for mark in _MARKS:
        data = data.removeprefix(mark)
    # Commands and answers are ASCII, which is what is left of UTF-16 without its zeros.
    return data.replace(b"\0", b"").decode(errors="replace").strip()


def has_user() -> bool:
    """Tell whether somebody is there to answer a question."""
    return sys.stdin is not None and sys.stdin.isatty()
