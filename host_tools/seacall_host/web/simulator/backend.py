"""The simulator behind the pages: its clock, and the instructor's and pupils' commands."""

import asyncio
import time
from datetime import timedelta
from typing import Annotated, NoReturn
from urllib.parse import urlencode

from seacall.board import BLOCK
from seacall.core.clock import SAMPLE_RATE
from seacall_host.errors import InputError
from seacall_host.formats import telex_text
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
from seacall_host.sim.scenario import CoastSetup
from seacall_host.sim.ship.station import Ship
from seacall_host.web import unit_view
from seacall_host.web.access import Access
from seacall_host.web.page import NOT_DONE, Backend, BrowserPage, Command
from seacall_host.web.simulator import added_stations, drills
from seacall_host.web.simulator.added_stations import NewStation
from seacall_host.web.simulator.session import SimulatorSession
from seacall_host.web.unit_view import Fields

MOST_SPEED = 30

_BLOCK_S = BLOCK / SAMPLE_RATE
_LONGEST_TELEX = 250  # as the page's own limit
_LONGEST_TURN_S = 0.04  # the longest that the simulation runs before the pages are served
_MOST_BEHIND_S = 0.5  # of real time; a computer that falls further behind just runs slow
# The steps that a page may ask for, besides keys.
_PUPILS_STEPS = ("guard", "dial", "power", "answers", "acknowledge", "console")
_INSTRUCTORS_STEPS = (*_PUPILS_STEPS, "move", "snr_db")


class _TelexCommand(Command):
    station: str
    telex: str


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
        self._added: list[NewStation] = []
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
            "behind": self._is_behind,
            "sequences": {
                name: session.sequences.of(name) for name in self.names() if page.shows(name)
            },
            "parties": [
                [setup.name, added_stations.identity_of(setup), isinstance(setup, CoastSetup)]
                for setup in session.setups.values()
                if setup.name in session.world.stations
            ],
        }
        if page.only is None:
            fields["drills"], fields["drill"] = self._drills, self._drill
            fields["snr_db"] = session.world.air.snr_db
            fields["links"] = {name: self.link(name) for name in self.names()}
            fields["classroom"] = self.access.locked
        return fields

    def station(self, name: str) -> Fields:
        station, setup = self.session.world.stations[name], self.session.setups[name.lower()]
        fields: Fields = {"band": station.band, "mmsi": added_stations.mmsi_of(setup)}
        fields["refusal"] = self.session.refusals.get(name, "")
        if station.band == "hf":
            fields["paper"] = self.session.printouts.get(name, [])
        if isinstance(station, Ship):
            return fields | self._ship(station)
        assert isinstance(station, Coast) and isinstance(setup, CoastSetup)
        return fields | {
            "role": "coast",
            "position": setup.position,
            "ptt": station.keyed,
            "answers": station.answers,
            "waiting": [[kind, caller[:9]] for kind, caller in station.waiting()],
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

    def _pace(self) -> int:
        """Return the speed: 0 while no page is open, and real time while a key is held."""
        if not self.pages or self.session.is_over:
            return 0
        return min(1, self._speed) if any(page.held for page in self.pages) else self._speed

    def _move_key(self, page: BrowserPage, station: str, key: str, down: bool) -> None:
        self.session.do({"station": station, "key_down" if down else "key_up": key}, _who(page))

    def _handle(self, page: BrowserPage, command: Values) -> None:
        if not page.role.is_instructor:
            with located(NOT_DONE):
                refuse_unknown(command, ("station", "telex", *_PUPILS_STEPS), " for a pupil")
        if "telex" in command:
            typed = _TelexCommand.read(command, NOT_DONE)
            self._type_telex(typed.station, typed.telex, _who(page))
        elif "speed" in command:
            self._speed = _SpeedCommand.read(command, NOT_DONE).speed
        elif "drill" in command:
            choice = _DrillCommand.read(command, NOT_DONE)
            self._load_drill(choice.drill, choice.keep)
        elif "add" in command:
            for n, values in enumerate(_AddCommand.read(command, NOT_DONE).add, 1):
                new = NewStation.read(values, f"{NOT_DONE}, add {n}")
                added_stations.check_mmsi(new, self.session.setups.values())
                self._add(new)
                self._added.append(new)
        else:
            with located(NOT_DONE):
                refuse_unknown(command, ("station", *_INSTRUCTORS_STEPS))
            self.session.do(command, _who(page))

    def _type_telex(self, station: str, text: str, by: str) -> None:
        try:
            lines = telex_text.sendable(text[:_LONGEST_TELEX] + "\n")
        except ValueError as error:
            raise InputError(f"not sent: {error}") from None
        for line in lines:
            self.session.do({"station": station, "console": "send " + line}, by)

    def _load_drill(self, name: str, keep_added: bool) -> None:
        added = self._added if keep_added else []
        self.start(SimulatorSession(drills.document(name), name), name)
        self._added = added  # also those whose names this drill has taken
        for new in added:
            if new.name.strip().lower() not in self.session.setups:
                self._add(new)

    def _add(self, new: NewStation) -> None:
        self.session.add(added_stations.station_values(new, self.session.setups.values()))


def _who(page: BrowserPage) -> str:
    return "instructor" if page.role.is_instructor else "pupil"
