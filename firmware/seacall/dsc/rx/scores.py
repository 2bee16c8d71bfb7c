"""How well a character's tone correlations fit each of the 128 symbols.

There are two fits. The coherent one takes the character as one waveform of unknown phase, and is
worth about 4 dB. The non-coherent one lets each bit have its own phase. Both are log-likelihoods
in 1/16 nat, so the tracker can tell which describes the signal better.
"""

import math
from array import array

from seacall.dsc.symbols import encode_symbol
from seacall.dsp.buffers import ints
from seacall.dsp.kernel import SINE, const, micropython, ptr8, ptr32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.dsc.rx.correlator import Correlator

WORDS = array("h", (encode_symbol(symbol) for symbol in range(128)))

# The form of SINE, which dsp/kernel.py explains.
_SINE_BITS = const(12)
_SINE_MASK = const(511)
_COSINE = const(128)


def _bessel_gap(x: float) -> int:
    """Return x - ln I0(x), in 1/16 nat."""
    return round(16 * (x - x * x / 4 if x < 1 else math.log(2 * math.pi * x - 1.7) / 2))


_BESSEL_GAP = bytearray(_bessel_gap((i + 0.5) / 4) for i in range(256))

_SYMBOLS = const(128)
_GAIN_BITS = const(12)
_GAP_END = const(1024)  # _BESSEL_GAP has an entry for each quarter nat below this many 1/16 nat
_NO_FIT = const(-4096)
_COARSE_SHIFT = const(3)  # from an angle in 1/4096 turn to its place in SINE

# Places in the paths: for each symbol, then for the check bits after each count of B bits.
_RE = const(0)
_IM = const(136)
_NONCOHERENT = const(272)
_B_COUNT = const(408)

# Places in the fits.
_BEST_COHERENT = const(0)
_BEST_NONCOHERENT = const(1)
_BEST_UNCODED = const(2)
_BIT_FITS = const(3)


# Take the expected phase off each bit's two correlations, for every count of B bits before it.
#   B × exp(−j (tone_phase − shift × Y bits before)), and Y × exp(−j shift × B bits before)
# The angles are in 1/4096 turn. The scale stays that of `tones`.
@micropython.viper
def _derotate(tones: ptr32, sine: ptr32, derotated: ptr32, shift: int, tone_phase: int) -> int:
    at = 0
    for bit in range(10):
        for b_count in range(bit + 1):
            angle = tone_phase + shift * (b_count - bit)
            for tone in range(2):
                sin = sine[(angle >> _COARSE_SHIFT) & _SINE_MASK]
                cos = sine[((angle >> _COARSE_SHIFT) & _SINE_MASK) + _COSINE]
                x = tones[4 * bit + 2 * tone]
                y = tones[4 * bit + 2 * tone + 1]
                derotated[at] = (x * cos + y * sin) >> _SINE_BITS
                derotated[at + 1] = (y * cos - x * sin) >> _SINE_BITS
                at += 2
                angle = shift * b_count
    return 0


# Store the non-coherent log-likelihood of each tone of each bit, in 1/16 nat.
#   fit = ln I0(level × gain / 4096)
# The sum of each bit's better fit goes to _BEST_UNCODED.
@micropython.viper
def _fit_bits(levels: ptr32, bessel_gap: ptr8, fits: ptr32, gain: int) -> int:
    uncoded = 0
    for i in range(20):
        x = (levels[i] * gain) >> _GAIN_BITS
        at = _BIT_FITS + i
        fits[at] = x - bessel_gap[x >> 2 if x < _GAP_END else 255]
        if (i & 1) == 1:
            uncoded += fits[at] if fits[at] > fits[at - 1] else fits[at - 1]
    fits[_BEST_UNCODED] = uncoded
    return 0


# For each symbol, sum over its seven data bits the derotated correlations and the bit fits, each on
# its own scale. The sums are built as a tree. The three check bits depend only on the count of B
# (§1.1.1), so their eight sums are stored after the symbols'.
@micropython.viper
def _add_paths(derotated: ptr32, fits: ptr32, paths: ptr32) -> int:
    paths[_RE] = paths[_IM] = paths[_NONCOHERENT] = paths[_B_COUNT] = 0
    for bit in range(7):
        row = 2 * bit * (bit + 1)
        b_fit = fits[_BIT_FITS + 2 * bit]
        y_fit = fits[_BIT_FITS + 2 * bit + 1]
        for b in range(1 << bit):
            y = b + (1 << bit)
            b_count = paths[_B_COUNT + b]
            at = row + 4 * b_count
            paths[_B_COUNT + y] = b_count
            paths[_B_COUNT + b] = b_count + 1
            total = paths[b]
            paths[b] = total + derotated[at]
            paths[y] = total + derotated[at + 2]
            total = paths[_IM + b]
            paths[_IM + b] = total + derotated[at + 1]
            paths[_IM + y] = total + derotated[at + 3]
            total = paths[_NONCOHERENT + b]
            paths[_NONCOHERENT + b] = total + b_fit
            paths[_NONCOHERENT + y] = total + y_fit
    for check in range(8):
        re = im = total = 0
        b_count = check
        for bit in range(7, 10):
            tone = (check >> (9 - bit)) & 1
            at = 2 * bit * (bit + 1) + 4 * b_count + 2 * tone
            re += derotated[at]
            im += derotated[at + 1]
            total += fits[_BIT_FITS + 2 * bit + tone]
            b_count += 1 - tone
        paths[_SYMBOLS + check] = re
        paths[_IM + _SYMBOLS + check] = im
        paths[_NONCOHERENT + _SYMBOLS + check] = total
    return 0


# Leave each symbol's two log-likelihoods at _RE and _NONCOHERENT, in 1/16 nat.
#   coherent = ln I0(|Σ derotated correlations| × gain / 4096)
#   non-coherent = Σ bit fits
@micropython.viper
def _fit_symbols(paths: ptr32, bessel_gap: ptr8, fits: ptr32, gain: int) -> int:
    best_coherent = best_noncoherent = _NO_FIT
    for symbol in range(_SYMBOLS):
        check = _SYMBOLS + paths[_B_COUNT + symbol]
        x = paths[symbol] + paths[check]
        y = paths[_IM + symbol] + paths[_IM + check]
        x = x if x > 0 else 0 - x
        y = y if y > 0 else 0 - y
        guess = 1 + (x + ((3 * y) >> 3) if x > y else y + ((3 * x) >> 3))
        x = ((guess + (x * x + y * y) // guess) * gain) >> (_GAIN_BITS + 1)  # Newton's root
        x -= bessel_gap[x >> 2 if x < _GAP_END else 255]
        y = paths[_NONCOHERENT + symbol] + paths[_NONCOHERENT + check]
        paths[symbol] = x
        paths[_NONCOHERENT + symbol] = y
        if x > best_coherent:
            best_coherent = x
        if y > best_noncoherent:
            best_noncoherent = y
    fits[_BEST_COHERENT] = best_coherent
    fits[_BEST_NONCOHERENT] = best_noncoherent
    return 0


# Turn fits in 1/16 nat into costs in 1/4 nat, and return the likeliest symbol.
#   cost = min((best − max(coherent, non-coherent − phase_odds)) / 4, most)
@micropython.viper
def _cost_symbols(paths: ptr32, costs: ptr8, phase_odds: int, best: int, most: int) -> int:
    likeliest = 0
    for symbol in range(_SYMBOLS):
        fit = paths[_NONCOHERENT + symbol] - phase_odds
        if paths[symbol] > fit:
            fit = paths[symbol]
        if fit == best:
            likeliest = symbol
        cost = (best - fit + 2) >> 2
        costs[symbol] = cost if cost < most else most
    return likeliest


class Scorer:
    def __init__(self, correlator: "Correlator") -> None:
        self.costs = bytearray(_SYMBOLS)  # how much less likely than the best each is, in 1/4 nat
        self.coherent = 0  # the best coherent fit
        self.noncoherent = 0  # the best non-coherent fit
        self.uncoded = 0  # that of the hard bits, which need not be a character
        self._correlator = correlator
        self._derotated = ints(4 * 55)
        self._paths = ints(_B_COUNT + _SYMBOLS)
        self._fits = ints(_BIT_FITS + 20)

    def fit(self, gain: int, tone_phase: int) -> None:
        """Fit the correlator's character. `gain` / 4096 turns a magnitude into 1/16 nat."""
        correlator = self._correlator
        fits = self._fits
        _derotate(
            correlator.tones, SINE, self._derotated, correlator.bit_shift, (tone_phase >> 8) & 4095
        )
        _fit_bits(correlator.levels, _BESSEL_GAP, fits, gain)
        _add_paths(self._derotated, fits, self._paths)
        _fit_symbols(self._paths, _BESSEL_GAP, fits, gain)
        self.coherent = fits[_BEST_COHERENT]
        self.noncoherent = fits[_BEST_NONCOHERENT]
        self.uncoded = fits[_BEST_UNCODED]

    def symbol_costs(self, phase_odds: int, max_cost: int) -> int:
        """Turn the fits into `costs`, and return the likeliest symbol.

        `phase_odds` is the log of the odds that the phase is continuous, in 1/16 nat.
        """
        best = max(self.coherent, self.noncoherent - phase_odds)
        return _cost_symbols(self._paths, self.costs, phase_odds, best, max_cost)
