"""Mode A on the sample clock: audio in, audio and PTT out. See docs/developer/telex-design.md.

The master's bursts always end at the same point of its cycle, and the slave's always begin a
fixed pause after that is heard (M.625 §3.2). Here, time 0 is the end of the master's burst.
"""

from seacall.dsp.bands import CENTRE_HZ
from seacall.nbdp.arq.circuit import CALLING, ISS_TO_IRS, STANDBY
from seacall.nbdp.arq.demodulator import BurstDemodulator
from seacall.nbdp.arq.keying import BurstKeyer
from seacall.nbdp.arq.protocol import ArqProtocol
from seacall.nbdp.arq.search import BurstSearch, pattern_of
from seacall.nbdp.arq.timing import BIT, CYCLE, GUARD, SIGNAL, SLACK, BasebandBuffer, CycleTiming
from seacall.nbdp.code import CS1, CS2, CS3, CS4, CS5, RQ

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

_ANSWERS = (CS1, CS2, CS3, CS4, CS5)
_UNHEARD = (b"", bytes(1), b"", bytes(3))  # by the number of signals
_LONGEST_GAP = 256 * CYCLE  # every time-out has run by then


class ArqLink:
    """One ARQ station, which starts in stand-by and answers calls to its numbers.

        link = ArqLink(ArqProtocol("200123456", answerback="\\r\\n200123456 SEAC X"), 192, 25)
        link.call("002001234")                # or wait for a call
        link.protocol.write("HELLO\\r\\n")      # also room, unsent, hand_over, take_over, end
        while link.is_active():
            link.step(inputs.audio, inputs.lost_samples, outputs.audio)
            outputs.ptt, outputs.ptt_sample = link.ptt, link.ptt_sample
            text = link.protocol.read()       # also status, peer
        link.protocol.outcome(), link.protocol.undelivered

    Every block has `block` samples. Sample i of the output, and a PTT edge at i, must leave the
    board `latency_ms` after the end of the input block, plus i. The radio sends audio `key_ms`
    after PTT rises, and receives `release_ms` after it falls. If these are too slow for the cycle,
    that is a ValueError. `level` is the peak, in per cent of full scale.
    """

    def __init__(
        self,
        protocol: ArqProtocol,
        block: int,
        latency_ms: int = 0,
        key_ms: int = 20,
        release_ms: int = 20,
        level: int = 50,
        centre_hz: int = CENTRE_HZ,
        inverted: bool = False,
    ) -> None:
        self.protocol = protocol
        self.timing = CycleTiming(block, latency_ms, key_ms, release_ms)
        self.ptt = False  # at the end of the last block
        self.ptt_sample = 0  # where in that block it changed, if it did
        self._keyer = BurstKeyer(self.timing.key, level, centre_hz, inverted)
        self._buffer = BasebandBuffer(centre_hz, inverted)
        self._search = BurstSearch(self._buffer)
        self._demodulator = BurstDemodulator(self._buffer)
        self._own_calls = [pattern_of(call[0]) for call in protocol.circuit.own_calls]
        self._now = 0  # the time at the end of the input so far
        self._gap = 0  # master: the time at which the slave's signals begin
        self._awaited = 3  # signals
        self._may_be_block = False  # master: an RQ would be the first of three (§3.7.11.6)
        self._is_tracking_due = False  # a burst has been read, and its timing not yet measured

    def call(self, number: str) -> None:
        """Call an MMSI, or a selective call number of 4 or 5 digits.

        It is a ValueError if the link is active, or this number failed within the last minute.
        """
        if self.is_active():
            raise ValueError("a telex link is already open")
        block = self.protocol.call(number)
        timing = self.timing
        self._now = -3 * SIGNAL - timing.key - timing.latency - timing.block
        self._keyer.send(block, timing.key)
        self._begin_cycle()

    def abort(self) -> None:
        """Go to stand-by and send nothing more. `ptt` is off at once."""
        self.protocol.abort()
        self._keyer.cancel()
        self._keyer.ptt = self.ptt = False
        self.ptt_sample = self._now = 0
        self._begin_cycle()

    def is_active(self) -> bool:
        """Say whether the link needs the radio. That lasts until its last burst has gone."""
        return self.ptt or self._keyer.is_busy() or self.protocol.status() != STANDBY

    def step(self, heard: "array[int]", lost_samples: int, audio: "array[int]") -> None:
        """Take a block that came after `lost_samples` unheard, fill `audio`, and set `ptt`."""
        timing, keyer = self.timing, self._keyer
        count = timing.block
        if len(heard) < count or len(audio) < count:
            raise ValueError("there are fewer samples than the block")
        if lost_samples:
            self._skip(lost_samples)
        elif self._is_tracking_due:  # put off from the block in which the reply was decided
            self._follow()
        self._buffer.feed(heard, 0, count)
        self._now += count
        state = self.protocol.state
        if state == STANDBY:
            self._await_call()
        elif state == CALLING:
            self._await_answer()
        else:
            self._await_signals()
        keyer.fill(audio, count, self._next_start())
        self.ptt, self.ptt_sample = keyer.ptt, keyer.ptt_sample

    def _await_call(self) -> None:
        buffer, search, count = self._buffer, self._search, self.timing.block
        search.listen(count)
        if self.ptt or self._keyer.is_busy():
            buffer.held = 0  # we are still sending the last circuit's last signal
        for pattern in self._own_calls:
            search.match(pattern, 21, buffer.now - count, buffer.now)
        if search.has_match() and buffer.age(search.end()) >= BIT:
            heard = self._acquire(3)
            if heard[0] and heard[1] == RQ and heard[2]:
                self._now = buffer.age(self._demodulator.start) - 3 * SIGNAL
                self._decide(heard)
        if self._now >= CYCLE:  # the protocol's timers run on
            self._now -= CYCLE
            self.protocol.cycle(_UNHEARD[3])

    def _await_answer(self) -> None:
        timing, buffer, now = self.timing, self._buffer, self._now
        first_end, last_end = timing.earliest + SIGNAL, SLACK - timing.turn + SIGNAL
        if now < timing.earliest:
            return
        self._search.listen(timing.block)
        zero = buffer.now - now
        first, last = max(first_end, now - timing.block), min(last_end + GUARD // 2, now)
        for answer in _ANSWERS:
            self._search.match(answer, 7, zero + first, zero + last)
        if now >= last_end + GUARD:
            heard = self._acquire(1) if self._search.has_match() else _UNHEARD[1]
            self._set_gap(now - buffer.age(self._demodulator.start))
            self._decide(heard)

    def _await_signals(self) -> None:
        start = self._gap if self.protocol.circuit.is_master else -self._awaited * SIGNAL
        age = self._now - start
        if age < self._awaited * SIGNAL + GUARD:
            return
        heard = _UNHEARD[self._awaited]
        if age <= self._buffer.held:
            heard = self._demodulator.read(self._buffer.now - age, self._awaited)
            self._is_tracking_due = True
        if self._may_be_block and heard[0] == RQ:
            self._awaited, self._may_be_block = 3, False
        else:
            self._decide(heard)

    def _acquire(self, count: int) -> bytes:
        search = self._search
        start = search.start(7 * count)
        search.forget()
        if self._buffer.age(start) > self._buffer.held:
            return _UNHEARD[count]
        return self._demodulator.acquire(start, count, search.pattern(), search.offset_hz())

    def _decide(self, heard: bytes) -> None:
        protocol = self.protocol
        reply = protocol.cycle(heard)
        is_sent = self._keyer.send(reply, self._start_of(len(reply)))
        # After βαβ, a master cannot key until it knows that the slave has not begun a block.
        is_unsure = is_sent or (self._may_be_block and not heard[0]) or len(heard) == 3
        self._now -= CYCLE
        self._begin_cycle()
        self._may_be_block = (
            is_unsure and protocol.state == ISS_TO_IRS and protocol.circuit.is_master
        )

    def _begin_cycle(self) -> None:
        self._awaited = self.protocol.awaited()
        self._may_be_block = False
        self._search.forget()

    def _start_of(self, signals: int) -> int:
        """Return when this cycle's reply begins, in the output's time."""
        is_master = self.protocol.circuit.is_master
        start = CYCLE - signals * SIGNAL if is_master else self.timing.pause
        return start - self._now - self.timing.latency

    def _next_start(self) -> int:
        if self._may_be_block or self.protocol.is_waiting():
            return -1
        return self._start_of(4 - self._awaited)

    def _follow(self) -> None:
        self._is_tracking_due = False
        late = (self._demodulator.follow() + 2) >> 2
        if self.protocol.circuit.is_master:
            self._set_gap(self._gap + late)  # §3.2.6
        else:
            self._now -= late  # §3.2.5

    def _set_gap(self, gap: int) -> None:
        self._gap = max(self.timing.earliest, min(gap, SLACK - self.timing.turn))

    def _skip(self, samples: int) -> None:
        if samples > _LONGEST_GAP:
            samples = _LONGEST_GAP + samples % CYCLE
        self._buffer.reset()
        self._search.forget()
        self._is_tracking_due = False
        self._keyer.skip(samples)
        self._now += samples
        while self._now >= CYCLE:
            self._decide(_UNHEARD[self._awaited])
