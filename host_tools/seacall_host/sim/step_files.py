"""The files that a scenario's steps name. Each is read once, however many steps name it."""

import os
from pathlib import Path

from seacall_host.errors import InputError
from seacall_host.formats.text_files import MB, narrowed, read_bytes
from seacall_host.formats.toml_table import Table
from seacall_host.sim.playback import gain_for

MOST_LOG_BYTES = 500 * MB  # of all the GPS logs together


class StepFiles:
    """Names are relative to `folder`. With no folder, a step that names a file is refused."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder
        self._logs: dict[tuple[int, int], bytes] = {}
        self._log_bytes = 0
        self._gains: dict[tuple[int, int], float] = {}

    def gps_log(self, table: Table) -> bytes:
        path = self._path(table, "nmea_file")
        if (key := _identity(path)) not in self._logs:
            try:
                self._logs[key] = narrowed(read_bytes(path))
            except InputError as error:
                raise table.error(f"nmea_file: {error}") from None
            self._log_bytes += len(self._logs[key])
        if self._log_bytes > MOST_LOG_BYTES:
            raise table.error(f"with {path}, the GPS logs are over {MOST_LOG_BYTES // MB} MB")
        return self._logs[key]

    def recording(self, table: Table) -> tuple[Path, float]:
        """Return its path, and the gain to play it with."""
        path = self._path(table, "play")
        if (key := _identity(path)) not in self._gains:
            try:
                self._gains[key] = gain_for(path)
            except InputError as error:
                raise table.error(str(error)) from None
        return path, self._gains[key]

    def _path(self, table: Table, key: str) -> Path:
        if self._folder is None:
            raise table.error(f"{key} names a file, so run this one with `seacall sim FILE`")
        name = table.text(key)
        for path in (self._folder / name, self._folder / name.replace("\\", "/")):
            if os.path.isfile(path):  # which, unlike is_file, takes any name
                return path.absolute()
        raise table.error(f"{key}: there is no file {str(self._folder / name)!r}")


def _identity(path: Path) -> tuple[int, int]:
    """Return what is the same for every name and link of one file."""
    status = path.stat()
    return status.st_dev, status.st_ino or hash(path.resolve())  # some shares number no files
