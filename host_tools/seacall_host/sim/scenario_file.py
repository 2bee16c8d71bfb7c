"""Reading a scenario file. Every mistake is found here, before anything runs."""

import re
from datetime import UTC, date, datetime, time
from pathlib import Path

from seacall.dsc.address import parse_identity
from seacall.radio import plan
from seacall.radio.tuning import Tuning
from seacall.store.settings import Settings
from seacall_host.formats import settings_file
from seacall_host.formats.text_files import read_text
from seacall_host.formats.toml_table import Table, parse, suggestion
from seacall_host.sim import scenario as sc
from seacall_host.sim import telephone_keys
from seacall_host.sim.ship.contacts import KEYS
from seacall_host.sim.step_files import StepFiles

MAX_SECONDS = 48 * 3600  # a WAV file of this length still fits its 32-bit header
MAX_STATIONS = 100
COAST_MMSI = "002009990"
COAST_WATCH_HZ = (*plan.DISTRESS_VOICE_HZ, plan.SHIP_TO_SHIP_HZ)

_FILE_NAME = re.compile(r'(?!\.)[^/\\:*?"<>|\x00-\x1f\x7f-\x9f]{1,40}')
_BAUD = (1200, 115_200)
_SNR_DB = (-30, 100)
_BAND_MHZ = (0, 174)
_STATION_KEYS = ("name", "role", "mmsi", "x10", "band", "radio", "watch")
_SHIP_KEYS = (
    "position",
    "speed",
    "course",
    "gps_sends_baud",
    "tuner_seconds",
    "refuses_marine",
    "refuses_mhz",
    *settings_file.KEYS,
)
_COAST_KEYS = ("ack_seconds", "answers", "echo_x10", "position", *telephone_keys.KEYS)
# Each action of a step, and the keys that may go with it.
_ACTIONS = {
    "nmea": ("baud",),
    "nmea_file": ("baud",),
    "press": (),
    "hold": ("seconds",),
    "guard": (),
    "console": (),
    "play": ("khz", "channel"),
    "power": (),
    "cat": (),
    "dial": (),
    "key_down": (),
    "key_up": (),
    "move": (),
    "answers": (),
    "acknowledge": (),
    "snr_db": (),
    "join": (),
}
_STEP_KEYS = {"at", "station", *_ACTIONS}.union(*_ACTIONS.values())

_Setup = sc.ShipSetup | sc.CoastSetup


def load(path: Path) -> sc.Scenario:
    return loads(read_text(path), path.parent, str(path))


def loads(text: str, folder: Path, name: str = "scenario") -> sc.Scenario:
    """Return the scenario in `text`, whose paths are relative to `folder`."""
    return read_scenario(parse(text, name), folder)


def read_scenario(table: Table, folder: Path | None) -> sc.Scenario:
    """With no folder, a step that names a file is refused."""
    table.allow(("seconds", "start", "seed", "snr_db", "title", "briefing", "station", "step"))
    seconds = table.number("seconds", 0, MAX_SECONDS)
    stations: dict[str, _Setup] = {}
    for station_table in table.tables("station"):
        station = read_station(station_table)
        # Names become file names, and many file systems ignore case.
        if stations.setdefault(station.name.lower(), station) is not station:
            raise table.error(f"two stations are named {station.name!r}")
    if not 1 <= len(stations) <= MAX_STATIONS:
        raise table.error(f"there must be 1 to {MAX_STATIONS} tables that start with [[station]]")
    step_tables = list(table.tables("step"))
    for step in step_tables:  # before any recording is read, which takes time
        step.allow(_STEP_KEYS)
    files = StepFiles(folder)
    steps = [read_step(step, stations, files) for step in step_tables]
    _check_joining(table, steps)
    return sc.Scenario(
        seconds,
        list(stations.values()),
        steps,
        _start(table),
        table.integer("seed", 0, 2**32, default=0),
        table.number("snr_db", *_SNR_DB, default=sc.DEFAULT_SNR_DB),
        table.text("title", ""),
        table.text("briefing", ""),
    )


def _check_joining(table: Table, steps: list[sc.Step]) -> None:
    present = set()
    for step in sorted(steps, key=lambda step: step.at):
        if isinstance(step.action, sc.Join) and step.station in present:
            raise table.error(f"{step.station!r} has a step before it joins")
        present.add(step.station)


def _start(table: Table) -> datetime:
    value = table.get("start", sc.DEFAULT_START)
    if isinstance(value, time):
        value = datetime.combine(sc.DEFAULT_START.date(), value)
    try:
        start = datetime.fromisoformat(value.isoformat() if isinstance(value, date) else value)
    except (TypeError, ValueError):
        raise table.error(f"start must be like 2026-06-21T09:30:00Z, not {value!r}") from None
    if not 2000 <= start.year < 2080:  # RMC gives the year in two digits
        raise table.error(f"start must be in the years 2000 to 2079, not {start.year}")
    return start.astimezone(UTC) if start.tzinfo else start.replace(tzinfo=UTC)


def read_station(table: Table) -> _Setup:
    is_coast = table.choice("role", ("ship", "coast"), "ship") == "coast"
    if is_coast:
        table.allow(_STATION_KEYS + _COAST_KEYS, " for a coast station")
    else:
        table.allow(_STATION_KEYS + _SHIP_KEYS, " for a ship")
    name = table.text("name").strip()
    if not _FILE_NAME.fullmatch(name):
        rule = '1 to 40 characters, with no leading dot and none of / \\ : * ? " < > |'
        raise table.error(f"the name {name!r} must do as a file name: {rule}")
    table.where += f" ({name})"
    band = table.choice("band", ("hf", "vhf"), "hf")
    try:
        return _coast(table, name, band) if is_coast else _ship(table, name)
    except ValueError as error:  # the firmware's own checks
        raise table.error(str(error)) from None


def _ship(table: Table, name: str) -> sc.ShipSetup:
    values = settings_file.values_in(table)
    try:
        Settings(name=name)
    except ValueError:  # a station may have a name that the screen cannot show
        del values["name"]
    return sc.ShipSetup(
        name,
        Settings(**values),
        _track(table),
        table.number("tuner_seconds", 0, 3600, default=sc.ShipSetup.tuner_seconds),
        table.flag("refuses_marine", False),
        table.integer("gps_sends_baud", *_BAUD) if "gps_sends_baud" in table else 0,
        _refused_bands(table),
    )


def _refused_bands(table: Table) -> tuple[int, ...]:
    bands = table.get("refuses_mhz", [])
    if not isinstance(bands, list) or any(type(mhz) is not int for mhz in bands):
        raise table.error(f"refuses_mhz must list whole megahertz, like [16], not {bands!r}")
    return tuple(int(table.in_range("each of refuses_mhz", mhz, *_BAND_MHZ)) for mhz in bands)


def _coast(table: Table, name: str, band: str) -> sc.CoastSetup:
    identity = parse_identity(settings_file.identity(table.get("mmsi", COAST_MMSI)))
    has_watch = "watch" in table and band == "hf"
    return sc.CoastSetup(
        name,
        identity[:9] + str(table.integer("x10", 0, 9, default=int(identity[9]))),
        band,
        tuple(settings_file.watch_hz(table)) if has_watch else COAST_WATCH_HZ,
        table.number("ack_seconds", 0, 3600) if "ack_seconds" in table else None,
        table.flag("answers", True),
        table.flag("echo_x10", True),
        _position(table, "position") if "position" in table else None,
        telephone_keys.read(table, band),
    )


def _channel(table: Table, key: str) -> Tuning:
    number = table.integer(key, 1, 2088)
    tuning = plan.vhf_channel(number)
    if tuning is None:
        raise table.error(f"there is no VHF channel {number}")
    return tuning


def _track(table: Table) -> sc.Track | None:
    if "position" not in table:
        if "speed" in table or "course" in table:
            raise table.error("speed and course need a position")
        if "gps_sends_baud" in table:
            raise table.error("gps_sends_baud needs a position")
        return None
    return sc.Track(
        *_position(table, "position"),
        table.number("speed", 0, 100, default=0),
        table.number("course", 0, 360, default=0),
    )


def _position(table: Table, key: str) -> tuple[float, float]:
    position = table.get(key)
    if not isinstance(position, list) or len(position) != 2:
        raise table.error(f"{key} must be [latitude, longitude] in degrees, not {position!r}")
    return (
        table.in_range("the latitude", position[0], -90, 90),
        table.in_range("the longitude", position[1], -180, 180),
    )


def read_step(table: Table, stations: dict[str, _Setup], files: StepFiles) -> sc.Step:
    """`stations` are by their names in lower case."""
    table.allow(_STEP_KEYS)
    verbs = [key for key in table.values if key in _ACTIONS]
    if not verbs:
        raise table.error(f"it has no action; give one of {', '.join(_ACTIONS)}")
    if len(verbs) > 1:
        raise table.error(f"it has {' and '.join(verbs)}; give each action a step of its own")
    verb = verbs[0]
    table.allow(("at", "station", verb, *_ACTIONS[verb]), f" for {verb}")
    at = table.number("at", 0, MAX_SECONDS)
    if verb == "play":
        if "station" in table:
            _named_station(table, stations)
        return sc.Step(at, "", _play(table, files))
    if verb == "snr_db":
        return sc.Step(at, "", sc.Noise(table.number(verb, *_SNR_DB)))
    station = _named_station(table, stations)
    if verb == "join":
        table.choice(verb, ("true",))
        return sc.Step(at, station.name, sc.Join(station))
    if verb == "console":
        return sc.Step(at, station.name, sc.Console(table.text(verb)))
    if verb == "power":
        return sc.Step(at, station.name, sc.Power(table.choice(verb, ("on", "off")) == "on"))
    if isinstance(station, sc.CoastSetup):
        return sc.Step(at, station.name, _coast_action(table, verb, station))
    return sc.Step(at, station.name, _ship_action(table, verb, station, files))


def _named_station(table: Table, stations: dict[str, _Setup]) -> _Setup:
    name = table.text("station").strip()
    if name.lower() not in stations:
        hint = suggestion(name, (station.name for station in stations.values()))
        raise table.error(f"there is no station named {name!r}{hint}")
    return stations[name.lower()]


def _coast_action(table: Table, verb: str, coast: sc.CoastSetup) -> sc.Action:
    if verb == "answers":
        return sc.Answers(table.flag(verb, True))
    if verb != "acknowledge":
        raise table.error(f"{verb} is for a ship, and {coast.name!r} is a coast station")
    try:
        return sc.Acknowledge(parse_identity(settings_file.identity(table.get(verb)))[:9])
    except ValueError as error:
        raise table.error(str(error)) from None


def _ship_action(table: Table, verb: str, ship: sc.ShipSetup, files: StepFiles) -> sc.Action:
    settings = ship.settings
    match verb:
        case "answers" | "acknowledge":
            raise table.error(f"{verb} is for a coast station, and {ship.name!r} is a ship")
        case "key_down" | "key_up":
            return sc.Key(table.choice(verb, KEYS), down=verb == "key_down")
        case "move":
            if ship.track is None:
                raise table.error(f"{ship.name!r} has no position to move from")
            return sc.Move(*_position(table, verb))
        case "press":
            return sc.Press(table.choice(verb, KEYS))
        case "hold":
            return sc.Hold(table.choice(verb, KEYS), table.number("seconds", 0, MAX_SECONDS))
        case "guard":
            return sc.Guard(table.choice(verb, ("open", "closed")) == "open")
        case "cat":
            return sc.Cat(table.choice(verb, ("silent", "normal")) == "silent")
        case "dial" if settings.band == "vhf":
            tuning = _channel(table, verb)
            return sc.TurnDial(tuning.rx_hz, tuning.tx_hz)
        case "dial":
            khz = table.get(verb)
            pair = khz if isinstance(khz, list) and len(khz) == 2 else [khz, khz]
            return sc.TurnDial(*(settings_file.hz(table, verb, each) for each in pair))
        case _:
            baud = table.integer("baud", *_BAUD, default=settings.gps_baud)
            return sc.Nmea(_nmea_bytes(table, files), baud)


def _nmea_bytes(table: Table, files: StepFiles) -> bytes:
    if "nmea" in table:
        return table.text("nmea").encode() + b"\r\n"
    return files.gps_log(table)


def _play(table: Table, files: StepFiles) -> sc.Play:
    if ("khz" in table) == ("channel" in table):
        raise table.error("play needs either khz or channel")
    if "khz" in table:
        tuning = plan.dsc_simplex(settings_file.hz(table, "khz", table.get("khz")))
    else:
        tuning = _channel(table, "channel")
    path, gain = files.recording(table)
    return sc.Play(path, tuning, gain)
