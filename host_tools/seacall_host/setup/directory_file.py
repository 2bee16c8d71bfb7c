"""A directory from a spreadsheet: a column of names and one of MMSIs, in either order."""

import csv
import io
import re
from pathlib import Path

from seacall.dsc.address import identity_text, parse_identity
from seacall.store.directory import MAX_ENTRIES
from seacall_host.errors import InputError
from seacall_host.formats import settings_file
from seacall_host.formats.settings_file import SettingsFile
from seacall_host.formats.text_files import read_text
from seacall_host.terminal import note

_Rows = dict[int, list[str]]  # by the number of the line

_SEPARATORS = "\t;,"
_NAME_HEADING = re.compile(r"(?i)((ship|vessel|boat|station)('?s)?[ _]?)?(name)?")
_MMSI = re.compile(r"(?:\d[ .,-]?){7,}")
_WHOLE_MMSI = re.compile(r"\d{9}")
_OTHER_HEADING = re.compile(r"(?i)\b(imo|eni|(tele)?phone|tel|fax|mobile)\b")
_ROUNDED = re.compile(r"(?i)\d[.,]?\d*e\+?\d+")


def load(path: Path) -> SettingsFile:
    return SettingsFile(path, {}, read_entries(path, settings_file.MAX_BYTES, MAX_ENTRIES))


def read_entries(path: Path, most_bytes: int, most: int) -> list[tuple[str, str]]:
    """Return each line's name, and its identity as ten digits."""
    text = read_text(path, most_bytes)
    try:
        rows = max((_rows(text, separator) for separator in _SEPARATORS), key=_count_entries)
        above, rows = _split(rows)
        if len(rows) > most:
            raise ValueError(f"it has {len(rows)} entries, and a directory holds {most}")
        name_at, mmsi_at = _columns(above, rows)
        entries = [
            _entry(line, _cell(row, name_at), _cell(row, mmsi_at)) for line, row in rows.items()
        ]
    except (ValueError, csv.Error) as error:
        raise InputError(f"{path}: {error}") from None
    note(f"The directory is in lines {min(rows)} to {max(rows)} of {path}.")
    if above and not _headed(above):
        note(f"Warning: the line before them is taken for a heading: {', '.join(above)}")
    return entries


def _rows(text: str, separator: str) -> _Rows:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows, line = {}, 1
    for cells in reader:
        if any(map(str.strip, cells)):
            rows[line] = [" ".join(cell.split()) for cell in cells]
        line = reader.line_num + 1
    return rows


def _digits(cell: str) -> str:
    """Take away what people add to make a spreadsheet keep the zeros: '002… or ="002…"."""
    return cell.strip("='\"‘’“”")


def _is_mmsi(cell: str) -> bool:
    return bool(_MMSI.fullmatch(_digits(cell)) or _ROUNDED.fullmatch(cell))


def _count_entries(rows: _Rows) -> int:
    return sum(len(row) > 1 and any(map(_is_mmsi, row)) for row in rows.values())


def _split(rows: _Rows) -> tuple[list[str], _Rows]:
    """Return the last row before the entries, which may be their headings, and the entries."""
    above: list[str] = []
    for first, row in rows.items():
        # An entry whose MMSI is mistyped or missing must not pass for a heading.
        has_number = sum(map(bool, row)) > 1 and any(re.search(r"\d{3}", cell) for cell in row)
        has_mmsi = any(_is_mmsi(cell) or _WHOLE_MMSI.search(cell) for cell in row)
        if has_number or has_mmsi or _headed(above):
            return above, {line: row for line, row in rows.items() if line >= first}
        above = row
    raise ValueError("no line has a name and an MMSI, parted by a comma, a semicolon or a tab")


def _headed(row: list[str]) -> tuple[int, int] | None:
    """Return the column that this row calls the names, and the one that it calls the MMSIs."""
    names = [at for at, cell in enumerate(row) if cell and _NAME_HEADING.fullmatch(cell)]
    mmsis = [at for at, cell in enumerate(row) if "mmsi" in cell.lower()]
    return (names[0], mmsis[0]) if len(names) == len(mmsis) == 1 else None


def _columns(headings: list[str], rows: _Rows) -> tuple[int, int]:
    """Return the column of the names, and that of the MMSIs."""
    headed = _headed(headings)
    first = [at for at, cell in enumerate(next(iter(rows.values()))) if cell]
    used = range(len(headings)) if headed else first
    for line, row in rows.items():
        if stray := [cell for at, cell in enumerate(row) if cell and at not in used]:
            raise ValueError(f"line {line}: {stray[0]!r} is in a column with no heading")
        if not headed and len(first) != 2:
            raise ValueError(f"line {line}: give two columns, or head two of them Name and MMSI")
    if headed:
        return headed
    if wrong := next(filter(_OTHER_HEADING.search, headings), None):
        raise ValueError(f"the column {wrong!r} is not one of MMSIs; head that one MMSI")
    one, other = (sum(_is_mmsi(_cell(row, at)) for row in rows.values()) for at in first)
    if one == other:
        raise ValueError("either column could hold the MMSIs: head them Name and MMSI")
    return (first[0], first[1]) if other > one else (first[1], first[0])


def _cell(row: list[str], at: int) -> str:
    return row[at] if at < len(row) else ""


def _entry(line: int, name: str, cell: str) -> tuple[str, str]:
    if not name:
        raise ValueError(f"line {line} has no name")
    if _ROUNDED.fullmatch(cell):
        raise ValueError(f"line {line}: the spreadsheet has rounded {cell}; format it as text")
    text = _digits(cell).replace(",", "")
    is_number = re.fullmatch(r"[1-9][0-9]{7}(\.0+)?", text)
    try:
        digits = parse_identity(settings_file.identity(float(text) if is_number else text))
    except ValueError as error:
        raise ValueError(f"line {line}: {error}") from None
    if is_number:  # or it is a ship's, with a digit missing
        note(f"Warning: line {line}: {cell} is taken as the group {identity_text(digits)}.")
    return settings_file.plain_name(name), digits
