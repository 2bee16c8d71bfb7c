"""One direction of a serial line, which delivers its bytes no faster than their baud rate."""

from collections import deque

from seacall.board import BLOCK, SerialIn
from seacall.core.clock import SAMPLE_RATE

_BITS_A_BYTE = 10  # with the start and stop bits


class SerialLine:
    def __init__(self) -> None:
        self._queue: deque[tuple[memoryview, int]] = deque()
        self._samples = 0.0  # spent on the byte that is on its way

    @property
    def busy(self) -> bool:
        return bool(self._queue)

    def send(self, data: bytes, baud: int) -> None:
        """Queue `data` behind whatever is still on its way."""
        if data:
            self._queue.append((memoryview(data), baud))

    def deliver(self, port: SerialIn) -> None:
        """Fill `port` with the bytes that arrive in one block."""
        port.count = 0
        self._samples += BLOCK
        while self._queue:
            data, baud = self._queue.popleft()
            samples_a_byte = _BITS_A_BYTE * SAMPLE_RATE / baud
            count = min(len(data), int(self._samples / samples_a_byte), len(port.data) - port.count)
            port.data[port.count : port.count + count] = data[:count]
            port.count += count
            self._samples -= count * samples_a_byte
            if count < len(data):
                self._queue.appendleft((data[count:], baud))
                return
        self._samples = 0.0
