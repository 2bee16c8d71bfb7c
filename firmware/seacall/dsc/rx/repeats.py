"""Adds up the five alerts of a distress attempt (§11.1), for when no one of them can be read.

Only their content shows that alerts are from one ship. So the sum counts only if every alert in it
agrees, and it is never graded better than REPAIRED. Costs are in 1/4 nat.
"""

from seacall.dsc import symbols as sym
from seacall.dsc.reception import ALERT_SYMBOLS
from seacall.dsc.rx import priors
from seacall.dsc.rx.grading import grade
from seacall.dsc.rx.trellis import ROWS
from seacall.dsp.buffers import shorts
from seacall.dsp.kernel import const, micropython, ptr8, ptr16

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.dsc.rx.trellis import CostTable

DEPTH = const(4)  # earlier alerts that are kept
_SYMBOLS = const(128)
_NIBBLE = const(15)

ECC_ROW = ALERT_SYMBOLS + 1

_ROWS = list(range(2, ALERT_SYMBOLS)) + [ECC_ROW]  # all that differs between alerts
_SUM_ROWS = list(range(ROWS - len(_ROWS), ROWS))  # an alert has not reached these by its ECC

_PENALTY = 14  # each repeat is another chance to be wrong, and the next will be surer
_USUAL_COST = 12  # that noise gives the right symbol in a weak alert
_MAX_DISAGREEMENT = 44  # of one alert: the total of its costs beyond that
_MIN_SUPPORT = 60  # the evidence that the newest alert must give, to count as heard


# Add the row at `newest` to those kept from the last `calls`. The sums are in 1/4 nat.
#   sums = min(row + 4 × Σ kept, 255)
@micropython.viper
def _recall(kept: ptr16, start: int, rows: ptr8, newest: int, sums: ptr8, calls: int) -> int:
    for symbol in range(_SYMBOLS):
        cost = rows[newest + symbol] & 255
        for back in range(calls):
            cost += ((kept[start + symbol] >> (4 * back)) & _NIBBLE) << 2
        sums[symbol] = cost if cost < 255 else 255
    return 0


# Shift the row at `newest` into the history, in whole nats.
#   kept = (kept << 4) | min(row / 4, 15)
@micropython.viper
def _keep(kept: ptr16, start: int, rows: ptr8, newest: int) -> int:
    for symbol in range(_SYMBOLS):
        nats = ((rows[newest + symbol] & 255) + 1 + (symbol & 1)) >> 2  # halves go either way
        word = (kept[start + symbol] << 4) | (nats if nats < _NIBBLE else _NIBBLE)
        kept[start + symbol] = ((word + 0x8000) & 0xFFFF) - 0x8000
    return 0


class History:
    """Rows of costs from the last few calls, in whole nats so that four fit in 16 bits.

    Each place holds one row of each call. `rows` is the costs of a CostTable.
    """

    def __init__(self, places: int, rows: bytearray) -> None:
        self._rows = rows
        self._kept = shorts(_SYMBOLS * places)
        self._sums = bytearray(_SYMBOLS)

    def keep(self, place: int, row: int) -> None:
        _keep(self._kept, _SYMBOLS * place, self._rows, _SYMBOLS * row)

    def total(self, place: int, row: int, calls: int) -> bytearray:
        """Return the costs in `row` added to those of the last `calls`."""
        _recall(self._kept, _SYMBOLS * place, self._rows, _SYMBOLS * row, self._sums, calls)
        return self._sums

    def cost(self, place: int, symbol: int, back: int) -> int:
        """Return a symbol's cost in one call, where 0 is the last that was kept."""
        return ((self._kept[_SYMBOLS * place + symbol] >> (4 * back)) & _NIBBLE) << 2


def is_misreading(alone: list[int | None], summed: list[int]) -> bool:
    """Return whether an alert, read alone, differs from the sum in at most two symbols."""
    return len(alone) == len(summed) and sum(a != b for a, b in zip(alone, summed)) <= 2


class Repeats:
    def __init__(self, table: "CostTable") -> None:
        self._table = table
        self._history = History(len(_ROWS), table.costs)
        self.forget()

    def forget(self) -> None:
        self._count = 0  # of the alerts in the history
        self._both_formats = 0  # a bit for each of them

    def add(self, has_both_formats: bool, is_needed: bool) -> list[int]:
        """Take the alert in the table. If `is_needed`, return the sum's symbols, if it has any."""
        self._both_formats = ((self._both_formats << 1) | has_both_formats) & ((2 << DEPTH) - 1)
        symbols = self._decide() if is_needed and self._count and self._both_formats else []  # §4.2
        for place, row in enumerate(_ROWS):
            self._history.keep(place, row)
        self._count = min(self._count + 1, DEPTH)
        return symbols

    def _decide(self) -> list[int]:
        table = self._table
        for place, row in enumerate(_ROWS):
            table.add(_SUM_ROWS[place], self._history.total(place, row, self._count), True)
        # The format specifier is part of the ECC, and as well known as the EOS.
        symbols, _ = grade(
            table, _SUM_ROWS, priors.ALERT, {sym.FORMAT_DISTRESS ^ sym.EOS: 0}, _PENALTY
        )
        if not symbols:
            return []
        alert = [sym.FORMAT_DISTRESS] + symbols[:-1] + [sym.EOS]
        return alert if self._all_agree(symbols[:-1] + [sym.check_character(alert)]) else []

    def _all_agree(self, symbols: list[int]) -> bool:
        table, history = self._table, self._history
        alerts = [[table.cost(row, symbol) for row, symbol in zip(_ROWS, symbols)]]
        for back in range(self._count):
            alerts.append([history.cost(i, symbol, back) for i, symbol in enumerate(symbols)])
        disagreement = max(sum(max(0, cost - _USUAL_COST) for cost in costs) for costs in alerts)
        support = sum(table.evidence(row, symbol) for row, symbol in zip(_ROWS, symbols))
        return disagreement <= _MAX_DISAGREEMENT and support >= _MIN_SUPPORT
