"""Ordinary text in the telex alphabet, and a NAVTEX message in its frame."""

import re
import textwrap
import unicodedata

from seacall.nbdp.alphabet import can_send

MOST_CHARACTERS = 100_000  # four hours of sending
LINE_LENGTH = 69  # of a teleprinter
NAVTEX_PHASING = 72  # pairs: 10 s

# Only substitutions that keep the meaning. Letters with accents lose them.
# \xa0 is a space, if there is none.
_SPELLED = {
    **dict.fromkeys('"`´‘’‚“”„«»′', "'"),
    **dict.fromkeys("_‐‑‒–—−•", "-"),
    **dict.fromkeys("[{", "("),
    **dict.fromkeys("]}", ")"),
    **{"″": "''", ";": ",", "!": ".", "\\": "/", "×": "X", "⁄": "/", "·": ".", "±": "+/-"},
    **{"Ä": "AE", "Ö": "OE", "Ü": "UE", "Å": "AA", "Æ": "AE", "Ø": "OE", "Œ": "OE"},
    **{"Þ": "TH", "Ð": "D", "Đ": "D", "Ł": "L", "¿": "", "¡": "", "\ufeff": ""},
    **{
        "&": "AND",
        "@": "(AT)",
        "%": "\xa0PCT",
        "°": "\xa0DEG\xa0",
        "#": "NR\xa0",
        "€": "EUR",
        "£": "GBP",
    },
    **{"$": "USD", "º": "\xa0DEG\xa0"},
}


def sendable(text: str) -> list[str]:
    """Return the lines to send. A character that telex lacks raises ValueError with its place."""
    if len(text) > MOST_CHARACTERS:
        raise ValueError(f"that is too much text: the limit is {MOST_CHARACTERS} characters")
    lines: list[str] = []
    for row, line in enumerate(unicodedata.normalize("NFC", text).splitlines(), 1):
        parts = [_spelled(character) for character in line]
        for column, part in enumerate(parts, 1):
            if not all(each == "\xa0" or (can_send(each) and each >= " ") for each in part):
                what = f"{line[column - 1]!r} in line {row}, column {column}"
                raise ValueError(f"{what} is not in the telex alphabet")
        spelled = re.sub(" ?\xa0 ?", " ", "".join(parts))
        lines += textwrap.wrap(spelled, LINE_LENGTH, break_on_hyphens=False) or [""]
    return lines


def _spelled(character: str) -> str:
    if character.isspace():
        return " "
    capital = character.upper()
    if capital in _SPELLED:
        return _SPELLED[capital]
    plain = unicodedata.normalize("NFKD", capital)
    parts = "".join(_SPELLED.get(each, each) for each in plain if not unicodedata.combining(each))
    # 1½ is not 11/2, nor 10² 102.
    return parts if character.isascii() or not parts[:1].isdigit() else character


def navtex_frame(id: str, lines: list[str]) -> str:
    if not re.fullmatch(r"[A-Z]{2}[0-9]{2}", id.upper()):
        raise ValueError(f"a NAVTEX identity is two letters and two digits, like EA39, not {id!r}")
    for row, line in enumerate(lines, 1):
        if "ZCZC" in line or line.endswith("NNNN"):
            raise ValueError(f"line {row} has ZCZC or NNNN, which would break the message")
    return "\r\n".join([f"ZCZC {id.upper()}", *lines, "NNNN", "\n"])
