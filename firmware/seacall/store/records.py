"""Records in flash: each is a line of JSON after its CRC, so that a torn one is known."""

import json
from binascii import crc32

from seacall.board import Files

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    Record = dict[str, Any]

FORMAT = 1
_CHUNK = 512
_LONGEST = 5 * _CHUNK  # no record is longer; damage can be


def pack(record: "Record") -> bytes:
    body = json.dumps([FORMAT, record]).encode()
    # The line ends come first as well, to part this record from a torn one before it.
    return f"\n{crc32(body):08x} ".encode() + body + b"\n"


def read_records(files: Files, name: str) -> "Iterator[Record]":
    """Yield each whole record of a file, holding little of it in memory."""
    start, rest = 0, b""
    while chunk := files.read(name, start, _CHUNK):
        start += len(chunk)
        lines = (rest + chunk).split(b"\n")
        rest = lines.pop()[-_LONGEST:]
        for line in lines:
            body = line[9:]
            if body and line[:8] == f"{crc32(body):08x}".encode():
                version, record = _unpack(body)
                if version > FORMAT:
                    raise ValueError(f"{name} was written by a later release of seacall")
                if type(record) is dict:
                    yield record


def _unpack(body: bytes) -> "tuple[int, Any]":
    try:
        parts = json.loads(body)
        return int(parts[0]), parts[1]
    except (ValueError, TypeError, LookupError, OverflowError, RuntimeError):
        return FORMAT, None  # not ours, whatever its CRC says


class Slot:
    """One record that is replaced whole. Two copies let it survive a cut at any byte."""

    def __init__(self, files: Files, name: str) -> None:
        self._files = files
        self._names = (name + ".a", name + ".b")

    def load(self) -> "Record | None":
        record = self._copy_if_readable(0)
        if record is None:
            record = self._copy(1)
        return self._copy(0) if record is None else record  # for its error, if it has one

    def is_damaged(self) -> bool:
        """Tell whether something was stored and neither copy can be read."""
        return self.load() is None and any(self._files.read(name, 0, 1) for name in self._names)

    def save(self, record: "Record") -> None:
        # The copy that `load` relies on is overwritten last.
        order = (0, 1) if self._copy_if_readable(0) is None else (1, 0)
        data = pack(record)
        if len(data) > _LONGEST:
            raise ValueError(f"that is too much to store: the limit is {_LONGEST} bytes")
        for index in order:
            self._files.write(self._names[index], data)

    def repair(self) -> bool:
        """Write a lost copy again from the other, and tell whether there was need."""
        first, second = self._copy_if_readable(0), self._copy_if_readable(1)
        if first is None and second is not None:
            self._files.write(self._names[0], pack(second))
        elif second is None and first is not None:
            self._files.write(self._names[1], pack(first))
        return (first is None) != (second is None)

    def _copy(self, index: int) -> "Record | None":
        return next(read_records(self._files, self._names[index]), None)

    def _copy_if_readable(self, index: int) -> "Record | None":
        try:
            return self._copy(index)
        except OSError:  # the other copy may lie in a sound block
            return None
