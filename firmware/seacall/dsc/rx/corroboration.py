"""What shows that a call's symbols are its own, beyond their scores.

One copy can be sure of the wrong symbol, if another station or a burst of noise has taken all or
part of it. So each row earns a level from the characters around it and from its other copy.
"""

from seacall.dsc.rx.tally import ROWS

UNSUPPORTED = 0
CLEAN = 1  # a copy is clean
IN_RUN = 2  # and so were the _RUN characters before it
CONFIRMED = 3  # and so was the one after it; or both copies are clean, and agree

_RUN = 3
_FAILING = 4
_GONE = 14  # a gap of six characters already takes both copies of a symbol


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
