"""Reads each --sdr of `seacall run`, and works out where that SDR must be tuned."""

import math
import os
import stat
from collections.abc import Sequence
from typing import NamedTuple

from seacall_host.errors import InputError
from seacall_host.formats import sdr
from seacall_host.iq import channels
from seacall_host.iq.channeliser import USABLE, groups
from seacall_host.iq.live import RTL_TCP, LiveSource, Pipe, RtlTcp
from seacall_host.iq.recording import HIGHEST_RATE, LOWEST_RATE
from seacall_host.iq.samples import RAW_FORMATS

MOST_TUNINGS = 6  # more cannot be visited within a dot pattern

_RATES = {"hf": 2_400_000, "vhf": 240_000}
_LOWEST_SERVER_RATE = 48_000
_SERVER_KEYS = ("khz", "rate", "ppm", "gain", "direct")
_PIPE_KEYS = ("khz", "rate", "ppm", "format", "centre")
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
            raise InputError(f"two --sdr watch {hz / 1000:.10g} kHz: give each its own khz=")
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"{name} is given twice: repeat khz= in one --sdr")
    return plans


def read(text: str, band: str) -> Plan:
    """Read SOURCE,KEY=VALUE,... for a ship of that band."""
    place, *options = text.split(",")
    try:
        is_server = place.startswith(RTL_TCP)
        if not (is_server or pipe_of(text)):
            raise ValueError(f"give {RTL_TCP}HOST:PORT, or a named pipe")
        khz, keys = _options(options, _SERVER_KEYS if is_server else _PIPE_KEYS)
        source, spans = (_server if is_server else _pipe)(place, band, khz, keys)
        return Plan(text, band, source, spans, _number("ppm", keys.get("ppm", "0"), -200, 200))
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


def _options(options: list[str], known: Sequence[str]) -> tuple[list[float], dict[str, str]]:
    khz = []
    keys: dict[str, str] = {}
    for option in options:
        key, _, value = option.partition("=")
        if key not in known:
            raise ValueError(f"{option!r} is not one of {', '.join(each + '=' for each in known)}")
        if key == "khz":
            khz.append(_number(key, value, 0, 300_000))
        elif keys.setdefault(key, value) != value:
            raise ValueError(f"{key}= is given twice")
    return khz, keys


def _server(
    address: str, band: str, khz: list[float], keys: dict[str, str]
) -> tuple[LiveSource, list[Span]]:
    given = keys.get("rate", str(_RATES[band]))
    rate = round(_number("rate", given, _LOWEST_SERVER_RATE, HIGHEST_RATE))
    gain_db = _number("gain", keys["gain"], -10, 100) if "gain" in keys else None
    if keys.get("direct", "no") not in ("yes", "no"):
        raise ValueError("direct must be yes or no")
    spans = spans_for(sdr.frequencies(band, khz), rate)
    return RtlTcp(address, rate, spans[0].centre_hz, gain_db, keys.get("direct") == "yes"), spans


def _pipe(
    path: str, band: str, khz: list[float], keys: dict[str, str]
) -> tuple[LiveSource, list[Span]]:
    if not ("rate" in keys and "format" in keys and (len(khz) == 1 or "centre" in keys)):
        raise ValueError(
            "a pipe needs its frequency, rate and format, such as"
            f" ,khz={sdr.frequencies(band)[0] / 1000:.10g},rate=48000,format=cs16;"
            " and centre= for several frequencies"
        )
    if keys["format"] not in RAW_FORMATS:
        raise ValueError(f"format must be one of {', '.join(RAW_FORMATS)}")
    # One that is missing is waited for, as its writer may make it. A shell's has no lasting name.
    is_unnamed = path == "-" or "/fd/pipe:" in os.path.realpath(path)
    if is_unnamed or (os.path.exists(path) and not stat.S_ISFIFO(os.stat(path).st_mode)):
        raise ValueError("it is not a named pipe; make one with mkfifo")
    rate = round(_number("rate", keys["rate"], LOWEST_RATE, HIGHEST_RATE))
    centre_khz = _number("centre", keys["centre"], 0, 300_000) if "centre" in keys else khz[0]
    centre_hz, wanted = round(1000 * centre_khz), sdr.frequencies(band, khz)
    watched = tuple(hz for hz in wanted if _is_within(hz, centre_hz, rate))
    if not watched or (khz and watched != wanted):
        raise ValueError(
            f"the IQ spans {rate / 1000:.10g} kHz about {centre_khz:.10g} kHz,"
            f" which {'leaves out a khz=' if khz else 'has no distress frequency'}"
        )
    return Pipe(path, rate, RAW_FORMATS[keys["format"]]), [Span(centre_hz, watched)]


def _is_within(hz: int, centre_hz: int, rate: int) -> bool:
    try:
        return bool(channels.in_span(centre_hz, rate, [hz]))
    except InputError:
        return False


def _number(key: str, text: str, low: float, high: float) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not low <= value <= high:
        raise ValueError(f"{key} must be a number from {low} to {high}, not {text!r}")
    return value
