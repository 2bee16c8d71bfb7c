"""The names of stations, from the user's CSV file."""

from pathlib import Path

from seacall_host.formats.text_files import MAX_BYTES
from seacall_host.setup import directory_file
from seacall_host.terminal import printable

_MOST_NAMES = 200_000
_LONGEST_NAME = 80


class Names:
    def __init__(self, path: Path | None = None) -> None:
        entries = directory_file.read_entries(path, MAX_BYTES, _MOST_NAMES) if path else []
        self._names = {digits[:9]: printable(name[:_LONGEST_NAME]) for name, digits in entries}

    def of(self, mmsi: str | None) -> str | None:
        return self._names.get(mmsi or "")

    def matching(self, word: str) -> list[str]:
        """Return the MMSIs whose names hold this word, which is in folded case."""
        return [mmsi for mmsi, name in self._names.items() if word in name.casefold()]
