"""One SDR: its source, its listener, and whether it can be said to keep a watch."""

from collections import deque

from seacall_host.iq.live import STALL_S, RtlTcp
from seacall_host.iq.samples import IQ
from seacall_host.iq.watch.listeners import Heard, Hopper, Parked
from seacall_host.iq.watch.plans import Plan

STARTING = "no steady samples yet"

_STEADY_S = 1.0
# For how long the samples are counted, and by how many seconds they may be behind or ahead.
_PACES = ((4.0, 1.0, 3.0), (30.0, 2.0, 3.0), (120.0, 3.0, 3.0))


class WatchReceiver:
    """One thread calls `work` again and again. Any thread may ask for `fault`."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._source = plan, plan.source
        self._listener: Hopper | Parked | None = None
        self._began_s = self._varied_s = self._worked_s = self._source.clock()
        self._samples = 0
        self._lags: list[deque[tuple[float, float]]] = [deque() for _ in _PACES]  # when, and what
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
            self._lags = [deque() for _ in _PACES]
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
        pace_fault = self._judge_pace(now_s)
        if now_s - self._began_s < _STEADY_S:
            return STARTING
        if now_s - self._varied_s >= _STEADY_S:
            return "its samples are all the same"  # a receiver that works has noise
        if isinstance(self._listener, Hopper) and self._listener.is_held():
            return "endless calls keep it on one tuning"
        return pace_fault

    def _judge_pace(self, now_s: float) -> str:
        """At a wrong rate no call can be decoded, and a server does not say if it refuses one."""
        lag_s, fault = now_s - self._samples / self._source.rate, ""
        for lags, (seconds, behind_s, ahead_s) in zip(self._lags, _PACES, strict=True):
            lags.append((now_s, lag_s))
            while now_s - lags[0][0] > seconds:
                lags.popleft()
            if lag_s - lags[0][1] > behind_s:
                fault = "its samples come too slowly for their rate, or this computer is too slow"
            elif lags[0][1] - lag_s > ahead_s:
                fault = "its samples come too fast for their rate"
        return fault
