"""Two processes, so that either can unkey the radio when the other hangs or is killed.

A thread would not do: a hang in compiled code stops every thread of its process. The worker
keeps the watch, and sends a byte for each block. The supervisor only listens to those bytes.
"""

import contextlib
import logging
import os
import select
import signal
import socket
import time
from collections.abc import Callable
from typing import NoReturn

from seacall_linux.errors import SetupError
from seacall_linux.ports import Terminal

_RECEIVING, _KEYED, _STOPPING = b"r", b"k", b"s"
# How long the worker may be silent after each. It takes longest to start, as it compiles.
_TIMEOUT_S = {b"": 600, _RECEIVING: 10, _KEYED: 2, _STOPPING: 8}
_STOP_SIGNALS = (signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM)
# Ctrl-Z, or the use of a terminal from the background, would freeze both with PTT as it was.
_FREEZE_SIGNALS = (signal.SIGTSTP, signal.SIGTTIN, signal.SIGTTOU)
_REFUSED = 2  # the exit status for bad input
_FAILED = 1


class Heartbeat:
    """The worker's end of the pipe. It reports each block, and learns when to stop."""

    def __init__(self, fd: int) -> None:
        os.set_blocking(fd, False)
        self._fd = fd
        self._starting = True
        self._stop = False
        for number in _STOP_SIGNALS:
            signal.signal(number, self._take_signal)

    def may_go_on(self, ptt: bool) -> bool:
        self._starting = False
        try:
            os.write(self._fd, _STOPPING if self._stop else _KEYED if ptt else _RECEIVING)
        except OSError:
            return False  # the supervisor has gone, or has long stopped listening
        return not self._stop

    def _take_signal(self, *_: object) -> None:
        """Stop at the next block. Only the start-up is interrupted, so that unkeying never is."""
        at_once, self._starting, self._stop = self._starting, False, True
        if at_once:
            raise KeyboardInterrupt


def supervise(work: Callable[[Heartbeat], None], make_safe: Callable[[], None]) -> int:
    """Run `work` in a process of its own, and `make_safe` if it fails. Return the exit status."""
    for number in _FREEZE_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    signal.pthread_sigmask(signal.SIG_BLOCK, _STOP_SIGNALS)  # until each has its handlers
    listen, beat = os.pipe()
    worker = os.fork()
    if not worker:
        os.close(listen)
        _run_worker(work, Heartbeat(beat))
    os.close(beat)
    pidfd = os.pidfd_open(worker)  # unlike its number, this can never mean another process
    for number in _STOP_SIGNALS:
        signal.signal(number, lambda *_: _send(pidfd, signal.SIGTERM))
    signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOP_SIGNALS)

    hung = _listen(listen)
    if hung:
        _send(pidfd, signal.SIGKILL)
        select.select([pidfd], [], [], 1)  # one that is stuck in the kernel may not end at once
    ended, status = os.waitpid(worker, os.WNOHANG if hung else 0)
    code = os.waitstatus_to_exitcode(status) if ended else _FAILED
    if code in (0, _REFUSED):
        return code
    with _log_to_stderr():
        logging.error("the controller %s; unkeying the radio", "hung" if hung else "failed")
        make_safe()
    return _FAILED


def _run_worker(work: Callable[[Heartbeat], None], heartbeat: Heartbeat) -> NoReturn:
    code = _FAILED
    try:
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOP_SIGNALS)
        with _log_to_stderr():
            try:
                work(heartbeat)
                code = 0
            except KeyboardInterrupt:
                code = 0
            except SetupError as error:
                logging.error("%s", " ".join(str(error).split()))
                code = _REFUSED
            except Exception:
                logging.exception("the board failed")
    finally:
        os._exit(code)  # never back into the supervisor's code


def _listen(fd: int) -> bool:
    """Return False when the worker ends, or True if it hangs."""
    last, notified_at = b"", 0.0
    while select.select([fd], [], [], _TIMEOUT_S[last])[0]:
        last = os.read(fd, 4096)[-1:]
        if not last:
            return False
        if time.monotonic() > notified_at + 1:
            _notify_systemd(b"WATCHDOG=1" if notified_at else b"READY=1")
            notified_at = time.monotonic()
    return True


def _send(pidfd: int, number: int) -> None:
    with contextlib.suppress(ProcessLookupError):
        signal.pidfd_send_signal(pidfd, number)


def _notify_systemd(state: bytes) -> None:
    """Send `state` to systemd, if it started this process. See sd_notify(3)."""
    if address := os.environ.get("NOTIFY_SOCKET"):
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as sock, contextlib.suppress(OSError):
            address = "\0" + address[1:] if address[0] == "@" else address
            sock.sendto(state, socket.MSG_DONTWAIT, address)


class _StderrHandler(logging.Handler):
    """Logs to standard error, and never waits for it."""

    def __init__(self) -> None:
        super().__init__()
        self.terminal = Terminal(None, os.dup(2))  # sounddevice at times points 2 elsewhere

    def emit(self, record: logging.LogRecord) -> None:
        self.terminal.write(f"seacall: {self.format(record)}\n".encode(errors="replace"))


def _log_to_stderr() -> contextlib.closing[Terminal]:
    handler = _StderrHandler()
    logging.basicConfig(handlers=[handler], format="%(message)s", force=True)
    return contextlib.closing(handler.terminal)
