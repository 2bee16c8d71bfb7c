"""Rows of the tally from the last few calls, kept in whole nats so that four fit in 16 bits."""

from seacall.dsp.buffers import shorts
from seacall.dsp.kernel import const, micropython, ptr8, ptr16

DEPTH = const(4)


@micropython.viper
def _recall(kept: ptr16, start: int, rows: ptr8, newest: int, sums: ptr8, calls: int) -> int:
    """Put the sum of the row at `newest` and those of the last `calls` in `sums`."""
    for symbol in range(128):
        cost = rows[newest + symbol] & 255
        for back in range(calls):
            cost += (kept[start + symbol] >> 4 * back & 15) << 2
        sums[symbol] = cost if cost < 255 else 255
    return 0


@micropython.viper
def _keep(kept: ptr16, start: int, rows: ptr8, newest: int) -> int:
    for symbol in range(128):
        nats = ((rows[newest + symbol] & 255) + 1 + (symbol & 1)) >> 2  # halves go either way
        word = kept[start + symbol] << 4 | (nats if nats < 15 else 15)
        kept[start + symbol] = (word + 32768 & 65535) - 32768
    return 0


class History:
    """Each place holds one row of each call. `rows` is a tally's costs."""

    def __init__(self, places: int, rows: bytearray) -> None:
        self._rows = rows
        self._kept = shorts(128 * places)
        self._sums = bytearray(128)

    def keep(self, place: int, row: int) -> None:
        _keep(self._kept, 128 * place, self._rows, 128 * row)

    def total(self, place: int, row: int, calls: int) -> bytearray:
        """Return the costs in `row` added to those of the last `calls`."""
        _recall(self._kept, 128 * place, self._rows, 128 * row, self._sums, calls)
        return self._sums

    def cost(self, place: int, symbol: int, back: int) -> int:
        """Return a symbol's cost in one call, where 0 is the last that was kept."""
        return (self._kept[128 * place + symbol] >> 4 * back & 15) << 2
