"""The latest stretch of a stream, kept without copying all of it for each block."""

from typing import Any

import numpy as np
from numpy.typing import NDArray


class History:
    """Holds the newest block and up to `length` samples before it. The last axis is time."""

    def __init__(self, length: int, first: NDArray[Any]) -> None:
        self._length = length
        self._buffer = first
        self._start, self._end = 0, first.shape[-1]

    @property
    def samples(self) -> NDArray[Any]:
        return self._buffer[..., self._start : self._end]

    def add(self, block: NDArray[Any]) -> None:
        count = block.shape[-1]
        self._start = max(self._start, self._end - self._length)
        if self._end + count > self._buffer.shape[-1]:
            kept = self.samples
            room = np.empty((*kept.shape[:-1], count + self._length // 2), kept.dtype)
            self._buffer = np.concatenate((kept, room), axis=-1)
            self._start, self._end = 0, kept.shape[-1]
        self._buffer[..., self._end : self._end + count] = block
        self._end += count
