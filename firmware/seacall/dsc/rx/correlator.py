"""Correlates one character of baseband with both tones, and measures its timing and tuning errors.

Each tone's oscillator runs on through the character. So if the transmitter's phase is continuous,
a Y correlation is rotated by one bit's worth of the shift for each B before it, and a B correlation
the other way for each Y.
"""

from seacall.dsp.buffers import clear32, ints
from seacall.dsp.fading import spared_level
from seacall.dsp.kernel import SINE, const, micropython, ptr16, ptr32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

    from seacall.dsp.bands import Band
    from seacall.dsp.baseband import Baseband

# Correlations are numbered 2 * bit + tone (B is 0), and come in four sets: on time first.
_EARLY = const(20)  # by a quarter bit
_LATE = const(40)
_FIRST_HALF = const(60)  # of each bit

# Sums that `compare` adds to. The complex ones take two places.
STRENGTH = const(0)  # of the tones that were sent
SKEW = const(1)  # how much clearer the bits are late than early
HALF_BIT_TURN = const(2)  # from the first half of a bit to the second
BIT_TURN = const(4)  # from one bit to the next of the same tone
FIVE_BIT_TURN = const(6)  # from the first five bits to the last five
TWIST = const(8)  # from the Y bits to the B bits
_SUMS = const(10)

_QUARTER_STEPS = const(0)
_SHIFT = const(1)
_LEAK = const(2)

_CRASH_PEAK = const(11)  # in quarters of the usual


@micropython.viper
def _take(ring: ptr16, wrap: int, first: int, steps: ptr32, count: int) -> int:
    for i in range(count):
        steps[i] = (ring[first + i & wrap] + 32768 & 65535) - 32768
    return 0


@micropython.viper
def _splatter(steps: ptr32, quarter_steps: int, notch: int, sizes: ptr32) -> int:
    at = 2 * quarter_steps
    for bit in range(10):
        total = 0
        stop = at + 8 * quarter_steps
        while at < stop:
            rest = steps[at - 2] + steps[at + 2] - (notch * steps[at] >> 8)
            total += rest if rest > 0 else 0 - rest
            at += 1
        sizes[bit] = total
    return 0


class Excerpt:
    def __init__(self, band: "Band", baseband: "Baseband") -> None:
        self._quarter_steps = band.steps // 4
        self.steps = ints(2 * 42 * self._quarter_steps)  # complex; a quarter bit more at each end
        self._baseband = baseband
        self._notch = SINE[128 + (band.shift >> 12)] >> 3  # twice the cosine of a tone, of 256

    def take(self, start: int) -> None:
        baseband, first = self._baseband, 2 * (start - self._quarter_steps)
        _take(baseband.ring, 2 * baseband.mask + 1, first, self.steps, len(self.steps))

    def measure_splatter(self, sizes: "array[int]") -> None:
        """Put in `sizes` what is left of each bit after a notch on both tones."""
        _splatter(self.steps, self._quarter_steps, self._notch, sizes)


@micropython.viper
def _correlate(band: ptr32, excerpt: ptr32, sine: ptr32, out: ptr32, offset: int) -> int:
    """Put each tone's running correlation, after each of 42 quarter bits, in `out`."""
    steps = band[_QUARTER_STEPS]
    for tone in range(2):
        angle_step = offset + (band[_SHIFT] >> 1) - tone * band[_SHIFT]
        angle = 0 - steps * angle_step
        at = re = im = 0
        for quarter in range(1, 43):
            for _ in range(steps):
                x = excerpt[at]
                y = excerpt[at + 1]
                sin = sine[angle >> 11 & 511]
                cos = sine[(angle >> 11 & 511) + 128]
                re += x * cos + y * sin >> 6
                im += y * cos - x * sin >> 6
                angle += angle_step
                at += 2
            out[4 * quarter + 2 * tone] = re
            out[4 * quarter + 2 * tone + 1] = im
    return 0


@micropython.viper
def _cut_bits(running: ptr32, tones: ptr32, levels: ptr32) -> int:
    """Fill in correlations and magnitudes, shifted to under 2048. Return the shift."""
    largest = 0
    for i in range(40):
        first = (i >> 2 << 4) + (i & 3)
        tones[i] = running[first + 20] - running[first + 4]
        tones[2 * _EARLY + i] = running[first + 16] - running[first]
        tones[2 * _LATE + i] = running[first + 24] - running[first + 8]
        tones[2 * _FIRST_HALF + i] = running[first + 12] - running[first + 4]
    for i in range(160):
        largest |= tones[i] if tones[i] > 0 else 0 - tones[i]
    exponent = 0
    while largest >> exponent >= 2048:
        exponent += 1
    for i in range(2 * _FIRST_HALF, 160):
        tones[i] = tones[i] >> exponent
    for i in range(_FIRST_HALF):
        x = tones[2 * i] >> exponent
        y = tones[2 * i + 1] >> exponent
        tones[2 * i] = x
        tones[2 * i + 1] = y
        guess = ((x if x > 0 else 0 - x) + (y if y > 0 else 0 - y)) * 13 + 16 >> 4
        levels[i] = guess + (x * x + y * y) // guess >> 1  # one step of Newton's root
    return exponent


@micropython.viper
def _measure_peaks(levels: ptr32, peaks: ptr32) -> int:
    for bit in range(10):
        peaks[bit] = (
            levels[2 * bit] if levels[2 * bit] > levels[2 * bit + 1] else levels[2 * bit + 1]
        )
    return 0


@micropython.viper
def _mute(tones: ptr32, levels: ptr32, sizes: ptr32, least: int, limit: int) -> int:
    """Weight down each bit whose size is `limit` quarters of the usual, and return their number.

    The usual is the median or else `least`. The sizes are sorted into the ten places after them.
    """
    for bit in range(10):
        at = 10 + bit
        while at > 10 and sizes[at - 1] > sizes[bit]:
            sizes[at] = sizes[at - 1]
            at -= 1
        sizes[at] = sizes[bit]
    usual = sizes[15] if sizes[15] > least else least
    muted = 0
    for bit in range(10):
        if 4 * sizes[bit] > limit * usual:
            muted += 1
            weight = (usual << 7) // sizes[bit]
            weight = weight * weight >> 7
            for first in range(2 * bit, 80, 20):
                for at in range(first, first + 2):
                    tones[2 * at] = tones[2 * at] * weight >> 7
                    tones[2 * at + 1] = tones[2 * at + 1] * weight >> 7
                    levels[at] = levels[at] * weight >> 7
    return muted


@micropython.viper
def _stronger_tones(levels: ptr32) -> int:
    """Return the hard bits in the low ten bits, and above them their mean magnitude."""
    word = total = 0
    for bit in range(10):
        tone = 1 if levels[2 * bit + 1] > levels[2 * bit] else 0
        word |= tone << bit
        total += levels[2 * bit + tone]
    return total // 10 << 10 | word


@micropython.viper
def _noise(band: ptr32, tones: ptr32, sine: ptr32, word: int) -> int:
    """Return the mean power in the tones not sent, once the leak from those sent is taken off."""
    steps = 4 * band[_QUARTER_STEPS]
    leak = band[_LEAK]
    total = 0
    for bit in range(10):
        tone = word >> bit & 1
        angle = band[_SHIFT] * (2 * steps * bit + steps - 1) >> 1  # at the middle of the bit
        index = (angle if tone == 0 else 0 - angle) >> 11 & 511
        sent = 4 * bit + 2 * tone
        x = tones[sent] * leak >> 8
        y = tones[sent + 1] * leak >> 8
        re = tones[sent ^ 2] - (x * sine[index + 128] - y * sine[index] >> 12)
        im = tones[(sent ^ 2) + 1] - (y * sine[index + 128] + x * sine[index] >> 12)
        total += re * re + im * im
    return total // (10 * (65536 - leak * leak) >> 10) << 6


@micropython.viper
def _compare(tones: ptr32, levels: ptr32, sine: ptr32, sums: ptr32, word: int, turns: int) -> int:
    """Add to `sums`. `turns` holds the twist and, above it, a bit's shift, in 1/4096 turn."""
    b_re = b_im = y_re = y_im = half_re = half_im = last_re = last_im = b_count = 0
    for bit in range(10):
        tone = word >> bit & 1
        sent = 2 * bit + tone
        sums[STRENGTH] = sums[STRENGTH] + levels[sent]
        late = levels[_LATE + sent] - levels[_LATE + (sent ^ 1)]
        sums[SKEW] = sums[SKEW] + late - levels[_EARLY + sent] + levels[_EARLY + (sent ^ 1)]
        first_re = tones[2 * (_FIRST_HALF + sent)]
        first_im = tones[2 * (_FIRST_HALF + sent) + 1]
        re = tones[2 * sent] - first_re
        im = tones[2 * sent + 1] - first_im
        sums[HALF_BIT_TURN] = sums[HALF_BIT_TURN] + (re * first_re + im * first_im >> 8)
        sums[HALF_BIT_TURN + 1] = sums[HALF_BIT_TURN + 1] + (im * first_re - re * first_im >> 8)
        angle = (turns >> 12) * b_count
        if tone == 0:
            angle += turns - (turns >> 12) * bit
        sin = sine[angle >> 3 & 511]
        cos = sine[(angle >> 3 & 511) + 128]
        re = tones[2 * sent] * cos + tones[2 * sent + 1] * sin >> 16
        im = tones[2 * sent + 1] * cos - tones[2 * sent] * sin >> 16
        if bit > 0 and (word >> bit - 1 & 1) == tone:
            sums[BIT_TURN] = sums[BIT_TURN] + re * last_re + im * last_im
            sums[BIT_TURN + 1] = sums[BIT_TURN + 1] + im * last_re - re * last_im
        last_re = re
        last_im = im
        if tone == 0:
            b_re += re
            b_im += im
            b_count += 1
        else:
            y_re += re
            y_im += im
        if bit < 5:
            half_re += re
            half_im += im
    re = b_re + y_re - half_re
    im = b_im + y_im - half_im
    sums[FIVE_BIT_TURN] = sums[FIVE_BIT_TURN] + re * half_re + im * half_im
    sums[FIVE_BIT_TURN + 1] = sums[FIVE_BIT_TURN + 1] + im * half_re - re * half_im
    sums[TWIST] = sums[TWIST] + b_re * y_re + b_im * y_im
    sums[TWIST + 1] = sums[TWIST + 1] + b_im * y_re - b_re * y_im
    return 0


class Correlator:
    def __init__(self, band: "Band", baseband: "Baseband") -> None:
        self.tones = ints(160)  # complex
        self.levels = ints(80)  # their magnitudes, but for the first halves
        self.exponent = 0  # both have been shifted down by this
        self.muted_bits = 0  # clicks, which would outvote the rest of the character
        self.hard_word = 0
        self.level = 0  # the mean magnitude of the stronger tones
        self.sums = ints(_SUMS)
        self.bit_shift = band.shift * band.steps >> 8 & 4095  # in 1/4096 turn
        self.rounding = 96 * band.steps  # the correlation of 1.5 units of baseband, unshifted
        self._crash_splatter = band.crash_splatter
        self._fades = band.fades
        self._excerpt = Excerpt(band, baseband)
        self._sizes = ints(20)
        self._running = ints(4 * 43)
        self._band = ints(3)
        self._band[_QUARTER_STEPS] = band.steps // 4
        self._band[_SHIFT] = band.shift
        self._band[_LEAK] = band.leak

    def take(self, start: int, offset: int, mutes_splatter: bool = False) -> None:
        """Correlate the character at `start` in the ring, mistuned by the angle `offset` a step."""
        tones, levels, sizes = self.tones, self.levels, self._sizes
        self._excerpt.take(start)
        _correlate(self._band, self._excerpt.steps, SINE, self._running, offset)
        self.exponent = _cut_bits(self._running, tones, levels)
        self.muted_bits = 0
        if mutes_splatter:  # a crash is broad, but behind a narrow filter it is only loud
            self._excerpt.measure_splatter(sizes)
            keying = (_stronger_tones(levels) >> 10 << self.exponent) >> 7  # a clean signal's
            self.muted_bits = _mute(tones, levels, sizes, keying, self._crash_splatter)
        _measure_peaks(levels, sizes)
        spared = spared_level(levels, 10) if self._fades else 0
        self.muted_bits += _mute(tones, levels, sizes, spared, _CRASH_PEAK)
        stronger = _stronger_tones(self.levels)
        self.hard_word = stronger & 1023
        self.level = stronger >> 10

    def noise(self, word: int) -> int:
        """Return the noise power in one correlation, if the character sent was `word`."""
        return _noise(self._band, self.tones, SINE, word)

    def compare(self, word: int, twist: int) -> None:
        """Add to `sums` how the character differs from `word`, sent with its phase held."""
        turns = self.bit_shift << 12 | twist >> 8 & 4095
        _compare(self.tones, self.levels, SINE, self.sums, word, turns)

    def clear_sums(self) -> None:
        clear32(self.sums)
