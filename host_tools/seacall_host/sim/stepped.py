"""A scenario that a Python test moves on by itself. This is `api.Simulation`."""

import bisect
import os
from collections import deque
from collections.abc import Sequence
from typing import Any

from seacall.core.clock import SAMPLE_RATE
from seacall_host.errors import InputError
from seacall_host.formats import settings_file, toml_text
from seacall_host.formats.validation import Values, located, number
from seacall_host.sim import scenario as sc
from seacall_host.sim import scenario_file
from seacall_host.sim.events import Event
from seacall_host.sim.expect import failures
from seacall_host.sim.expect.keys import read_expectation, refuse_unreached, station_named
from seacall_host.sim.expect.marking import Mark, Marker, differences, mark
from seacall_host.sim.scenario_keys import MAX_SECONDS
from seacall_host.sim.ship.station import Ship
from seacall_host.sim.step_files import StepFiles
from seacall_host.sim.world import World

FileName = str | os.PathLike[str]


class Simulation:
    """Simulated stations, whose time moves only in `run`, `run_until` and `check`.

    `scenario` is a path, TOML text or a dictionary. Relative paths start from `folder`, or, in a
    scenario file and in the actions on it, from that file's folder.
    """

    def __init__(self, scenario: FileName | dict[str, Any], *, folder: FileName = ".") -> None:
        values, name, home = scenario_file.parse_source(scenario, folder)
        self._has_end = any(key.lower() == "seconds" for key in values)
        values = values if self._has_end else values | {"seconds": MAX_SECONDS}
        self._scenario = scenario_file.read_scenario(values, name, home)
        self._setups = {setup.name.lower(): setup for setup in self._scenario.stations}
        self._names = [setup.name for setup in self._scenario.stations]
        self._files = StepFiles(home)
        self._events: list[Event] = []
        self._unseen: deque[Event] = deque()  # by `run_until`, which stopped in their block
        self._asked_samples = 0.0  # so that runs of less than a block add up
        self._world = World(self._scenario, self._take)

    @property
    def now(self) -> float:
        """The seconds since the start."""
        return self._world.now / SAMPLE_RATE

    @property
    def events(self) -> list[Event]:
        """Every event so far, in time order."""
        return list(self._events)

    def station(self, name: str) -> "Station":
        with located("station"):
            return Station(self, self._setups[station_named(name, self._names).lower()])

    def run(self, seconds: float) -> None:
        """Move time on."""
        self._asked_samples = self._end_after(seconds, "run", "seconds")
        while self._world.now < round(self._asked_samples):
            self._world.step()
        self._unseen.clear()

    def run_until(self, *, timeout: float = 60, **fields: Any) -> Event:
        """Run to the next event that has these fields, and return it. Or raise TimeoutError."""
        __tracebackhide__ = True
        end = self._end_after(timeout, "run_until", "timeout")
        wanted = read_expectation(toml_text.as_parsed(fields), "run_until", self._names)
        if wanted.never:
            raise InputError("run_until cannot wait for never: use run, and then expect")
        start, times = self.now, Mark(wanted, origin=0.0)
        while True:
            while self._unseen:
                event = self._unseen.popleft()
                if not differences(wanted, event) and not times.seconds_out(event["t"]):
                    return event
            if self._world.now >= round(end):
                break
            self._world.step()
            self._asked_samples = self._world.now
        marker = Marker([wanted], already_past=start)
        deque(marker.watch(self._events), maxlen=0)
        heading = f"It did not happen between {start:g} s and {self.now:g} s"
        raise TimeoutError(failures.explain(marker.marks[0], heading))

    def expect(self, **keys: Any) -> Event | None:
        """Hold the events so far to the keys of an `[[expect]]`. Return the first that matches."""
        __tracebackhide__ = True
        wanted = read_expectation(toml_text.as_parsed(keys), "expect", self._names)
        if wanted.never and wanted.after >= self.now:
            raise InputError(f"expect: at {self.now:g} s there is nothing to check yet; run first")
        [result] = mark(self._events, [wanted], self.now)
        if not result.met:
            raise AssertionError(failures.explain(result, "The expectation is not met"))
        return result.match.event if result.match else None

    def check(self) -> None:
        """Run to the scenario's `seconds`, if it has them, and hold it to its `[[expect]]`."""
        __tracebackhide__ = True
        if not self._scenario.expectations:
            raise InputError("check: the scenario has no [[expect]] tables")
        if self._has_end:
            self.run(max(0, self._scenario.seconds - self.now))
        elif not self._world.now:
            raise InputError("check: the scenario has no seconds, so run it first")
        refuse_unreached(self._scenario.expectations, self.now)
        self._world.finish()
        if report := failures.report(mark(self._events, self._scenario.expectations, self.now)):
            raise AssertionError(report)

    def play(self, file: FileName, *, khz: float | None = None, channel: int | None = None) -> None:
        """Put a recording on the air."""
        self._do("play", {"play": file, "khz": khz, "channel": channel})

    def snr_db(self, snr_db: float) -> None:
        """Change the noise."""
        self._do("snr_db", {"snr_db": snr_db})

    def __str__(self) -> str:
        """Return the last events, and each ship's screen."""
        return failures.state(self._events, self.now)

    def _take(self, event: Event) -> None:
        bisect.insort(self._events, event, key=lambda each: each["t"])
        self._unseen.append(event)

    def _end_after(self, seconds: float, where: str, key: str) -> float:
        with located(where):
            end = (
                self._asked_samples
                + number(key, toml_text.as_parsed(seconds), 0, MAX_SECONDS) * SAMPLE_RATE
            )
            if round(end) > MAX_SECONDS * SAMPLE_RATE:
                raise ValueError(f"a simulation lasts at most {MAX_SECONDS // 3600} hours")
        return end

    def _do(self, action: str, keys: Values) -> None:
        given = {key: value for key, value in keys.items() if value is not None or key == action}
        values, where = toml_text.as_parsed(given) | {"at": 0}, keys.get("station", "simulation")
        step = scenario_file.read_step(values, where, self._setups, self._files)
        if step.station and self._world.has(step.station) == isinstance(step.action, sc.Join):
            state = "has already joined" if action == "join" else "has not joined yet, or has left"
            raise InputError(f"{action}: {step.station!r} {state}")
        # What the station did before this is no answer to it.
        self._unseen = deque(each for each in self._unseen if each["station"] != step.station)
        self._world.apply(step.station, step.action)


class Station:
    """One station of a `Simulation`. Each method is the scenario's action of that name."""

    def __init__(self, simulation: Simulation, setup: sc.ShipSetup | sc.CoastSetup) -> None:
        self.name = setup.name
        self._simulation = simulation
        self._setup = setup

    def __str__(self) -> str:
        """Return its name, so that it can stand for it in `run_until(station=...)`."""
        return self.name

    @property
    def screen(self) -> list[str]:
        """A ship's lines now; none while it is off, or has not joined or begun to run."""
        self._ship_setup("screen")
        ship = self._simulation._world.stations.get(self.name)
        return list(ship.outputs.screen) if isinstance(ship, Ship) else []

    @property
    def settings(self) -> dict[str, Any]:
        """Every setting with which a ship started, as a settings file would give it."""
        values = self._ship_setup("settings").settings.values()
        return {
            settings_file.key_of(name): settings_file.as_written(name, values[name])
            for name in settings_file.DEFAULTS
        }

    def guard(self, state: str) -> None:
        self._do("guard", state)

    def press(self, key: str) -> None:
        self._do("press", key)

    def hold(self, key: str, seconds: float) -> None:
        self._do("hold", key, seconds=seconds)

    def key_down(self, key: str) -> None:
        self._do("key_down", key)

    def key_up(self, key: str) -> None:
        self._do("key_up", key)

    def console(self, line: str) -> None:
        self._do("console", line)

    def nmea(self, line: str, baud: int | None = None) -> None:
        self._do("nmea", line, baud=baud)

    def nmea_file(self, file: FileName, baud: int | None = None) -> None:
        self._do("nmea_file", file, baud=baud)

    def dial(self, place: float | Sequence[float], tx_khz: float | None = None) -> None:
        self._do("dial", place if tx_khz is None else [place, tx_khz])

    def move(self, position: float | Sequence[float], lon: float | None = None) -> None:
        self._do("move", position if lon is None else [position, lon])

    def power(self, state: str) -> None:
        self._do("power", state)

    def cat(self, state: str) -> None:
        self._do("cat", state)

    def sdr(self, state: str) -> None:
        self._do("sdr", state)

    def answers(self, on: bool) -> None:
        self._do("answers", on)

    def acknowledge(self, mmsi: str) -> None:
        self._do("acknowledge", mmsi)

    def join(self, now: bool = True) -> None:
        """Bring in a station early, whose `join` step is still to come."""
        self._do("join", now)

    def leave(self, now: bool = True) -> None:
        self._do("leave", now)

    def play(self, file: FileName, *, khz: float | None = None, channel: int | None = None) -> None:
        self._simulation.play(file, khz=khz, channel=channel)

    def snr_db(self, snr_db: float) -> None:
        self._simulation.snr_db(snr_db)

    def _do(self, action: str, value: object, **others: object) -> None:
        self._simulation._do(action, {"station": self.name, action: value} | others)

    def _ship_setup(self, what: str) -> sc.ShipSetup:
        if not isinstance(self._setup, sc.ShipSetup):
            raise InputError(f"{self.name!r} is a coast station, and has no {what}")
        return self._setup
