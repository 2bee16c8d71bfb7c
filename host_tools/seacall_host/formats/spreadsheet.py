"""Cells that a spreadsheet shows as they were written."""

_FORMULA_STARTS = ("=", "+", "-", "@")


def identity(digits: str | None) -> str | None:
    """Part the digits with hyphens: a spreadsheet would take them as a number, and drop zeros."""
    return digits and f"{digits[:3]}-{digits[3:6]}-{digits[6:]}"


def harmless(cell: object) -> object:
    return "'" + cell if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell
