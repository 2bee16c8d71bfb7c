"""The last 200 NAVTEX messages: an index, and their text in a ring of small files."""

from seacall.board import Files
from seacall.nbdp.fec.navtex import KEPT
from seacall.store.log import Book
from seacall.store.records import pack, read_records

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from seacall.store.records import Record

_IN_A_FILE = 8
_FILES = KEPT // _IN_A_FILE + 1
_LINES_IN_A_RECORD = 12


class NavtexLog:
    """Stores messages. One counts as stored once its entry, written last, is in the index."""

    def __init__(self, files: Files) -> None:
        self._files = files
        self._index = Book(files, "navtex-log", KEPT)
        self._index.open()

    def entries(self) -> "Iterator[Record]":
        """Yield them, oldest first. A better copy names the earlier one in "replaces"."""
        for entry in self._index.entries():
            if entry["n"] > self._index.last_serial - KEPT:
                yield entry

    def lines(self, entry: "Record") -> list[str]:
        lines: list[str] = []
        for part in read_records(self._files, _name(entry["n"])):
            if part["n"] == entry["n"]:
                lines = lines[: part["at"]] + part["lines"]  # a cut may have left an earlier try
        return lines

    def add(self, entry: "Record", lines: list[str]) -> "Iterator[None]":
        """Give `entry` its serial number "n" and store it, with one write at each step."""
        serial = entry["n"] = self._index.last_serial + 1
        for at in range(0, len(lines) or 1, _LINES_IN_A_RECORD):
            begins_file = not at and (serial - 1) % _IN_A_FILE == 0
            data = pack({"n": serial, "at": at, "lines": lines[at : at + _LINES_IN_A_RECORD]})
            (self._files.write if begins_file else self._files.append)(_name(serial), data)
            yield
        self._index.write(entry)


def _name(serial: int) -> str:
    return f"navtex-text.{(serial - 1) // _IN_A_FILE % _FILES}"
