"""The noise power in one tone correlation, on the correlator's scale for each character."""

from seacall.dsp.kernel import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.dsc.rx.correlator import Correlator

_MOST = const(1 << 24)
_GOOD_SNR = const(8)
_JAMMED = const(10)  # times the noise of the quietest good character


def _rescaled(power: int, shift: int) -> int:
    if shift < 0:
        return power >> min(-shift, 24)
    shift = min(shift, 24)
    return min(power, _MOST >> shift) << shift


class Noise:
    """A running mean, which follows a fall quickly and a rise slowly."""

    def __init__(self) -> None:
        self.forget()

    def forget(self) -> None:
        self.excess = 0  # by which the last character's own noise was over twice the usual
        self.is_jammed = False  # it was poor, and far noisier than a good one: a second station
        self._usual = _MOST
        self._quietest = _MOST  # of the good characters
        self._exponent = 24  # the correlator's, when those were measured

    def expected(self, correlator: "Correlator") -> int:
        """Return the noise in a new character: the usual, unless it shows a crash of static."""
        shift = 2 * (self._exponent - correlator.exponent)
        self._exponent = correlator.exponent
        own = correlator.noise(correlator.hard_word)
        self._usual = min(_rescaled(self._usual, shift), 4 * own)
        self._quietest = _rescaled(self._quietest, shift)
        self.excess = own - 2 * self._usual
        power = correlator.level * correlator.level
        self.is_jammed = own > _JAMMED * self._quietest and _GOOD_SNR * own > power
        if _GOOD_SNR * own < power:
            self._quietest = min(self._quietest, max(own, power >> 6))
        rounding = correlator.rounding >> correlator.exponent  # so that silence says nothing
        return max(self._usual, own * 3 // 4, rounding * rounding)

    def learn(self, correlator: "Correlator", word: int) -> None:
        """Take in that character, now that it is thought to be `word`."""
        own = correlator.noise(word)
        if 2 * own < self._usual:
            self._usual = (self._usual + own) // 2
        else:
            self._usual += (min(own, 3 * self._usual + correlator.level) - self._usual) >> 3
