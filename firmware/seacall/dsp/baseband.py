"""Audio to a ring of complex samples about the centre frequency, a few to each bit."""

from seacall.core.clock import SAMPLE_RATE
from seacall.dsp.buffers import clear16, clear32, ints, shorts
from seacall.dsp.kernel import SINE, angle_step, const, micropython, ptr16, ptr32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

    from seacall.dsp.bands import Band

_RING_BITS = const(256)  # the phasing, and the wait for a better match of it

_HEAD = const(0)
_MASK = const(1)
_ANGLE = const(2)
_ANGLE_STEP = const(3)
_STEP_SAMPLES = const(4)
_LEFT = const(5)  # samples until the next step
_DC = const(6)  # times 64
_SUMS = const(7)  # real and imaginary: of the samples, of those sums, and carried over


@micropython.viper
def _mix_down(state: ptr32, ring: ptr16, sine: ptr32, audio: ptr16, at: int, stop: int) -> int:
    # Summing the sums weights two steps of samples as a triangle, which keeps aliases out.
    angle = state[_ANGLE]
    angle_step = state[_ANGLE_STEP]
    length = state[_STEP_SAMPLES]
    left = state[_LEFT]
    dc = state[_DC]
    re = state[_SUMS]
    im = state[_SUMS + 1]
    falling_re = state[_SUMS + 2]
    falling_im = state[_SUMS + 3]
    scale = 3072 // (length * length)  # no input can then overflow the ring
    while at < stop:
        sample = (audio[at] + 32768 & 65535) - 32768 - (dc >> 6)
        dc += sample
        re += sample * sine[(angle >> 11) + 128] >> 10
        im -= sample * sine[angle >> 11] >> 10
        falling_re += re
        falling_im += im
        angle = angle + angle_step & 0xFFFFF
        at += 1
        left -= 1
        if left == 0:
            head = state[_HEAD]
            ring[2 * head] = (state[_SUMS + 4] + falling_re) * scale + 16384 >> 15
            ring[2 * head + 1] = (state[_SUMS + 5] + falling_im) * scale + 16384 >> 15
            state[_HEAD] = head + 1 & state[_MASK]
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
    """The last `bits` of signal, a power of two, with B above Y whichever way the audio lies."""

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
