"""IQ from a file or a pipe: WAV, SigMF or bare samples."""

import io
import os
import re
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Self

from seacall_host.audio import folders, pcm, recorders
from seacall_host.audio.sound_files import Opener, name_of, open_input
from seacall_host.errors import InputError
from seacall_host.iq import samples, sigmf
from seacall_host.iq.samples import IQ, RAW_FORMATS, Format, Source

LOWEST_RATE = 8_000
HIGHEST_RATE = 10_000_000
SUFFIXES = (".wav", ".rf64", sigmf.META, sigmf.ARCHIVE)
RAW_SUFFIXES = (*(f".{name}" for name in RAW_FORMATS), ".cfile", ".iq", *folders.RAW_SUFFIXES)

_BLOCK_S = 0.25
_LONGEST_PIECE = 1 << 15  # samples from a pipe, as many pieces may be waiting
_FORMAT_BY_ENDING = {f".{name}": name for name in RAW_FORMATS}
_FORMAT_BY_ENDING |= {".cfile": "cf32", "_fc.raw": "cf32"}  # GNU Radio's and Gqrx's
_PLAIN_CODEC = re.compile(r"pcm_([usf])\d+(le|be)?")


class IqRecording:
    """A file, or standard input for "-", to be read once inside a `with` block.

    With `raw_rate` it has no header, and its format is `raw_format` or else its suffix.
    """

    def __init__(
        self, path: str, raw_rate: int | None, raw_format: str | None, opener: Opener | None = None
    ) -> None:
        self._path = path
        self._open = opener or open_input
        self._raw_rate = raw_rate
        named = (form for end, form in _FORMAT_BY_ENDING.items() if path.lower().endswith(end))
        self._raw_format = raw_format or next(named, "")
        self.name = name_of(path)

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            if self._raw_rate is None and sigmf.is_sigmf(self._path):
                source = sigmf.open_dataset(Path(self._path), stack)
            else:
                file = stack.enter_context(self._open(self._path))
                source = self._wav(file) if self._raw_rate is None else self._raw(file)
            self._read, size, self._form, self.rate, self.notes = source
            if not LOWEST_RATE <= self.rate <= HIGHEST_RATE:
                raise InputError(
                    f"{self.name} has a sample rate of {self.rate:.10g} Hz;"
                    f" seacall reads IQ at {LOWEST_RATE} to {HIGHEST_RATE} Hz"
                )
            self.seconds = size / (2 * self._form.size * self.rate)
            self._close = stack.pop_all().close
        return self

    def __exit__(self, *error: object) -> None:
        self._close()

    def blocks(self) -> Iterator[IQ]:
        return self._blocks(round(self.rate * _BLOCK_S), as_they_come=False)

    def pieces(self) -> Iterator[IQ]:
        """Yield the samples as soon as they come."""
        return self._blocks(_LONGEST_PIECE, as_they_come=True)

    def _blocks(self, count: int, as_they_come: bool) -> Iterator[IQ]:
        is_empty = True
        for block in samples.blocks(self._read, self._form, count, as_they_come):
            is_empty = False
            yield block
        if is_empty:
            raise InputError(f"{self.name} ended with no IQ samples")

    def _raw(self, file: io.FileIO) -> Source:
        if self._path.lower().endswith((sigmf.META, sigmf.ARCHIVE)):
            raise InputError(f"{self.name} is SigMF, not bare samples: leave out --raw")
        if self._raw_format not in RAW_FORMATS:
            raise InputError(f"give the --format of {self.name}: {', '.join(RAW_FORMATS)}")
        form, rate = RAW_FORMATS[self._raw_format], self._raw_rate or 0
        return Source(file.read, _size(file), form, rate, recorders.notes(self._path))

    def _wav(self, file: io.FileIO) -> Source:
        header = pcm.Header(file.read)
        codec = header.form and _PLAIN_CODEC.fullmatch(header.form.codec)
        if not (header.form and codec):
            raise InputError(
                f"{self.name} is not uncompressed WAV or SigMF;"
                " for bare IQ, give --raw RATE and --format"
            )
        if header.form.channels != 2:
            raise InputError(
                f"{self.name} is not IQ, which has two channels: it has {header.form.channels}"
            )
        order = ">" if codec[2] == "be" else "<"
        form = Format(codec[1].replace("s", "i"), header.form.sample_bytes, order)
        notes = recorders.notes(self._path, header.chunks.get(b"auxi", b""))
        return Source(header.samples(), _size(file), form, header.form.rate, notes)


def _size(file: io.FileIO) -> int:
    return os.fstat(file.fileno()).st_size
