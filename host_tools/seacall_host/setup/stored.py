"""What set-up reads from a unit, and writes to it."""

from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from seacall.board import Files
from seacall.store.config import save_settings
from seacall.store.directory import Directory
from seacall.store.records import Slot
from seacall.store.settings import Settings
from seacall_host.device import archive
from seacall_host.device.damage import WRONG_SHAPE, DamageReport
from seacall_host.device.finder import BoardPort
from seacall_host.device.store import opened
from seacall_host.errors import InputError
from seacall_host.formats.settings_file import Entries
from seacall_host.terminal import note


class Stored(NamedTuple):
    record: dict[str, Any]  # as it is in the store; empty on a new unit
    values: dict[str, Any]  # as much of it as this release can use
    directory: Entries


def read(place: BoardPort | Path) -> Stored:
    with opened(place) as store:
        files = archive.unedited(archive.take(store)) if isinstance(place, Path) else store
        record = archive.stored_values(files)
        if Slot(files, "settings").is_damaged():
            note("Both copies of the stored settings are damaged, so the defaults stand in.")
        directory = _directory(files)
    values = usable(record)
    if lost := [name for name in record if name not in values]:
        note(f"This release cannot use the stored {', '.join(lost)}.")
    return Stored(record, values, directory)


def _directory(files: Files) -> Entries:
    names = ("directory.a", "directory.b")
    report = DamageReport(archive.Snapshot({name: files.read(name) for name in names}))
    for name in sorted(report.of_later_release):
        raise InputError(f"{report.problems[name]}: install that release on this computer")
    if report.problems and not report.has("directory"):
        note("Both copies of the stored directory are damaged, so it counts as empty.")
    return Directory(report.readable).entries()


def usable(values: dict[str, Any], given: dict[str, Any] | None = None) -> dict[str, Any]:
    """Return `given`, together with each of `values` that is valid beside it."""
    kept = dict(given or {})
    # A value may be good only once another is there, as a VHF radio is with its band.
    for name in 2 * list(values):
        with suppress(*WRONG_SHAPE):
            Settings(**{name: values[name]} | kept)
            kept.setdefault(name, values[name])
    return kept


def write(
    place: BoardPort | Path, before: Stored, settings: Settings, directory: Entries | None
) -> None:
    with opened(place, to_write=True) as store:
        if isinstance(place, Path):
            archive.undo_editing(store)
        if archive.stored_values(store) != before.record:
            raise InputError("the settings were changed meanwhile; nothing was stored: start again")
        store.check(settings.values())
        if directory is not None:
            Directory(store).replace(directory)
        save_settings(store, settings)
