"""The costs of every symbol at each place in a call, and the likeliest call whose XOR is zero.

A cost is minus a log-likelihood, in 1/4 nat. Each row's least cost is kept at zero.
"""

import math
from array import array

from seacall.dsp.buffers import ints
from seacall.dsp.kernel import const, micropython, ptr8, ptr32

ROWS = const(44)  # the longest call, or an alert with a long expansion
LONGEST = const(34)  # the most rows that one search covers
REACH = const(56)  # a search drops whatever costs this much
CERTAIN = const(65536)

_GUESS = const(19)  # the doubt in a symbol of which nothing was heard: ln 128
_SPARE_ROW = ROWS
_WEIGHT = array("i", (round(CERTAIN * math.exp(-cost / 4)) for cost in range(48)))

# Places in the trellis. A state is the XOR so far; each has the costs of its two best paths.
_BEST = const(0)
_SECOND = const(128)
_NEXT = const(256)
_LIVE = const(512)


@micropython.viper
def _add(rows: ptr8, to: int, costs: ptr8, start: int, keep: int) -> int:
    """Return the least sum and, in the low seven bits, its symbol."""
    least = 1024
    for symbol in range(128):
        cost = keep * rows[to + symbol] + costs[start + symbol]
        if cost > 255:
            cost = 255
        rows[to + symbol] = cost
        if cost < least:
            least = cost
    likeliest = 0
    for symbol in range(128):
        cost = rows[to + symbol] - least
        rows[to + symbol] = cost
        if cost == 0:
            likeliest = symbol
    return least << 7 | likeliest


@micropython.viper
def _weigh(rows: ptr8, start: int, weight: ptr32) -> int:
    total = 0
    for at in range(start, start + 128):
        if rows[at] < 48:
            total += weight[rows[at]]
    return total


@micropython.viper
def _begin(trellis: ptr8) -> int:
    for state in range(256):
        trellis[state] = REACH
    return 0


@micropython.viper
def _extend(trellis: ptr8, rows: ptr8, start: int, choices: ptr8, to: int) -> int:
    """Extend every path by one row, and note the symbol that leads best to each state."""
    near = 0
    far = 128
    for state in range(128):
        trellis[_NEXT + state] = REACH
        trellis[_NEXT + _SECOND + state] = REACH
        if trellis[state] < REACH // 2:
            trellis[_LIVE + near] = state
            near += 1
        elif trellis[state] < REACH:
            far -= 1
            trellis[_LIVE + far] = state
    for symbol in range(128):
        cost = rows[start + symbol] & 255
        if cost >= REACH:
            continue
        # A dear symbol is within reach only of the cheap states, which are few.
        for i in range(far - 128 if cost < REACH // 2 else 0, near):
            state = trellis[_LIVE + (i & 127)] & 127
            total = trellis[state] + cost
            at = _NEXT + (state ^ symbol)
            if total < trellis[at]:
                second = trellis[_SECOND + state] + cost
                trellis[_SECOND + at] = second if second < trellis[at] else trellis[at]
                trellis[at] = total
                choices[to + (state ^ symbol)] = symbol
            elif total < trellis[_SECOND + at]:
                trellis[_SECOND + at] = total
    for state in range(256):
        trellis[state] = trellis[_NEXT + state]
    return 0


class Tally:
    def __init__(self) -> None:
        self.likeliest = bytearray(ROWS + 1)  # each row's symbol, taken alone
        self.spread = ints(ROWS + 1)  # CERTAIN divided by the probability of that symbol
        self.costs = bytearray(128 * (ROWS + 1))  # by row, then symbol
        self._choices = bytearray(128 * LONGEST)
        self._trellis = bytearray(_LIVE + 128)

    def add(self, row: int, costs: bytearray, is_first: bool) -> int:
        """Count a copy, and return the cost of its conflict with the rest."""
        return self._sum(row, costs, 0, is_first)

    def merge(self, row: int, other: int) -> int:
        """Count the copies in `other` towards `row`."""
        return self._sum(row, self.costs, 128 * other, False)

    def _sum(self, row: int, costs: bytearray, start: int, is_first: bool) -> int:
        least = _add(self.costs, 128 * row, costs, start, 0 if is_first else 1)
        self.likeliest[row] = least & 127
        self.spread[row] = _weigh(self.costs, 128 * row, _WEIGHT)
        return least >> 7

    def cost(self, row: int, symbol: int) -> int:
        return self.costs[128 * row + symbol]

    def doubt(self, row: int) -> int:
        """Return minus the log of the probability of the row's likeliest symbol, in 1/64 nat."""
        spread = self.spread[row]
        doubt = 0
        while spread >= 2 * CERTAIN:
            spread >>= 1
            doubt += 44  # ln 2
        excess = spread - CERTAIN
        return doubt + 128 * excess // (2 * CERTAIN + excess)

    def evidence(self, row: int, symbol: int) -> int:
        """Return the log of how much likelier than a guess `row` makes `symbol`."""
        return _GUESS - self.cost(row, symbol) - (self.doubt(row) >> 4)

    def search(
        self, rows: list[int], priors: tuple[bytearray, ...], ends: dict[int, int]
    ) -> tuple[list[int], int, int, int]:
        """Return the likeliest symbols whose XOR is zero, their cost, the runner-up's and a doubt.

        There is a symbol for each of `rows`, then one of `ends`, which gives the cost of each. A
        cost of REACH means that or more. The doubt is that of all the rows, each with its prior.
        """
        trellis = self._trellis
        _begin(trellis)
        for symbol, cost in ends.items():
            trellis[symbol] = min(cost, REACH)
        doubt = 0
        for i, row in enumerate(rows):
            self.add(_SPARE_ROW, priors[i], True)
            self.merge(_SPARE_ROW, row)
            doubt += self.doubt(_SPARE_ROW)
            _extend(trellis, self.costs, 128 * _SPARE_ROW, self._choices, 128 * i)
        symbols: list[int] = []
        state = 0
        for i in range(len(rows) - 1, -1, -1):
            symbols.insert(0, self._choices[128 * i + state])
            state ^= symbols[0]
        return symbols + [state], trellis[_BEST], trellis[_SECOND], doubt
