"""The simulator behind the pages: its clock, and the instructor's and pupils' commands."""

import asyncio
import time
from datetime import timedelta
from typing import Annotated, NoReturn
from urllib.parse import urlencode

from seacall.board import BLOCK
from seacall.core.clock import SAMPLE_RATE
from seacall.radio import plan
from seacall_host.errors import InputError
from seacall_host.formats.validation import (
    Flag,
    Tables,
    Values,
    between,
    located,
    one_of,
    refuse_unknown,
)
from seacall_host.sim.coast.station import Coast
from seacall_host.sim.scenario import CoastSetup, ShipSetup, identity_of, mmsi_of
from seacall_host.sim.ship.station import Ship
from seacall_host.web import unit_view
from seacall_host.web.access import Access, Role
from seacall_host.web.page import NOT_DONE, Backend, BrowserPage, Command
from seacall_host.web.simulator import drills
from seacall_host.web.simulator.added_stations import AddedStations, NewStation
from seacall_host.web.simulator.console_panes import MOST_TELEX_CHARACTERS
from seacall_host.web.simulator.session import INSTRUCTOR, PUPIL, SimulatorSession
from seacall_host.web.unit_view import Fields

MOST_SPEED = 30

_BLOCK_S = BLOCK / SAMPLE_RATE
_LONGEST_TURN_S = 0.04  # the longest that the simulation runs before the pages are served
_MOST_BEHIND_S = 0.5  # of real time; a computer that falls further behind just runs slow
# The steps that a page may ask for, besides keys.
_PUPILS_STEPS = ("guard", "dial", "power", "answers", "acknowledge", "console")
_INSTRUCTORS_STEPS = (*_PUPILS_STEPS, "move", "snr_db")
# While the clock stands, these would be stored up and then all happen at once.
_NEED_THE_CLOCK = ("guard", "console", "telex")


class _TelexCommand(Command):
    station: str
    telex: str


class _TakeBackCommand(Command):
    station: str


class _RemoveCommand(Command):
    station: str
    remove: Annotated[str, one_of("true")]


class _RenameCommand(Command):
    station: str
    rename: str


class _SpeedCommand(Command):
    speed: Annotated[int, between(0, MOST_SPEED)]


class _DrillCommand(Command):
    drill: Annotated[str, one_of(*drills.FILES)]
    keep: Flag = False


class _AddCommand(Command):
    add: Tables


class Simulator(Backend):
    timeout_s = 2.0

    def __init__(self, is_classroom: bool = False) -> None:
        super().__init__()
        self.access = Access(is_classroom)
        self._drills = drills.titles()
        self._is_running = False
        self.start(SimulatorSession(drills.document(drills.FIRST), drills.FIRST), drills.FIRST)

    def start(self, session: SimulatorSession, drill: str = "") -> None:
        self.session = session
        self.timeline, self.speakers = session.timeline, session.speakers
        self._drill = drill
        self._added = AddedStations(session)
        self._speed = 1
        self._is_behind = False
        for page in self.pages:
            page.held.clear()

    async def keep_time(self) -> NoReturn:
        self._is_running = True
        owed_s, before = 0.0, time.monotonic()
        while True:
            now, speed = time.monotonic(), self._pace()
            owed_s, before = owed_s + (now - before) * speed, now
            self._is_behind = owed_s > _MOST_BEHIND_S * speed > 0
            owed_s = min(owed_s, _MOST_BEHIND_S * speed)
            while owed_s >= _BLOCK_S and time.monotonic() < now + _LONGEST_TURN_S:
                self.session.step()
                owed_s -= _BLOCK_S
                if self._pace() < speed:  # a screen has begun to wait for a key
                    owed_s = 0
            await asyncio.sleep(_BLOCK_S if owed_s < _BLOCK_S else _BLOCK_S / 10)

    def names(self) -> list[str]:
        return list(self.session.world.stations)

    def overview(self, page: BrowserPage) -> Fields:
        session, scenario = self.session, self.session.scenario
        fields: Fields = {
            "mode": "simulator" if page.only is None else "station",
            "title": scenario.title,
            "briefing": scenario.briefing,
            "start_s": scenario.start.timestamp(),
            "utc": f"{scenario.start + timedelta(seconds=session.seconds):%H:%M:%S}",
            "starting": not self._is_running,
            "speed": self._speed,
            "pace": self._pace(),
            "waits_for": self._waits_for() if self._speed > 1 else "",
            "most_telex": MOST_TELEX_CHARACTERS,
            "behind": self._is_behind,
            "sequences": {
                name: session.sequences.of(name) for name in self.names() if page.shows(name)
            },
            "parties": [
                [setup.name, identity_of(setup), isinstance(setup, CoastSetup)]
                for setup in session.setups.values()
                if setup.name in session.world.stations
            ],
        }
        if page.only is None:
            fields["drills"], fields["drill"] = self._drills, self._drill
            fields["snr_db"] = session.world.air.snr_db
            fields["links"] = {name: self.link(name) for name in self.names()}
            fields["own_pages"] = {name: self._own_page(name) for name in self.names()}
            fields["watched"] = self.watched()
            fields["saved"] = session.is_saved
            fields["classroom"] = self.access.locked
        return fields

    def station(self, name: str) -> Fields:
        station, setup = self.session.world.stations[name], self.session.setups[name.lower()]
        fields: Fields = {"band": station.band, "mmsi": mmsi_of(setup)}
        fields |= self.session.consoles[name].fields(has_telex=station.band == "hf")
        if isinstance(station, Ship):
            return fields | self._ship(station)
        assert isinstance(station, Coast) and isinstance(setup, CoastSetup)
        return fields | {
            "role": "coast",
            "position": setup.position,
            "ptt": station.keyed,
            "answers": station.answers,
            "waiting": [[kind, caller[:9]] for kind, caller in station.waiting()],
            "deaf": {each[:9]: self.session.why_deaf(each[:9]) for _, each in station.waiting()},
            "held": [caller for coast, caller in self.session.held_answers if coast == name],
        }

    def _ship(self, ship: Ship) -> Fields:
        speaker = self.speakers.get(ship.name)
        return unit_view.panel_fields(ship.outputs, ship.inputs.keys) | {
            "role": "ship",
            "position": ship.position(self.session.world.now),
            "guard": ship.contacts.guard_open,  # it moves even while the clock stands
            "power": bool(ship.outputs.screen),
            "radio": ship.radio.setup.name,
            "dial": unit_view.dial_text(ship.radio.rx_hz, ship.radio.tx_hz),
            "ptt": ship.radio.keyed,
            "spectrum": speaker.spectrum() if speaker else "",
        }

    def link(self, name: str) -> str:
        return self.access.link(name) if self.access.locked else "/?" + urlencode({"station": name})

    def watched(self) -> Fields:
        """Return where the first ship keeps her watch, as the key of a `play` step."""
        setups = (self.session.setups[name.lower()] for name in self.names())
        first = next((each for each in setups if isinstance(each, ShipSetup)), None)
        home = plan.home(first.settings.band, first.settings.watch_hz) if first else plan.CHANNEL_70
        return {"channel": home.channel} if home.channel else {"khz": home.rx_hz / 1000}

    def _own_page(self, name: str) -> str:
        """Return the instructor's link to one station. A pupil's would be taken for the pupil."""
        link = self.access.link()
        return link + ("&" if "?" in link else "?") + urlencode({"station": name})

    def _pace(self) -> int:
        """Return the speed: 0 while no page is open, and real time while someone works a panel."""
        if not self.pages or self.session.is_over:
            return 0
        return min(1, self._speed) if self._waits_for() else self._speed

    def _waits_for(self) -> str:
        held = (station for page in self.pages for station, _ in page.held)
        return next(held, "") or self.session.prompts.waiting(self.session.seconds)

    def _require_clock(self) -> None:
        if not self._speed:
            raise InputError("the simulator is paused, so that was not done")

    def _move_key(self, page: BrowserPage, station: str, key: str, down: bool) -> None:
        if down:
            self._require_clock()
        self.session.do({"station": station, "key_down" if down else "key_up": key}, _who(page))

    def _handle(self, page: BrowserPage, command: Values) -> None:
        if not page.role.is_instructor:
            with located(NOT_DONE):
                known = ("station", "telex", "take_back", *_PUPILS_STEPS)
                refuse_unknown(command, known, " for a pupil")
        if any(key in command for key in _NEED_THE_CLOCK):
            self._require_clock()
        if "telex" in command:
            typed = _TelexCommand.read(command, NOT_DONE)
            self.session.type_telex(typed.station, typed.telex, _who(page))
        elif "take_back" in command:
            self.session.consoles[_TakeBackCommand.read(command, NOT_DONE).station].take_back()
        elif "speed" in command:
            self._speed = _SpeedCommand.read(command, NOT_DONE).speed
        elif "drill" in command:
            choice, earlier = _DrillCommand.read(command, NOT_DONE), self._added
            self.start(SimulatorSession(drills.document(choice.drill), choice.drill), choice.drill)
            if choice.keep:
                self._added.keep(earlier)
        elif "add" in command:
            for n, values in enumerate(_AddCommand.read(command, NOT_DONE).add, 1):
                self._added.add(NewStation.read(values, f"{NOT_DONE}, add {n}"))
        elif "remove" in command:
            self._added.remove(_RemoveCommand.read(command, NOT_DONE).station)
            self._forget_absent_keys()
        elif "rename" in command:
            renaming = _RenameCommand.read(command, NOT_DONE)
            self._rename(renaming.station, renaming.rename)
        else:
            with located(NOT_DONE):
                refuse_unknown(command, ("station", *_INSTRUCTORS_STEPS))
            self.session.do(command, _who(page))

    def _rename(self, name: str, typed: str) -> None:
        """The pupil's link and open pages follow the station."""
        new_name = self._added.rename(name, typed)
        self._forget_absent_keys()
        self.access.rename(name, new_name)
        for page in self.pages:
            if page.role.station == name:
                page.role = Role(new_name)
            elif page.role.station == new_name:  # an old link to that name, which is now void
                page.role, page.only = Role(""), ""
            if page.only == name:
                page.only = new_name

    def _forget_absent_keys(self) -> None:
        for page in self.pages:
            page.held = {each for each in page.held if each[0] in self.session.world.stations}


def _who(page: BrowserPage) -> str:
    return INSTRUCTOR if page.role.is_instructor else PUPIL
