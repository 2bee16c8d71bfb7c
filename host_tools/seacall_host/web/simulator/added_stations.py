"""The stations that an instructor adds. Each is modelled on the drill's own, to suit the drill."""

import itertools
import math
from collections.abc import Iterable

from seacall_host.errors import InputError
from seacall_host.formats.validation import Band, Model
from seacall_host.sim import scenario as sc
from seacall_host.sim import scenario_file
from seacall_host.sim.scenario import CoastSetup, ShipSetup, identity_of, mmsi_of
from seacall_host.sim.scenario_keys import Role
from seacall_host.sim.ship.station import Ship
from seacall_host.web.simulator.session import INSTRUCTOR, SCENARIO, SimulatorSession, role_and_band
from seacall_host.web.unit_view import Fields

_FIRST_MMSI = {"ship": 200_100_001, "coast": 2_009_991}
_HOME = (50.15, -4.25)
_GOLDEN_ANGLE = 2.4  # in radians; it spreads any number of points evenly
_SPACING_DEGREES = 0.05
_NOT_COPIED = ("x10", "call_sign", "selcall", "atis")  # they belong to one station

_Setup = ShipSetup | CoastSetup


class NewStation(Model):
    name: str
    role: Role = "ship"
    band: Band = ""  # none: that of the first ship
    mmsi: str | None = None  # none: the next that is free


class AddedStations:
    """They can outlast a run, so they are kept as they were asked for."""

    def __init__(self, session: SimulatorSession) -> None:
        """A saved run brings those that its instructor added."""
        self._session = session
        self._asked: dict[str, NewStation] = {}  # by name, in lower case
        usual_band = _usual_band(session.setups.values())
        for taken in sorted(session.steps, key=lambda taken: taken.step.at):
            match taken.step.action:
                case sc.Join(setup) if taken.by == INSTRUCTOR:
                    role, band = role_and_band(setup)
                    values = {"name": setup.name, "role": role, "mmsi": mmsi_of(setup) or None}
                    values |= {} if band == usual_band else {"band": band}
                    self._asked[setup.name.lower()] = NewStation.model_validate(values)
                case sc.Leave():
                    self._asked.pop(taken.step.station.lower(), None)

    def has(self, name: str) -> bool:
        return name.lower() in self._asked and self._session.is_added(name)

    def keep(self, earlier: "AddedStations") -> None:
        """Bring in the stations of the run before, but for any whose name this drill has taken."""
        self._asked = dict(earlier._asked)
        for key, new in earlier._asked.items():
            if key not in self._session.setups:
                is_taken = any(mmsi_of(each) == new.mmsi for each in self._session.staying())
                self.add(new.model_copy(update={"mmsi": None}) if is_taken else new)

    def add(self, new: NewStation) -> None:
        values = self._values(new)
        setup = scenario_file.read_station(values, "the new station")
        for other in self._session.staying():
            # Units that share an MMSI on purpose are told apart by a tenth digit (M.1080).
            if identity_of(setup) and identity_of(setup) == identity_of(other):
                raise InputError(f"{other.name!r} has that MMSI already")
        self._session.add(values, self._scene(setup))
        self._asked[setup.name.lower()] = new.model_copy(update={"mmsi": values["mmsi"]})

    def remove(self, name: str) -> None:
        if len(self._session.world.stations) == 1:
            raise InputError("a run needs at least one station")
        if self.has(name):
            del self._asked[name.lower()]
        self._session.remove(name)

    def rename(self, name: str, new_name: str) -> str:
        """Return the name as it is kept. The unit starts again, as its name is in its settings."""
        session = self._session
        if not self.has(name):
            raise InputError(f"the drill needs {name!r} by that name")
        values = session.tables[name.lower()] | {"name": new_name}
        station = session.world.stations[name]
        if isinstance(station, Ship) and (position := station.position(session.world.now)):
            values["position"] = list(position)
        setup = scenario_file.read_station(values, "not renamed")
        if setup.name.lower() != name.lower() or session.has_played(name):
            session.check_name(setup.name)
        session.remove(name)
        session.add(values, self._scene(setup))
        asked = self._asked.pop(name.lower())
        self._asked[setup.name.lower()] = asked.model_copy(update={"name": setup.name})
        return setup.name

    def _values(self, new: NewStation) -> Fields:
        """Return the new station's table for a scenario, with whatever was left out filled in."""
        others = self._session.setups.values()
        ships = [each for each in others if isinstance(each, ShipSetup)]
        band = new.band or _usual_band(others)
        model = self._session.model_for(new.role, band)
        table = self._session.tables[model.name.lower()] if model else {}
        values = {key: value for key, value in table.items() if key not in _NOT_COPIED}
        values |= {"name": new.name, "role": new.role, "band": band}
        values["mmsi"] = _free_mmsi(new.role, others) if new.mmsi is None else new.mmsi
        values["position"] = _free_place(ships, len(others))
        if new.role == "coast" and band == "hf":
            usual = (
                model.watch_hz if isinstance(model, CoastSetup) else scenario_file.COAST_WATCH_HZ
            )
            used = [hz for s in ships if s.settings.band == band for hz in s.settings.watch_hz]
            values["watch"] = [hz / 1000 for hz in dict.fromkeys([*usual, *used])]
        return values

    def _scene(self, setup: _Setup) -> list[Fields]:
        """A coast station keeps its model's silences, and a ship gets its model's directory."""
        model = self._session.model_for(*role_and_band(setup))
        scene = []
        for taken in self._session.steps:
            step = taken.step
            if isinstance(setup, CoastSetup):
                is_shared = isinstance(step.action, sc.Power | sc.SetAnswers)
            else:
                is_setting_up = step.at == 0 and taken.by == SCENARIO
                is_shared = is_setting_up and isinstance(step.action, sc.ConsoleLine)
            if is_shared and model and step.station == model.name:
                scene.append(taken.values | {"at": step.at})
        return scene


def _usual_band(setups: Iterable[_Setup]) -> str:
    return next((each.settings.band for each in setups if isinstance(each, ShipSetup)), "vhf")


def _free_mmsi(role: str, others: Iterable[_Setup]) -> str:
    taken = {mmsi_of(each) for each in others}
    numbers = (f"{number:09d}" for number in itertools.count(_FIRST_MMSI[role]))
    return next(mmsi for mmsi in numbers if mmsi not in taken)


def _free_place(ships: list[ShipSetup], count: int) -> list[float]:
    lat, lon = next(((ship.track.lat, ship.track.lon) for ship in ships if ship.track), _HOME)
    radius, angle = _SPACING_DEGREES * math.sqrt(count), _GOLDEN_ANGLE * count
    lat = max(-90, min(90, lat + radius * math.cos(angle)))
    return [round(lat, 4), round(math.remainder(lon + 2 * radius * math.sin(angle), 360), 4)]
