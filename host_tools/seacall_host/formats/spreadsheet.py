"""Cells that a spreadsheet shows as they were written."""

import re

_FORMULA_STARTS = ("=", "+", "-", "@")
_NUMBER_OR_DATE = re.compile(r"\d[\d.,:/eE+% -]*")


def identity(digits: str | None) -> str | None:
    """Part the digits with hyphens: a spreadsheet would take them as a number, and drop zeros."""
    return digits and f"{digits[:3]}-{digits[3:6]}-{digits[6:]}"


def harmless(cell: object) -> object:
    return "'" + cell if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell


def text(cell: str | None) -> str | None:
    """Keep a name whole: "007" is no number, and no formula may follow a semicolon.

    Where the list separator is a semicolon, a spreadsheet starts a new cell there.
    """
    if not cell:
        return cell
    cell = re.sub(r";(?=[\s\"]*[-=+@])", ";'", cell.strip())
    return "'" + cell if _NUMBER_OR_DATE.fullmatch(cell) else cell
