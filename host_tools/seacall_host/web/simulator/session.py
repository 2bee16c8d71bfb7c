"""One run of the simulator. Every action is kept as a step, so the saved file replays it."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import tomli_w

from seacall.board import BLOCK
from seacall.core.clock import SAMPLE_RATE
from seacall_host.errors import InputError
from seacall_host.formats.validation import Values, listed, lower_keys
from seacall_host.sim import scenario as sc
from seacall_host.sim import scenario_file
from seacall_host.sim.events import Event
from seacall_host.sim.scenario_keys import MAX_SECONDS
from seacall_host.sim.ship.station import Ship
from seacall_host.sim.step_files import StepFiles
from seacall_host.sim.world import World
from seacall_host.web.simulator.sequences import Sequences
from seacall_host.web.timeline import Timeline
from seacall_host.web.unit_view import Fields, Speaker

MOST_STATIONS = 24
MOST_STEPS = 5000  # for each station, so that one pupil cannot use up the others'

_PAPER_PIECES = 100
# A console line's first word: how the teleprinter shows the rest, and what it ends with.
_PAPER = {"telex>": ("sent", "\n"), "telex<+": ("heard", "")}
_PAPER |= dict.fromkeys(("telex<", "navtex<"), ("heard", "\n"))
_PAPER |= dict.fromkeys(("telex:", "navtex:"), ("note", "\n"))


@dataclass(frozen=True)
class TakenStep:
    step: sc.Step
    by: str  # "pupil", "instructor" or "scenario"
    screen: str  # the title of the screen just before


class SimulatorSession:
    def __init__(self, document: Values, name: str) -> None:
        """The scenario may come from anyone, so it may name no file."""
        self.scenario = scenario_file.read_scenario(document, name, folder=None)
        _check_room(len(self.scenario.stations))
        self.world = World(self.scenario)
        self.setups = {setup.name.lower(): setup for setup in self.scenario.stations}
        self.timeline = Timeline()
        self.sequences = Sequences(self.setups)
        self.speakers: dict[str, Speaker] = {}
        self.alarms: list[Event] = []
        self.refusals: dict[str, str] = {}  # of each station's last console line
        self.printouts: dict[str, list[tuple[str, str]]] = {}  # of each station's teleprinter
        self.recordings: list[Path] = []
        self._head = lower_keys(document)
        self._stations = [lower_keys(table) for table in listed(self._head.pop("station"))]
        self._steps = [lower_keys(table) for table in listed(self._head.pop("step", []))]
        self._taken_steps = [TakenStep(step, "scenario", "") for step in self.scenario.steps]
        self._counts: Counter[str] = Counter()

    @property
    def seconds(self) -> float:
        return self.world.now / SAMPLE_RATE

    @property
    def is_over(self) -> bool:
        return self.seconds >= MAX_SECONDS - 1

    def step(self) -> list[Event]:
        events = self.world.step()
        for event in events:
            self.sequences.add(event)
            if "symbols" in event:
                self.timeline.add(event)
            elif event["event"] == "alarm":
                self.alarms.append(event)
            elif event["event"] == "console":
                self._take_console(event["station"], event["line"])
        for name, station in self.world.stations.items():
            if isinstance(station, Ship):
                if name not in self.speakers:
                    self.speakers[name] = Speaker()
                heard = np.frombuffer(station.inputs.audio, np.int16)
                self.speakers[name].feed(self.world.radiated.get(name, heard))
        return events

    def do(self, values: Fields, by: str) -> None:
        """Take a step now, given as a scenario file would give it."""
        values = values | {"at": self.seconds}
        step = scenario_file.read_step(values, "not done", self.setups, StepFiles(None))
        lets_go = isinstance(step.action, sc.Key) and not step.action.down
        if self._counts[step.station] >= MOST_STEPS and not lets_go:
            raise InputError(f"a station may take {MOST_STEPS} steps in a run; start another")
        self._take(values, step, by)

    def add(self, values: Fields) -> None:
        setup = scenario_file.read_station(values, "the new station")
        if setup.name.lower() in self.setups:
            raise InputError(f"there is already a station named {setup.name!r}")
        _check_room(len(self.setups) + 1)
        self.setups[setup.name.lower()] = setup
        self._stations.append(values)
        self.do({"station": setup.name, "join": True}, "instructor")

    def play(self, values: Fields, action: sc.Play) -> None:
        """Put a recording on the air. It has been read already, as that takes a while."""
        self.recordings.append(action.path)
        self._take(values | {"at": self.seconds}, sc.Step(self.seconds, "", action), "instructor")

    def taken_steps(self) -> list[TakenStep]:
        """Return what has been done so far, in time order."""
        done = [taken for taken in self._taken_steps if taken.step.at <= self.seconds]
        return sorted(done, key=lambda taken: taken.step.at)

    def as_toml(self) -> str:
        self.step()  # so that the last step, too, comes before the end
        steps = [
            values
            for values, taken in zip(self._steps, self._taken_steps, strict=True)
            if round(taken.step.at * SAMPLE_RATE) <= self.world.now - BLOCK
        ]
        stations = [
            values
            for values, setup in zip(self._stations, self.setups.values(), strict=True)
            if setup.name in self.world.stations
        ]
        parts = [tomli_w.dumps(self._head | {"seconds": self.seconds}, multiline_strings=True)]
        for name, tables in (("station", stations), ("step", steps)):
            parts += [f"[[{name}]]\n{tomli_w.dumps(values)}" for values in tables]
        return "\n".join(parts)

    def _take_console(self, station: str, line: str) -> None:
        mark, _, text = line.partition(" ")
        if mark == "error:":
            self.refusals[station] = text
        elif mark in _PAPER:
            kind, end = _PAPER[mark]
            earlier = self.printouts.get(station, [])[1 - _PAPER_PIECES :]
            self.printouts[station] = [*earlier, (kind, text + end)]

    def _take(self, values: Fields, step: sc.Step, by: str) -> None:
        station = self.world.stations.get(step.station)
        screen = station.outputs.screen if isinstance(station, Ship) else ()
        if isinstance(step.action, sc.ConsoleLine):
            self.refusals.pop(step.station, None)
        self.world.apply(step.station, step.action)
        self._steps.append(values)
        self._taken_steps.append(TakenStep(step, by, " ".join(screen[0].split()) if screen else ""))
        self._counts[step.station] += 1


def _check_room(stations: int) -> None:
    if stations > MOST_STATIONS:
        raise InputError(f"the page takes at most {MOST_STATIONS} stations")
