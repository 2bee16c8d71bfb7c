"""Follows an ARQ exchange as a third party, from audio.

Each burst is found by itself, so either station may be missing, and the recording may start
anywhere. A listener cannot ask for a repetition: a block that only it missed is lost.
"""

from seacall.dsp.bands import CENTRE_HZ
from seacall.dsp.buffers import shorts
from seacall.nbdp.arq.reader import Reader
from seacall.nbdp.arq.search import ANY_BLOCK, Search
from seacall.nbdp.arq.tape import BIT, SIGNAL, Tape
from seacall.nbdp.arq.timing import CYCLE, SLACK
from seacall.nbdp.arq.transcript import Exchange, Transcript
from seacall.nbdp.code import CS1, CS2, CS3

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

_TICK = 2 * BIT
_WAIT = SLACK + SIGNAL  # after a block, until its answer has been heard
_MOST_DRIFT = BIT // 2  # of a station's blocks from one cycle to another
_MOST_CYCLES = 8  # between two blocks that confirm each other
_SILENCE = 64 * CYCLE  # after this, the stations have given up rephasing (M.625 §3.8.9)


class Listener:
    """Appends each exchange to `exchanges` once it is over, for the caller to remove.

    The work is done every 20 ms, so the size of the blocks changes nothing.
    """

    def __init__(self, centre_hz: int = CENTRE_HZ, inverted: bool = False) -> None:
        self.exchanges: list[Exchange] = []
        self._tape = tape = Tape(centre_hz, inverted)
        self._search = Search(tape)
        self._blocks = Reader(tape)
        self._answers = Reader(tape)
        self._transcript = Transcript(self.exchanges)
        self.reset()

    def reset(self) -> None:
        """Forget the signal so far. Exchanges that are over stay in `exchanges`."""
        self._transcript.forget()
        self._until_tick = _TICK
        self._time = 0  # samples since the exchange in hand began, or a block that may begin one
        self._last = -_SILENCE  # the time at which the last block began
        self._first: tuple[bytes, int] | None = None  # that block and its answer, if unconfirmed
        self._tape.reset()
        self._search.forget()

    def in_hand(self) -> "Exchange | None":
        """Return the exchange that is going on, whose text is still growing."""
        return self._transcript.exchange

    def feed(self, audio: "array[int]", count: int) -> None:
        if count > len(audio):
            raise ValueError("there are fewer samples than the count")
        start = 0
        while start < count:
            stop = min(count, start + self._until_tick)
            self._tape.feed(audio, start, stop)
            self._until_tick -= stop - start
            if not self._until_tick:
                self._until_tick = _TICK
                self._tick(count - stop)
            start = stop

    def flush(self) -> None:
        """Close the exchange in hand, as if silence followed, and start afresh."""
        silence = shorts(_TICK)
        closed = len(self.exchanges)
        added = 0
        while added < CYCLE:
            closed = len(self.exchanges)
            self.feed(silence, _TICK)
            added += _TICK
            for exchange in self.exchanges[closed:]:
                exchange.age -= added
        self._transcript.close(self._time + _TICK - self._until_tick - added)
        self.reset()

    def _tick(self, samples_left: int) -> None:
        tape, search = self._tape, self._search
        if self._time - self._last < _SILENCE:
            self._time += _TICK
        else:
            self._transcript.close(self._time + _TICK + samples_left)
        search.listen(_TICK)
        search.match(ANY_BLOCK, 21, tape.now - _TICK, tape.now)
        if search.has_match() and tape.age(search.end()) >= _WAIT:
            start = search.start(21)
            block = self._blocks.acquire(start, 3, search.pattern(), search.offset_hz())
            if all(block) and self._blocks.stands_alone():
                self._take(block, self._answer(), samples_left)
            search.forget()

    def _answer(self) -> int:
        """Return the control signal that follows the block just read, or else 0."""
        search, now = self._search, self._tape.now
        end = now - self._tape.age(self._blocks.start) + 3 * SIGNAL
        search.forget()
        for signal in (CS1, CS2, CS3):
            search.match(signal, 7, end + SIGNAL, now)
        if not search.has_match():
            return 0
        return self._answers.acquire(search.start(7), 1, search.pattern(), search.offset_hz())[0]

    def _take(self, block: bytes, answer: int, samples_left: int) -> None:
        age = self._tape.age(self._blocks.start)
        since = self._time - age - self._last
        cycles = (since + CYCLE // 2) // CYCLE
        self._last += since
        if not self._transcript.exchange:
            # Only a second block, whole cycles after the first, shows that this is ARQ.
            in_step = 0 < cycles <= _MOST_CYCLES and abs(since - cycles * CYCLE) <= _MOST_DRIFT
            if not (in_step and self._first):
                self._first, self._time, self._last = (block, answer), age, 0
                return
            self._transcript.take(self._first[0], self._first[1], 0)
            self._first = None
        if abs(since - cycles * CYCLE) > SIGNAL:  # the other station's place in the cycle
            self._transcript.begin_turn()
        if self._transcript.take(block, answer, cycles):
            self._transcript.close(self._time + samples_left)
