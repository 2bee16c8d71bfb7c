"""Buffers for kernels: made once, and cleared without allocating."""

from array import array

from seacall.dsp.kernel import micropython, ptr16, ptr32


def ints(count: int) -> "array[int]":
    """Return zeros for a `ptr32`."""
    buffer = array("i", range(count))  # from `bytes`, it would need the room twice
    clear32(buffer)
    return buffer


def shorts(count: int) -> "array[int]":
    """Return zeros for a `ptr16`."""
    buffer = array("h", range(count))
    clear16(buffer)
    return buffer


# buffer[start:stop] = 0
@micropython.viper
def _clear32(buffer: ptr32, start: int, stop: int) -> int:
    for i in range(start, stop):
        buffer[i] = 0
    return 0


# buffer[:stop] = 0
@micropython.viper
def _clear16(buffer: ptr16, stop: int) -> int:
    for i in range(stop):
        buffer[i] = 0
    return 0


def clear32(buffer: "array[int]", start: int = 0) -> None:
    _clear32(buffer, start, len(buffer))


def clear16(buffer: "array[int]") -> None:
    _clear16(buffer, len(buffer))
