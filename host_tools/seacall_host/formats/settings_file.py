"""Settings in TOML, for a settings file and a scenario's station alike.

The keys and their types come from `Settings`. One that ends in `_hz` there is in kHz here, and
has no ending.
"""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import tomli_w

from seacall.dsc import atis
from seacall.dsc.address import identity_text, parse_identity
from seacall.radio.models import MODELS
from seacall.store.settings import Settings
from seacall_host.errors import InputError
from seacall_host.formats.text_files import MB, read_text
from seacall_host.formats.toml_table import TRUTH, Table, parse, suggestion
from seacall_host.terminal import note

MAX_BYTES = MB
MOST_GROUPS = 50
DEFAULTS = Settings().values()
Entries = list[tuple[str, str]]  # of the directory: a name, and ten digits

_KHZ = (400, 29_999)
_MMSI_KEYS = ("mmsi", "groups", "atis")
_STRAIGHT = str.maketrans("‘’“”–", "''\"\"-")


def key_of(setting: str) -> str:
    return setting.removesuffix("_hz")


KEYS = {name: name for name in DEFAULTS} | {key_of(name): name for name in DEFAULTS}
KEYS["baud"] = "gps_baud"


class SettingsFile(NamedTuple):
    path: Path
    values: dict[str, Any]  # only those that the file gives
    directory: Entries | None


def load(path: Path) -> SettingsFile:
    table = parse(read_text(path, MAX_BYTES), str(path), _float)
    table.allow((*KEYS, "directory"))
    if not table.values:
        raise table.error("it holds no settings")
    directory = _directory(table) if "directory" in table else None
    return SettingsFile(path, values_in(table), directory)


def _float(text: str) -> float | str:
    """Keep 1.000 as it is written: it may mean a thousand, so it must not pass for a whole 1."""
    return text if re.fullmatch(r"[0-9]{1,3}\.000", text) else float(text)


def dumps(settings: Settings, directory: Entries) -> str:
    values = settings.values()
    document = {key_of(name): as_written(name, values[name]) for name in DEFAULTS}
    document["directory"] = {name: identity_text(digits) for name, digits in directory}
    return tomli_w.dumps(document)


def as_written(setting: str, value: Any) -> Any:
    if isinstance(value, list):
        return [as_written(setting, item) for item in value]
    return value / 1000 if value and setting.endswith("_hz") else value


def values_in(table: Table) -> dict[str, Any]:
    """Return the keyword arguments for `Settings` that a table gives. Other keys are ignored."""
    values: dict[str, Any] = {}
    for key in table.values:
        if key in KEYS:
            twins = [other for other in table.values if KEYS.get(other) == KEYS[key]]
            if len(twins) > 1:
                raise table.error(f"give {' or '.join(twins)}, not both")
            values[KEYS[key]] = _READERS.get(key, _plain)(table, key)
    return values


def identity(value: object) -> str:
    """Return an MMSI's text. As a number, a coast station's or a group's has lost its zeros."""
    text = re.sub(r"^(\d{7,9})\.0+$", r"\1", "".join(str(value).split()))
    lengths = (7, 8) if type(value) in (int, float) else (7,)
    return text.zfill(9) if text.isdecimal() and len(text) in lengths else text


def plain_name(text: str) -> str:
    """Undo what a word processor or a spreadsheet makes of quotes and hyphens."""
    return text.strip().translate(_STRAIGHT)


def hz(table: Table, key: str, khz: Any) -> int:
    return round(1000 * table.in_range(f"{key}, in kHz,", khz, *_KHZ))


def watch_hz(table: Table, key: str = "watch") -> list[int]:
    items = _items(table.get(key))
    if not items:
        raise table.error("watch must have at least one frequency")
    return list(dict.fromkeys(hz(table, key, khz) for khz in items))


def _watch(table: Table, key: str) -> list[int]:
    try:
        return watch_hz(table, key)
    except InputError:
        if str(table.get("band", "")).strip().lower() != "vhf":
            raise
        return list(DEFAULTS["watch_hz"])  # VHF has only channel 70, however that is written


def _radio(table: Table, key: str) -> str:
    radio = table.text(key).strip().lower()
    if radio and radio not in MODELS:
        hint = suggestion(radio, MODELS) or "; `seacall radios` lists them"
        raise table.error(f"there is no radio named {radio!r}{hint}")
    return radio


def _groups(table: Table, key: str) -> list[str]:
    value = table.get(key)
    if isinstance(value, str):  # spaces may part the MMSIs, or the digits of one
        value = re.sub(r"\b(\d{3})\s(\d{3})\s(\d{3})\b", r"\1\2\3", value)
    groups = [identity(item) for item in _items(value)]
    if len(groups) > MOST_GROUPS:
        raise table.error(f"groups may hold at most {MOST_GROUPS} MMSIs")
    return groups


def _atis(table: Table, key: str) -> str:
    text = str(table.get(key)).strip()
    if text.lower() in TRUTH:
        return atis.AUTOMATIC if TRUTH[text.lower()] else ""
    return text


def _plain(table: Table, key: str) -> Any:
    """Bring a value to its setting's type where its meaning is plain. `Settings` judges it."""
    value, setting = table.get(key), KEYS[key]
    default, text = DEFAULTS[setting], str(value).strip()
    if isinstance(default, list):
        return _items(value)
    if setting == key + "_hz":
        return round(1000 * table.in_range(f"{key}, in kHz,", value, 0, 300_000))
    if isinstance(default, bool):
        return TRUTH.get(text.lower(), value)
    if isinstance(default, int) and re.fullmatch(r"[0-9]{1,12}(\.00?)?", text):
        return int(float(text))
    if isinstance(default, int) and re.fullmatch(r"0x[0-9a-f]{1,8}", text.lower()):
        return int(text, 16)
    if isinstance(default, str) and type(value) in (str, int):
        return text.lower() if default.islower() else plain_name(text)
    return value


def _items(value: Any) -> list[Any]:
    if isinstance(value, str):
        return re.findall(r"[^\s,;]+", value)
    return value if isinstance(value, list) else [value]


def _directory(table: Table) -> Entries:
    entries = table.get("directory")
    if not isinstance(entries, dict):
        raise table.error("the directory must be a table that starts with [directory]")
    found = []
    for name, value in entries.items():
        # A ship may be called RADIO, and so has a key's name and an MMSI.
        has_mmsi = re.fullmatch(r"[0-9]{9}(-?[0-9])?", identity(value))
        if name.lower() in (_MMSI_KEYS if has_mmsi else KEYS):
            raise table.error(f"{name} is a setting, and must come before [directory]")
        if isinstance(value, dict):
            raise table.error(f"in the directory, put the name that starts {name!r} in quotes")
        try:
            found.append((plain_name(name), parse_identity(identity(value))))
        except ValueError as error:
            raise table.error(f"{name}, in the directory: {error}") from None
        if type(value) is not str and len(str(value).partition(".")[0]) == 8:  # or a digit is lost
            note(f"Warning: {name}: {value} is taken as the group {identity(value)}.")
    return found


_READERS: dict[str, Callable[[Table, str], Any]] = {
    "atis": _atis,
    "equipment_class": lambda table, key: table.text(key).strip().upper(),
    "groups": _groups,
    "mmsi": lambda table, key: identity(table.get(key)),
    "radio": _radio,
    "watch": _watch,
}
