"""The firmware's receivers, with fewer calls from Python to their kernels.

While nothing is heard, calling a kernel from Python costs more than the kernel itself. These
classes give the same kernels the same signal, and leave every decision to the firmware's own code.
They use its private state, so a test holds that state to be the same as without them.
"""

from array import array
from typing import Any

import numpy as np

from seacall.dsc.rx import correlator, probe, receiver, scores, search
from seacall.dsp import baseband, kernel
from seacall.dsp.bands import CENTRE_HZ
from seacall.nbdp.arq import listener
from seacall.nbdp.arq.search import ANY_BLOCK
from seacall.nbdp.fec import search as fec_search
from seacall.nbdp.fec.receiver import FecReceiver
from seacall_host.compiled import compiled_with, skip_type_checks

# As constants, these cost nothing to pass.
_SINE: Any = np.array(kernel.SINE)
_MERIT: Any = np.frombuffer(search._MERIT, np.uint8)
_PATTERN: Any = np.array(search._PATTERN)
_LEAD_INS: Any = np.array(search._LEAD_INS)
_WAIT_QUARTERS = search._QUARTERS * search._WAIT_CHARACTERS
_MOST_ARQ_TICKS = 5  # the search keeps soft bits for 16 ticks, and a block needs 10.5 of them


@compiled_with(baseband, kernel, receiver, search)
def _search_on(
    mixer: "array[int]",
    ring: "array[int]",
    state: "array[int]",
    slicers: "array[int]",
    spans: "array[int]",
    totals: "array[int]",
    audio: "array[int]",
    at: int,
    tick_at: int,
    tick_samples: int,
) -> tuple[int, int, bool]:
    """Return where it stopped, where the next tick is, and whether a call may be starting."""
    end = len(audio)
    while tick_at <= end:
        if state[search._QUARTERS_AGO] + search._QUARTERS >= _WAIT_QUARTERS:
            return at, tick_at, False  # the next tick may report a match
        head = baseband._mix_down(mixer, ring, _SINE, audio, at, tick_at)
        at, tick_at = tick_at, tick_at + tick_samples
        search._slice(state, slicers, spans, ring, _SINE, head)
        search._total_merits(totals, spans, _MERIT, _PATTERN, state)
        search._match(totals, state, slicers, spans, _PATTERN, _MERIT)
        is_clear = state[search._RANK] >= receiver._CLEAR_RANK
        if is_clear or search._leads_in(state, spans, _LEAD_INS, _MERIT):
            return at, tick_at, True
    baseband._mix_down(mixer, ring, _SINE, audio, at, end)
    return end, tick_at, False


class BatchedReceiver(receiver.Receiver):
    def __init__(self, band: str, centre_hz: int = CENTRE_HZ, inverted: bool = False) -> None:
        skip_type_checks(correlator, probe, scores)
        super().__init__(band, centre_hz, inverted)

    def feed_while_idle(self, audio: "array[int]", start: int) -> int:
        """Take the audio from `start` until there is something to decide. Return where that is."""
        if self.busy or self._in_call or self._confirm_in or self._lead_in_age:
            return start
        signal, phasing, tick_at = self.baseband, self._search, start + self._until_tick
        stop, next_tick_at, is_starting = _search_on(
            signal._state,
            signal.ring,
            phasing._state,
            phasing._slicers,
            phasing._spans,
            phasing._totals,
            audio,
            start,
            tick_at,
            self._tick_samples,
        )
        signal.head = signal._state[baseband._HEAD]
        self._until_tick = next_tick_at - stop
        if self._age < self._memory:
            ticks_left = -((self._age - self._memory) // self._tick_samples)
            self._age += min(next_tick_at - tick_at, ticks_left * self._tick_samples)
        if is_starting:
            self.busy = self._is_call_starting()
        return stop


@compiled_with(fec_search, kernel)
def _take_quarters(
    state: "array[int]", ring: "array[int]", soft: bytearray, cells: "array[int]", head: int
) -> None:
    while state[fec_search._AT] != head:
        fec_search._demodulate_quarter(state, ring, _SINE, soft)
        fec_search._score_quarter(state, soft, cells)


class _BatchedFecSearch(fec_search.FecSearch):
    def step(self) -> None:
        signal = self._baseband
        _take_quarters(self._state, signal.ring, self._soft, self._cells, signal.head)
        super().step()


class BatchedFecReceiver(FecReceiver):
    def __init__(self, centre_hz: int) -> None:
        super().__init__(centre_hz, monitor=True)
        self._search = _BatchedFecSearch(self._baseband)


class BatchedArqListener(listener.ArqListener):
    """Between exchanges, it searches several ticks' audio at once."""

    def feed(self, audio: "array[int]", count: int) -> None:
        taken = self._feed_while_idle(audio, count) if count <= len(audio) else 0
        super().feed(audio[taken:], count - taken)

    def _feed_while_idle(self, audio: "array[int]", count: int) -> int:
        buffer, bursts, tick = self._buffer, self._search, listener._TICK
        age = buffer.age(bursts.end()) if bursts.has_match() else 0
        # A match is read once it is old enough, and any that is found now is younger.
        before_reading = (listener._WAIT - 1 - age) // tick
        ticks = min((count - self._until_tick) // tick + 1, before_reading, _MOST_ARQ_TICKS)
        if ticks <= 0 or self.current_exchange():
            return 0
        taken = self._until_tick + (ticks - 1) * tick
        buffer.feed(audio, 0, taken)
        bursts.listen(ticks * tick)
        bursts.match(ANY_BLOCK, 21, buffer.now - ticks * tick, buffer.now)
        self._until_tick = tick
        # The listener's clock stops once the stations have been silent for long enough.
        before_silence = max(0, -((self._time - self._last - listener._SILENCE) // tick))
        self._time += min(ticks, before_silence) * tick
        return taken
