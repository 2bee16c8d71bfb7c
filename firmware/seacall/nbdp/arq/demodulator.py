"""Reads the signals of one station's bursts, and rejects each that is in doubt.

Each of the 35 signals is fitted in two ways, both as energies. In the coherent fit the B bits share
one phase and the Y bits another, which holds for a phase-continuous transmitter whatever the timing
or the fading of each tone. In the non-coherent fit each bit has its own phase.

The best of 35 fits is a valid signal even in noise, so the 4:3 ratio protects nothing here. A
signal must stand out of the noise, and beat every other by a margin.
See docs/developer/telex-design.md.
"""

from seacall.dsp.buffers import clear32, ints
from seacall.dsp.kernel import SINE, const, micropython, ptr8, ptr32
from seacall.nbdp.arq.timing import BIT, HALF_SHIFT_HZ, SIGNAL, STEP, STEP_MASK
from seacall.nbdp.code import SIGNALS
from seacall.nbdp.correlator import MARGIN_STEPS, RUNNING_SUMS, correlate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.nbdp.arq.timing import BasebandBuffer

# Places in the results. Each fit has the best signal, its energy, and that of the next best.
COHERENT = const(0)
NONCOHERENT = const(3)
TOTAL = const(6)  # the energy in all fourteen correlations
_ENERGIES = const(7)  # of each
_TONES = const(21)  # each of them, complex

_STEP_RATE = const(800)  # steps of baseband in a second
_ANGLE_PER_HZ = const(((1 << 20) + _STEP_RATE // 2) // _STEP_RATE)  # in a step; a turn is 1 << 20
_QUARTER_SCALE = const(256)  # no quarter bit's sum reaches this, so no bit's reaches 1024
_SIGNALS = const(35)
_BIT_SHIFT = const((7 << 20) // 10)  # B gains 1.7 turns on Y in a bit; whole turns drop out
_BINS = const(45)  # of tuning
_BIN_HZ = const(3)

_WORDS = bytearray(SIGNALS)

# In units of the noise in one correlation.
_COHERENT_ENERGY = 22
_NONCOHERENT_ENERGY = 60
_MARGIN = 8
_SEARCHED_ENERGY = 12  # more, as a search picks the best of a thousand tries

_ROUNDING = const(768)  # the correlation of 1.5 units of baseband: silence is no evidence
_MAX_NOISE = const(1 << 22)

# The form of SINE, which dsp/kernel.py explains.
_SINE_BITS = const(12)
_SINE_SHIFT = const(11)
_SINE_MASK = const(511)
_COSINE = const(128)


# Scale the running sums so that their squares stay within 32 bits, and return the shift.
#   running >>= shift, the least that brings each quarter bit's parts under _QUARTER_SCALE
@micropython.viper
def _normalise(running: ptr32, count: int) -> int:
    largest = 0
    for at in range(count - 4):
        x = running[at + 4] - running[at]
        largest |= x if x > 0 else 0 - x
    shift = 0
    while largest >> shift >= _QUARTER_SCALE:
        shift += 1
    for at in range(count):
        running[at] = running[at] >> shift
    return shift


# Find the best two signals by each fit. Energies are on the scale of `running` squared.
#   coherent = |Σ derotated B|² / 4 + |Σ derotated Y|² / 3
#   non-coherent = Σ |correlation|², over the seven tones of the signal
@micropython.viper
def _fit(running: ptr32, sine: ptr32, words: ptr8, results: ptr32) -> int:
    for at in range(_ENERGIES):
        results[at] = 0
    for tone in range(14):
        at = 4 + ((tone >> 1) << 4) + 2 * (tone & 1)
        x = running[at + 16] - running[at]
        y = running[at + 17] - running[at + 1]
        results[_TONES + 2 * tone] = x
        results[_TONES + 2 * tone + 1] = y
        results[_ENERGIES + tone] = x * x + y * y
        results[TOTAL] = results[TOTAL] + x * x + y * y
    for index in range(_SIGNALS):
        word = words[index] & 255
        b_re = b_im = y_re = y_im = b_angle = y_angle = noncoherent = 0
        for bit in range(7):
            tone = 2 * bit + ((word >> bit) & 1)
            noncoherent += results[_ENERGIES + tone]
            x = results[_TONES + 2 * tone]
            y = results[_TONES + 2 * tone + 1]
            if tone & 1:  # each tone's phase slips during the other's bits
                at = (y_angle >> _SINE_SHIFT) & _SINE_MASK
                y_re += (x * sine[at + _COSINE] + y * sine[at]) >> _SINE_BITS
                y_im += (y * sine[at + _COSINE] - x * sine[at]) >> _SINE_BITS
                b_angle -= _BIT_SHIFT
            else:
                at = (b_angle >> _SINE_SHIFT) & _SINE_MASK
                b_re += (x * sine[at + _COSINE] + y * sine[at]) >> _SINE_BITS
                b_im += (y * sine[at + _COSINE] - x * sine[at]) >> _SINE_BITS
                y_angle += _BIT_SHIFT
        energy = ((b_re * b_re + b_im * b_im) >> 2) + (y_re * y_re + y_im * y_im) // 3
        for kind in range(2):
            at = NONCOHERENT * kind
            if energy > results[at + 1]:
                results[at + 2] = results[at + 1]
                results[at + 1] = energy
                results[at] = word
            elif energy > results[at + 2]:
                results[at + 2] = energy
            energy = noncoherent
    return 0


# Return Σ (|sent|² − |unsent|²) over the bits of `word`, on the scale of `running` squared.
# `quarter` is 0 for a quarter bit early, 1 for on time and 2 for late.
@micropython.viper
def _contrast(running: ptr32, word: int, quarter: int) -> int:
    contrast = 0
    for tone in range(14):
        at = 4 * quarter + ((tone >> 1) << 4) + 2 * (tone & 1)
        x = running[at + 16] - running[at]
        y = running[at + 17] - running[at + 1]
        if ((word >> (tone >> 1)) & 1) == (tone & 1):
            contrast += x * x + y * y
        else:
            contrast -= x * x + y * y
    return contrast


# Fit `word` at each tuning, by derotating its half bits, and return the best tuning in Hz.
#   bins[tuning] = 7/8 × bins[tuning] + (coherent + non-coherent) / unit
# The fits are the energies of `_fit`.
@micropython.viper
def _tune(running: ptr32, sine: ptr32, bins: ptr32, word: int, offset_hz: int, unit: int) -> int:
    best = 0
    for tuning in range(_BINS):
        half_turn = ((tuning - (_BINS >> 1)) * _BIN_HZ - offset_hz) * 4 * _ANGLE_PER_HZ
        b_re = b_im = y_re = y_im = y_count = energy = 0
        for bit in range(7):
            tone = (word >> bit) & 1
            angle = 2 * bit * half_turn + (bit * tone - y_count) * _BIT_SHIFT
            re = im = 0
            for half in range(2):
                at = 4 + 16 * bit + 8 * half + 2 * tone
                x = running[at + 8] - running[at]
                y = running[at + 9] - running[at + 1]
                at = ((angle + half * half_turn) >> _SINE_SHIFT) & _SINE_MASK
                re += (x * sine[at + _COSINE] + y * sine[at]) >> _SINE_BITS
                im += (y * sine[at + _COSINE] - x * sine[at]) >> _SINE_BITS
            energy += re * re + im * im
            if tone:
                y_re += re
                y_im += im
                y_count += 1
            else:
                b_re += re
                b_im += im
        energy += ((b_re * b_re + b_im * b_im) >> 2) + (y_re * y_re + y_im * y_im) // 3
        bins[tuning] = bins[tuning] - (bins[tuning] >> 3) + energy // unit
        if bins[tuning] > bins[best]:
            best = tuning
    return (best - (_BINS >> 1)) * _BIN_HZ


class SignalFits:
    """Every energy is that of the last signal taken, divided by 4 ** `exponent`."""

    def __init__(self, buffer: "BasebandBuffer") -> None:
        self.results = ints(_TONES + 28)
        self.exponent = 0
        self.offset_hz = 0  # of the station from the centre
        self._ring = buffer.ring
        self._running = ints(RUNNING_SUMS)
        self._tuning = ints(4)  # each tone's step, then its first angle, which stays 0
        self._bins = ints(_BINS)
        self._rounding = 0  # how much later than asked the signal was taken

    def take(self, start: int) -> None:
        step = start // STEP + 1  # each step is centred on the first of its samples
        self._rounding = step * STEP - STEP // 2 - start
        tuning = self._tuning
        tuning[0] = (self.offset_hz + HALF_SHIFT_HZ) * _ANGLE_PER_HZ
        tuning[1] = (self.offset_hz - HALF_SHIFT_HZ) * _ANGLE_PER_HZ
        correlate(self._ring, SINE, self._running, tuning, step - MARGIN_STEPS, STEP_MASK)
        self.exponent = _normalise(self._running, RUNNING_SUMS)

    def fit(self) -> None:
        _fit(self._running, SINE, _WORDS, self.results)

    def contrast(self, signal: int) -> int:
        return _contrast(self._running, signal, 1)

    def timing_error(self, signal: int) -> int:
        """Return how many samples after its `start` the signal began, up to a quarter bit."""
        early, late = _contrast(self._running, signal, 0), _contrast(self._running, signal, 2)
        early_late = (late - early) // max(1, self.contrast(signal) >> 5)
        return self._rounding + max(-2 * STEP, min(2 * STEP, early_late))

    def retune(self, offset_hz: int) -> None:
        """Forget the tuning so far."""
        self.offset_hz = offset_hz
        clear32(self._bins)

    def follow_tuning(self, signal: int) -> None:
        unit = max(self.contrast(signal) >> 8, 256)  # so that strong signals count no more
        self.offset_hz = _tune(self._running, SINE, self._bins, signal, self.offset_hz, unit)


class BurstDemodulator:
    def __init__(self, buffer: "BasebandBuffer") -> None:
        self.signals = bytearray(3)  # of the last burst; 0 where one was rejected
        self.start = 0  # its place in the buffer
        self._count = 0
        self._fits = SignalFits(buffer)
        self._noise = 0  # the usual
        self._exponent = 0  # of the fits, when that was measured

    def read(self, start: int, count: int, more_energy: int = 0) -> bytes:
        """Return `count` signals from the place `start`."""
        self.start, self._count = start, count
        for place in range(count):
            self._fits.take(start + place * SIGNAL)
            self.signals[place] = self._decide(more_energy)
        return bytes(self.signals[:count])

    def acquire(self, start: int, count: int, pattern: int, offset_hz: int) -> bytes:
        """Fit the timing and the tuning to a match from the search, and read what is there."""
        self._fits.retune(offset_hz)
        self.start, self._count = start, count
        for place in range(count):
            self.signals[place] = (pattern >> (7 * place)) & 127
        return self.read(start + self.follow(), count, _SEARCHED_ENERGY if count == 1 else 0)

    def follows_silence(self) -> bool:
        """Tell whether silence came before the last burst, as it does not in mode B or in DSC."""
        own = self._power(self.start)
        return 3 * self._power(self.start - SIGNAL - BIT) < 2 * own

    def _power(self, start: int) -> int:
        self._fits.take(start)
        self._fits.fit()
        return self._fits.results[TOTAL] << (2 * self._fits.exponent)

    def follow(self) -> int:
        """Track the tuning of the last burst, and return how many samples late it was."""
        fits = self._fits
        late = count = 0
        for place in range(self._count):
            signal = self.signals[place]
            if signal:
                fits.take(self.start + place * SIGNAL)
                late += fits.timing_error(signal)
                fits.follow_tuning(signal)
                count += 1
        self._count = 0
        return late // count if count else 0

    def _decide(self, more_energy: int) -> int:
        fits = self._fits
        fits.fit()
        results = fits.results
        unsent = (results[TOTAL] - results[NONCOHERENT + 1]) // 7
        usual = self._usual_noise(unsent)
        noise = max(usual, (results[TOTAL] - results[COHERENT + 1]) // 12)
        if self._is_sure(COHERENT, noise, _COHERENT_ENERGY + more_energy):
            return results[COHERENT]
        if self._is_sure(NONCOHERENT, max(usual, unsent), _NONCOHERENT_ENERGY + more_energy):
            return results[NONCOHERENT]
        return 0

    def _is_sure(self, fit: int, noise: int, least_energy: int) -> bool:
        best, second = self._fits.results[fit + 1], self._fits.results[fit + 2]
        return best > least_energy * noise and best - second > _MARGIN * noise

    def _usual_noise(self, own: int) -> int:
        """Take in one signal's noise, and return the mean. It forgets a crash at once."""
        exponent = self._fits.exponent
        shift = 2 * (self._exponent - exponent)
        usual = self._noise
        usual = min(usual, _MAX_NOISE >> shift) << shift if shift > 0 else usual >> -shift
        usual = min(usual, 4 * own) if usual else 2 * own
        self._noise = usual = usual + ((own - usual) >> 2)
        self._exponent = exponent
        return max(usual, (_ROUNDING >> exponent) ** 2, 1)
