"""What SDR recorders note in a file's name and its WAV header: the start time and the tuning."""

import re
import struct
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

# As in SDRSharp_20260621_123500Z_8414500Hz_IQ.wav and a KiwiSDR's 20260621T123500Z_8414500_iq.wav.
# A time with no Z may be local, so it is not used.
_NAMED_TIME = re.compile(r"(?<!\d)(\d{8}[T_]\d{6}|\d{4}-\d\d-\d\dT\d\d_\d\d_\d\d)Z")
_NAMED_FREQUENCIES = (  # each with its unit in Hz
    (re.compile(r"^\d{8}T\d{6}Z_(\d+)_"), 1),
    # A KiwiSDR's web page: host_2026-06-21T12_35_00Z_8414.50_iq.wav
    (re.compile(r"T\d\d_\d\d_\d\dZ_(\d+\.\d+)_"), 1000),
    # Gqrx, with the rate after it: gqrx_20260621_123500_8414500_96000_fc.raw
    (re.compile(r"_\d{8}_\d{6}_(\d+)_\d+_fc\.raw$"), 1),
    *(
        (re.compile(rf"(?<![^_ -])(\d+(?:\.\d+)?){prefix}Hz"), unit)
        for prefix, unit in (("", 1), ("k", 1000), ("M", 1_000_000))
    ),
)

# The `auxi` chunk of SpectraVue, SDRuno and HDSDR: the start and the end as Windows's SYSTEMTIME,
# and then the centre in Hz. SDR Console writes XML there.
_AUXI = struct.Struct("<8H16xI")
_XML_NUMBER = rb'\b%b="(\d{1,11})"'


class Notes(NamedTuple):
    start: datetime | None = None
    centre_hz: float | None = None


def notes(path: str | Path, auxi: bytes = b"") -> Notes:
    """The header comes before the name, in which the frequency may be rounded."""
    named, written = _in_name(Path(path).name), _in_header(auxi)
    # A header's time has no zone, and some recorders give it as local time.
    return Notes(named.start or written.start, written.centre_hz or named.centre_hz)


def _in_name(name: str) -> Notes:
    start = None
    if match := _NAMED_TIME.search(name):
        with suppress(ValueError):
            digits = re.sub(r"\D", "", match[1])
            start = datetime.strptime(digits, "%Y%m%d%H%M%S").replace(tzinfo=UTC)
    named = [
        (match.start(), float(match[1]) * unit)
        for pattern, unit in _NAMED_FREQUENCIES
        if (match := pattern.search(name))
    ]
    return Notes(start, min(named)[1] if named else None)


def _in_header(auxi: bytes) -> Notes:
    text = auxi.replace(b"\0", b"")  # the XML is UTF-16
    if b"<?xml" in text[:10]:
        seconds, hz = (
            re.search(_XML_NUMBER % name, text) for name in (b"UTCSeconds", b"RadioCenterFreq")
        )
        start = datetime.fromtimestamp(int(seconds[1]), UTC) if seconds else None
        return Notes(start, int(hz[1]) if hz else None)
    if len(auxi) < _AUXI.size:
        return Notes()
    year, month, _, day, hour, minute, second, milliseconds, centre_hz = _AUXI.unpack_from(auxi)
    try:
        start = datetime(year, month, day, hour, minute, second, 1000 * milliseconds, UTC)
    except ValueError:
        start = None
    return Notes(start, centre_hz or None)
