"""Reads each --sdr of `seacall run`, and works out where that SDR must be tuned."""

import os
import stat
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from seacall_host.errors import InputError
from seacall_host.formats import sdr, tuning_text
from seacall_host.iq import channels
from seacall_host.iq.channeliser import USABLE, groups
from seacall_host.iq.live import RTL_TCP, LiveSource, Pipe, RtlTcp
from seacall_host.iq.recording import HIGHEST_RATE, LOWEST_RATE
from seacall_host.iq.samples import RAW_FORMATS

MOST_TUNINGS = 6  # more cannot be visited within a dot pattern

_RATES = {"hf": 2_400_000, "vhf": 240_000}
_LOWEST_SERVER_RATE = 48_000
# These are the flags of `seacall decode` and `seacall monitor`, without their dashes.
_READERS: dict[str, Callable[[str], object]] = {
    "channel=": tuning_text.channel_hz,
    "frequency=": tuning_text.frequency_hz,
    "raw=": tuning_text.rate,
    "format=": str.lower,
    "ppm=": tuning_text.ppm,
    "iq": str,
    "gain=": tuning_text.gain_db,
    "direct-sampling": str,
}
_SERVER_ONLY = ("gain=", "direct-sampling")
# Where a lone frequency is put, as a share of the rate. Each tuning has a place of its own, so a
# signal shows which tuning its samples are of. None is at the centre, or at another's mirror image.
_PLACES = (0.18, -0.12, 0.30, -0.24, 0.42, -0.36)
_OFF_CENTRE_HZ = 10_000  # so that neither of a pair lies on the other's mirror image


class Span(NamedTuple):
    """One tuning of the SDR, and the frequencies that are watched in it."""

    centre_hz: int
    watched_hz: tuple[int, ...]


class Plan(NamedTuple):
    text: str  # as it was given
    band: str
    source: LiveSource  # not yet opened
    spans: list[Span]  # with more than one, the SDR hops
    ppm: float

    @property
    def watched_hz(self) -> list[int]:
        return [hz for span in self.spans for hz in span.watched_hz]


def pipe_of(text: str) -> str | None:
    """Return the path in an --sdr, unless it names a server."""
    return None if "://" in text else text.partition(",")[0]


def read_all(texts: Sequence[str], band: str) -> list[Plan]:
    plans = [read(text, band) for text in texts]
    watched = [hz for plan in plans for hz in plan.watched_hz]
    names = [plan.source.name for plan in plans]
    for hz in watched:
        if watched.count(hz) > 1:
            raise InputError(f"two --sdr watch {hz / 1000:.10g} kHz: give each its own channel=")
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"{name} is given twice: repeat channel= in one --sdr")
    return plans


def read(text: str, band: str) -> Plan:
    """Read SOURCE,KEY=VALUE,... for a ship of that band."""
    place, *options = text.split(",")
    try:
        is_server = place.startswith(RTL_TCP)
        if not (is_server or pipe_of(text)):
            raise ValueError(f"give {RTL_TCP}HOST:PORT, or a named pipe")
        known = [key for key in _READERS if is_server or key not in _SERVER_ONLY]
        named_hz, keys = _options(options, known)
        source, spans = (_server if is_server else _pipe)(place, band, named_hz, keys)
        return Plan(text, band, source, spans, keys.get("ppm=", 0))
    except (ValueError, InputError) as error:
        raise InputError(f"--sdr {place}: {error}") from None


def spans_for(watched_hz: Sequence[int], rate: int) -> list[Span]:
    parts = groups(watched_hz, float, USABLE * rate - 2 * _OFF_CENTRE_HZ)
    if len(parts) > MOST_TUNINGS:
        raise ValueError(f"that needs {len(parts)} tunings, and {MOST_TUNINGS} is the most")
    return [
        Span(
            (part[0] + part[-1]) // 2 + _OFF_CENTRE_HZ
            if len(part) > 1
            else part[0] - round(place * min(rate, _RATES["hf"])),
            tuple(part),
        )
        for part, place in zip(parts, _PLACES, strict=False)
    ]


def _options(options: list[str], known: Sequence[str]) -> tuple[list[int], dict[str, Any]]:
    """Return each channel, and the other options by their keys in `_READERS`."""
    named_hz = []
    keys: dict[str, Any] = {}
    for option in options:
        name, sign, text = option.partition("=")
        if (key := name + sign) not in known:
            raise ValueError(f"{option!r} is not one of {', '.join(known)}")
        value: Any = _READERS[key](text)
        if key == "channel=":
            named_hz.append(value)
        elif keys.setdefault(key, value) != value:
            raise ValueError(f"{key} is given twice")
    return named_hz, keys


def _server(
    address: str, band: str, named_hz: list[int], keys: dict[str, Any]
) -> tuple[LiveSource, list[Span]]:
    if keys.get("format=", "cu8") != "cu8":
        raise ValueError(f"rtl_tcp sends cu8, not {keys['format=']}")
    rate = _checked_rate(keys.get("raw=", _RATES[band]), _LOWEST_SERVER_RATE)
    if "frequency=" in keys:
        spans = [_span_about(keys["frequency="], rate, band, named_hz)]
    else:
        spans = spans_for(_wanted(band, named_hz), rate)
    centre_hz = spans[0].centre_hz
    return RtlTcp(address, rate, centre_hz, keys.get("gain="), "direct-sampling" in keys), spans


def _pipe(
    path: str, band: str, named_hz: list[int], keys: dict[str, Any]
) -> tuple[LiveSource, list[Span]]:
    if not keys.keys() >= {"frequency=", "raw=", "format="}:
        raise ValueError(
            "a pipe needs its frequency, rate and format, such as"
            f" ,frequency={sdr.frequencies(band)[0] / 1000:.10g},raw=48k,format=cs16"
        )
    if keys["format="] not in RAW_FORMATS:
        raise ValueError(f"format= must be one of {', '.join(RAW_FORMATS)}")
    # One that is missing is waited for, as its writer may make it. A shell's has no lasting name.
    is_unnamed = path == "-" or "/fd/pipe:" in os.path.realpath(path)
    if is_unnamed or (os.path.exists(path) and not stat.S_ISFIFO(os.stat(path).st_mode)):
        raise ValueError("it is not a named pipe; make one with mkfifo")
    rate = _checked_rate(keys["raw="], LOWEST_RATE)
    span = _span_about(keys["frequency="], rate, band, named_hz)
    return Pipe(path, rate, RAW_FORMATS[keys["format="]]), [span]


def _checked_rate(rate: int, lowest: int) -> int:
    if not lowest <= rate <= HIGHEST_RATE:
        raise ValueError(f"raw= must be from {lowest} to {HIGHEST_RATE}, not {rate}")
    return rate


def _wanted(band: str, named_hz: list[int]) -> tuple[int, ...]:
    return sdr.frequencies(band, [hz / 1000 for hz in named_hz])


def _span_about(centre_hz: int, rate: int, band: str, named_hz: list[int]) -> Span:
    wanted = _wanted(band, named_hz)
    watched = tuple(hz for hz in wanted if _is_within(hz, centre_hz, rate))
    if not watched or (named_hz and watched != wanted):
        raise ValueError(
            f"the IQ spans {rate / 1000:.10g} kHz about {centre_hz / 1000:.10g} kHz,"
            f" which {'leaves out a channel=' if named_hz else 'has no distress frequency'}"
        )
    return Span(centre_hz, watched)


def _is_within(hz: int, centre_hz: int, rate: int) -> bool:
    try:
        return bool(channels.in_span(centre_hz, rate, [hz]))
    except InputError:
        return False
