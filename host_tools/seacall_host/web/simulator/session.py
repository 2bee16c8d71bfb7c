"""One run of the simulator. Every action is kept as a step, so the saved file replays it."""

from collections import Counter, defaultdict, deque
from copy import copy, deepcopy
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import tomli_w

from seacall.board import BLOCK
from seacall.core.clock import SAMPLE_RATE
from seacall_host.errors import InputError
from seacall_host.formats.validation import Values, listed, lower_keys, word
from seacall_host.sim import scenario as sc
from seacall_host.sim import scenario_file
from seacall_host.sim.coast.station import Coast
from seacall_host.sim.events import Event
from seacall_host.sim.scenario_keys import MAX_SECONDS
from seacall_host.sim.ship.station import Ship
from seacall_host.sim.step_files import StepFiles
from seacall_host.sim.world import World
from seacall_host.web.simulator.console_panes import ConsolePanes
from seacall_host.web.simulator.dsc_watch import DscWatch
from seacall_host.web.simulator.marks import MarkSheet
from seacall_host.web.simulator.prompts import Prompts
from seacall_host.web.simulator.sequences import Sequences
from seacall_host.web.timeline import Timeline
from seacall_host.web.unit_view import Fields, Speaker

MOST_STATIONS = 24
MOST_STEPS = 5000  # for each station, so that one pupil cannot use up the others'

# Who took a step. The simulator's own steps set the scene, or offer a line of telex again.
PUPIL, INSTRUCTOR, SCENARIO, SIMULATOR = "pupil", "instructor", "scenario", "simulator"
PEOPLE = (PUPIL, INSTRUCTOR)


@dataclass
class TakenStep:
    values: Fields  # as in a scenario file
    step: sc.Step
    screen: tuple[str, ...] = ()  # just before

    @property
    def by(self) -> str:
        return word(self.values.get("by", SCENARIO))


class SimulatorSession:
    def __init__(self, document: Values, name: str) -> None:
        """The scenario may come from anyone, so it may name no file."""
        self.scenario = scenario = scenario_file.read_scenario(document, name, folder=None)
        leaving = {step.station for step in scenario.steps if isinstance(step.action, sc.Leave)}
        _check_room(len(scenario.stations) - len(leaving))
        self.world = World(scenario)
        self._head = lower_keys(document)
        # These two have the names in lower case, and also the stations that are absent.
        self.setups = {setup.name.lower(): setup for setup in scenario.stations}
        tables = map(lower_keys, listed(self._head.pop("station")))
        self.tables = dict(zip(self.setups, tables, strict=True))
        self.joined_s = dict.fromkeys(self.world.stations, 0.0)
        tables = map(lower_keys, listed(self._head.pop("step", [])))
        self.steps = [TakenStep(*each) for each in zip(tables, scenario.steps, strict=True)]
        self._expect_tables = listed(self._head.pop("expect", []))
        self.sheets = {
            name: MarkSheet(scenario.expectations, name, name, 0) for name in self.joined_s
        }
        self.timeline = Timeline()
        self.sequences = Sequences(self.setups)
        self.dsc_watch = DscWatch(self.setups)
        self.prompts = Prompts()
        self.consoles: defaultdict[str, ConsolePanes] = defaultdict(ConsolePanes)
        self.speakers: dict[str, Speaker] = {}
        self.alarms: list[Event] = []
        self.recordings: list[Path] = []
        self.is_saved = True  # no one has done anything since it was
        # By coast station and caller's MMSI: who ordered it.
        self.held_answers: dict[tuple[str, str], str] = {}
        self._scripted = deque(sorted(self.steps, key=lambda taken: taken.step.at))
        self._script_ends_s = {taken.step.station: taken.step.at for taken in self._scripted}
        self._planned: list[Fields] = []  # the simulator's steps that are still to come
        self._counts: Counter[str] = Counter()
        self._senders: set[str] = set()

    @property
    def seconds(self) -> float:
        return self.world.now / SAMPLE_RATE

    @property
    def is_over(self) -> bool:
        return self.seconds >= MAX_SECONDS - 1

    def step(self) -> list[Event]:
        self._take_due_steps()
        events = self.world.step()
        self._senders.update(self.world.radiated)
        for event in filter(self._has_joined, events):
            self._take_event(event)
        for name, station in self.world.stations.items():
            if isinstance(station, Ship):
                if name not in self.speakers:
                    self.speakers[name] = Speaker()
                heard = np.frombuffer(station.inputs.audio, np.int16)
                self.speakers[name].feed(self.world.radiated.get(name, heard))
                if self.seconds > self._script_ends_s.get(name, 0):  # a script needs no time
                    self.prompts.look(name, station.outputs.screen, self.seconds)
        return events

    def up_to_now(self) -> "SimulatorSession":
        """Return a copy, only to be read, whose records have the last second's events too.

        The world holds those back to put them in order, so they cannot go into the run's own.
        """
        view = copy(self)
        view.sheets, view.timeline = deepcopy(self.sheets), deepcopy(self.timeline)
        view.dsc_watch, view.alarms = deepcopy(self.dsc_watch), list(self.alarms)
        for event in filter(self._has_joined, self.world.held_back()):
            view._record(event)
        for sheet in view.sheets.values():
            sheet.reach(self.seconds)
        return view

    def do(self, values: Fields, by: str) -> None:
        """Take a step now, given as a scenario file would give it."""
        values = values | {"at": self.seconds, "by": by}
        step = scenario_file.read_step(values, "not done", self.setups, StepFiles(None))
        lets_go = isinstance(step.action, sc.Key) and not step.action.down
        if not lets_go:
            self._check_count(step.station)
        match step.action:
            case sc.ConsoleLine(line) if self.consoles[step.station].queue_order(line, by):
                pass
            case sc.Acknowledge(caller) if self.why_deaf(caller):
                self.held_answers[step.station, caller] = by
            case _:
                self._take(values, step)

    def type_telex(self, station: str, text: str, by: str) -> None:
        self._check_count(station)
        self.consoles[station].queue_text(text, by)

    def why_deaf(self, mmsi: str) -> str:
        """Return words such as "Alba is on channel 16", if that ship could not hear an answer."""
        whys = {ship.name: self.dsc_watch.why_deaf(ship) for ship in self._ships_with(mmsi)}
        if not all(whys.values()):
            return ""
        return ", ".join(f"{name} is {why}" for name, why in whys.items())

    def staying(self) -> list[sc.ShipSetup | sc.CoastSetup]:
        """Return the stations that are here, or have still to join."""
        return [
            setup
            for setup in self.setups.values()
            if setup.name in self.world.stations or setup.name not in self.joined_s
        ]

    def model_for(self, role: str, band: str) -> sc.ShipSetup | sc.CoastSetup | None:
        """Return the station whose part an added one shares: the first of its role and band."""
        alike = (each for each in self.setups.values() if role_and_band(each) == (role, band))
        return next(alike, None)

    def check_name(self, name: str) -> None:
        if name.lower() in self.setups:
            if self.setups[name.lower()] in self.staying():
                raise InputError(f"there is already a station named {name!r}")
            raise InputError(f"{name!r} has a debrief in this run; use another name until the next")
        if len(self.setups) >= scenario_file.MAX_STATIONS:
            raise InputError(f"this run has had {len(self.setups)} stations; start another")

    def add(self, values: Fields, scene: list[Fields]) -> None:
        """Add a station. It takes the steps of `scene` at their times, or now if those are past."""
        setup = scenario_file.read_station(values, "the new station")
        self.check_name(setup.name)
        _check_room(len(self.staying()) + 1)
        self.setups[setup.name.lower()], self.tables[setup.name.lower()] = setup, values
        self._take_now({"station": setup.name, "join": True}, INSTRUCTOR)
        self._planned += [each | {"station": setup.name} for each in scene]
        self._planned.sort(key=lambda each: each["at"])

    def is_added(self, name: str) -> bool:
        """Tell whether the instructor brought the station in."""
        return any(
            isinstance(taken.step.action, sc.Join) and taken.by == INSTRUCTOR
            for taken in self.steps
            if taken.step.station == name
        )

    def has_played(self, name: str) -> bool:
        """Tell whether the run would have gone otherwise, or lack a debrief, without it."""
        is_scripted = name in self._script_ends_s or not self.is_added(name)
        return is_scripted or name in self._senders or self._counts[name] > 0

    def remove(self, name: str) -> None:
        """A station that has played no part leaves no trace, so its name can be used again."""
        has_played = self.has_played(name)
        self._take_now({"station": name, "leave": True}, INSTRUCTOR)
        if not has_played:
            self.steps = [taken for taken in self.steps if taken.step.station != name]
            del self.setups[name.lower()], self.tables[name.lower()], self.joined_s[name]
            del self.sheets[name]

    def play(self, values: Fields, action: sc.Play) -> None:
        """Put a recording on the air. It has been read already, as that takes a while."""
        self.recordings.append(action.path)
        values = values | {"at": self.seconds, "by": INSTRUCTOR}
        self._take(values, sc.Step(self.seconds, "", action))

    def taken_steps(self) -> list[TakenStep]:
        """Return what has been done so far, in time order."""
        done = [taken for taken in self.steps if taken.step.at <= self.seconds]
        return sorted(done, key=lambda taken: taken.step.at)

    def as_toml(self) -> str:
        self.step()  # so that the last step, too, comes before the end
        self.is_saved = True
        steps = [
            taken.values
            for taken in self.steps
            if round(taken.step.at * SAMPLE_RATE) <= self.world.now - BLOCK
        ]
        stations = [
            self.tables[key] for key, setup in self.setups.items() if setup.name in self.joined_s
        ]
        parts = [tomli_w.dumps(self._head | {"seconds": self.seconds}, multiline_strings=True)]
        for name, tables in (
            ("station", stations),
            ("step", steps),
            ("expect", self._expect_now()),
        ):
            texts = (tomli_w.dumps({name: values}) for values in tables)
            parts += [text.replace(f"[{name}]", f"[[{name}]]", 1) for text in texts]
        return "\n".join(parts)

    def _expect_now(self) -> list[Values]:
        """Return the expectations, less those that rest on a station which has still to join."""
        kept: dict[int, Values] = {}
        for table, each in zip(self._expect_tables, self.scenario.expectations, strict=True):
            if each.station in ("", *self.joined_s) and (not each.since or id(each.since) in kept):
                kept[id(each)] = table
        return list(kept.values())

    def _ships_with(self, mmsi: str) -> list[Ship]:
        return [
            station
            for name, station in self.world.stations.items()
            if isinstance(station, Ship) and sc.mmsi_of(self.setups[name.lower()]) == mmsi
        ]

    def _check_count(self, station: str) -> None:
        if self._counts[station] >= MOST_STEPS:
            raise InputError(f"a station may take {MOST_STEPS} steps in a run; start another")

    def _has_joined(self, event: Event) -> bool:
        return bool(event["t"] >= self.joined_s.get(event["station"], MAX_SECONDS))

    def _take_event(self, event: Event) -> None:
        self.sequences.add(event)
        self._record(event)
        if event["event"] == "console":
            self.consoles[event["station"]].take_reply(event["line"], event["t"])

    def _record(self, event: Event) -> None:
        self.dsc_watch.add(event)
        for sheet in self.sheets.values():
            sheet.add(event)
        if "symbols" in event:
            missing = self.dsc_watch.missing(event) if event["event"] == "tx" else {}
            here = {name: why for name, why in missing.items() if name in self.world.stations}
            self.timeline.add(event, here)
        elif event["event"] == "alarm":
            self.alarms.append(event)

    def _take_due_steps(self) -> None:
        self._note_scripted_steps()
        while self._planned and self._planned[0]["at"] <= self.seconds:
            self._take_now(self._planned.pop(0), SIMULATOR)
        for name, console in self.consoles.items():
            if name in self.world.stations and (due := console.line_due(self.seconds)):
                self._take_now({"station": name, "console": due[0]}, due[1] or SIMULATOR)
        for (name, caller), by in list(self.held_answers.items()):
            coast, ships = self.world.stations.get(name), self._ships_with(caller)
            if not isinstance(coast, Coast) or all(
                each[:9] != caller for _, each in coast.waiting()
            ):
                del self.held_answers[name, caller]
            elif not ships or any(self.dsc_watch.is_listening(s, self.seconds) for s in ships):
                del self.held_answers[name, caller]
                self._take_now({"station": name, "acknowledge": caller}, by)

    def _note_scripted_steps(self) -> None:
        """The world takes these steps by itself."""
        while self._scripted and round(self._scripted[0].step.at * SAMPLE_RATE) <= self.world.now:
            self._note(self._scripted.popleft())

    def _take_now(self, values: Fields, by: str) -> None:
        values = values | {"at": self.seconds, "by": by}
        self._take(values, scenario_file.read_step(values, "", self.setups, StepFiles(None)))

    def _take(self, values: Fields, step: sc.Step) -> None:
        self._note_scripted_steps()
        taken = TakenStep(values, step)
        self._note(taken)
        self.world.apply(step.station, step.action)
        self.steps.append(taken)
        if taken.by in PEOPLE and not isinstance(step.action, sc.Join | sc.Leave):
            self._counts[step.station] += 1
            self.is_saved = self.is_saved and not step.station

    def _note(self, taken: TakenStep) -> None:
        name = taken.step.station
        station = self.world.stations.get(name)
        taken.screen = station.outputs.screen if isinstance(station, Ship) else ()
        self.prompts.reset(name)
        match taken.step.action:
            case sc.ConsoleLine(line):
                self.consoles[name].note_typed(line, self.seconds)
            case sc.Join(setup):
                self.joined_s[name] = round(self.seconds, 4)  # as an event's time is
                self.dsc_watch.forget(name)
                model = self.model_for(*role_and_band(setup)) if taken.by == INSTRUCTOR else None
                part, start_s = (model.name, self.seconds) if model else (name, 0)
                self.sheets[name] = MarkSheet(self.scenario.expectations, part, name, start_s)
            case sc.Leave():
                self._planned = [each for each in self._planned if each["station"] != name]
                self.consoles.pop(name, None)
                self.speakers.pop(name, None)


def role_and_band(setup: sc.ShipSetup | sc.CoastSetup) -> tuple[str, str]:
    if isinstance(setup, sc.ShipSetup):
        return "ship", setup.settings.band
    return "coast", setup.band


def _check_room(stations: int) -> None:
    if stations > MOST_STATIONS:
        raise InputError(f"the page takes at most {MOST_STATIONS} stations")
