"""Standard output or error that never holds up the watch, and never ends it."""

import os
import queue
import threading
import time
from typing import TextIO

_MOST_WAITING = 20_000  # lines
_RETRY_S = 1.0
_STUCK_S = 5.0


class Outlet:
    """A thread does the writing. Whole lines wait for a slow reader, or for room on the disk."""

    def __init__(self, stream: TextIO) -> None:
        stream.flush()
        self._fd = stream.fileno()
        self.encoding = stream.encoding
        self.lost = 0  # lines
        self._lines: queue.Queue[str] = queue.Queue(_MOST_WAITING)
        self._unfinished = threading.local()  # `print` writes a line and its end separately
        self._error = ""
        self._writing_since: float | None = None
        threading.Thread(target=self._write_lines, daemon=True).start()

    def isatty(self) -> bool:
        return os.isatty(self._fd)

    def flush(self) -> None:
        """`print` calls it, but each line is passed on as it ends."""

    def write(self, text: str) -> int:
        line = getattr(self._unfinished, "text", "") + text
        is_whole = line.endswith(("\n", "\a"))
        self._unfinished.text = "" if is_whole else line
        if is_whole:
            try:
                self._lines.put_nowait(line)
            except queue.Full:
                self.lost += 1
        return len(text)

    def fault(self) -> str:
        since = self._writing_since
        is_stuck = since is not None and time.monotonic() - since > _STUCK_S
        return self._error or ("nothing is reading it" if is_stuck else "")

    def drain(self) -> None:
        """Wait for the last lines to be written, for as long as they are being taken."""
        while self._lines.unfinished_tasks and not self.fault():
            time.sleep(0.01)

    def _write_lines(self) -> None:
        while True:
            data = self._lines.get().encode(self.encoding, "replace")
            self._writing_since = time.monotonic()
            while data:
                try:
                    data = data[os.write(self._fd, data) :]
                    self._error = ""
                except OSError as error:
                    self._error = error.strerror or str(error)
                    time.sleep(_RETRY_S)
            self._writing_since = None
            self._lines.task_done()
