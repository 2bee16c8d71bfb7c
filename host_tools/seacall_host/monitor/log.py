"""The log in SQLite. What the disk will not take waits in memory, and is still found there."""

import json
import sqlite3
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from seacall_host.errors import InputError
from seacall_host.formats import countries
from seacall_host.monitor.entry import Entry

FILE = "monitor.sqlite"
MOST_WAITING = 50_000  # entries, of under 1 kB each

_VERSION = 1
_BUSY_S = 0.5  # for another program that is reading the file
_CHUNK = 1000
_COLUMNS = """
    number INTEGER PRIMARY KEY, heard TEXT NOT NULL, source TEXT NOT NULL, khz REAL,
    audio_channel INTEGER, snr_db REAL, kind TEXT, category TEXT, is_distress INTEGER NOT NULL,
    sender TEXT, addressee TEXT, casualty TEXT, lat REAL, lon REAL,
    words TEXT NOT NULL, sentence TEXT NOT NULL, fields TEXT NOT NULL
"""
_INDEXES = {
    "time": "(heard)",
    "sender": "(sender, heard)",
    "distress": "(casualty, heard) WHERE is_distress",
    "position": "(heard) WHERE lat IS NOT NULL",
}


class Log:
    """Any thread may use it. Queries read the view `log`, which has the waiting entries too.

    SQLite's rollback journal is used and not its WAL, which cannot be opened on a full disk.
    """

    def __init__(self, store: Path) -> None:
        self.path = store / FILE
        self.fault = ""  # why the last attempt to save failed
        self.waiting = self.lost = 0
        self._lock = threading.Lock()
        try:
            self._db = sqlite3.connect(self.path, isolation_level=None, check_same_thread=False)
            self._prepare()
            [(self.silenced,)] = self.query("SELECT silenced FROM alarm")
            [(last,)] = self.query("SELECT max(number) FROM calls")
        except (sqlite3.Error, ValueError) as error:
            raise InputError(f"cannot use {self.path} as the log: {error}") from None
        self._saved_silenced: int = self.silenced
        self.last_number: int = max(last or 0, self.silenced)  # a user may have deleted entries

    def close(self) -> None:
        with self._lock:
            self._db.close()

    def add(self, entries: Sequence[Entry]) -> None:
        """Take entries into memory, which needs nothing of the disk. `save` must follow."""
        rows = [_row(entry) for entry in entries]
        if not rows:
            return
        with self._transaction():
            self._db.executemany(f"INSERT INTO waiting VALUES (?{', ?' * len(rows[0][1:])})", rows)
            excess = max(0, self.waiting + len(rows) - MOST_WAITING)
            if excess:
                self._db.execute(
                    "DELETE FROM waiting WHERE number IN"
                    " (SELECT number FROM waiting ORDER BY is_distress, number LIMIT ?)",
                    [excess],
                )
            self.waiting += len(rows) - excess
            self.lost += excess
            self.last_number = entries[-1].number

    def save(self) -> None:
        """Put what is waiting, and `silenced`, on the disk: all of it, or none and a `fault`."""
        silenced = self.silenced
        if not self.waiting and silenced == self._saved_silenced:
            return
        try:
            with self._transaction():
                self._db.execute("INSERT INTO calls SELECT * FROM waiting")
                self._db.execute("UPDATE alarm SET silenced = ?", [silenced])
                self._db.execute("DELETE FROM waiting")
        except sqlite3.Error as error:
            self.fault = str(error)
        else:
            self.fault, self.waiting, self._saved_silenced = "", 0, silenced

    def query(self, sql: str, values: Sequence[object] = ()) -> list[Any]:
        with self._lock:
            try:
                return self._db.execute(sql, values).fetchall()
            except sqlite3.Error as error:
                raise InputError(f"cannot read {self.path}: {error}") from None

    def entries(
        self, condition: str, values: Sequence[object], most: int, oldest_first: bool = False
    ) -> list[Entry]:
        way = "ASC" if oldest_first else "DESC"
        rows = self.query(
            f"SELECT heard, number, sentence, fields FROM log WHERE {condition}"
            f" ORDER BY heard {way}, number {way} LIMIT {most}",
            values,
        )
        return [Entry(number, text, json.loads(fields)) for _, number, text, fields in rows]

    def all_entries(self, condition: str, values: Sequence[object] = ()) -> Iterator[list[Entry]]:
        """Yield them in chunks, oldest first, so that a long read does not hold up the watch."""
        after: tuple[str, int] = ("", 0)
        condition = f"({condition}) AND (heard, number) > (?, ?)"
        while chunk := self.entries(condition, [*values, *after], _CHUNK, oldest_first=True):
            yield chunk
            after = (chunk[-1].heard, chunk[-1].number)

    def _prepare(self) -> None:
        run = self._db.execute
        run("PRAGMA temp_store = MEMORY")
        run("PRAGMA synchronous = EXTRA")  # a commit outlasts a power cut
        [(version,)] = run("PRAGMA user_version")
        if version == 0 and not run("SELECT 1 FROM sqlite_master").fetchone():
            with self._transaction():
                self._make_table("calls")
                run("CREATE TABLE alarm (silenced INTEGER NOT NULL)")
                run("INSERT INTO alarm VALUES (0)")
                run(f"PRAGMA user_version = {_VERSION}")
        elif version != _VERSION:
            raise ValueError("another program made it, or a later seacall")
        self._make_table("waiting", "TEMP")
        run("CREATE TEMP VIEW log AS SELECT * FROM calls UNION ALL SELECT * FROM waiting")
        run(f"PRAGMA busy_timeout = {round(1000 * _BUSY_S)}")

    def _make_table(self, table: str, sort: str = "") -> None:
        self._db.execute(f"CREATE {sort} TABLE {table} ({_COLUMNS})")
        for name, columns in _INDEXES.items():
            self._db.execute(f"CREATE INDEX {table}_by_{name} ON {table} {columns}")

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        with self._lock, self._db:  # which commits, or else rolls back
            self._db.execute("BEGIN")
            yield


def _row(entry: Entry) -> tuple[object, ...]:
    get = entry.fields.get
    return (
        entry.number,
        *map(get, ("heard", "source", "khz", "audio_channel", "snr_db", "kind", "category")),
        entry.is_distress,
        *map(get, ("from", "to", "casualty", "lat", "lon")),
        _words(entry),
        entry.sentence,
        json.dumps(entry.fields, separators=(",", ":")),
    )


def _words(entry: Entry) -> str:
    """Return the text in which a search looks."""
    parts = [entry.fields.get(name) for name in ("heard", "khz", "band", "kind", "text")]
    parts += [entry.sentence, countries.name(entry.fields.get("from_country"))]
    return " ".join(str(part) for part in parts if part).casefold()
