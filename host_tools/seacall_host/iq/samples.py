"""From the bytes that an SDR writes to complex samples."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seacall_host.audio.pcm import Read
from seacall_host.audio.recorders import Notes

IQ = NDArray[np.complex64]  # full scale is about 1

_LOUDEST = 2.0**31  # a float beyond this is damage, and its powers would overflow


class Format(NamedTuple):
    """Each of I and Q, which alternate."""

    kind: str  # "u", "i" or "f", as numpy has them
    size: int  # in bytes
    order: str = "<"

    def convert(self, data: bytes | bytearray) -> IQ:
        if self.size == 3:  # numpy has no such integer, so each gets a fourth, lowest byte
            padding = (1, 0) if self.order == "<" else (0, 1)
            padded = np.pad(np.frombuffer(data, np.uint8).reshape(-1, 3), ((0, 0), padding))
            return self._replace(size=4).convert(padded.tobytes())
        stored = np.frombuffer(data, f"{self.order}{self.kind}{self.size}")
        if self.kind == "f":
            with np.errstate(invalid="ignore"):
                stored = np.where(np.abs(stored) <= _LOUDEST, stored, 0)
            return stored.astype(np.float32, copy=False).view(np.complex64)
        half = 2 ** (8 * self.size - 1)
        values = stored.astype(np.float32)
        if self.kind == "u":
            values -= half - 0.5
        values *= 1 / half
        return values.view(np.complex64)


RAW_FORMATS = {
    "cu8": Format("u", 1),
    "cs8": Format("i", 1),
    "cs16": Format("i", 2),
    "cf32": Format("f", 4),
}


class Source(NamedTuple):
    """An open recording."""

    read: Read
    size: int  # in bytes; 0 for a pipe
    form: Format
    rate: float
    notes: Notes


def blocks(read: Read, form: Format, count: int, as_they_come: bool = False) -> Iterator[IQ]:
    """Yield `count` samples at a time, or up to that many, wherever the reads cut them."""
    pair = 2 * form.size
    data = bytearray()
    while more := read(count * pair - len(data)):
        data += more
        if len(data) >= (1 if as_they_come else count) * pair:
            whole = len(data) - len(data) % pair
            yield form.convert(data[:whole])
            del data[:whole]
    if whole := len(data) - len(data) % pair:
        yield form.convert(data[:whole])
