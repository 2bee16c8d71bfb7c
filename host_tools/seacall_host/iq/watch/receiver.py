"""One SDR: its source, its listener, and whether it can be said to keep a watch."""

from collections import deque

from seacall_host.iq.live import STALL_S, RtlTcp
from seacall_host.iq.samples import IQ
from seacall_host.iq.watch.listeners import Heard, Hopper, Parked
from seacall_host.iq.watch.plans import Plan

STARTING = "no steady samples yet"

_STEADY_S = 1.0
_PACE_S = 4.0  # over which the samples are counted
_PACE_ERROR = 0.25  # it allows for a second's unevenness


class WatchReceiver:
    """One thread calls `work` again and again. Any thread may ask for `fault`."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._source = plan, plan.source
        self._listener: Hopper | Parked | None = None
        self._began_s = self._varied_s = self._worked_s = self._source.clock()
        self._samples = 0
        self._counts: deque[tuple[float, int]] = deque()  # the samples so far, at recent times
        self._fault = STARTING

    def fault(self) -> str:
        """Return why its frequencies are not watched, or "" if they are."""
        is_stuck = self._source.clock() - self._worked_s > 2 * STALL_S
        return self._fault or "its decoder is too slow" * is_stuck

    def work(self) -> Heard:
        source = self._source
        samples, _ = source.read()
        self._worked_s = now_s = source.clock()
        if source.fault:
            self._fault = source.fault
            listener, self._listener = self._listener, None
            return listener.finish() if listener else []  # part of an alert may be enough to ring
        if not len(samples):
            return []
        if self._listener is None:
            self._listener = self._new_listener()
            self._began_s = self._varied_s = now_s
            self._counts.clear()
        self._fault = self._judge(samples, now_s)
        return self._listener.feed(samples)

    def _new_listener(self) -> Hopper | Parked:
        spans, source, ppm = self._plan.spans, self._source, self._plan.ppm
        if isinstance(source, RtlTcp) and len(spans) > 1:
            return Hopper(spans, source.rate, ppm, source.tune)
        return Parked(spans[0], source.rate, ppm)

    def _judge(self, samples: IQ, now_s: float) -> str:
        if (samples != samples[0]).any():
            self._varied_s = now_s
        self._samples += len(samples)
        counts = self._counts
        counts.append((now_s, self._samples))
        while len(counts) > 1 and now_s - counts[1][0] >= _PACE_S:
            counts.popleft()
        if now_s - self._began_s < _STEADY_S:
            return STARTING
        if now_s - self._varied_s >= _STEADY_S:
            return "its samples are all the same"  # a receiver that works has noise
        seconds, count = now_s - counts[0][0], self._samples - counts[0][1]
        if count < (seconds - _PACE_ERROR * min(seconds, _PACE_S)) * self._source.rate:
            return "its samples come too slowly for their rate, or this computer is too slow"
        if isinstance(self._listener, Hopper) and self._listener.is_held():
            return "endless calls keep it on one tuning"
        return ""
