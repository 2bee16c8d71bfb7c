"""Files as people save them: in any encoding, with any line ends, and of a bounded size."""

import codecs
import re
from pathlib import Path

from seacall_host.errors import InputError

MB = 1_000_000
MAX_BYTES = 16 * MB

# UTF-32's little-endian mark begins with UTF-16's.
_WIDE_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}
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
    """Return text in UTF-8, UTF-16 or the Windows code page, with each line ended by LF."""
    data = narrowed(data)
    try:
        text = data.decode()
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    return re.sub(r"\r\n?", "\n", text).removesuffix("\x1a")


def narrowed(data: bytes) -> bytes:
    """Return UTF-16 as UTF-8, and anything else as it is, but with no byte-order mark."""
    if encoding := _wide_encoding(data):
        data = data.decode(encoding, errors="replace").encode()
    return data.replace(codecs.BOM_UTF8, b"")  # files that were joined have one each


def _wide_encoding(data: bytes) -> str | None:
    for encoding, marks in _WIDE_MARKS.items():
        if data.startswith(marks):
            return encoding
    # Each ASCII character has a zero on the same side. Binary data has them on both.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) <= len(data) / 8 or min(even, odd) > max(even, odd) / 4:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"
