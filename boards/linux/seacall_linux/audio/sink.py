"""The pipe or file of `--audio-out`. It never blocks, and reports why audio cannot get out."""

import fcntl
import os
import stat
import struct
import termios
import time

from seacall_linux.audio.blocks import NO_OUTPUT, SAMPLE_BYTES
from seacall_linux.outage import Outage

_FAILED = "AUDIO OUTPUT FAILED"
_NOT_READ = "AUDIO OUT IS NOT READ"

_MAX_SILENCE_S = 0.25  # in the pipe, where it delays the next call
_LONGEST_UNREAD_S = 2.0
_FAULT_HOLD_S = 2.0  # a fault lasts this long after its last sign, so that it does not flicker


class AudioSink:
    """Writes to `fd`, which does not block. What there is no room for is dropped."""

    def __init__(self, fd: int, rate: int, latency_ms: int) -> None:
        self._fd = fd
        self._bytes_per_s = rate * SAMPLE_BYTES
        self._longest_wait_s = _MAX_SILENCE_S + latency_ms / 1000
        status = os.fstat(fd)
        self._is_pipe = stat.S_ISFIFO(status.st_mode)
        self._is_null = os.path.samestat(status, os.stat(os.devnull))
        self._outage = Outage("the audio output")
        self._unread = 0  # bytes in the pipe after the last write
        self._read_at: float | None = None
        self._half_sample = b""
        self._fault_until = 0.0
        self.fault = NO_OUTPUT if self._is_null else ""

    def write(self, data: bytes, is_keyed: bool) -> None:
        if self._is_null:
            return
        now = time.monotonic()
        if self.fault and now >= self._fault_until:
            self.fault = ""
        try:
            waiting_s = self._check_backlog(now) if self._is_pipe else 0.0
            if is_keyed or waiting_s < _MAX_SILENCE_S or any(data):
                self._send(self._half_sample + data)
        except BlockingIOError:
            self._fail(_NOT_READ, "it is full")
        except OSError as error:
            self._fail(_FAILED, error)
        if not self.fault:
            self._outage.ended()

    def close(self) -> None:
        os.close(self._fd)

    def _check_backlog(self, now: float) -> float:
        """Return the seconds of audio that wait in the pipe. A slow reader is a fault."""
        unread: int = struct.unpack("i", fcntl.ioctl(self._fd, termios.FIONREAD, bytes(4)))[0]
        if self._read_at is None or unread < self._unread or not unread:
            self._read_at = now
        self._unread, waiting_s = unread, unread / self._bytes_per_s
        if now - self._read_at > _LONGEST_UNREAD_S:
            self._fail(_NOT_READ, "nothing reads it")
        elif waiting_s > self._longest_wait_s:  # PTT would drop before the call's end had left
            self._fail(_NOT_READ, "its reader is further behind than --latency-ms")
        return waiting_s

    def _send(self, data: bytes) -> None:
        count = os.write(self._fd, data)
        self._unread += count
        # A full disk can cut a sample in two. Without its other half, all that follows is noise.
        self._half_sample = data[count:][: (len(data) - count) % SAMPLE_BYTES]
        if count < len(data):
            self._fail(_FAILED, "it took only part of a block")

    def _fail(self, fault: str, cause: object) -> None:
        self.fault, self._fault_until = fault, time.monotonic() + _FAULT_HOLD_S
        self._outage.began(cause)
