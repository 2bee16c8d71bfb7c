"""What is wrong with a copy of a store, and what can still be read of it."""

import re
from typing import Any

from seacall.store.directory import Directory
from seacall.store.records import Slot, read_records
from seacall.store.settings import Settings
from seacall_host.device.archive import Snapshot
from seacall_host.formats import log_report
from seacall_host.formats.memory_files import MemoryFiles

LOG_BOOKS = ("log", "own-log", "distress-log", "flood-log")
LOGS = (*LOG_BOOKS, "navtex-log")
WRONG_SHAPE = (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError)

_OF_RECORDS = re.compile(r".+\.[ab]|navtex-text\.\d+")
_CRC_LENGTH = 9  # with its space


def part_of(name: str) -> str:
    """Return the part of the store that a file belongs to, such as "log" for log.a."""
    return "navtex-log" if name.startswith("navtex-") else name.rpartition(".")[0] or name


class DamageReport:
    """Checks each file of a snapshot. Of an unknown file or field, only the CRC is checked."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.problems: dict[str, str] = {}  # a sentence for each damaged file, by its name
        self.records: dict[str, list[dict[str, Any]]] = {}  # the valid records, by file
        self.of_later_release: set[str] = set()
        files = sorted(snapshot.contents.items())
        self.readable = Snapshot({name: self._readable(name, data) for name, data in files})

    def records_of(self, part: str) -> list[dict[str, Any]]:
        names = [name for name in self.records if part_of(name) == part]
        return [record for name in names for record in self.records[name]]

    def has(self, part: str) -> bool:
        return bool(self.records_of(part))

    def problems_of(self, part: str) -> list[str]:
        return [text for name, text in self.problems.items() if part_of(name) == part]

    def _readable(self, name: str, data: bytes) -> bytes:
        if not _OF_RECORDS.fullmatch(name):
            return data
        lines = [line for line in data.split(b"\n")[:-1] if len(line) > _CRC_LENGTH]
        kept, reason = [], ""
        self.records[name] = []
        for line in lines:
            try:
                record = next(read_records(Snapshot({name: line + b"\n"}), name), None)
            except ValueError as error:
                self.problems[name] = str(error)
                self.of_later_release.add(name)
                return data
            if record is None:
                continue
            try:
                _check_shape(name, record)
            except WRONG_SHAPE as error:
                is_for_users = part_of(name) == "settings" and type(error) is ValueError
                reason = f" ({error if is_for_users else 'a record has the wrong shape'})"
                if part_of(name) in LOG_BOOKS and type(record.get("n")) is int:
                    kept.append(line)  # it has its place in the log, which shows it as it is
                continue
            kept.append(line)
            self.records[name].append(record)
        count = max(1, sum(map(bool, data.split(b"\n"))))
        if not (lost := count - len(self.records[name])):
            return data
        self.problems[name] = f"{lost} of the {count} lines of {name} cannot be read{reason}"
        return b"".join(b"\n" + line + b"\n" for line in kept)


def _check_shape(name: str, record: dict[str, Any]) -> None:
    """Raise if the code that reads this kind of record could not use it."""
    part = part_of(name)
    if part in ("settings", "directory"):
        Slot(MemoryFiles(), part).save(record)
    if part == "settings":
        Settings(**record)
    elif part == "directory":
        entries = record["entries"]
        _require(type(entries) is list and all(type(entry) is list for entry in entries))
        Directory(MemoryFiles()).replace(entries)
    elif part in LOGS:
        _require(type(record["n"]) is int)
        if part in LOG_BOOKS:
            log_report.line(record)
            log_report.row(record)
        elif name.startswith("navtex-text"):
            _require(type(record["at"]) is int and type(record["lines"]) is list)
            "".join(record["lines"])


def _require(is_so: bool) -> None:
    if not is_so:
        raise TypeError
