"""Whether a source is being heard, judged by the samples that come from it."""

import math
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

STARTING, LISTENING, PAUSED, READING, READ = "starting", "listening", "paused", "reading", "read"
STALLED, FLAT, SLOW, FAST, LOST, ENDED = "stalled", "flat", "slow", "fast", "lost", "ended"
FAULTS = (STALLED, FLAT, SLOW, FAST, LOST, ENDED)

STALL_S = 3
FLAT_S = 60

_FLAT_DB = -80  # three steps of a 16-bit sample
_FLOOR_DB = -120
_PACE_S = 30
_LEAST_PACE = 0.9
# The share by which two counts running may be out the same way. A delay makes only one count low,
# and a backlog only one high, but a wrong rate spoils them all.
_MOST_ERROR = 0.02
_MOST_MEASURED = 4096  # samples of a block


class State(NamedTuple):
    name: str
    reason: str = ""


class Health:
    """For a live source. One thread calls `take`, and any may ask for the `state`."""

    def __init__(self, has_squelch: bool, clock: Callable[[], float] = time.monotonic) -> None:
        self.levels_db: dict[int, int] = {}  # against full scale, for each audio channel
        self.has_had_samples = False
        self._has_squelch = has_squelch
        self._clock = clock
        self._last_s = self._counted_from_s = clock()
        self._lively_s: dict[int, float] = {}
        self._counted_s = 0.0
        self._errors = (0.0, 0.0)  # of the last two counts, newest last

    def take(self, block: np.ndarray, rate: float) -> None:
        if not block.size:
            return
        now = self._clock()
        if not self.has_had_samples or now - self._last_s > STALL_S:
            self._counted_from_s, self._counted_s = now, 0
        else:
            self._counted_s += block.shape[-1] / rate
        if now - self._counted_from_s >= _PACE_S:
            self._errors = (self._errors[1], self._counted_s / (now - self._counted_from_s) - 1)
            self._counted_from_s, self._counted_s = now, 0
        self._last_s, self.has_had_samples = now, True
        for channel, samples in enumerate(np.atleast_2d(block)[:, :_MOST_MEASURED]):
            power = float(samples.var(dtype=np.result_type(samples, np.float64)).real)
            self.levels_db[channel] = round(10 * math.log10(power + 10 ** (_FLOOR_DB / 10)))
            # An SDR's floating-point noise may lie at any level.
            is_lively = power > 0 if np.iscomplexobj(block) else self.levels_db[channel] > _FLAT_DB
            if is_lively or channel not in self._lively_s:
                self._lively_s[channel] = now

    def is_flowing(self) -> bool:
        return self.has_had_samples and self._clock() - self._last_s <= STALL_S

    def state(self, channel: int | None) -> State:
        """Return the state of one audio channel, or with None of the liveliest."""
        now = self._clock()
        if now - self._last_s > STALL_S:
            return State(PAUSED) if self._has_squelch else State(STALLED, "no samples are coming")
        if not self._lively_s:
            return State(STARTING)
        if channel is not None and channel not in self._lively_s:
            return State(FLAT, f"it has no audio channel {channel + 1}")
        if min(self._errors) > _MOST_ERROR:
            return State(FAST, "too many samples come: the rate or the format is wrong")
        if self._has_squelch:
            return State(LISTENING)
        lively = dict(self._lively_s)
        if now - (max(lively.values()) if channel is None else lively[channel]) > FLAT_S:
            return State(FLAT, "there is not even noise: is the receiver on, and its lead in?")
        if self._errors[1] < _LEAST_PACE - 1 or max(self._errors) < -_MOST_ERROR:
            return State(SLOW, "too few samples come: the rate is wrong, or the computer too slow")
        return State(LISTENING)
