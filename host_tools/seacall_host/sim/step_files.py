"""The files that a scenario names. A log or a recording is read once, for all its steps."""

import os
from pathlib import Path

from seacall_host.errors import InputError
from seacall_host.formats import settings_file
from seacall_host.formats.text_files import MB, read_bytes, undo_utf16
from seacall_host.formats.validation import located
from seacall_host.sim.playback import gain_for

MOST_LOG_BYTES = 500 * MB  # of all the GPS logs together


class StepFiles:
    """Names are relative to `folder`. With no folder, a step that names a file is refused."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder
        self._logs: dict[tuple[int, int], bytes] = {}
        self._log_bytes = 0
        self._gains: dict[tuple[int, int], float] = {}

    def gps_log(self, name: str) -> bytes:
        path = self._path("nmea_file", name)
        if (key := _identity(path)) not in self._logs:
            with located("nmea_file"):
                self._logs[key] = undo_utf16(read_bytes(path))
            self._log_bytes += len(self._logs[key])
        if self._log_bytes > MOST_LOG_BYTES:
            raise InputError(f"with {path}, the GPS logs are over {MOST_LOG_BYTES // MB} MB")
        return self._logs[key]

    def recording(self, name: str) -> tuple[Path, float]:
        """Return a recording's path, and the gain to play it with."""
        path = self._path("play", name)
        if (key := _identity(path)) not in self._gains:
            self._gains[key] = gain_for(path)
        return path, self._gains[key]

    def settings(self, name: str) -> settings_file.SettingsFile:
        return settings_file.load(self._path("settings_file", name))

    def _path(self, key: str, name: str) -> Path:
        if self._folder is None:
            raise InputError(f"{key} names a file, so run this one with `seacall sim FILE`")
        for path in (self._folder / name, self._folder / name.replace("\\", "/")):
            if os.path.isfile(path):  # Path.is_file raises for a name that is too long
                return path.absolute()
        raise InputError(f"{key}: there is no file {str(self._folder / name)!r}")


def _identity(path: Path) -> tuple[int, int]:
    """Return a key that is the same for every name and link of one file."""
    status = path.stat()
    return status.st_dev, status.st_ino or hash(
        path.resolve()
    )  # a network share may have no inodes
