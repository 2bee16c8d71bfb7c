"""TOML as people type it, and its tables read with a one-line message for each mistake."""

import difflib
import json
import re
import tomllib
from collections.abc import Callable, Collection, Iterable
from typing import Any

from seacall_host.errors import InputError

MOST_DEPTH = 20
TRUTH = dict.fromkeys(("true", "yes", "y", "on", "1"), True)
TRUTH |= dict.fromkeys(("false", "no", "n", "off", "0"), False)

# What TOML forbids but people write, and plainly mean. Strings and comments are passed over.
_PIECES = re.compile(
    r"""
      (?P<kept> "{3}(?:\\.|[^\\])*?(?:"{3,5}|\Z) | '{3}.*?(?:'{3,5}|\Z)
              | "(?:\\.|[^"\\\n])*+"? | '[^'\n]*+'? | \#[^\n]*+ )
    | [“”„] (?P<double> [^“”„"\n]*+ ) [“”"]
    | [‘‚] (?P<single> (?:[^‘’‚'\n]|’(?=\w))*+ ) [‘’']
    | (?<![\w.:-]) (?P<mmsi> 0\d{8,9} | \d{2,3}(?:[ \xa0-]\d{3,4}){2}(?:-\d)? ) (?![\w.:-])
    | (?P<comment> ^[ \t]*+;[^\n]*+ | ;(?=[ \t]*+(?:\#|$)) )
    | (?<==) (?P<truth> [ \t]*+ (?i:true|false) ) \b
    | (?P<semicolon> ; )
    | (?P<space> [\xa0\u2009\u202f\u3000] )
    | (?P<minus> [−–] )
    """,
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
_REPLACEMENTS = {"comment": "", "semicolon": ",", "space": " ", "minus": "-"}

# The parser's time grows with the square of a key's parts, and Python prints no endless number.
_KEY_PART = r'\.[ \t]*+(?:[\w-]++|"")[ \t]*+'
_TOO_DEEP = re.compile(rf"(?:{_KEY_PART}){{{MOST_DEPTH}}}")
_TOO_LONG = re.compile(r"\b0[xob]\w{100}|(?<!\d)\d{1000}")

_HINTS = {
    r"=.*\d,\d": "write decimals with a point, and a list in [ ]",
    r"""=\s*"[^"]*\\""": "write a path with / or in 'single quotes'",
    r"=\s*[^\W\d]": "text needs quotes",
}


def parse(text: str, where: str, parse_float: Callable[[str], Any] = float) -> "Table":
    structure = _PIECES.sub(_emptied, text)
    if _TOO_LONG.search(structure):
        raise InputError(f"{where} has a number that is too long to read")
    too_deep = InputError(f"{where} is nested too deeply: the limit is {MOST_DEPTH} levels")
    if _TOO_DEEP.search(structure):
        raise too_deep
    try:
        values = _loads(text, parse_float)
    except RecursionError:
        raise too_deep from None
    except ValueError as error:
        raise InputError(f"{where} is not valid TOML: {error}{_culprit(text, error)}") from None
    if _depth(values) > MOST_DEPTH:
        raise too_deep
    return Table(values, where)


def _loads(text: str, parse_float: Callable[[str], Any]) -> dict[str, Any]:
    """Read the text as it is, and mend it only if it is not TOML."""
    try:
        return tomllib.loads(text, parse_float=parse_float)
    except tomllib.TOMLDecodeError:
        if (mended := _PIECES.sub(_mended, text)) == text:
            raise
    return tomllib.loads(mended, parse_float=parse_float)


def _emptied(piece: re.Match[str]) -> str:
    """Leave out what a string or a comment says, as it is neither a key nor a number."""
    mended = _mended(piece)
    return {'"': '""', "'": '""', "#": ""}.get(mended[:1], mended)


def _mended(piece: re.Match[str]) -> str:
    kind = str(piece.lastgroup)
    if kind in ("double", "single", "mmsi"):
        return json.dumps(piece[kind], ensure_ascii=False)
    return piece[0].lower() if kind == "truth" else _REPLACEMENTS.get(kind, piece[0])


def _culprit(text: str, error: ValueError) -> str:
    """Return the line that the parser stopped at, and what may be wrong with it."""
    number = re.search(r"at line (\d+)", str(error))
    line = (text.split("\n")[int(number[1]) - 1] if number else text.rsplit("\n", 1)[-1])[:60]
    hints = [f"; {hint}" for pattern, hint in _HINTS.items() if re.search(pattern, line)]
    return f": {line!r}{''.join(hints[:1])}" if line else ""


def _depth(values: dict[str, Any]) -> int:
    depth, level = 0, list(values.values())
    while nests := [each for each in level if isinstance(each, dict | list)]:
        level = [x for each in nests for x in (each.values() if isinstance(each, dict) else each)]
        depth += 1
    return depth


def suggestion(word: str, known: Iterable[str]) -> str:
    """Return the end of a message about a word that is none of `known`."""
    close = difflib.get_close_matches(word, list(known), n=1)
    return f"; did you mean {close[0]!r}?" if close else ""


class Table:
    """Keys and choices may be in any letter case. A getter with no default needs its key."""

    def __init__(self, values: dict[str, Any], where: str) -> None:
        self.where = where
        self.values: dict[str, Any] = {}
        for key, value in values.items():
            if key.lower() in self.values:
                raise self.error(f"{key!r} is given twice")
            self.values[key.lower()] = value

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def error(self, message: str) -> InputError:
        return InputError(f"{self.where}: {message}")

    def allow(self, keys: Collection[str], scope: str = "") -> None:
        for key in self.values:
            if key not in keys:
                raise self.error(f"there is no key {key!r}{scope}{suggestion(key, keys)}")

    def get(self, key: str, default: Any = None) -> Any:
        if key not in self.values and default is None:
            raise self.error(f"{key} is missing")
        return self.values.get(key, default)

    def text(self, key: str, default: str | None = None) -> str:
        value = self.get(key, default)
        if not isinstance(value, str):
            raise self.error(f"{key} must be text in quotes, not {value!r}")
        return value

    def choice(self, key: str, choices: Collection[str], default: str | None = None) -> str:
        value = self.get(key, default)
        word = str(value).strip().lower()
        if word not in choices:
            raise self.error(f"{key} must be one of {', '.join(choices)}, not {value!r}")
        return word

    def flag(self, key: str, default: bool) -> bool:
        value = self.get(key, default)
        truth = TRUTH.get(str(value).strip().lower())
        if truth is None:
            raise self.error(f"{key} must be true or false, not {value!r}")
        return truth

    def number(self, key: str, low: float, high: float, default: float | None = None) -> float:
        return self.in_range(key, self.get(key, default), low, high)

    def integer(self, key: str, low: int, high: int, default: int | None = None) -> int:
        value = self.number(key, low, high, default)
        if not value.is_integer():
            raise self.error(f"{key} must be a whole number, not {value}")
        return int(value)

    def in_range(self, name: str, value: Any, low: float, high: float) -> float:
        """Return `value` as a number. Quotes around it do no harm."""
        if isinstance(value, str) and re.fullmatch(r" *[-+]?\d+(\.\d+)? *", value):
            value = float(value)
        if type(value) not in (int, float) or not low <= value <= high:
            raise self.error(f"{name} must be a number from {low} to {high}, not {value!r}")
        return float(value)

    def tables(self, key: str) -> list["Table"]:
        value = self.get(key, [])
        items = value if isinstance(value, list) else [value]
        if not all(isinstance(item, dict) for item in items):
            raise self.error(f"each {key} must be a table that starts with [[{key}]]")
        return [Table(item, f"{self.where}, {key} {n}") for n, item in enumerate(items, 1)]
