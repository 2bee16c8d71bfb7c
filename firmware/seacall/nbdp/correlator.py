"""One seven-bit slot of baseband as each bit's two tone correlations, on a scale of its own.

Correlations are numbered 2 * bit + tone, and B is tone 0. The usual bit has a size of 256.
"""

from seacall.dsp.bands import BANDS
from seacall.dsp.buffers import ints
from seacall.dsp.fading import spared_level
from seacall.dsp.kernel import SINE, const, micropython, ptr16, ptr32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.dsp.baseband import Baseband

SHIFT = BANDS["hf"].shift  # the angle that B gains on Y in a step
SLOT_STEPS = const(56)
MARGIN_STEPS = const(2)  # are read on either side of a slot

# Places in the levels, after the 14 that are on time.
_EARLY = const(14)  # by a quarter bit
_LATE = const(28)
_PEAKS = const(42)  # of each bit
STRONGER = const(49)  # the sum of each bit's stronger tone
WEAKER_POWER = const(50)  # and of the square of its weaker one


@micropython.viper
def _correlate(ring: ptr16, sine: ptr32, running: ptr32, tuning: ptr32, at: int, mask: int) -> int:
    """Store each tone's running correlation after each of 30 quarter bits."""
    for tone in range(2):
        step = tuning[tone]
        angle = tuning[2 + tone]
        re = im = 0
        for n in range(SLOT_STEPS + 2 * MARGIN_STEPS):
            place = 2 * (at + n & mask)
            x = (ring[place] + 32768 & 65535) - 32768
            y = (ring[place + 1] + 32768 & 65535) - 32768
            sin = sine[angle >> 11 & 511]
            cos = sine[(angle >> 11 & 511) + 128]
            re += x * cos + y * sin >> 6
            im += y * cos - x * sin >> 6
            angle += step
            if n & 1:
                running[2 * (n + 1 + tone)] = re
                running[2 * (n + 1 + tone) + 1] = im
    return 0


@micropython.viper
def _cut_bits(running: ptr32, tones: ptr32, levels: ptr32) -> int:
    """Fill in the correlations and rough magnitudes. Return the median of the bits' peaks."""
    for i in range(_PEAKS):
        which = i % 14
        at = 16 * (which >> 1) + 2 * (which & 1) + (4 if i < _EARLY else 0 if i < _LATE else 8)
        x = running[at + 16] - running[at]
        y = running[at + 17] - running[at + 1]
        if i < _EARLY:
            tones[2 * i] = x
            tones[2 * i + 1] = y
        x = x if x > 0 else 0 - x
        y = y if y > 0 else 0 - y
        levels[i] = x + (3 * y >> 3) if x > y else y + (3 * x >> 3)
    for bit in range(7):
        x = levels[2 * bit]
        levels[_PEAKS + bit] = x if x > levels[2 * bit + 1] else levels[2 * bit + 1]
    median = 0
    for bit in range(7):
        below = 0
        for other in range(7):
            if levels[_PEAKS + other] < levels[_PEAKS + bit]:
                below += 1
        if below <= 3 and levels[_PEAKS + bit] > median:
            median = levels[_PEAKS + bit]
    return median


@micropython.viper
def _scale(tones: ptr32, levels: ptr32, unit: int) -> int:
    """Divide by `unit`, and weight down each bit that a crash of static has made loud."""
    stronger = weaker_power = 0
    for bit in range(7):
        peak = levels[_PEAKS + bit] // unit
        divisor = unit if peak < 704 else levels[_PEAKS + bit] >> 6
        for i in range(2 * bit, 2 * bit + 2):
            x = tones[2 * i] // divisor
            y = tones[2 * i + 1] // divisor
            tones[2 * i] = x
            tones[2 * i + 1] = y
            guess = levels[i] // divisor + 1
            levels[i] = guess + (x * x + y * y) // guess >> 1  # one step of Newton's root
            for at in range(_EARLY + i, _PEAKS, 14):
                x = levels[at] // divisor
                levels[at] = x if x < 512 else 512
        x = levels[2 * bit]
        y = levels[2 * bit + 1]
        stronger += x if x > y else y
        weaker_power += y * y if x > y else x * x
    levels[STRONGER] = stronger
    levels[WEAKER_POWER] = weaker_power
    return 0


@micropython.viper
def _skew(levels: ptr32, word: int) -> int:
    skew = 0
    for bit in range(7):
        sent = 2 * bit + (word >> bit & 1)
        skew += levels[_LATE + sent] - levels[_LATE + (sent ^ 1)]
        skew -= levels[_EARLY + sent] - levels[_EARLY + (sent ^ 1)]
    return skew


class FecCorrelator:
    def __init__(self, baseband: "Baseband") -> None:
        self.tones = ints(28)  # complex
        self.levels = ints(WEAKER_POWER + 1)  # their magnitudes
        self.unit = 1  # both have been divided by this
        self._baseband = baseband
        self._running = ints(4 * 31)
        self._tuning = ints(4)  # each tone's step, then its first angle

    def take(self, start: int, offset: int) -> None:
        """Correlate the slot at `start` in the ring, mistuned by the angle `offset` a step."""
        tuning, baseband = self._tuning, self._baseband
        # The phase is that of the slot's middle, so a change of `offset` does not move it.
        first = -offset * (SLOT_STEPS // 2 + MARGIN_STEPS)
        tuning[0], tuning[1] = offset + SHIFT // 2, offset - SHIFT // 2
        tuning[2], tuning[3] = first - SHIFT, first + SHIFT
        _correlate(baseband.ring, SINE, self._running, tuning, start - MARGIN_STEPS, baseband.mask)
        median = _cut_bits(self._running, self.tones, self.levels)
        spared = spared_level(self.levels, 7)
        self.unit = ((spared if spared > 2 * median else median) >> 8) + 1
        _scale(self.tones, self.levels, self.unit)

    def skew(self, word: int) -> int:
        """Return how much clearer the bits of `word` are a quarter bit late than early."""
        return _skew(self.levels, word)
