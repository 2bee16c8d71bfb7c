"""Reading text files in the encodings that editors and spreadsheets write, up to a size limit."""

import codecs
import math
import re
from pathlib import Path

from charset_normalizer import CharsetMatch, from_bytes

from seacall_host.errors import InputError

MB = 1_000_000
MAX_BYTES = 16 * MB

# Latin-1 decodes any bytes, so a comment in some other code page does not spoil a file.
_ENCODINGS = ["utf_8", "cp1252", "latin_1", "utf_16", "utf_16_le", "utf_16_be", "utf_32"]
_DOS_EOF = "\x1a"
_OFFICE_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"{\\rtf")


def read_bytes(path: Path, most: int = MAX_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > most:
        raise InputError(f"{path} is too large: the limit is {most // MB} MB")
    return data


def read_text(path: Path, most: int = MAX_BYTES) -> str:
    data = read_bytes(path, most)
    if data.startswith(_OFFICE_MARKS):
        raise InputError(f"{path} is a workbook, a document or a ZIP file: save it as text or CSV")
    return decode_text(data)


def decode_text(data: bytes) -> str:
    """Return the text with each line ended by LF, and with no byte-order mark."""
    return re.sub(r"\r\n?", "\n", str(_decoded(data))).replace("\ufeff", "").rstrip(_DOS_EOF)


def undo_utf16(data: bytes) -> bytes:
    """Return UTF-16 text as UTF-8. Other data, which may be binary, only loses byte-order marks."""
    match = _decoded(data)
    if match.encoding.startswith(("utf_16", "utf_32")):
        data = str(match).encode()
    return data.replace(codecs.BOM_UTF8, b"")


def _decoded(data: bytes) -> CharsetMatch:
    """Return the library's decoding that is most nearly ASCII, as all our formats are.

    Its own `best()` judges by language, and takes a short "54° N" in UTF-8 for Chinese.
    """
    data = data.replace(codecs.BOM_UTF8, b"")  # files that were joined have one each
    data += _DOS_EOF.encode() * (len(data) % 2)  # UTF-16 may be cut inside a character
    matches = from_bytes(
        data, cp_isolation=_ENCODINGS, threshold=math.inf, preemptive_behaviour=False
    )
    return max(matches, key=lambda each: (_ascii_share(each), -_ENCODINGS.index(each.encoding)))


def _ascii_share(match: CharsetMatch) -> float:
    text = str(match)
    return (len(text.encode("ascii", "ignore")) - text.count("\0")) / max(len(text), 1)
