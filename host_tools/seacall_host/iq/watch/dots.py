"""Finds the MF/HF dot pattern (M.493 §3.4) in a short spectrum, however the SDR is mistuned.

Dots repeat every 20 ms, so their spectrum is lines 50 Hz apart. The four at 50 and 100 Hz from the
centre hold nine tenths of the power. Other data fills the gaps between them, and an AM station
with mains hum has most of its power in the middle.
"""

from collections.abc import Iterable
from math import ceil, log

import numpy as np
from numpy.typing import NDArray

WINDOW_S = 0.16

_BIN_HZ = 1 / WINDOW_S
_LINE = 8  # bins from one line to the next
_HALF = 3 * _LINE  # of a signal's width
_GAPS = [side * (line * _LINE + at) for side in (-1, 1) for line in range(3) for at in (3, 4, 5)]
_LEAST_POWER = 26  # of the four lines, over the noise in one bin; 4 is usual
_LEAST_CONTRAST = 4  # of a line over the gaps
_LEAST_SHARE = 0.12  # for any two of the four
_TONE = np.arange(6, 21)  # the bins about 85 Hz from the centre
_LEAST_TONE, _LEAST_TONES = 1.3, 4  # over the noise: each, and their sum
_FLOOR_HZ = 1500  # the noise is measured at least this far to either side
_NEAR = 2 * _HALF
_SKIRT = 0.01  # beyond that, a signal's outer lines have less than this share of its power

Power = NDArray[np.float64]


class DotFinder:
    """Looks about one frequency. A place is a bin's number in `levels`."""

    def __init__(self, offset_hz: float, reach_hz: float) -> None:
        self._reach = ceil(reach_hz / _BIN_HZ)
        self._middle = max(self._reach + _HALF, ceil(_FLOOR_HZ / _BIN_HZ))
        self._bins = round(offset_hz / _BIN_HZ) + np.arange(-self._middle, self._middle + 1)

    def levels(self, spectrum: NDArray[np.complex64]) -> Power:
        """Return the power in each bin nearby, over that of the noise."""
        power = np.abs(spectrum.take(self._bins, mode="wrap")).astype(np.float64) ** 2
        return power / (float(np.median(power)) / log(2) or 1)

    def find(self, levels: Power, ignored: Iterable[int]) -> int | None:
        """Return the place of a dot pattern's centre, unless it is near an ignored place."""

        def at(offset: int) -> Power:
            centre = self._middle + offset
            return levels[centre - self._reach : centre + self._reach + 1]

        low, lower, upper, high = (at(line * _LINE) for line in (-2, -1, 1, 2))
        total = low + lower + upper + high
        if total.max() < _LEAST_POWER:
            return None
        pairs = np.minimum.reduce([low + lower, upper + high, low + high, lower + upper])
        gaps = np.mean([at(offset) for offset in _GAPS], axis=0)
        is_dots = (total >= _LEAST_POWER) & (total >= 4 * _LEAST_CONTRAST * gaps)
        is_dots &= (pairs >= _LEAST_SHARE * total) & (4 * at(0) < total)
        first = self._middle - self._reach
        for place in ignored:
            distance = np.abs(first + np.arange(len(total)) - place)
            is_skirt = total < _SKIRT * levels[place - _HALF : place + _HALF].sum()
            is_dots &= distance > np.where(is_skirt, 3 * _NEAR, _NEAR)
        if not is_dots.any():
            return None
        return first + int((total * is_dots).argmax())


def has_signal(levels: Power, place: int) -> bool:
    """Tell whether both tones of a call stand above the noise there."""
    low, high = (float(levels[place + side * _TONE].mean()) for side in (-1, 1))
    return min(low, high) > _LEAST_TONE and low + high > _LEAST_TONES
