"""Grades a call as ok, repaired or bad. Costs, margins and uncertainties are in 1/4 nat."""

from seacall.dsc.reception import BAD, OK, REPAIRED
from seacall.dsc.rx.priors import ANY
from seacall.dsc.rx.tally import ROWS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.dsc.rx.tally import Tally

UNSUPPORTED = 0
CLEAN = 1  # a copy is clean
IN_RUN = 2  # and so were the _RUN characters before it
CONFIRMED = 3  # and so was the one after it; or both copies are clean, and agree

_RUN = 3
_FAILING = 4
_GONE = 14  # a gap of six characters already takes both copies of a symbol

_USUAL_CONFLICT = 8
_MOST_FOR_A_ROW = 16
_UNCLEAN = 1
_BOTH_JAMMED = 16  # two stations in step blend alike in DX and RX, so agreement proves little

_ALLOWED = 16  # one spoiled copy
_MOST_CAUTION = 32

_UNHEARD, _HEARD, _JAMMED = range(3)

_GRADES = (
    # The least lead over any other call with a good ECC, and the most doubt left for the ECC to
    # settle. A symbol that only the ECC supplies leaves nothing to check the rest with (§10.3).
    (OK, 44, 12),
    (REPAIRED, 21, 32),
)
_HOPELESS = 64  # so much doubt before the priors that the search is not worth its time


class Corroboration:
    def __init__(self) -> None:
        self.levels = bytearray(ROWS)
        self.begin()

    def begin(self) -> None:
        self._trouble = 0  # rises with each character that is amiss, and falls with the others
        self._clean_run = _RUN
        self._last_row = 0

    def note(self, row: int, is_dx: bool, heard: bool, clean: bool) -> None:
        """Take the next character. One at odds with its DX copy is neither heard nor clean."""
        levels = self.levels
        self._trouble = max(0, self._trouble - 2) if heard else self._trouble + 1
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
        return self._trouble >= _FAILING

    def is_gone(self) -> bool:
        return self._trouble >= _GONE


class DiversityMismatch:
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
            self._total += max(0, min(conflict - _USUAL_CONFLICT, _MOST_FOR_A_ROW))

    def caution(self) -> int:
        """Return how much to take off the call's lead."""
        return max(0, min((self._total - _ALLOWED) // 2, _MOST_CAUTION))


def grade(
    tally: "Tally",
    rows: list[int],
    priors: tuple[bytearray, ...],
    ends: dict[int, int],
    caution: int,
) -> tuple[list[int], str]:
    """Return the symbols up to the EOS and their check, or no symbols if that is BAD.

    `rows` ends with the ECC's, and leaves out the EOS, for which `ends` gives the costs.
    `caution` comes off the lead.
    """
    if sum(tally.doubt(row) for row in rows) >> 4 <= _HOPELESS:
        symbols, cost, runner_up, doubt = tally.search(rows, priors + (ANY,), ends)
        lead = runner_up - cost - caution
        for check, least_lead, most_doubt in _GRADES:
            if lead >= least_lead and (doubt >> 4) + cost <= most_doubt:
                return symbols[:-2] + symbols[-1:], check
    return [], BAD
