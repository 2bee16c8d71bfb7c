"""The log as its readers see it: a page of the table, the chart's marks, and CSV."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence

from seacall.dsc.position import DEGREE, Position, range_and_bearing
from seacall_host.decode import results
from seacall_host.formats import countries, spreadsheet
from seacall_host.monitor import pairing, search
from seacall_host.monitor.entry import PARTIES, Entry, Fields
from seacall_host.monitor.log import Log
from seacall_host.monitor.names import Names

ROWS = 50
CSV_COLUMNS = (
    *("entry", "heard", "source", "khz", "snr_db", "mode", "band", "check", "kind", "category"),
    *("from", "from_name", "from_country", "to", "to_name", "casualty", "casualty_name", "nature"),
    *("lat", "lon", "utc", "range_nm", "bearing_deg", "paired_with", "id", "text", "symbols"),
)

_MOST_MARKS = 100
_POSITIONS_READ = 1000
_LONGEST_TEXT = 10_000  # on the page; the log and the CSV have all of a message
_BYTE_ORDER_MARK = "\ufeff"  # without it Excel misreads a name that is not ASCII


class Views:
    def __init__(self, log: Log, names: Names, position: Position | None) -> None:
        self._log = log
        self._names = names
        self.position = position

    def fields(self, entry: Entry) -> Fields:
        """Return what `--json` prints."""
        fields = entry.fields
        more: Fields = {f"{party}_name": self._names.of(fields.get(party)) for party in PARTIES}
        if fields.get("lat") is not None:
            there = Position.at(round(fields["lat"] * DEGREE), round(fields["lon"] * DEGREE))
            if way := range_and_bearing(self.position, there):
                more |= {"range_nm": round(way[0], 1), "bearing_deg": way[1]}
        known = {name: value for name, value in more.items() if value is not None}
        return {"entry": entry.number} | fields | known

    def shown(self, entry: Entry) -> Fields:
        """Return what the page needs of an entry."""
        fields: Fields = self.fields(entry) | {
            "sentence": entry.sentence,
            "country": countries.name(entry.fields.get("from_country")),
            "is_distress": entry.is_distress,
        }
        if len(fields.get("text", "")) > _LONGEST_TEXT:
            fields["text"] = fields["text"][:_LONGEST_TEXT] + "\n[The CSV file has the rest.]"
        return {name: value for name, value in fields.items() if name not in ("symbols", "turns")}

    def table(self, query: Mapping[str, str]) -> Fields:
        """Return the newest matches, or those that are older than the entry `before`."""
        condition, values = search.condition(query, self._names)
        [(total,)] = self._log.query(
            f"SELECT (SELECT count(*) FROM calls WHERE {condition})"
            f" + (SELECT count(*) FROM waiting WHERE {condition})",
            values * 2,
        )
        if not total:
            return {"total": 0, "marks": [], "rows": [], "has_more": False}
        marks = self._marks(condition, values)
        if "before" in query:
            condition += " AND (heard, number) < (SELECT heard, number FROM log WHERE number = ?)"
            values.append(query["before"])
        entries = self._log.entries(condition, values, min(total, ROWS) + (total > ROWS))
        rows = [self._row(entry) for entry in entries[:ROWS]]
        return {"total": total, "marks": marks, "rows": rows, "has_more": len(entries) > ROWS}

    def csv(self, query: Mapping[str, str]) -> Iterator[bytes]:
        """Return the pieces of a file that has every match, oldest first."""
        return self._csv_pieces(*search.condition(query, self._names))

    def _csv_pieces(self, condition: str, values: Sequence[object]) -> Iterator[bytes]:
        yield _BYTE_ORDER_MARK.encode() + _csv_lines([CSV_COLUMNS])
        for chunk in self._log.all_entries(condition, values):
            yield _csv_lines(map(self._csv_row, chunk))

    def _csv_row(self, entry: Entry) -> list[object]:
        numbers = (str(each.number) for each in pairing.partners(self._log, entry))
        fields = self.fields(entry) | {"paired_with": " ".join(numbers)}
        for name in ("source", "from_name", "to_name", "casualty_name", "text"):
            fields[name] = spreadsheet.text(fields.get(name))
        return results.cells(fields, entry.sentence, CSV_COLUMNS)

    def _row(self, entry: Entry) -> Fields:
        partners = [
            self.shown(each) | {"apart_s": abs(each.seconds_after(entry))}
            for each in pairing.partners(self._log, entry)
        ]
        return self.shown(entry) | {
            "is_answer": pairing.is_answer(entry),
            "wants_answer": pairing.wants_answer(entry),
            "partners": partners,
        }

    def _marks(self, condition: str, values: Sequence[object]) -> list[Fields]:
        """Return the last position of each ship, newest first."""
        ships: dict[str | None, Entry] = {}
        for entry in self._log.entries(f"{condition} AND lat IS NOT NULL", values, _POSITIONS_READ):
            # In distress traffic the position is the casualty's, whoever sends it.
            ships.setdefault(entry.fields.get("casualty" if entry.is_distress else "from"), entry)
        return [
            self.shown(entry) | {"ship": ship, "ship_name": self._names.of(ship)}
            for ship, entry in list(ships.items())[:_MOST_MARKS]
        ]


def _csv_lines(rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode(errors="replace")
