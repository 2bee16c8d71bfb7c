"""A line terminal that joins standard input and output to a board's console."""

import sys
import threading
import time

from seacall_host.device import console
from seacall_host.device.console import BoardConsole, Disconnected
from seacall_host.device.finder import BoardPort
from seacall_host.device.maintenance import resume_watch
from seacall_host.errors import InputError
from seacall_host.terminal import has_user, note, read_line, say

_POLL_S = 0.05


class _Printer(threading.Thread):
    """Prints what the board says, while the main thread waits for the keyboard."""

    def __init__(self, line: BoardConsole) -> None:
        super().__init__()
        self._line = line
        self.done = False
        self.heard_at: float | None = None
        self.error: Exception | None = None

    def run(self) -> None:
        try:
            while not self.done:
                for text in self._line.lines(_POLL_S):
                    self.heard_at = time.monotonic()
                    say(text, sys.stdout)
        except (Disconnected, OSError) as error:
            self.error = error
            if has_user():
                note("The connection has ended. Press Enter.")

    def wait_for_silence(self, since: float, seconds: float) -> None:
        """Wait until the answer to what was sent at `since` has come and ended."""
        while self.is_alive():
            if self.heard_at is not None and self.heard_at > since:
                end = self.heard_at + seconds
            else:
                end = since + max(seconds, console.ANSWER_S)
            if time.monotonic() >= end:
                return
            time.sleep(_POLL_S)


def run(port: BoardPort, wait_s: float) -> None:
    """Pass lines until the input ends. `wait_s` of silence ends the answer to a piped line."""
    typed: list[str] = []
    try:
        with BoardConsole(port) as line:
            _converse(line, typed, wait_s)
    finally:
        if any("maintenance" in text.lower() for text in typed) and not resume_watch(port):
            raise InputError("seacall does not start, so there is NO DSC WATCH")


def _converse(line: BoardConsole, typed: list[str], wait_s: float) -> None:
    if has_user():
        note(f"Connected to {line.name}. `help` lists the commands, and Ctrl-D or Ctrl-C leaves.")
    line.clear_line()
    printer = _Printer(line)
    printer.start()
    try:
        for text in iter(read_line, None):
            if text and not printer.error:
                sent_at = time.monotonic()
                typed.append(text)
                line.send(text)
                if not has_user():
                    printer.wait_for_silence(sent_at, wait_s)
            if printer.error:
                raise printer.error
            if typed and printer.heard_at is None and not has_user():
                raise InputError(f"seacall does not answer on {line.name}")
    finally:
        printer.done = True
        printer.join()
