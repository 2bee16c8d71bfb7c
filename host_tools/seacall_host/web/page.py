"""A page that is open in a browser, and the base class of the backends that serve it."""

import time
from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping

from seacall_host.errors import InputError
from seacall_host.formats.validation import Flag, Model, Values, located, lower_keys
from seacall_host.web.access import Role
from seacall_host.web.timeline import Timeline
from seacall_host.web.unit_view import Fields, Speaker

NOT_DONE = "not done"  # starts the message with which a command is refused

_MOST_CALLS_IN_A_FRAME = 50


class Command(Model):
    """A message from a page. Keys that its model does not name are ignored."""

    @classmethod
    def check_keys(cls, keys: Collection[str]) -> None:
        pass


class _StationCommand(Command):
    station: str = ""


class _KeyCommand(Command):
    station: str
    key: str
    down: Flag = False


class _ListenCommand(_StationCommand):
    listen: Flag


class BrowserPage:
    """One connected page. A frame has only the changes; a reply to it shows the page is alive."""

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

    def frame(self, backend: "Backend") -> Fields:
        frame: Fields = {}
        has_lost_a_station = not self._stations.keys() <= set(backend.names())
        if backend.timeline is not self._timeline or has_lost_a_station:
            self._start_afresh(backend.timeline)
            frame["reset"] = True
        frame["run"] = _changes(self._run, backend.overview(self))
        frame["stations"] = {
            name: _changes(self._stations.setdefault(name, {}), backend.station(name))
            for name in backend.names()
            if self.shows(name)
        }
        calls = backend.timeline.changes[self._calls : self._calls + _MOST_CALLS_IN_A_FRAME]
        self._calls += len(calls)
        frame["calls"] = [call for call in calls if self.shows(call["station"])]
        if self.listening_to in backend.speakers and self.shows(self.listening_to):
            self._samples, frame["audio"] = backend.speakers[self.listening_to].since(self._samples)
        return frame


def _changes(known: Fields, latest: Fields) -> Fields:
    changes = {name: new for name, new in latest.items() if name not in known or known[name] != new}
    known.update(changes)
    return changes


class Backend(ABC):
    """The stations behind the pages. A key is down only while a page that answers holds it."""

    timeout_s: float  # the keys of a page that is silent for longer are released
    timeline: Timeline  # replacing it resets every page
    speakers: Mapping[str, Speaker]

    def __init__(self) -> None:
        self.pages: set[BrowserPage] = set()

    @abstractmethod
    def names(self) -> list[str]: ...

    @abstractmethod
    def overview(self, page: BrowserPage) -> Fields:
        """Return the fields of the whole run, as opposed to those of one station."""

    @abstractmethod
    def station(self, name: str) -> Fields: ...

    @abstractmethod
    def _move_key(self, page: BrowserPage, station: str, key: str, down: bool) -> None: ...

    @abstractmethod
    def _handle(self, page: BrowserPage, command: Values) -> None: ...

    def handle(self, page: BrowserPage, command: Values) -> None:
        """Do what a page asks, or raise InputError."""
        with located(NOT_DONE):
            command = lower_keys(command)
        if "station" in command or not page.role.is_instructor:
            station = _StationCommand.read(command, NOT_DONE).station
            if station not in self.names() or not page.role.has(station):
                raise InputError("that is not this page's to do")
        if "key" in command:
            press = _KeyCommand.read(command, NOT_DONE)
            self._hold(page, press.station, press.key, press.down)
        elif "listen" in command:
            choice = _ListenCommand.read(command, NOT_DONE)
            page.listening_to = choice.station if choice.listen else ""
        else:
            self._handle(page, command)

    def is_answering(self, page: BrowserPage) -> bool:
        return time.monotonic() - page.heard_at < self.timeout_s

    def release(self, page: BrowserPage) -> None:
        for station, key in sorted(page.held):
            self._hold(page, station, key, down=False)

    def _hold(self, page: BrowserPage, station: str, key: str, down: bool) -> None:
        station_key = (station, key)
        if down == (station_key in page.held):
            return
        if not any(station_key in other.held for other in self.pages if other is not page):
            self._move_key(page, station, key, down)
        page.held ^= {station_key}
