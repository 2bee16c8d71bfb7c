"""The board's serial console, a line at a time."""

import errno
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self

import serial

from seacall_host.device.finder import BoardPort
from seacall_host.errors import InputError

ANSWER_S = 10  # a board that has just been plugged in needs 3 s

SEACALL = "seacall"
PROMPT = "prompt"  # MicroPython's own

# Ctrl-C stops a program or a command, and Ctrl-B leaves the raw REPL. The watch ignores both.
INTERRUPT = "\x03\x03\x02"

_READ_S = 0.05
_CONTROL = re.compile(r"[\x00-\x08\x0a-\x1f\x7f-\x9f]")


class Disconnected(InputError):
    """The port is not there, as it is not for a moment after a reset."""


class BoardConsole:
    def __init__(self, port: BoardPort) -> None:
        name = port.present_name()
        if name is None:
            raise Disconnected(f"lost the board on {port.device}: plug it in again")
        self.name = name
        self._pending = b""
        try:
            self._serial = serial.Serial(
                self.name, 115_200, timeout=_READ_S, write_timeout=ANSWER_S, exclusive=True
            )
        except Exception as error:  # pyserial lets termios.error through, which is no OSError
            raise _cannot_open(self.name, error) from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._serial.close()

    def send(self, line: str) -> None:
        with self._connected():
            self._serial.write(line.encode("ascii", "replace") + b"\r")

    def lines(self, seconds: float) -> Iterator[str]:
        """Yield the lines that come within `seconds`. Unread lines are kept for the next call."""
        deadline = time.monotonic() + seconds
        while b"\n" in self._pending or time.monotonic() < deadline:
            line, ended, rest = self._pending.partition(b"\n")
            if ended:
                self._pending = rest
                yield _CONTROL.sub("", line.decode(errors="replace"))
            else:
                with self._connected():
                    self._pending += self._serial.read(self._serial.in_waiting or 1)

    def drain(self, quiet_s: float) -> None:
        """Discard lines until there is a pause."""
        deadline = time.monotonic() + ANSWER_S
        while list(self.lines(quiet_s)) and time.monotonic() < deadline:
            pass

    def clear_line(self) -> None:
        """Erase a half-typed command, such as a call. A line has at most 100 characters."""
        self.send("\b" * 100)

    def who_answers(self, seconds: float) -> str | None:
        """Return SEACALL, PROMPT, or None for silence. It interrupts nothing."""
        self.clear_line()
        self.send("status")
        for line in self.lines(seconds):
            if re.match(r"seacall \d", line):
                return SEACALL
            if line.startswith("NameError"):
                return PROMPT
        return None

    def stop_watch(self) -> None:
        """Bring seacall to MicroPython's prompt, with PTT off."""
        self.send("maintenance")
        for line in self.lines(ANSWER_S):
            if line == "maintenance":
                return
            if line == "error: distress in progress":
                raise Refusal("a distress is in progress, so the board stays on watch: try later")
        raise InputError(f"the board on {self.name} stopped answering: try again")

    @contextmanager
    def _connected(self) -> Iterator[None]:
        try:
            yield
        except OSError:
            raise Disconnected(f"lost the board on {self.name}: plug it in again") from None


class Refusal(InputError):
    """The board refused to stop, and is still on watch."""


def _cannot_open(name: str, error: Exception) -> InputError:
    number = getattr(error, "errno", None)
    if number == errno.EACCES:
        return Disconnected(
            f"no permission to use {name}: join its group, as with"
            " `sudo usermod -aG dialout $USER`, and log in again"
        )
    # Windows says "access is denied" of a port that is in use.
    if number in (errno.EAGAIN, errno.EBUSY) or "PermissionError" in str(error):
        return Disconnected(f"{name} is in use: close the terminal or program that has it")
    return Disconnected(f"cannot open {name} as a serial port: check the cable and --port")
