"""Defaults for a station that an instructor adds, chosen to suit the stations already there."""

import itertools
import math
from collections.abc import Collection

from seacall_host.errors import InputError
from seacall_host.formats.validation import Band, Model
from seacall_host.sim.scenario import CoastSetup, ShipSetup
from seacall_host.sim.scenario_keys import Role
from seacall_host.web.unit_view import Fields

_FIRST_MMSI = {"ship": 200_100_001, "coast": 2_009_991}
_HOME = (50.15, -4.25)
_GOLDEN_ANGLE = 2.4  # in radians; it spreads any number of points evenly
_SPACING_DEGREES = 0.05


class NewStation(Model):
    name: str
    role: Role = "ship"
    band: Band = ""  # none: that of the first ship
    mmsi: str | None = None  # none: the next that is free


def station_values(new: NewStation, others: Collection[ShipSetup | CoastSetup]) -> Fields:
    """Return the new station's table for a scenario, with whatever was left out filled in."""
    ships = [each for each in others if isinstance(each, ShipSetup)]
    band = new.band or (ships[0].settings.band if ships else "vhf")
    values: Fields = {"name": new.name, "role": new.role, "band": band}
    values["mmsi"] = _free_mmsi(new.role, others) if new.mmsi is None else new.mmsi
    values["position"] = _free_place(ships, len(others))
    alike = [ship.settings for ship in ships if ship.settings.band == band == "hf"]
    if alike and new.role == "ship":
        values["watch"] = [hz / 1000 for hz in alike[0].watch_hz]
        values |= {name: True for name in ("telex", "navtex") if getattr(alike[0], name)}
    return values


def check_mmsi(new: NewStation, others: Collection[ShipSetup | CoastSetup]) -> None:
    """Units that share an MMSI on purpose are told apart by a tenth digit (M.1080)."""
    for other in others:
        if new.mmsi is not None and new.mmsi.strip() == mmsi_of(other):
            raise InputError(f"{other.name!r} has that MMSI already")


def _free_mmsi(role: str, others: Collection[ShipSetup | CoastSetup]) -> str:
    taken = {mmsi_of(each) for each in others}
    numbers = (f"{number:09d}" for number in itertools.count(_FIRST_MMSI[role]))
    return next(mmsi for mmsi in numbers if mmsi not in taken)


def mmsi_of(setup: ShipSetup | CoastSetup) -> str:
    return setup.settings.mmsi if isinstance(setup, ShipSetup) else setup.identity[:9]


def identity_of(setup: ShipSetup | CoastSetup) -> str:
    """Return the ten digits, or nothing for a unit with no MMSI."""
    if isinstance(setup, CoastSetup):
        return setup.identity
    return setup.settings.mmsi and setup.settings.identity()


def _free_place(ships: list[ShipSetup], count: int) -> list[float]:
    lat, lon = next(((ship.track.lat, ship.track.lon) for ship in ships if ship.track), _HOME)
    radius, angle = _SPACING_DEGREES * math.sqrt(count), _GOLDEN_ANGLE * count
    lat = max(-90, min(90, lat + radius * math.cos(angle)))
    return [round(lat, 4), round(math.remainder(lon + 2 * radius * math.sin(angle), 360), 4)]
