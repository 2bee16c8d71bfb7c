"""An open page, and what it is served by."""

import time
from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping

from seacall_host.errors import InputError
from seacall_host.formats.validation import Flag, Model, Values, located, lower_keys
from seacall_host.web.access import Role
from seacall_host.web.instrument import Fields, Speaker
from seacall_host.web.timeline import Timeline

NOT_DONE = "not done"  # starts the message with which an order is refused

_MOST_CALLS_IN_A_FRAME = 50


class Order(Model):
    """A message from a page. Keys that its model does not name are ignored."""

    @classmethod
    def check_keys(cls, keys: Collection[str]) -> None:
        pass


class _KeyOrder(Order):
    station: str
    key: str
    down: Flag = False


class _ListenOrder(Order):
    station: str = ""
    listen: Flag


class Page:
    """It is sent frames that hold only what has changed, and answers each to show that it lives."""

    def __init__(self, role: Role, only: str | None) -> None:
        self.role = role
        self.only = role.station or only  # the one station that it shows, if not all
        self.held: set[tuple[str, str]] = set()  # station and key
        self.listening_to = ""
        self.heard_at = time.monotonic()
        self.unanswered = 0
        self._start_afresh(None)

    def _start_afresh(self, timeline: Timeline | None) -> None:
        self._timeline = timeline
        self._run: Fields = {}
        self._stations: dict[str, Fields] = {}
        self._calls = self._samples = 0  # how many it has been sent

    def shows(self, station: str) -> bool:
        return self.only in (None, station)

    def frame(self, site: "Site") -> Fields:
        frame: Fields = {}
        if site.timeline is not self._timeline:
            self._start_afresh(site.timeline)
            frame["reset"] = True
        frame["run"] = _changes(self._run, site.overview(self))
        frame["stations"] = {
            name: _changes(self._stations.setdefault(name, {}), site.station(name))
            for name in site.names()
            if self.shows(name)
        }
        calls = site.timeline.changes[self._calls : self._calls + _MOST_CALLS_IN_A_FRAME]
        self._calls += len(calls)
        frame["calls"] = [call for call in calls if self.shows(call["station"])]
        if self.listening_to in site.speakers and self.shows(self.listening_to):
            self._samples, frame["audio"] = site.speakers[self.listening_to].since(self._samples)
        return frame


def _changes(known: Fields, latest: Fields) -> Fields:
    changes = {name: new for name, new in latest.items() if name not in known or known[name] != new}
    known.update(changes)
    return changes


class Site(ABC):
    """The stations behind the pages. A key is down only while a page that answers holds it."""

    patience_s: float  # a page that is silent for longer lets go of its keys
    timeline: Timeline  # a new one starts every page afresh
    speakers: Mapping[str, Speaker]

    def __init__(self) -> None:
        self.pages: set[Page] = set()

    @abstractmethod
    def names(self) -> list[str]: ...

    @abstractmethod
    def overview(self, page: Page) -> Fields:
        """Return what concerns no one station."""

    @abstractmethod
    def station(self, name: str) -> Fields: ...

    @abstractmethod
    def _move_key(self, page: Page, station: str, key: str, down: bool) -> None: ...

    @abstractmethod
    def _obey(self, page: Page, order: Values) -> None: ...

    def obey(self, page: Page, order: Values) -> None:
        """Do what a page asks, or raise InputError."""
        with located(NOT_DONE):
            order = lower_keys(order)
        if "station" in order or not page.role.is_instructor:
            station = order.get("station", "")
            if station not in self.names() or not page.role.has(station):
                raise InputError("that is not this page's to do")
        if "key" in order:
            press = _KeyOrder.read(order, NOT_DONE)
            self._hold(page, press.station, press.key, press.down)
        elif "listen" in order:
            choice = _ListenOrder.read(order, NOT_DONE)
            page.listening_to = choice.station if choice.listen else ""
        else:
            self._obey(page, order)

    def is_answering(self, page: Page) -> bool:
        return time.monotonic() - page.heard_at < self.patience_s

    def release(self, page: Page) -> None:
        for station, key in sorted(page.held):
            self._hold(page, station, key, down=False)

    def _hold(self, page: Page, station: str, key: str, down: bool) -> None:
        finger = (station, key)
        if down == (finger in page.held):
            return
        if not any(finger in other.held for other in self.pages if other is not page):
            self._move_key(page, station, key, down)
        page.held ^= {finger}
