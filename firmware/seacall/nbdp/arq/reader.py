"""Reads the signals of one station's bursts, and refuses each that it is not sure of.

The best of 35 fits is a valid signal even in noise, so the 4:3 ratio protects nothing here. A
signal must stand out of the noise, and lead every other. See docs/telex-design.md.
"""

from seacall.dsp.kernel import const
from seacall.nbdp.arq.fits import APART, COHERENT, TOTAL, Fits
from seacall.nbdp.arq.tape import BIT, SIGNAL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.nbdp.arq.tape import Tape

# In units of the noise in one correlation.
_COHERENT_ENERGY = 22
_APART_ENERGY = 60
_LEAD = 8
_SEARCHED_ENERGY = 12  # more, as a search picks the best of a thousand tries

_ROUNDING = const(768)  # the correlation of 1.5 units of baseband: silence says nothing
_MOST_NOISE = const(1 << 22)


class Reader:
    def __init__(self, tape: "Tape") -> None:
        self.signals = bytearray(3)  # of the last burst; 0 where one was refused
        self.start = 0  # its place on the tape
        self._count = 0
        self._fits = Fits(tape)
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
            self.signals[place] = pattern >> 7 * place & 127
        return self.read(start + self.follow(), count, _SEARCHED_ENERGY if count == 1 else 0)

    def stands_alone(self) -> bool:
        """Tell whether silence came before the last burst, as it does not in mode B or in DSC."""
        own = self._power(self.start)
        return 3 * self._power(self.start - SIGNAL - BIT) < 2 * own

    def _power(self, start: int) -> int:
        self._fits.take(start)
        self._fits.fit()
        return self._fits.results[TOTAL] << 2 * self._fits.exponent

    def follow(self) -> int:
        """Follow the tuning of the last burst, and return how many samples late it was."""
        fits = self._fits
        late = count = 0
        for place in range(self._count):
            signal = self.signals[place]
            if signal:
                fits.take(self.start + place * SIGNAL)
                late += fits.lateness(signal)
                fits.follow_tuning(signal)
                count += 1
        self._count = 0
        return late // count if count else 0

    def _decide(self, more_energy: int) -> int:
        fits = self._fits
        fits.fit()
        results = fits.results
        unsent = (results[TOTAL] - results[APART + 1]) // 7
        usual = self._usual_noise(unsent)
        noise = max(usual, (results[TOTAL] - results[COHERENT + 1]) // 12)
        if self._is_sure(COHERENT, noise, _COHERENT_ENERGY + more_energy):
            return results[COHERENT]
        if self._is_sure(APART, max(usual, unsent), _APART_ENERGY + more_energy):
            return results[APART]
        return 0

    def _is_sure(self, fit: int, noise: int, least_energy: int) -> bool:
        best, second = self._fits.results[fit + 1], self._fits.results[fit + 2]
        return best > least_energy * noise and best - second > _LEAD * noise

    def _usual_noise(self, own: int) -> int:
        """Take in one signal's noise, and return the mean. It forgets a crash at once."""
        exponent = self._fits.exponent
        shift = 2 * (self._exponent - exponent)
        usual = self._noise
        usual = min(usual, _MOST_NOISE >> shift) << shift if shift > 0 else usual >> -shift
        usual = min(usual, 4 * own) if usual else 2 * own
        self._noise = usual = usual + (own - usual >> 2)
        self._exponent = exponent
        return max(usual, (_ROUNDING >> exponent) ** 2, 1)
