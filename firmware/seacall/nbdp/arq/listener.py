"""Follows an ARQ exchange as a third party, from audio to identities and text.

Each burst is found by itself, so either station may be missing, and the recording may start
anywhere. A listener cannot ask for a repetition: a block that only it missed is lost.
"""

from seacall.dsp.bands import CENTRE_HZ
from seacall.dsp.buffers import shorts
from seacall.nbdp.alphabet import WRU, Decoder
from seacall.nbdp.arq.circuit import CHANGE_BLOCK, END_BLOCK, LONG, REPEAT_BLOCK
from seacall.nbdp.arq.demodulator import BurstDemodulator
from seacall.nbdp.arq.search import ANY_BLOCK, BurstSearch
from seacall.nbdp.arq.slave import part_of, without
from seacall.nbdp.arq.timing import BIT, CYCLE, SIGNAL, SLACK, BasebandBuffer
from seacall.nbdp.code import ALPHA, CS1, CS2, CS3, RQ
from seacall.nbdp.identity import is_identification, spelled, to_number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

_TICK = 2 * BIT
_WAIT = SLACK + SIGNAL  # after a block, until its answer has been heard
_MAX_DRIFT = BIT // 2  # of a station's blocks from one cycle to another
_MAX_CYCLES = 8  # between two blocks that confirm each other
_SILENCE = 64 * CYCLE  # after this, the stations have given up rephasing (M.625 §3.8.9)


class OverheardExchange:
    def __init__(self) -> None:
        self.called = ""  # an MMSI or a selective call number, if the call was heard
        self.calling = ""  # an MMSI, if the identification was heard
        self.turns: list[str] = []  # the text, cut at each change-over
        self.has_ended = False  # the end of communication was heard
        self.age = 0  # samples from its first block to the end of the audio fed, once it is over

    def text(self) -> str:
        return "".join(self.turns)


def _number(parts: "list[bytes]") -> str:
    """Return the number for an identity's three parts, if all are known."""
    identity = b"".join(parts)
    if len(identity) == LONG or (len(identity) == 4 and not parts[2]):
        return to_number(identity) or spelled(identity)
    return ""


class Transcript:
    """Turns the blocks and control signals that were overheard into an OverheardExchange."""

    def __init__(self, finished: "list[OverheardExchange]") -> None:
        self._finished = finished
        self.forget()

    def forget(self) -> None:
        self.exchange: OverheardExchange | None = None
        self._decoder = Decoder()
        self._called = [b"", b"", b""]
        self._calling = [b"", b"", b""]
        self._call_place = -1  # which call block a master that is calling sends in this cycle
        self._is_identifying = False
        self._is_new_turn = True
        self._last_block = b""  # of text
        self._control = 0  # the last CS1 or CS2
        self._asked_by = 0  # that which was heard just before the last block of text
        self._is_fresh = False  # `_control` was heard in the last cycle

    def close(self, age: int) -> None:
        if self.exchange:
            self.exchange.age = age
            self._finished.append(self.exchange)
        self.forget()

    def begin_turn(self) -> None:
        self._is_new_turn = True

    def take(self, block: bytes, answer: int, cycles: int) -> bool:
        """Take a block, `cycles` after the last, and its answer or 0. Return whether it ends."""
        if not self.exchange:
            if block == END_BLOCK:  # a repetition of the last exchange's
                return False
            self.exchange = OverheardExchange()
        if self._call_place >= 0:
            self._call_place = (self._call_place + cycles) % 3
        if block == END_BLOCK:
            self.exchange.has_ended = True
        elif block == CHANGE_BLOCK:
            self._is_new_turn = True
            self._call_place = -1
        elif block == REPEAT_BLOCK:
            self._is_identifying = False
            self._call_place = -1
        elif not self._take_identity(self.exchange, block):
            self._take_text(self.exchange, block, answer, cycles)
        self._is_fresh = answer == CS1 or answer == CS2
        if self._is_fresh:
            self._control = answer
        return self.exchange.has_ended

    def _take_identity(self, exchange: OverheardExchange, block: bytes) -> bool:
        """Take in a block of a call or an identification, and return whether it was one."""
        call_part, own_part = part_of(block, RQ), part_of(block, ALPHA)
        if 0 <= own_part < 2 or (own_part == 2 and self._is_identifying):
            self._is_identifying, self._call_place = True, -1
            self._calling[own_part] = without(block, ALPHA)
            if all(self._calling):
                exchange.calling = _number(self._calling)
        elif block[2] == RQ and is_identification(block[0]) and is_identification(block[1]):
            self._called[1:] = [block[:2], b""]
            self._call_place = -1
            exchange.called = _number(self._called)
        elif 0 <= call_part < 2 or call_part == self._call_place == 2:
            self._call_place = call_part
            self._called[call_part] = without(block, RQ)
            if all(self._called):
                exchange.called = _number(self._called)
        else:
            return RQ in block or ALPHA in block
        return True

    def _take_text(
        self, exchange: OverheardExchange, block: bytes, answer: int, cycles: int
    ) -> None:
        self._call_place = -1
        self._is_identifying = False
        # A block's number is the control signal that asked for it (M.625 §3.7.8). Without those,
        # a block like the last is taken for a repetition.
        asked_by = self._control if self._is_fresh and cycles == 1 else 0
        is_renumbered = bool(asked_by and self._asked_by and asked_by != self._asked_by)
        if block == self._last_block and not is_renumbered:
            self._asked_by = self._asked_by or asked_by
            return
        text = "".join(self._decoder.decode(signal) for signal in block).replace(WRU, "")
        if text and self._is_new_turn:
            exchange.turns.append("")
            self._is_new_turn = False
        if text:
            exchange.turns[-1] += text
        self._last_block, self._asked_by = block, asked_by


class ArqListener:
    """Appends each exchange to `exchanges` once it is over, for the caller to remove.

    The work is done every 20 ms, so the size of the blocks changes nothing.
    """

    def __init__(self, centre_hz: int = CENTRE_HZ, inverted: bool = False) -> None:
        self.exchanges: list[OverheardExchange] = []
        self._buffer = buffer = BasebandBuffer(centre_hz, inverted)
        self._search = BurstSearch(buffer)
        self._blocks = BurstDemodulator(buffer)
        self._answers = BurstDemodulator(buffer)
        self._transcript = Transcript(self.exchanges)
        self.reset()

    def reset(self) -> None:
        """Forget the signal so far. Exchanges that are over stay in `exchanges`."""
        self._transcript.forget()
        self._until_tick = _TICK
        self._time = 0  # samples since the current exchange began, or a block that may begin one
        self._last = -_SILENCE  # the time at which the last block began
        self._first: tuple[bytes, int] | None = None  # that block and its answer, if unconfirmed
        self._buffer.reset()
        self._search.forget()

    def current_exchange(self) -> "OverheardExchange | None":
        """Return the exchange that is going on, whose text is still growing."""
        return self._transcript.exchange

    def feed(self, audio: "array[int]", count: int) -> None:
        if count > len(audio):
            raise ValueError("there are fewer samples than the count")
        start = 0
        while start < count:
            stop = min(count, start + self._until_tick)
            self._buffer.feed(audio, start, stop)
            self._until_tick -= stop - start
            if not self._until_tick:
                self._until_tick = _TICK
                self._tick(count - stop)
            start = stop

    def flush(self) -> None:
        """Close the current exchange, as if silence followed, and start afresh."""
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
        buffer, search = self._buffer, self._search
        if self._time - self._last < _SILENCE:
            self._time += _TICK
        else:
            self._transcript.close(self._time + _TICK + samples_left)
        search.listen(_TICK)
        search.match(ANY_BLOCK, 21, buffer.now - _TICK, buffer.now)
        if search.has_match() and buffer.age(search.end()) >= _WAIT:
            start = search.start(21)
            block = self._blocks.acquire(start, 3, search.pattern(), search.offset_hz())
            if all(block) and self._blocks.follows_silence():
                self._take(block, self._answer(), samples_left)
            search.forget()

    def _answer(self) -> int:
        """Return the control signal that follows the block just read, or else 0."""
        search, now = self._search, self._buffer.now
        end = now - self._buffer.age(self._blocks.start) + 3 * SIGNAL
        search.forget()
        for signal in (CS1, CS2, CS3):
            search.match(signal, 7, end + SIGNAL, now)
        if not search.has_match():
            return 0
        return self._answers.acquire(search.start(7), 1, search.pattern(), search.offset_hz())[0]

    def _take(self, block: bytes, answer: int, samples_left: int) -> None:
        age = self._buffer.age(self._blocks.start)
        since = self._time - age - self._last
        cycles = (since + CYCLE // 2) // CYCLE
        self._last += since
        if not self._transcript.exchange:
            # Only a second block, whole cycles after the first, shows that this is ARQ.
            in_step = 0 < cycles <= _MAX_CYCLES and abs(since - cycles * CYCLE) <= _MAX_DRIFT
            if not (in_step and self._first):
                self._first, self._time, self._last = (block, answer), age, 0
                return
            self._transcript.take(self._first[0], self._first[1], 0)
            self._first = None
        if abs(since - cycles * CYCLE) > SIGNAL:  # the other station's place in the cycle
            self._transcript.begin_turn()
        if self._transcript.take(block, answer, cycles):
            self._transcript.close(self._time + samples_left)
