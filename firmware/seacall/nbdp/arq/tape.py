"""The last 640 ms of MF/HF baseband, in which a place is a count of audio samples."""

from seacall.dsp.bands import BANDS
from seacall.dsp.baseband import Baseband
from seacall.dsp.kernel import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

BIT = const(96)  # samples
STEP = const(12)  # samples to each of baseband
SIGNAL = const(7 * BIT)
GUARD = const(48)  # samples that must follow a signal before it can be read
LENGTH = const(64 * BIT)  # places wrap at this
STEP_MASK = const(LENGTH // STEP - 1)  # and steps of baseband by this
HALF_SHIFT_HZ = const(85)  # B is this far above the centre, and Y below


class Tape:
    def __init__(self, centre_hz: int, inverted: bool) -> None:
        self._baseband = Baseband(BANDS["hf"], centre_hz, inverted, LENGTH // BIT)
        self.ring = self._baseband.ring
        self.now = 0  # the place after the last sample
        self.held = 0  # samples before it that were really heard

    def feed(self, audio: "array[int]", start: int, stop: int) -> None:
        self._baseband.feed(audio, start, stop)
        self.now = (self.now + stop - start) % LENGTH
        self.held = min(self.held + stop - start, LENGTH - BIT)

    def reset(self) -> None:
        self._baseband.reset()
        self.now = self.held = 0

    def age(self, place: int) -> int:
        """Return how many samples ago a place was."""
        return (self.now - place) % LENGTH
