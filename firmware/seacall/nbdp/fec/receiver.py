"""From audio to the text of mode B transmissions. docs/telex-design.md explains the stages."""

from seacall.dsp.bands import BANDS, CENTRE_HZ
from seacall.dsp.baseband import Baseband
from seacall.dsp.buffers import shorts
from seacall.nbdp.alphabet import END
from seacall.nbdp.code import ALPHA, FIGS, LTRS, RQ, SIGNALS
from seacall.nbdp.correlator import SHIFT, SLOT_STEPS
from seacall.nbdp.fec.printer import Printer
from seacall.nbdp.fec.scores import NAT, PHASING
from seacall.nbdp.fec.search import FecSearch
from seacall.nbdp.fec.tracker import FecTracker

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

SLOT_SAMPLES = 7 * BANDS["hf"].bit_samples

_RING_BITS = 128
_PAIR_STEPS = 2 * SLOT_STEPS
_LOOK_BACK = 7  # pairs of slots; the first two lack their DX copies
_CATCH_UP = 2  # the most slots read in one slot's time, which spreads the work

# The tracker pulls in from this near.
_NEAR_STEPS = 2
_PULL_STEPS = 5  # with help
_NEAR_OFFSET = SHIFT // 4  # 42 Hz

# The search's scores.
_LEAST_SCORE = 150
_BETTER_SCORE = 250  # than that of the signal in hand

# A pair is evidence of a signal by as much as it beats both of these.
_USUAL_LEAD = 10  # noise gives 4, and a weak signal 40
_USUAL_AGREEMENT = 68  # other keying gives 50, and a weak signal 85
_PROOF = 100  # the evidence that opens a transmission, or ends a fade
_LONGEST_FADE = 72  # pairs: 10 s (M.625 §4.6.6)

_SURE = NAT // 2  # a smaller lead marks the character as lost
_SURE_IN_FADE = 3 * NAT
_NO_SHIFT = 127  # added to the costs of the shifts, to fit them into a byte

_ALPHA_PLACE, _RQ_PLACE, _LTRS_PLACE, _FIGS_PLACE = (
    SIGNALS.index(bytes((signal,))) for signal in (ALPHA, RQ, LTRS, FIGS)
)
_LOST_PLACE = 255


class FecReceiver:
    """Appends text to `printed`, piece by piece, for the caller to remove. `END` is a piece too.

    Selective traffic is printed if it calls one of `identities`. A `monitor` prints all of it, and
    also reads a signal whose tones are swapped. The size of the blocks changes nothing.
    """

    def __init__(
        self,
        centre_hz: int = CENTRE_HZ,
        identities: "tuple[bytes, ...]" = (),
        monitor: bool = False,
    ) -> None:
        self.printed: list[str] = []
        self.printer = Printer(self.printed, identities, monitor)
        self._baseband = Baseband(BANDS["hf"], centre_hz, False, _RING_BITS)
        self._search = FecSearch(self._baseband)
        self._tracker = FecTracker(self._baseband)
        self._held = bytearray(3 * _LONGEST_FADE)  # pairs that await evidence, as `_hold` has them
        self.busy = False  # a transmission is being received
        self._count = 0  # of pairs held
        self._skip = 0  # pairs that are being read again, and have been printed
        self._resting = 0  # slots
        self._unproven = 0  # slots since there was last proof of the signal
        self._last_place = _LOST_PLACE
        self.reset()

    def reset(self) -> None:
        """End any transmission, and forget the signal so far."""
        self._stand_by()
        self._baseband.reset()
        self._search.reset()
        self._until_tick = SLOT_SAMPLES

    def feed(self, audio: "array[int]", count: int) -> None:
        if count > len(audio):
            raise ValueError("there are fewer samples than the count")
        start = 0
        while start < count:
            stop = min(start + self._until_tick, count)
            self._baseband.feed(audio, start, stop)
            self._until_tick -= stop - start
            start = stop
            if not self._until_tick:
                self._until_tick = SLOT_SAMPLES
                self._tick()

    def flush(self) -> None:
        """Print what is in hand, as if silence followed, and start afresh."""
        silence = shorts(SLOT_SAMPLES)
        for _ in range(2 * _LOOK_BACK):
            self.feed(silence, SLOT_SAMPLES)
        self.reset()

    def offset_hz(self) -> int:
        """Return how far above the centre the last signal lay."""
        return (self._tracker.offset * BANDS["hf"].shift_hz + SHIFT // 2) // SHIFT

    def _tick(self) -> None:
        self._search.step()
        self._unproven += self.busy
        if self._unproven > 2 * _LONGEST_FADE:
            self._stand_by()
        if self._resting:
            self._resting -= 1
        elif self._is_better_found():
            self._move()
        elif not self.busy and self._search.score < 0:
            self._is_tracking = False
        for _ in range(_CATCH_UP):
            if self._is_tracking and self._tracker.ready() and self._tracker.read():
                self._weigh()

    def _is_better_found(self) -> bool:
        search, tracker = self._search, self._tracker
        if search.score < _LEAST_SCORE:
            return False
        if not self._is_tracking:
            return True
        if self.busy and not self._doubt:  # the search lags behind a sender whose clock is out
            return False
        if self.busy and self.printer.is_amid_text and search.inverted and not tracker.inverted:
            return False  # a selective call follows phasing (§4.5.2), so this is a fade of B
        apart = (search.steps_ago - tracker.steps_ago() + SLOT_STEPS) % _PAIR_STEPS - SLOT_STEPS
        if (
            search.inverted == tracker.inverted
            and abs(search.offset - tracker.offset) < _NEAR_OFFSET
        ):
            if abs(apart) <= _NEAR_STEPS:
                return False
            if abs(apart) <= _PULL_STEPS:
                tracker.nudge(-apart)  # on its own it can come to rest half a bit out
                return False
        own = search.score_of(tracker.steps_ago(), tracker.offset, tracker.inverted)
        return search.score - own > _BETTER_SCORE + max(own, 0) // 4

    def _move(self) -> None:
        """Read again, as the search has it, what has not been printed and is still in the ring."""
        search, tracker = self._search, self._tracker
        again = _LOOK_BACK - 2
        if self.busy:
            behind = (tracker.steps_ago() - search.steps_ago + SLOT_STEPS) // _PAIR_STEPS
            unread = max(0, min(again - behind, self._count))
            self._count -= unread
            self._skip = again - behind - unread
            if search.inverted != tracker.inverted:
                self._count = 0
                self.printer.turn(search.inverted)
        else:
            self._count = self._skip = 0
        self._doubt = _PROOF
        self._is_tracking = True
        tracker.place(search.steps_ago + _LOOK_BACK * _PAIR_STEPS, search.offset, search.inverted)

    def _weigh(self) -> None:
        """Hold each pair back until the evidence since it came shows that it was no noise."""
        scorer = self._tracker.scorer
        if self._skip > 0:
            self._skip -= 1
            return
        place, is_repeat = scorer.place, scorer.place == self._last_place
        self._last_place = place
        evidence = min(scorer.lead - _USUAL_LEAD, scorer.agreement - _USUAL_AGREEMENT, _PROOF // 4)
        evidence = max(evidence, -_PROOF // 3)
        if is_repeat and place == _ALPHA_PLACE and self.busy and evidence > 0:
            self._count = max(0, self._count - 1)
            self._release()
            self._stand_by()  # §4.6.7.2
            self._resting = 2 * _LOOK_BACK  # or the end of the text would be read again
            return
        if is_repeat and not self.busy:
            if place == PHASING:
                self._count = 0  # what came before it was noise
            else:
                evidence = -_PROOF  # one signal over and over fits at any timing
        self._hold()
        self._doubt = max(0, min(self._doubt - evidence, _PROOF))
        if not self._doubt:
            self._release()
        elif self._doubt == _PROOF and not self.busy:
            self._count = 0
        elif self._count == _LONGEST_FADE:
            self._stand_by()

    def _hold(self) -> None:
        """Keep the likeliest signal but for the shifts, and what each shift costs beyond it."""
        scorer = self._tracker.scorer
        costs, place = scorer.costs, scorer.place
        to_letters, to_figures = costs[_LTRS_PLACE], costs[_FIGS_PLACE]
        costs[_LTRS_PLACE] = costs[_FIGS_PLACE] = 255
        least = min(costs)
        if place == _LTRS_PLACE or place == _FIGS_PLACE:
            place = 0
            while costs[place] != least:
                place += 1
        costs[place] = 255
        is_fading = self.busy and self._doubt > _PROOF // 2
        if min(costs) - least < (_SURE_IN_FADE if is_fading else _SURE):
            place = _LOST_PLACE
        at = 3 * self._count
        self._held[at] = _RQ_PLACE if place == PHASING else place
        self._held[at + 1] = _NO_SHIFT + max(-_NO_SHIFT, min(to_letters - least, _NO_SHIFT))
        self._held[at + 2] = _NO_SHIFT + max(-_NO_SHIFT, min(to_figures - least, _NO_SHIFT))
        self._count += 1

    def _release(self) -> None:
        held, printer = self._held, self.printer
        self._unproven = 0
        if not self.busy:
            self.busy = True
            printer.begin(self._tracker.inverted)
        for at in range(0, 3 * self._count, 3):
            place = -1 if held[at] == _LOST_PLACE else held[at]
            printer.take(place, held[at + 1] - _NO_SHIFT, held[at + 2] - _NO_SHIFT)
        self._count = 0

    def _stand_by(self) -> None:
        if self.busy:
            self.printer.settle()
            self.printed.append(END)
        self.busy = self._is_tracking = False
        self._count = self._skip = self._resting = self._unproven = 0
        self._doubt = _PROOF
        self._last_place = _LOST_PLACE
