"""SigMF: a file of samples and a JSON file that describes it, side by side or in a tar archive."""

import re
import tarfile
from collections.abc import Callable
from contextlib import ExitStack
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

from pydantic import BaseModel, Field, FiniteFloat, ValidationError, WrapValidator

from seacall_host.audio.pcm import Read
from seacall_host.audio.recorders import Notes
from seacall_host.audio.sound_files import open_input
from seacall_host.errors import InputError
from seacall_host.formats import text_files
from seacall_host.iq.samples import Format, Source

META, DATA, ARCHIVE = ".sigmf-meta", ".sigmf-data", ".sigmf"

_COMPLEX = re.compile(r"c(f32|f64|[iu](?:8|16|32))(_le|_be)?")
_MOST_HEADER_BYTES = 1 << 20
_MOST_SLIP_S = 1  # between the time of a later capture and the count of samples


def _or_none(value: object, validate: Callable[[object], object]) -> object:
    try:
        return validate(value)
    except ValidationError:
        return None


_Time = Annotated[datetime | None, WrapValidator(_or_none)]  # the calls can be read without it


class _Global(BaseModel):
    datatype: str = Field(alias="core:datatype")
    rate: Annotated[FiniteFloat, Field(gt=0)] = Field(alias="core:sample_rate")
    channels: int = Field(1, alias="core:num_channels")
    dataset: str | None = Field(None, alias="core:dataset")
    first_sample: int = Field(0, alias="core:offset", ge=0, lt=2**64)  # in a part of a recording


class _Capture(BaseModel):
    first_sample: int = Field(0, alias="core:sample_start", ge=0, lt=2**64)
    centre_hz: FiniteFloat | None = Field(None, alias="core:frequency")
    start: _Time = Field(None, alias="core:datetime")
    header_bytes: int = Field(0, alias="core:header_bytes", ge=0, le=_MOST_HEADER_BYTES)


class _Meta(BaseModel):
    whole: _Global = Field(alias="global")
    captures: list[_Capture] = []


def is_sigmf(path: str) -> bool:
    return Path(path).suffix.lower() in (META, DATA, ARCHIVE)


def without_twins(paths: list[str]) -> list[str]:
    """Leave out the samples of a recording whose description is named too, as by a shell's `*`."""
    described = {path.removesuffix(META) + DATA for path in paths if path.endswith(META)}
    return [path for path in paths if path not in described]


def open_dataset(path: Path, stack: ExitStack) -> Source:
    """Open a recording by the name of either of its files, or of its archive."""
    if path.suffix.lower() == ARCHIVE:
        meta, read, size = _open_archive(path, stack)
    else:
        description = path if path.suffix.lower() == META else path.with_suffix(META)
        meta = _parse(text_files.read_bytes(description), path)
        data = path.parent / Path(meta.whole.dataset or path.with_suffix(DATA)).name
        read, size = stack.enter_context(open_input(data)).read, data.stat().st_size
    if meta.captures:
        read(meta.captures[0].header_bytes)
    return Source(read, size, _format(meta.whole, path), meta.whole.rate, _notes(meta, path))


def _open_archive(path: Path, stack: ExitStack) -> tuple[_Meta, Read, int]:
    file = stack.enter_context(open_input(path))
    try:
        archive = stack.enter_context(tarfile.open(fileobj=file, mode="r:"))  # noqa: SIM115
        members = [member for member in archive if member.isfile()]
        found = [[each for each in members if each.name.endswith(end)] for end in (META, DATA)]
        if [len(each) for each in found] != [1, 1]:
            raise InputError(f"{path} does not hold exactly one SigMF recording: unpack it")
        description, data = (archive.extractfile(each[0]) for each in found)
        assert description and data  # they are regular files
        return _parse(description.read(text_files.MAX_BYTES), path), data.read, found[1][0].size
    except tarfile.TarError as error:
        raise InputError(f"{path} is not a whole SigMF archive: {error}") from None


def _parse(data: bytes, path: Path) -> _Meta:
    try:
        return _Meta.model_validate_json(text_files.decode_text(data))
    except ValidationError as error:
        first = error.errors()[0]
        where = f"{first['loc'][-1]}: " if first["loc"] else ""
        raise InputError(f"{path} is not valid SigMF: {where}{first['msg']}") from None


def _format(whole: _Global, path: Path) -> Format:
    match = _COMPLEX.fullmatch(whole.datatype)
    if match is None:
        raise InputError(f"{path} has the datatype {whole.datatype!r}, which is not IQ")
    if whole.channels != 1:
        raise InputError(f"{path} has {whole.channels} channels of IQ; seacall reads one")
    return Format(match[1][0], int(match[1][1:]) // 8, ">" if match[2] == "_be" else "<")


def _notes(meta: _Meta, path: Path) -> Notes:
    centres_hz = {each.centre_hz for each in meta.captures if each.centre_hz is not None}
    if len(centres_hz) > 1 or any(each.header_bytes for each in meta.captures[1:]):
        raise InputError(f"{path} changes its frequency or has headers part-way: split it there")
    starts = [
        each.start.replace(tzinfo=each.start.tzinfo or UTC).timestamp()
        - max(0, each.first_sample - meta.whole.first_sample) / meta.whole.rate
        for each in meta.captures
        if each.start
    ]
    # After a gap in the recording, a time that was counted from its start would be wrong.
    is_timed = starts and 0 <= min(starts) <= max(starts) <= min(starts) + _MOST_SLIP_S < 2**37
    start = datetime.fromtimestamp(starts[0], UTC) if is_timed else None
    return Notes(start, next(iter(centres_hz), None))
