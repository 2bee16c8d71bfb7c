"""Grades a call as ok, repaired or bad. Costs, margins and uncertainties are in 1/4 nat."""

from seacall.dsc.reception import BAD, OK, REPAIRED
from seacall.dsc.rx.priors import ANY
from seacall.dsc.rx.trellis import ROWS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.dsc.rx.trellis import CostTable

# Levels of corroboration.
UNSUPPORTED = 0
CLEAN = 1  # a copy is clean
IN_RUN = 2  # and so were the _RUN characters before it
CONFIRMED = 3  # and so was the one after it; or both copies are clean, and agree

_RUN = 3
_FAILING = 4  # an error count, as is the next
_GONE = 14  # a gap of six characters already takes both copies of a symbol

# What adds to the diversity mismatch.
_USUAL_CONFLICT = 8
_MAX_FOR_A_ROW = 16
_UNCLEAN = 1
_BOTH_JAMMED = 16  # two stations in step blend alike in DX and RX, so agreement proves little

_ALLOWED = 16  # one spoiled copy
_MAX_PENALTY = 32

_UNHEARD, _HEARD, _JAMMED = range(3)

_GRADES = (
    # The least margin over any other call with a good ECC, and the most uncertainty left for the
    # ECC. A symbol that only the ECC supplies leaves nothing to check the rest with (§10.3).
    (OK, 44, 12),
    (REPAIRED, 21, 32),
)
_MAX_SEARCHED = 64  # with more uncertainty than this before the priors, the search is skipped


class Corroboration:
    """Rate how well each symbol is supported by evidence other than its own costs.

    One copy can be sure of the wrong symbol, if another station or a burst of noise has covered
    it. So each row gets a level from the characters around it and from its other copy.
    """

    def __init__(self) -> None:
        self.levels = bytearray(ROWS)
        self.begin()

    def begin(self) -> None:
        self._errors = 0  # rises with each unheard character, and falls with the others
        self._clean_run = _RUN
        self._last_row = 0

    def note(self, row: int, is_dx: bool, heard: bool, clean: bool) -> None:
        """Take the next character. One that contradicts its DX copy is neither heard nor clean."""
        levels = self.levels
        self._errors = max(0, self._errors - 2) if heard else self._errors + 1
        self._clean_run = self._clean_run + 1 if clean else 0
        if is_dx:
            levels[row] = UNSUPPORTED
        if clean:
            alone = IN_RUN if self._clean_run > _RUN else CLEAN
            levels[row] = CONFIRMED if levels[row] else alone
        if self._clean_run > _RUN + 1:
            levels[self._last_row] = CONFIRMED
        self._last_row = row

    def is_failing(self) -> bool:
        return self._errors >= _FAILING

    def is_gone(self) -> bool:
        return self._errors >= _GONE


class DiversityMismatch:
    """Lower the confidence when the DX and RX copies disagree.

    The costs assume steady noise. Clicks, fades and other stations break that assumption, and the
    copies then disagree more than they should. Such a call needs a larger margin for its grade.
    """

    def __init__(self) -> None:
        self._dx = bytearray(ROWS)  # how each row's first copy was
        self.begin()

    def begin(self) -> None:
        self._total = 0

    def note(
        self, row: int, is_dx: bool, heard: bool, clean: bool, jammed: bool, conflict: int
    ) -> None:
        if heard and not clean:
            self._total += _UNCLEAN
        if is_dx:
            self._dx[row] = (_JAMMED if jammed else _HEARD) if heard else _UNHEARD
        elif jammed and self._dx[row] == _JAMMED:
            self._total += _BOTH_JAMMED
        elif heard and self._dx[row] != _UNHEARD:
            self._total += max(0, min(conflict - _USUAL_CONFLICT, _MAX_FOR_A_ROW))

    def penalty(self) -> int:
        """Return how much to take off the call's margin."""
        return max(0, min((self._total - _ALLOWED) // 2, _MAX_PENALTY))


def grade(
    table: "CostTable",
    rows: list[int],
    priors: tuple[bytearray, ...],
    ends: dict[int, int],
    penalty: int,
) -> tuple[list[int], str]:
    """Return the symbols up to the EOS and their check, or no symbols if that is BAD.

    `rows` ends with the ECC's, and leaves out the EOS, for which `ends` gives the costs.
    `penalty` comes off the margin.
    """
    if sum(table.uncertainty(row) for row in rows) >> 4 <= _MAX_SEARCHED:
        symbols, cost, runner_up, uncertainty = table.search(rows, priors + (ANY,), ends)
        margin = runner_up - cost - penalty
        for check, min_margin, max_uncertainty in _GRADES:
            if margin >= min_margin and (uncertainty >> 4) + cost <= max_uncertainty:
                return symbols[:-2] + symbols[-1:], check
    return [], BAD
