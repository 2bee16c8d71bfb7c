"""The stations of a scenario and the air between them, moved on one block at a time."""

import math
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from seacall.board import BLOCK
from seacall.core.clock import SAMPLE_RATE
from seacall_host.audio.sound_files import WavWriter
from seacall_host.errors import writing
from seacall_host.sim import playback
from seacall_host.sim.air import Air, Audio, Dial
from seacall_host.sim.coast.station import Coast
from seacall_host.sim.dial_watch import LATEST_REPORT
from seacall_host.sim.events import Event, Trace
from seacall_host.sim.scenario import (
    Action,
    CoastSetup,
    Join,
    Leave,
    Play,
    Scenario,
    SetNoise,
    ShipSetup,
)
from seacall_host.sim.ship.station import Ship
from seacall_host.sim.station import SimulatedStation

_SILENCE = np.zeros(BLOCK, np.int16)


class World:
    """Call `step` for each block. Between steps, `apply` adds an action to the scenario's."""

    def __init__(self, scenario: Scenario, listener: Callable[[Event], None] | None = None) -> None:
        self.now = 0  # samples
        self.air = Air(scenario.snr_db)
        self.stations: dict[str, SimulatedStation] = {}
        self.radiated: dict[str, Audio] = {}  # by station, during the last step
        self._scenario = scenario
        self._trace = Trace(listener)
        self._steps = deque(sorted(scenario.steps, key=lambda step: step.at))
        self._playing: dict[Iterator[Audio], Dial] = {}
        late = {step.station for step in scenario.steps if isinstance(step.action, Join)}
        for setup in scenario.stations:
            if setup.name not in late:
                self.add(setup)

    def add(self, setup: ShipSetup | CoastSetup) -> None:
        common = (self.air, self._trace, self._scenario.seed)
        if isinstance(setup, ShipSetup):
            self.stations[setup.name] = Ship(setup, *common, self._scenario.start)
        else:
            self.stations[setup.name] = Coast(setup, *common)

    def has(self, station: str) -> bool:
        """Tell whether a station has joined by now."""
        self._take_due_steps()
        return station in self.stations

    def apply(self, station: str, action: Action) -> None:
        """Act now, exactly as a last step of the scenario at this time would."""
        self._take_due_steps()
        self._act(station, action)

    def step(self) -> list[Event]:
        """Run one block. Return the events whose place in time order is now certain."""
        self._take_due_steps()
        for blocks, dial in list(self._playing.items()):
            if (audio := next(blocks, None)) is None:
                del self._playing[blocks]
            else:
                self.air.send(blocks, dial, audio, is_station=False)
        self.radiated = {
            name: audio
            for name, station in self.stations.items()
            if (audio := station.step(self.now)) is not None
        }
        self.air.advance()
        self.now += BLOCK
        return self._trace.take_before(self.now - LATEST_REPORT)

    def finish(self) -> list[Event]:
        """Return the events that are still held back."""
        for station in self.stations.values():
            station.finish()
        return self._trace.take_before(math.inf)

    def held_back(self) -> list[Event]:
        """Return what `finish` would, and leave the run as it is."""
        trace = self._trace.copy()
        for name, station in self.stations.items():
            for sample, event, fields in station.held_back():
                trace.add(sample, name, event, fields)
        return trace.take_before(math.inf)

    def _take_due_steps(self) -> None:
        while self._steps and round(self._steps[0].at * SAMPLE_RATE) <= self.now:
            step = self._steps.popleft()
            self._act(step.station, step.action)

    def _act(self, station: str, action: Action) -> None:
        match action:
            case Play(path, tuning, gain):
                self._playing[playback.blocks(path, gain)] = Dial.to_receive(tuning)
            case SetNoise(snr_db):
                self.air.snr_db = snr_db
            case Join(setup):
                if setup.name not in self.stations:  # a test may have brought it in early
                    self.add(setup)
            case _ if station not in self.stations:  # it has left
                pass
            case Leave():
                self.stations.pop(station).finish()
            case _:
                self.stations[station].apply(action, self.now)


def run(scenario: Scenario, record: Path | None = None) -> Iterator[Event]:
    """Yield the events of a whole scenario. Write each station's audio to the folder `record`."""
    world = World(scenario)
    end = round(scenario.seconds * SAMPLE_RATE)
    with ExitStack() as stack:
        writers = {}
        if record:
            with writing(record):
                record.mkdir(parents=True, exist_ok=True)
            for name in (setup.name for setup in scenario.stations):
                writers[name] = stack.enter_context(WavWriter(record / f"{name}.wav", count=end))
        while (left := end - world.now) > 0:
            yield from world.step()
            for name, writer in writers.items():
                writer.write(world.radiated.get(name, _SILENCE)[:left])
    yield from world.finish()
