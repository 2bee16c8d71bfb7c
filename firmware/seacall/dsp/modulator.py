"""Bits to phase-continuous FSK."""

from array import array

from seacall.core.clock import SAMPLE_RATE
from seacall.dsp.buffers import ints
from seacall.dsp.kernel import SINE, angle_step, const, micropython, ptr16, ptr32

_WORD_BITS = const(10)

# The kernel's state.
_ANGLE = const(0)
_BIT = const(1)  # the bit being sent
_SENT = const(2)  # samples of it so far
_BITS = const(3)
_BIT_SAMPLES = const(4)
_STEP = const(5)  # for B, then Y
_PEAK = const(7)  # for B, then Y

# The form of SINE, which dsp/kernel.py explains.
_SINE_BITS = const(12)
_SINE_SHIFT = const(11)
_ANGLE_MASK = const(0xFFFFF)


# Write audio from `at` until `stop` or the last bit, and return where it ended.
#   audio[n] = peak[tone] × sin(angle), then angle += step[tone]
# The peaks are in the units of a 16-bit sample.
@micropython.viper
def _modulate(state: ptr32, words: ptr16, sine: ptr32, audio: ptr16, at: int, stop: int) -> int:
    angle = state[_ANGLE]
    while at < stop and state[_BIT] < state[_BITS]:
        tone = (words[state[_BIT] // _WORD_BITS] >> (state[_BIT] % _WORD_BITS)) & 1
        step = state[_STEP + tone]
        peak = state[_PEAK + tone]
        end = at + state[_BIT_SAMPLES] - state[_SENT]
        if end > stop:
            end = stop
            state[_SENT] = state[_SENT] + stop - at
        else:
            state[_SENT] = 0
            state[_BIT] = state[_BIT] + 1
        while at < end:
            audio[at] = (sine[angle >> _SINE_SHIFT] * peak) >> _SINE_BITS
            angle = (angle + step) & _ANGLE_MASK
            at += 1
    state[_ANGLE] = angle
    return at


class Modulator:
    """One oscillator, whose phase runs on from each `start` to the next."""

    def __init__(self, b_hz: int, y_hz: int, b_peak: int, y_peak: int) -> None:
        self._words = array("h", [0])
        self._state = ints(9)
        self._state[_STEP] = angle_step(b_hz, SAMPLE_RATE)
        self._state[_STEP + 1] = angle_step(y_hz, SAMPLE_RATE)
        self._state[_PEAK] = b_peak
        self._state[_PEAK + 1] = y_peak

    def start(self, words: list[int], bits: int, bit_samples: int) -> None:
        """Begin the first `bits` bits of `words`: ten from each, low bit first, Y as 1."""
        self._words = array("h", words)
        state = self._state
        state[_BIT] = state[_SENT] = 0
        state[_BITS] = bits
        state[_BIT_SAMPLES] = bit_samples

    def fill(self, audio: "array[int]", start: int, stop: int) -> int:
        return _modulate(self._state, self._words, SINE, audio, start, stop)

    def stop(self) -> None:
        self._state[_BITS] = 0

    def busy(self) -> bool:
        return self._state[_BIT] < self._state[_BITS]
