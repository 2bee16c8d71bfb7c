"""Restoring a backup, while keeping the parts that the unit has in a better state."""

from pathlib import Path
from typing import NamedTuple

from seacall_host.device import archive
from seacall_host.device.damage import LOGS, DamageReport, part_of
from seacall_host.device.finder import BoardPort
from seacall_host.device.store import opened
from seacall_host.errors import InputError
from seacall_host.setup import identity
from seacall_host.terminal import note


class CheckedBackup(NamedTuple):
    snapshot: archive.Snapshot
    report: DamageReport


def load(path: Path) -> CheckedBackup:
    """Read a backup and warn of its damage. One whose settings are unusable is refused."""
    backup = archive.load(path)
    report = DamageReport(backup)
    for name in sorted(report.of_later_release):
        raise InputError(f"{path} cannot be restored: {report.problems[name]}")
    if not report.has("settings") and (problems := report.problems_of("settings")):
        raise InputError(f"{path} cannot be restored, as its settings are damaged: {problems[0]}")
    for problem in report.problems.values():
        note(f"Warning: {path} is damaged: {problem}.")
    return CheckedBackup(backup, report)


def put(checked: CheckedBackup, place: BoardPort | Path, change_identity: bool) -> None:
    backup, report = checked
    with opened(place) as store:
        present = archive.stored_values(store)
    has_settings = report.has("settings")
    values = archive.stored_values(report.readable) if has_settings else present
    identity.confirm(present, values, change_identity)
    with opened(place, to_write=True) as store:
        if identity.of(archive.stored_values(store)) != identity.of(present):
            raise InputError("the MMSI was changed meanwhile; nothing was stored: start again")
        if has_settings:
            store.check(values)
        replaced = archive.take(store)
        if replaced.contents:
            note(f"What this replaces is kept in {archive.keep(replaced)}")
        left = _parts_to_leave(backup, report, DamageReport(archive.unedited(replaced)))
        names = [name for name in (*backup.contents, *replaced.contents) if part_of(name) in left]
        archive.put(report.readable, store, leave=names)
    damaged = set(map(part_of, report.problems))
    is_whole = not left and all(part not in LOGS and report.has(part) for part in damaged)
    done = "Restored" if is_whole else "Restored in part"
    note(f"{done}, with MMSI {values.get('mmsi') or 'not set'}.")


def _parts_to_leave(backup: archive.Snapshot, new: DamageReport, unit: DamageReport) -> set[str]:
    """Return the parts that the unit has in a better state, and warn of those that it loses."""
    left, emptied = set(), {part_of(name) for name in backup.empty_files}
    for part in sorted({part_of(name) for name, records in unit.records.items() if records}):
        if new.has(part):
            is_better = part in LOGS and bool(new.problems_of(part)) and _has_more(unit, new, part)
        else:
            is_better = bool(new.problems_of(part)) or part in ("settings", *emptied)
        if is_better:
            left.add(part)
            note(f"Warning: the unit keeps its own {part}, which the backup does not have whole.")
        elif not new.has(part):
            note(f"Warning: the backup has no {part}, so the unit's is emptied.")
    return left


def _has_more(unit: DamageReport, new: DamageReport, part: str) -> bool:
    """Tell whether the unit has all that can be read of a damaged part, and more besides."""
    return set(map(repr, unit.records_of(part))) > set(map(repr, new.records_of(part)))
