"""Making a backup, without overwriting an earlier one that holds more."""

from pathlib import Path

from seacall_host.device import archive
from seacall_host.device.damage import LOGS, DamageReport, part_of
from seacall_host.device.finder import BoardPort
from seacall_host.device.store import opened
from seacall_host.errors import InputError
from seacall_host.setup import identity
from seacall_host.terminal import note


def check_target(path: Path) -> None:
    """Refuse a path that cannot be written, or whose file is not a backup."""
    if not path.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {path.parent}")
    if path.exists() and not (path.is_dir() or _is_backup(path)):
        raise InputError(f"{path} is there already, and is not a backup: choose another name")


def save(place: BoardPort | Path, path: Path) -> Path:
    """Back up the store at `place` to a file or into a folder, and return the file's path."""
    with opened(place) as store:
        snapshot = archive.take(store)
    if not snapshot.contents:
        raise InputError("the store is empty, so there is nothing to back up")
    report = DamageReport(archive.unedited(snapshot))
    for problem in report.problems.values():
        note(f"Warning: the store is damaged: {problem}.")
    if path.is_dir():
        path = archive.new_name(snapshot, path)
    elif path.exists() and (loss := _loss(DamageReport(archive.load(path)), report)):
        raise InputError(f"{loss}, so {path} is kept: choose another name")
    archive.save(snapshot, path)
    return path


def _loss(old: DamageReport, new: DamageReport) -> str | None:
    """Return why the old backup holds something that the new one would not."""
    if any(old.problems.get(name) != problem for name, problem in new.problems.items()):
        return "the store is damaged"
    if not new.has("settings"):
        return "the store has no settings"
    if old.problems_of("settings") and not old.has("settings"):
        return "the backup's settings cannot be read, and may be another unit's"
    theirs, ours = (identity.of(archive.stored_values(each.readable)) for each in (old, new))
    if theirs[0] and theirs != ours:
        return "the backup is of another unit (MMSI {}, X10 {})".format(*theirs)
    if old.has("directory") and not new.has("directory"):
        return "the store has no directory"
    for name in old.records:
        if part_of(name) in LOGS and _last_serial(new, name) < _last_serial(old, name):
            return f"the store lacks the backup's latest entries in {name}"
    return None


def _last_serial(report: DamageReport, name: str) -> int:
    return max((entry["n"] for entry in report.records.get(name, ())), default=0)


def _is_backup(path: Path) -> bool:
    try:
        return path.is_file() and bool(archive.load(path))
    except InputError:
        return False
