"""The console on USB. A host that does not read it, or that floods it, never delays the watch."""

import select
import sys

from seacall.board import SerialIn

_BYTES_A_BLOCK = 48
_MAX_LINES = 32


class UsbConsole:
    def __init__(self) -> None:
        self.maintenance_asked = False
        self._readable = select.poll()
        self._readable.register(sys.stdin, select.POLLIN)
        self._writable = select.poll()
        self._writable.register(sys.stdout, select.POLLOUT)
        self._byte = bytearray(1)
        self._received = 0
        self.unsent = b""

    def read(self, into: SerialIn) -> None:
        """Hand on a line once it is whole, unless it is the board's own command."""
        into.count = 0
        byte = self._byte
        for _ in range(_BYTES_A_BLOCK):
            if not _is_ready(self._readable):
                return
            sys.stdin.buffer.readinto(byte)
            into.data[self._received] = byte[0]
            self._received += 1
            if byte[0] in b"\r\n" or self._received == len(into.data):
                count, self._received = self._received, 0
                if into.data[:count].strip().lower() == b"maintenance":
                    self.maintenance_asked = True
                else:
                    into.count = count
                return

    def write(self, lines: list[str]) -> None:
        """Send what there is room for. If too many lines wait, the oldest are lost."""
        while len(lines) > _MAX_LINES:
            lines.pop(0)
        if len(self.unsent) < _BYTES_A_BLOCK and lines:
            self.unsent += lines.pop(0).encode() + b"\r\n"
        sent = 0
        # The poll promises room for only one byte, and a longer write would wait for the rest.
        while sent < min(len(self.unsent), _BYTES_A_BLOCK) and _is_ready(self._writable):
            self._byte[0] = self.unsent[sent]
            sys.stdout.buffer.write(self._byte)
            sent += 1
        if sent:
            self.unsent = self.unsent[sent:]


def _is_ready(poll: select.poll) -> bool:
    for _ in poll.ipoll(0):  # unlike `poll`, this does not allocate
        return True
    return False
