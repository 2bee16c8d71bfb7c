"""A quick test for the MF/HF dot pattern (§3.4), for a receiver that is scanning.

In dots, the difference between the two tones' levels alternates at half the baud rate. The score
is that component divided by the whole signal, so the level does not matter and a carrier scores 0.
"""

from seacall.dsp.bands import BANDS
from seacall.dsp.buffers import ints
from seacall.dsp.kernel import SINE, angle_step, const, micropython, ptr16, ptr32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.dsp.baseband import Baseband

NONE, MAYBE, SURE = range(3)

_OFFSETS_HZ = (0, -50, 50)
_MAX_BITS = const(48)
# Clean dots score 100. Noise, or other data at 100 Bd, scores about 90 / sqrt(bits).
_MIN_SCORE = const(35)
_MAYBE_SQUARE = const(30_000)  # of the score, times the bits
_SURE_SQUARE = const(70_000)

_STEPS = const(8)  # to a bit, as in the MF/HF band

# The kernel's state.
_MASK = const(0)
_ANGLE_STEP = const(1)  # for B, then Y, as is the next
_LEVEL = const(3)
_WINDOW = const(5)  # for each tone: the bit's correlation, then those of its four quarters
_WINDOW_SIZE = const(10)
_STATE = const(_WINDOW + 2 * _WINDOW_SIZE)

# The form of SINE, which dsp/kernel.py explains.
_SINE_SHIFT = const(11)
_SINE_MASK = const(511)
_COSINE = const(128)


# Return how much the last `bits` resemble dots. At each quarter bit q, B and Y are the tones'
# correlations over one bit, at 4 per unit of baseband, and contrast = |Y| − |B|.
#   score = 256 × |Σ contrast × exp(2πj q/8)| / Σ (|contrast| + (|B| + |Y|) / 2)
@micropython.viper
def _score(state: ptr32, ring: ptr16, sine: ptr32, head: int, bits: int) -> int:
    mask = state[_MASK]
    for at in range(_WINDOW, _STATE):
        state[at] = 0
    swing_re = swing_im = whole = 0
    for quarter in range(4 * bits):
        first = head - _STEPS * bits + 2 * quarter
        for tone in range(2):
            re = im = 0
            for step in range(2):
                at = 2 * ((first + step) & mask)
                x = ((ring[at] + 0x8000) & 0xFFFF) - 0x8000
                y = ((ring[at + 1] + 0x8000) & 0xFFFF) - 0x8000
                angle = (
                    ((2 * quarter + step) * state[_ANGLE_STEP + tone]) >> _SINE_SHIFT
                ) & _SINE_MASK
                re += (x * sine[angle + _COSINE] + y * sine[angle]) >> 10
                im += (y * sine[angle + _COSINE] - x * sine[angle]) >> 10
            window = _WINDOW + _WINDOW_SIZE * tone
            oldest = window + 2 + 2 * (quarter & 3)
            x = state[window] + re - state[oldest]
            y = state[window + 1] + im - state[oldest + 1]
            state[window] = x
            state[window + 1] = y
            state[oldest] = re
            state[oldest + 1] = im
            x = x if x > 0 else 0 - x
            y = y if y > 0 else 0 - y
            state[_LEVEL + tone] = x + ((3 * y) >> 3) if x > y else y + ((3 * x) >> 3)
        contrast = state[_LEVEL + 1] - state[_LEVEL]
        angle = (quarter & 7) << 6  # an eighth of the sine table for each
        swing_re += (contrast * (sine[angle + _COSINE] >> 6)) >> 6
        swing_im += (contrast * (sine[angle] >> 6)) >> 6
        # With the contrast in it, strong data scores no higher than noise does.
        whole += (contrast if contrast > 0 else 0 - contrast) + (
            (state[_LEVEL] + state[_LEVEL + 1]) >> 1
        )
    x = swing_re if swing_re > 0 else 0 - swing_re
    y = swing_im if swing_im > 0 else 0 - swing_im
    return (x + ((3 * y) >> 3) if x > y else y + ((3 * x) >> 3)) // ((whole >> 8) + 1)


class DotDetector:
    def __init__(self, baseband: "Baseband") -> None:
        band = BANDS["hf"]
        self._baseband = baseband
        self._states = [ints(_STATE) for _ in _OFFSETS_HZ]
        for index, hz in enumerate(_OFFSETS_HZ):
            state, offset = self._states[index], angle_step(hz, 100 * _STEPS)
            state[_MASK] = baseband.mask
            state[_ANGLE_STEP] = offset + band.shift // 2
            state[_ANGLE_STEP + 1] = offset - band.shift // 2

    def heard_in(self, ms: int) -> int:
        """Return NONE, MAYBE or SURE for the last `ms` of signal. A longer look settles a MAYBE."""
        baseband, bits, best = self._baseband, min(ms // 10, _MAX_BITS), 0
        for state in self._states:
            best = max(best, _score(state, baseband.ring, SINE, baseband.head, bits))
        square = best * best * bits
        if best < _MIN_SCORE or square < _MAYBE_SQUARE:
            return NONE
        return SURE if square >= _SURE_SQUARE else MAYBE
