"""One character's baseband, taken out of the ring, and the splatter that shows a crash in it."""

from seacall.dsp.buffers import ints
from seacall.dsp.kernel import SINE, micropython, ptr16, ptr32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

    from seacall.dsp.bands import Band
    from seacall.dsp.baseband import Baseband


@micropython.viper
def _take(ring: ptr16, wrap: int, first: int, steps: ptr32, count: int) -> int:
    for i in range(count):
        steps[i] = (ring[first + i & wrap] + 32768 & 65535) - 32768
    return 0


@micropython.viper
def _splatter(steps: ptr32, quarter_steps: int, notch: int, sizes: ptr32) -> int:
    at = 2 * quarter_steps
    for bit in range(10):
        total = 0
        stop = at + 8 * quarter_steps
        while at < stop:
            rest = steps[at - 2] + steps[at + 2] - (notch * steps[at] >> 8)
            total += rest if rest > 0 else 0 - rest
            at += 1
        sizes[bit] = total
    return 0


class Excerpt:
    def __init__(self, band: "Band", baseband: "Baseband") -> None:
        self._quarter_steps = band.steps // 4
        self.steps = ints(2 * 42 * self._quarter_steps)  # complex; a quarter bit more at each end
        self._baseband = baseband
        self._notch = SINE[128 + (band.shift >> 12)] >> 3  # twice the cosine of a tone, of 256

    def take(self, start: int) -> None:
        baseband, first = self._baseband, 2 * (start - self._quarter_steps)
        _take(baseband.ring, 2 * baseband.mask + 1, first, self.steps, len(self.steps))

    def measure_splatter(self, sizes: "array[int]") -> None:
        """Put in `sizes` what is left of each bit after a notch on both tones."""
        _splatter(self.steps, self._quarter_steps, self._notch, sizes)
