"""Signs that a call's scores are surer than they should be. Costs are in 1/4 nat.

The scores assume steady noise. Clicks, fades and other stations break that, and it shows: DX and
RX disagree more than they should. Such a call must lead its rivals by more to earn its grade.
"""

from seacall.dsc.rx.tally import ROWS

_USUAL_CONFLICT = 8
_MOST_FOR_A_ROW = 16
_UNCLEAN = 1
_BOTH_JAMMED = 16  # two stations in step blend alike in DX and RX, so agreement proves little

_ALLOWED = 16  # one spoiled copy
_MOST_CAUTION = 32

_UNHEARD, _HEARD, _JAMMED = range(3)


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
