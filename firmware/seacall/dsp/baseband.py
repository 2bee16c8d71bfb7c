"""Audio to a ring of complex samples about the centre frequency, a few to each bit."""

from seacall.core.clock import SAMPLE_RATE
from seacall.dsp.buffers import clear16, clear32, ints, shorts
from seacall.dsp.kernel import SINE, angle_step, const, micropython, ptr16, ptr32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

    from seacall.dsp.bands import Band

_RING_BITS = const(256)  # the phasing, and the wait for a better match of it

_GAIN = const(3072)  # with the shifts below, 3/8: no input can then overflow the ring
_GAIN_BITS = const(15)
_HALF = const(1 << (_GAIN_BITS - 1))  # for rounding
_DC_BITS = const(6)  # the DC is a running mean over 64 samples

# The kernel's state.
_HEAD = const(0)
_MASK = const(1)
_ANGLE = const(2)
_ANGLE_STEP = const(3)
_STEP_SAMPLES = const(4)
_LEFT = const(5)  # samples until the next step
_DC = const(6)  # times 64
_SUMS = const(7)  # real and imaginary: of the samples, of those sums, and carried over

# The form of SINE, which dsp/kernel.py explains.
_SINE_SHIFT = const(11)
_COSINE = const(128)
_ANGLE_MASK = const(0xFFFFF)


# Remove the DC, mix down and decimate by L, the samples in a step. Returns the ring's new head.
#   ring[k] = 3/8 × mean of (audio[n] − dc) × exp(−j angle[n]), over the last 2L samples
# The mean has triangular weights, made by summing the sums, which keeps aliases out. A tone whose
# peak is A has a magnitude of about 3A/16 in the ring.
@micropython.viper
def _mix_down(state: ptr32, ring: ptr16, sine: ptr32, audio: ptr16, at: int, stop: int) -> int:
    angle = state[_ANGLE]
    angle_step = state[_ANGLE_STEP]
    length = state[_STEP_SAMPLES]
    left = state[_LEFT]
    dc = state[_DC]
    re = state[_SUMS]
    im = state[_SUMS + 1]
    falling_re = state[_SUMS + 2]
    falling_im = state[_SUMS + 3]
    scale = _GAIN // (length * length)
    while at < stop:
        sample = ((audio[at] + 0x8000) & 0xFFFF) - 0x8000 - (dc >> _DC_BITS)
        dc += sample
        re += (sample * sine[(angle >> _SINE_SHIFT) + _COSINE]) >> 10
        im -= (sample * sine[angle >> _SINE_SHIFT]) >> 10
        falling_re += re
        falling_im += im
        angle = (angle + angle_step) & _ANGLE_MASK
        at += 1
        left -= 1
        if left == 0:
            head = state[_HEAD]
            ring[2 * head] = ((state[_SUMS + 4] + falling_re) * scale + _HALF) >> _GAIN_BITS
            ring[2 * head + 1] = ((state[_SUMS + 5] + falling_im) * scale + _HALF) >> _GAIN_BITS
            state[_HEAD] = (head + 1) & state[_MASK]
            state[_SUMS + 4] = length * re - falling_re
            state[_SUMS + 5] = length * im - falling_im
            re = im = falling_re = falling_im = 0
            left = length
    state[_ANGLE] = angle
    state[_LEFT] = left
    state[_DC] = dc
    state[_SUMS] = re
    state[_SUMS + 1] = im
    state[_SUMS + 2] = falling_re
    state[_SUMS + 3] = falling_im
    return state[_HEAD]


class Baseband:
    """The last `bits` of signal, a power of two. B is above Y, even if the audio is `inverted`."""

    def __init__(
        self, band: "Band", centre_hz: int, inverted: bool, bits: int = _RING_BITS
    ) -> None:
        self.mask = bits * band.steps - 1  # wraps a place in the ring
        self.ring = shorts(2 * bits * band.steps)  # real and imaginary in turn
        self.head = 0  # where the next step goes
        self._state = state = ints(_SUMS + 6)
        state[_MASK] = self.mask
        state[_ANGLE_STEP] = angle_step(-centre_hz if inverted else centre_hz, SAMPLE_RATE)
        state[_STEP_SAMPLES] = state[_LEFT] = band.step_samples

    def feed(self, audio: "array[int]", start: int, stop: int) -> None:
        self.head = _mix_down(self._state, self.ring, SINE, audio, start, stop)

    def reset(self) -> None:
        state = self._state
        state[_HEAD] = state[_ANGLE] = self.head = 0
        state[_LEFT] = state[_STEP_SAMPLES]
        clear32(state, _DC)
        clear16(self.ring)
