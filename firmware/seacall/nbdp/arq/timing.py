"""ARQ's time, in audio samples: the 450 ms cycle (M.625 §3.2), and the baseband indexed by time."""

from seacall.core.clock import SAMPLE_RATE, samples_in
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
LENGTH = const(64 * BIT)  # of the buffer; places in it wrap at this
STEP_MASK = const(LENGTH // STEP - 1)  # and steps of baseband by this
HALF_SHIFT_HZ = const(85)  # B is this far above the centre, and Y below

CYCLE = samples_in(450)
SLACK = CYCLE - 4 * SIGNAL  # for the path both ways and both stations' turn-rounds
_MIN_PAUSE = samples_in(20)  # for the master's receiver to recover on a short path (§1.7)


class BasebandBuffer:
    """The last 640 ms of MF/HF baseband. A place in it is a count of audio samples."""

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


def _ms(samples: int) -> int:
    return -(-samples * 1000 // SAMPLE_RATE)


class CycleTiming:
    """What a board and a radio take of the cycle's 170 ms of slack, in samples.

    A board or a radio that is too slow is a ValueError.
    """

    def __init__(self, block: int, latency_ms: int, key_ms: int, release_ms: int) -> None:
        if min(latency_ms, key_ms, release_ms) < 0:
            raise ValueError("a latency or a turn-round time cannot be negative")
        if not 0 < block <= SIGNAL:  # or PTT might have to change twice in one
            raise ValueError(f"ARQ needs blocks of 1 to {SIGNAL} samples, not {block}")
        self.block = block
        self.latency = samples_in(latency_ms)
        self.key = samples_in(key_ms)
        self.release = samples_in(release_ms)
        # A master listens from here on, as its radio may be quicker than it was said to be.
        self.earliest = min(self.release, _MIN_PAUSE // 2)
        # From the end of a signal to the earliest reply. The radio is keyed while the board works.
        board = block + self.latency
        self.turn = GUARD + max(board, self.key)
        # The slave's tE (§3.2.5) also lets a radio like ours return to receive.
        self.pause = max(self.turn, self.release, _MIN_PAUSE)
        spare = SLACK - self.turn - self.pause  # for the path, there and back
        if spare < GUARD:
            cause = f"the board takes {_ms(board)} ms to answer"
            if max(self.key, self.release) > board:
                cause = f"the radio takes {key_ms} ms to transmit and {release_ms} ms to receive"
            needed = _ms(SLACK - spare + GUARD)
            raise ValueError(f"too slow for ARQ: {cause}, so a cycle needs {needed} ms of its 170")
