"""Reading a unit's log of calls. A board stays on watch meanwhile."""

import json
import re
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from seacall.store.log import Log
from seacall_host.device import archive, console
from seacall_host.device.console import SEACALL, BoardConsole
from seacall_host.device.damage import LOG_BOOKS, DamageReport, part_of
from seacall_host.device.finder import BoardPort
from seacall_host.device.store import opened
from seacall_host.errors import InputError
from seacall_host.terminal import note

_END = re.compile(r"end of log: (\d{1,9}) ")
_ATTEMPTS = 3


def read(place: BoardPort | Path) -> list[dict[str, Any]]:
    return _from_board(place) if isinstance(place, BoardPort) else _from_directory(place)


def _from_directory(path: Path) -> list[dict[str, Any]]:
    with opened(path) as store:
        files = archive.unedited(archive.take(store))
    books = {name: data for name, data in files.contents.items() if part_of(name) in LOG_BOOKS}
    report = DamageReport(archive.Snapshot(books))
    for name in sorted(report.of_later_release):
        raise InputError(f"{path}: {report.problems[name]}")
    for problem in report.problems.values():
        note(f"Warning: {problem}.")
    if not books:
        note(f"There is no log in {path}.")
    log = Log(files)
    log.open()
    return list(log.entries())


def _from_board(port: BoardPort) -> list[dict[str, Any]]:
    with BoardConsole(port) as line:
        if line.who_answers(console.ANSWER_S) != SEACALL:
            raise InputError(
                f"seacall is not on watch on {line.name}: plug it in again, or run `seacall flash`"
            )
        for _ in range(_ATTEMPTS):
            entries, count = _listing(line)
            if len(entries) == count:
                return entries
    raise InputError(f"only {len(entries)} of {count} entries came whole: try another USB cable")


def _listing(line: BoardConsole) -> tuple[list[dict[str, Any]], int]:
    """Return the entries that came, and how many the board says that it sent."""
    line.send("log json")
    entries: list[dict[str, Any]] = []
    heard_at = time.monotonic()
    while time.monotonic() < heard_at + console.ANSWER_S:
        for text in line.lines(1):
            if end := _END.match(text):
                return entries, int(end[1])
            if text.startswith("{"):
                heard_at = time.monotonic()
                with suppress(ValueError, RecursionError):
                    entries.append(json.loads(text))
    raise InputError(f"the board on {line.name} stopped in the middle of its log: try again")
