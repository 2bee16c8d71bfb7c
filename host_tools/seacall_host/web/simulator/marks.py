"""Each pupil's marks: the scenario's expectations, held against that pupil's own station."""

from collections import deque
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from seacall_host.sim.events import Event
from seacall_host.sim.expect import failures
from seacall_host.sim.expect.marking import Mark, Marker, differences
from seacall_host.sim.scenario import Expectation


class Result(NamedTuple):
    task: str
    is_met: bool
    remark: str
    t: float | None  # when it was done, rightly or not


class MarkSheet:
    """The station `name` plays the part that the expectations give to `part`."""

    def __init__(
        self, expectations: Iterable[Expectation], part: str, name: str, start_s: float
    ) -> None:
        self._name = name
        recast: dict[int, Expectation] = {}
        for each in expectations:
            station = name if each.station == part else each.station
            since = recast[id(each.since)] if each.since else None
            recast[id(each)] = replace(each, station=station, since=since)
        self._stations = {each.station for each in recast.values()}
        self._marker = Marker(recast.values() if name in self._stations else ())
        for mark in self._marker.marks:
            if mark.origin is not None:
                mark.origin = start_s

    def add(self, event: Event) -> None:
        if self._marker.marks and not self._stations.isdisjoint(("", event["station"])):
            deque(self._marker.watch([event]), maxlen=0)

    def reach(self, t: float) -> None:
        """Note that every event before `t` has been added."""
        self._marker.reach(t)

    def results(self) -> list[Result]:
        own = (mark for mark in self._marker.marks if mark.expectation.station == self._name)
        return [_result(mark) for mark in own]


def _result(mark: Mark) -> Result:
    wanted = mark.expectation
    task = wanted.title or failures.describe(wanted)
    if mark.match:
        remark = "Not kept" if wanted.never else "Done"
        return Result(task, mark.met, remark, mark.match.event["t"])
    if wanted.never:
        return Result(task, mark.met, "Kept" if mark.met else "Not reached", None)
    untimely = [each.event["t"] for each in mark.nearest if not differences(wanted, each.event)]
    if not untimely:
        return Result(task, False, "Not done", None)
    t = untimely[0]
    if wanted.since and (mark.origin is None or t <= mark.origin):
        return Result(task, False, f"Out of order: it must follow “{wanted.since.title}”", t)
    out_s = mark.seconds_out(t)
    return Result(task, False, f"{abs(out_s):.1f} s too {'late' if out_s > 0 else 'early'}", t)
