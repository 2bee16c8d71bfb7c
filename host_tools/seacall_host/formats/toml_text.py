"""Parsing TOML, with a one-line message for each mistake.

Valid TOML is read as it is. Other text is tried again with the repairs in docs/limits.md.
"""

import json
import os
import re
import tomllib
from collections.abc import Callable, Mapping
from typing import Any

from seacall_host.errors import InputError

MOST_DEPTH = 20

# Each named group is one repair, except `kept`, which skips strings and comments.
_PIECES = re.compile(
    r"""
      (?P<kept> "{3}(?:\\.|[^\\])*?(?:"{3,5}|\Z) | '{3}.*?(?:'{3,5}|\Z)
              | "(?:\\.|[^"\\\n])*+"? | '[^'\n]*+'? | \#[^\n]*+ )
    | [“”„] (?P<double> [^“”„"\n]*+ ) [“”"]
    | [‘‚] (?P<single> (?:[^‘’‚'\n]|’(?=\w))* ) [‘’']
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

# These are checked before parsing: tomllib's time grows with the square of a dotted key's length,
# and Python refuses to convert a number of thousands of digits.
_KEY_PART = r'\.[ \t]*+(?:[\w-]++|"")[ \t]*+'
_TOO_DEEP = re.compile(rf"(?:{_KEY_PART}){{{MOST_DEPTH}}}")
_TOO_LONG = re.compile(r"\b0[xob]\w{100}|(?<!\d)\d{1000}")

_HINTS = {
    r"=.*\d,\d": "write decimals with a point, and a list in [ ]",
    r"""=\s*"[^"]*\\""": "write a path with / or in 'single quotes'",
    r"=\s*[^\W\d]": "text needs quotes",
}


def parse(text: str, where: str, parse_float: Callable[[str], Any] = float) -> dict[str, Any]:
    structure = _PIECES.sub(_without_text, text)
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
        raise InputError(f"{where} is not valid TOML: {error}{_faulty_line(text, error)}") from None
    if _depth(values) > MOST_DEPTH:
        raise too_deep
    return values


def as_parsed(value: Any, depth: int = 0) -> Any:
    """Return a copy of what a Python caller gave, in the types that parsing would give."""
    if depth > MOST_DEPTH:
        raise InputError(f"a value is nested too deeply: the limit is {MOST_DEPTH} levels")
    if isinstance(value, Mapping):
        return {str(key): as_parsed(each, depth + 1) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [as_parsed(each, depth + 1) for each in value]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return value.tolist() if hasattr(value, "tolist") else value  # numpy's numbers and arrays


def _loads(text: str, parse_float: Callable[[str], Any]) -> dict[str, Any]:
    """Read the text as it is, and repair it only if it is not TOML."""
    try:
        return tomllib.loads(text, parse_float=parse_float)
    except tomllib.TOMLDecodeError:
        if (repaired := _PIECES.sub(_repaired, text)) == text:
            raise
    return tomllib.loads(repaired, parse_float=parse_float)


def _without_text(piece: re.Match[str]) -> str:
    """Empty a string or a comment, so that the limits on keys and numbers do not apply to it."""
    repaired = _repaired(piece)
    return {'"': '""', "'": '""', "#": ""}.get(repaired[:1], repaired)


def _repaired(piece: re.Match[str]) -> str:
    kind = str(piece.lastgroup)
    if kind in ("double", "single", "mmsi"):
        return json.dumps(piece[kind], ensure_ascii=False)
    return piece[0].lower() if kind == "truth" else _REPLACEMENTS.get(kind, piece[0])


def _faulty_line(text: str, error: ValueError) -> str:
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
