"""Finds bursts of 7-unit signals whose timing and tuning are not known.

It keeps a soft bit, B less Y, for every quarter bit at three tunings, and slides patterns along.
"""

from seacall.dsp.buffers import ints, shorts
from seacall.dsp.kernel import SINE, const, micropython, ptr16, ptr32
from seacall.nbdp.arq.timing import BIT, LENGTH, STEP

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.nbdp.arq.timing import Tape

ANY_BLOCK = const(0)  # as a pattern: three signals, whichever they are

_QUARTER = const(24)  # samples
_TUNING_HZ = const(40)  # they are this far apart
_HZ = const(1311)  # the angle through which 1 Hz turns in a step

# The state. Quarters are numbered by their place on the tape.
_FIRST = const(0)
_COUNT = const(1)
_SCORE = const(2)  # of the best match
_END = const(3)  # its last quarter
_TUNING = const(4)
_WORD = const(5)
_ANGLES = const(6)  # for each tuning and tone
_PARTS = const(12)  # their last four quarters' correlations


@micropython.viper
def _soften(state: ptr32, ring: ptr16, sine: ptr32, soft: ptr16) -> int:
    for quarter in range(state[_FIRST], state[_FIRST] + state[_COUNT]):
        at = 4 * (quarter & 255)
        x0 = (ring[at] + 32768 & 65535) - 32768
        y0 = (ring[at + 1] + 32768 & 65535) - 32768
        x1 = (ring[at + 2] + 32768 & 65535) - 32768
        y1 = (ring[at + 3] + 32768 & 65535) - 32768
        b_level = 0
        for tone in range(6):
            turn = (((tone >> 1) - 1) * _TUNING_HZ + 85 - 170 * (tone & 1)) * _HZ
            angle = state[_ANGLES + tone]
            state[_ANGLES + tone] = angle + 2 * turn & 0xFFFFF
            first = angle >> 11
            second = angle + turn >> 11 & 511
            re = x0 * sine[first + 128] + y0 * sine[first]
            im = y0 * sine[first + 128] - x0 * sine[first]
            re += x1 * sine[second + 128] + y1 * sine[second]
            im += y1 * sine[second + 128] - x1 * sine[second]
            at = _PARTS + 8 * tone
            state[at + (quarter & 3)] = re >> 8
            state[at + 4 + (quarter & 3)] = im >> 8
            re = state[at] + state[at + 1] + state[at + 2] + state[at + 3]
            im = state[at + 4] + state[at + 5] + state[at + 6] + state[at + 7]
            re = re if re > 0 else 0 - re
            im = im if im > 0 else 0 - im
            level = re + (3 * im >> 3) if re > im else im + (3 * re >> 3)
            if tone & 1:
                soft[(tone >> 1 << 7) + (quarter & 127)] = b_level - level + 32 >> 6
            b_level = level
    return 0


@micropython.viper
def _match(state: ptr32, soft: ptr16, pattern: int, bits: int) -> int:
    """Keep the best match in which the wrong bits have under a twentieth of the weight."""
    for end in range(state[_FIRST], state[_FIRST] + state[_COUNT]):
        for tuning in range(3):
            right = wrong = 0
            for bit in range(bits):
                value = soft[(tuning << 7) + (end - 4 * (bits - 1 - bit) & 127)]
                value = (value + 32768 & 65535) - 32768
                if pattern >> bit & 1:
                    value = 0 - value
                if value > 0:
                    right += value
                else:
                    wrong -= value
            if right > 19 * wrong and right - wrong > state[_SCORE]:
                state[_SCORE] = right - wrong
                state[_END] = end & 255
                state[_TUNING] = tuning
                state[_WORD] = pattern
    return 0


@micropython.viper
def _match_any(state: ptr32, soft: ptr16) -> int:
    """Keep the block whose weakest signal is strongest. Each may have one bit turned over."""
    for end in range(state[_FIRST], state[_FIRST] + state[_COUNT]):
        for tuning in range(3):
            weakest = 1 << 20
            block = whole = 0
            for signal in range(3):
                total = word = y_count = b_bit = y_bit = 0
                least_b = least_y = 1 << 20
                for bit in range(7):
                    value = soft[(tuning << 7) + (end - 4 * (20 - 7 * signal - bit) & 127)]
                    value = (value + 32768 & 65535) - 32768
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
                block |= word << 7 * signal
                whole += total
                if total < weakest:
                    weakest = total
            score = whole if whole < 5 * weakest else 5 * weakest
            if score > state[_SCORE]:
                state[_SCORE] = score
                state[_END] = end & 255
                state[_TUNING] = tuning
                state[_WORD] = block
    return 0


def pattern_of(signals: bytes) -> int:
    """Return up to three signals as bits, the first on the air in bit 0."""
    pattern = 0
    for place in range(len(signals)):
        pattern |= signals[place] << 7 * place
    return pattern


class Search:
    """Holds the best match since `forget`. The soft bits reach back 320 ms."""

    def __init__(self, tape: "Tape") -> None:
        self._tape = tape
        self._soft = shorts(3 * 128)
        self._state = ints(_PARTS + 6 * 8)

    def listen(self, samples: int) -> None:
        """Take in the last `samples` of the tape."""
        self._choose(self._tape.now - samples, self._tape.now)
        _soften(self._state, self._tape.ring, SINE, self._soft)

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
