"""A copy of a store, and the ZIP file that keeps it."""

import io
import itertools
import re
import zipfile
import zlib
from collections.abc import Collection
from datetime import UTC, datetime
from pathlib import Path, PurePosixPath
from typing import Any

import platformdirs

from seacall import __version__
from seacall.board import Files
from seacall.store.records import Slot, read_records
from seacall_host.device.store import Store
from seacall_host.errors import InputError, writing
from seacall_host.formats.output_files import write_whole
from seacall_host.formats.text_files import MAX_BYTES, MB, read_bytes, undo_utf16

_SLOTS = ("directory", "settings")  # the settings come last, to show that the rest is there
# A unit resumes from these files at its next start, so copies from a backup would be stale.
_MOMENTARY = ("alert.", "position.", "drill.", "dial.", "unread.")
_INDEX_ENTRY = b"PK\x01\x02"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)
_NAME = re.compile(r"\w[\w.-]{0,63}", re.ASCII)


class Snapshot(Files):
    def __init__(self, contents: dict[str, bytes]) -> None:
        self.contents = {
            name: data
            for name, data in contents.items()
            if data and not name.startswith(_MOMENTARY)
        }
        self.empty_files = [name for name, data in contents.items() if not data]

    def read(self, name: str, start: int = 0, size: int = -1) -> bytes:
        return self.contents.get(name, b"")[start : None if size < 0 else start + size]


def stored_values(files: Files) -> dict[str, Any]:
    """Return the settings as they are stored, whether or not this release could use them."""
    return _record(files, "settings")


def has_settings(files: Files) -> bool:
    return any(_has_records(files, name) for name in ("settings.a", "settings.b"))


def take(store: Store) -> Snapshot:
    contents, room = {}, MAX_BYTES
    for name in filter(_NAME.fullmatch, store.names()):
        contents[name] = store.read(name, 0, room + 1)
        room -= len(contents[name])
        if room < 0:
            raise InputError(f"with {name}, the store is over its limit of {MAX_BYTES // MB} MB")
    return Snapshot(contents)


def unedited(snapshot: Snapshot) -> Snapshot:
    """Undo what an editor or a transfer as text has done to the files, which spoils every CRC."""
    files = (dict.fromkeys(snapshot.empty_files, b"") | snapshot.contents).items()
    return Snapshot({name: re.sub(rb"\r\n?", b"\n", undo_utf16(data)) for name, data in files})


def undo_editing(store: Store) -> None:
    """Rewrite each file whose records can be read only after `unedited`."""
    found = take(store)
    mended = unedited(found)
    for name, data in mended.contents.items():
        if _has_records(mended, name) and not _has_records(found, name):
            store.write(name, data)


def put(snapshot: Snapshot, store: Store, leave: Collection[str] = ()) -> None:
    """Write the snapshot to the store, except for the files named in `leave`.

    A power cut at any byte leaves either the old settings or the new.
    """
    snapshot = Snapshot(
        {name: data for name, data in snapshot.contents.items() if name not in leave}
    )
    records = {name: record for name in _SLOTS if (record := _record(snapshot, name))}
    ours = [name for name in take(store).contents if _has_records(store, name)]
    for name in sorted({*ours, *snapshot.contents}.difference(leave)):
        if name.rpartition(".")[0] not in records and store.read(name) != snapshot.read(name):
            store.write(name, snapshot.read(name))
    for name, record in records.items():
        Slot(store, name).save(record)


def backups_folder() -> Path:
    folder = platformdirs.user_data_path("seacall", appauthor=False) / "backups"
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
    return folder


def new_name(snapshot: Snapshot, folder: Path) -> Path:
    """Return a name in `folder` that no file has."""
    try:
        mmsi = stored_values(snapshot).get("mmsi") or "no-mmsi"
    except InputError:
        mmsi = "unknown"
    if not re.fullmatch(r"[0-9]{9}|no-mmsi", str(mmsi)):  # a damaged record may hold anything
        mmsi = "unknown"
    stem = f"seacall-{mmsi}-{datetime.now(UTC):%Y%m%d-%H%M%S}"
    paths = (folder / f"{stem}{f'-{n}' if n > 1 else ''}.zip" for n in itertools.count(1))
    return next(path for path in paths if not path.exists())


def keep(snapshot: Snapshot) -> Path:
    """Save an automatic backup in the user's backups folder, and return its path."""
    path = new_name(snapshot, backups_folder())
    save(snapshot, path)
    return path


def save(snapshot: Snapshot, path: Path) -> None:
    """Write the whole file or none of it."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.comment = f"seacall {__version__}".encode()
        for name, content in sorted(snapshot.contents.items()):
            archive.writestr("store/" + name, content)
    write_whole(path, data.getvalue())


def load(path: Path) -> Snapshot:
    """Read and check a backup. It may have been unpacked and packed again."""
    try:
        with zipfile.ZipFile(io.BytesIO(read_bytes(path))) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                raise InputError(f"{path} is too large to be a backup of seacall")
            if name := archive.testzip():
                raise zipfile.BadZipFile(f"{name!r} fails its check")
            # No CRC covers the lengths in the index, and a wrong one hides the entries after it.
            if any(_INDEX_ENTRY in each.extra + each.comment for each in archive.infolist()):
                raise zipfile.BadZipFile("its index is wrong")
            members = [each for each in archive.infolist() if _is_in_store(each)]
            contents = {_path(each).name: archive.read(each) for each in members}
    except _DAMAGE as error:
        raise InputError(f"{path} is damaged, or is not a backup of seacall: {error}") from None
    snapshot = unedited(Snapshot(contents))
    if len(contents) < len(members):
        raise InputError(f"{path} holds more than one store")
    if not any(_has_records(snapshot, name) for name in snapshot.contents):
        raise InputError(f"{path} holds no store of seacall")
    return snapshot


def _path(member: zipfile.ZipInfo) -> PurePosixPath:
    return PurePosixPath(member.filename.replace("\\", "/"))  # as PowerShell packs them


def _is_in_store(member: zipfile.ZipInfo) -> bool:
    path = _path(member)
    return path.parent.name == "store" and not member.is_dir() and bool(_NAME.fullmatch(path.name))


def _record(files: Files, name: str) -> dict[str, Any]:
    try:
        return Slot(files, name).load() or {}
    except ValueError as error:
        raise InputError(f"{error}: install that release on this computer") from None


def _has_records(files: Files, name: str) -> bool:
    try:
        return next(read_records(files, name), None) is not None
    except ValueError:  # of a later release
        return True
