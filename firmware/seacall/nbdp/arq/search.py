"""Finds bursts of 7-unit signals whose timing and tuning are not known.

It keeps a soft bit, B less Y, for every quarter bit at three tunings, and slides patterns along.
"""

from seacall.dsp.buffers import ints, shorts
from seacall.dsp.kernel import SINE, const, micropython, ptr16, ptr32
from seacall.nbdp.arq.timing import BIT, LENGTH, STEP

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.nbdp.arq.timing import BasebandBuffer

ANY_BLOCK = const(0)  # as a pattern: three signals, whichever they are

_QUARTER = const(24)  # samples
_TUNING_HZ = const(40)  # they are this far apart
_SHIFT_HZ = const(170)
_STEP_RATE = const(800)  # steps of baseband in a second
_ANGLE_PER_HZ = const(((1 << 20) + _STEP_RATE // 2) // _STEP_RATE)  # in a step; a turn is 1 << 20
_QUARTER_MASK = const(255)  # wraps a quarter bit in the baseband
_SOFT_BITS = const(7)  # each tuning keeps 128 soft bits
_SOFT_MASK = const((1 << _SOFT_BITS) - 1)
_HUGE = const(1 << 20)  # more than any sum of soft bits

# The state. Quarters are numbered by their place in the buffer.
_FIRST = const(0)
_COUNT = const(1)
_SCORE = const(2)  # of the best match
_END = const(3)  # its last quarter
_TUNING = const(4)
_WORD = const(5)
_ANGLES = const(6)  # for each tuning and tone
_PARTS = const(12)  # their last four quarters' correlations

# The form of SINE, which dsp/kernel.py explains.
_SINE_SHIFT = const(11)
_SINE_MASK = const(511)
_COSINE = const(128)
_ANGLE_MASK = const(0xFFFFF)


# Store a soft bit for each new quarter bit, at each of the three tunings.
#   soft = (|B| − |Y|) / 64, for correlations over the last bit at 16 per unit of baseband
@micropython.viper
def _soft_bits(state: ptr32, ring: ptr16, sine: ptr32, soft: ptr16) -> int:
    for quarter in range(state[_FIRST], state[_FIRST] + state[_COUNT]):
        at = 4 * (quarter & _QUARTER_MASK)
        x0 = ((ring[at] + 0x8000) & 0xFFFF) - 0x8000
        y0 = ((ring[at + 1] + 0x8000) & 0xFFFF) - 0x8000
        x1 = ((ring[at + 2] + 0x8000) & 0xFFFF) - 0x8000
        y1 = ((ring[at + 3] + 0x8000) & 0xFFFF) - 0x8000
        b_level = 0
        for tone in range(6):
            turn = (
                ((tone >> 1) - 1) * _TUNING_HZ + _SHIFT_HZ // 2 - _SHIFT_HZ * (tone & 1)
            ) * _ANGLE_PER_HZ
            angle = state[_ANGLES + tone]
            state[_ANGLES + tone] = (angle + 2 * turn) & _ANGLE_MASK
            first = angle >> _SINE_SHIFT
            second = ((angle + turn) >> _SINE_SHIFT) & _SINE_MASK
            re = x0 * sine[first + _COSINE] + y0 * sine[first]
            im = y0 * sine[first + _COSINE] - x0 * sine[first]
            re += x1 * sine[second + _COSINE] + y1 * sine[second]
            im += y1 * sine[second + _COSINE] - x1 * sine[second]
            at = _PARTS + 8 * tone
            state[at + (quarter & 3)] = re >> 8
            state[at + 4 + (quarter & 3)] = im >> 8
            re = state[at] + state[at + 1] + state[at + 2] + state[at + 3]
            im = state[at + 4] + state[at + 5] + state[at + 6] + state[at + 7]
            re = re if re > 0 else 0 - re
            im = im if im > 0 else 0 - im
            level = re + ((3 * im) >> 3) if re > im else im + ((3 * re) >> 3)
            if tone & 1:
                soft[((tone >> 1) << _SOFT_BITS) + (quarter & _SOFT_MASK)] = (
                    b_level - level + 32
                ) >> 6
            b_level = level
    return 0


# Keep the best match with `pattern`. Scores are in the units of the soft bits.
#   score = Σ |right bits| − Σ |wrong bits|, if the wrong have under a twentieth of the weight
@micropython.viper
def _match(state: ptr32, soft: ptr16, pattern: int, bits: int) -> int:
    for end in range(state[_FIRST], state[_FIRST] + state[_COUNT]):
        for tuning in range(3):
            right = wrong = 0
            for bit in range(bits):
                value = soft[(tuning << _SOFT_BITS) + ((end - 4 * (bits - 1 - bit)) & _SOFT_MASK)]
                value = ((value + 0x8000) & 0xFFFF) - 0x8000
                if (pattern >> bit) & 1:
                    value = 0 - value
                if value > 0:
                    right += value
                else:
                    wrong -= value
            if right > 19 * wrong and right - wrong > state[_SCORE]:
                state[_SCORE] = right - wrong
                state[_END] = end & _QUARTER_MASK
                state[_TUNING] = tuning
                state[_WORD] = pattern
    return 0


# Keep the best block of any three signals. Scores are in the units of the soft bits.
#   total = Σ ±soft of a signal, with its weakest bit inverted if that gives the 4:3 ratio
#   score = min(Σ of the three totals, 5 × the weakest total)
@micropython.viper
def _match_any(state: ptr32, soft: ptr16) -> int:
    for end in range(state[_FIRST], state[_FIRST] + state[_COUNT]):
        for tuning in range(3):
            weakest = _HUGE
            block = whole = 0
            for signal in range(3):
                total = word = y_count = b_bit = y_bit = 0
                least_b = least_y = _HUGE
                for bit in range(7):
                    value = soft[
                        (tuning << _SOFT_BITS) + ((end - 4 * (20 - 7 * signal - bit)) & _SOFT_MASK)
                    ]
                    value = ((value + 0x8000) & 0xFFFF) - 0x8000
                    if value < 0:
                        value = 0 - value
                        word |= 1 << bit
                        y_count += 1
                        if value < least_y:
                            least_y = value
                            y_bit = bit
                    elif value < least_b:
                        least_b = value
                        b_bit = bit
                    total += value
                if y_count == 2:
                    word ^= 1 << b_bit
                    total -= 2 * least_b
                elif y_count == 4:
                    word ^= 1 << y_bit
                    total -= 2 * least_y
                elif y_count != 3:
                    total = 0
                block |= word << (7 * signal)
                whole += total
                if total < weakest:
                    weakest = total
            score = whole if whole < 5 * weakest else 5 * weakest
            if score > state[_SCORE]:
                state[_SCORE] = score
                state[_END] = end & _QUARTER_MASK
                state[_TUNING] = tuning
                state[_WORD] = block
    return 0


def pattern_of(signals: bytes) -> int:
    """Return up to three signals as bits, the first on the air in bit 0."""
    pattern = 0
    for place in range(len(signals)):
        pattern |= signals[place] << (7 * place)
    return pattern


class BurstSearch:
    """Holds the best match since `forget`. The soft bits reach back 320 ms."""

    def __init__(self, buffer: "BasebandBuffer") -> None:
        self._buffer = buffer
        self._soft = shorts(3 << _SOFT_BITS)
        self._state = ints(_PARTS + 6 * 8)

    def listen(self, samples: int) -> None:
        """Take in the last `samples` of the buffer."""
        self._choose(self._buffer.now - samples, self._buffer.now)
        _soft_bits(self._state, self._buffer.ring, SINE, self._soft)

    def match(self, pattern: int, bits: int, first_end: int, last_end: int) -> None:
        """Try the pattern wherever it would end between these two places."""
        self._choose(first_end, last_end)
        if pattern == ANY_BLOCK:
            _match_any(self._state, self._soft)
        else:
            _match(self._state, self._soft, pattern, bits)

    def forget(self) -> None:
        self._state[_SCORE] = 0

    def has_match(self) -> bool:
        return self._state[_SCORE] > 0

    def end(self) -> int:
        return ((self._state[_END] + 1) * _QUARTER - STEP // 2) % LENGTH

    def start(self, bits: int) -> int:
        return (self.end() - bits * BIT) % LENGTH

    def offset_hz(self) -> int:
        return (self._state[_TUNING] - 1) * _TUNING_HZ

    def pattern(self) -> int:
        return self._state[_WORD]

    def _choose(self, first: int, last: int) -> None:
        self._state[_FIRST] = first // _QUARTER
        self._state[_COUNT] = max(0, last // _QUARTER - first // _QUARTER)
