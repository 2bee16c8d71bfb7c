"""An SDR's rate and tuning, and a recording's start, as people type them.

A mistake raises ValueError.
"""

import re
from datetime import UTC, datetime

from seacall.radio import plan

_MOST_PPM = 1000
_FREQUENCY = re.compile(r"(\d{1,12}(?:\.\d*)?) *(|hz|k|khz|m|mhz)")
_UNITS = {"": 1000, "h": 1, "k": 1000, "m": 1_000_000}


def rate(text: str) -> int:
    try:
        return round(float(text.lower().replace("k", "e3").replace("m", "e6")))
    except (ValueError, OverflowError):
        raise ValueError(f"{text!r} is not a rate, like 24000, 24k or 2.4M") from None


def frequency_hz(text: str) -> int:
    match = _FREQUENCY.fullmatch(text.strip().lower())
    if match is None:
        raise ValueError(f"{text!r} is not a frequency: write kHz, like 8414.5, or 156.525M")
    return round(float(match[1]) * _UNITS[match[2][:1]])


def channel_hz(text: str) -> int:
    """Read a frequency, or the number of a VHF channel."""
    if re.fullmatch("[0-9]{1,2}", text) and (tuning := plan.vhf_channel(int(text))):
        return tuning.tx_hz
    if hz := frequency_hz(text):
        return hz
    raise ValueError("a channel cannot be at 0 kHz")


def ppm(text: str) -> float:
    try:
        if abs(value := float(text)) <= _MOST_PPM:
            return value
    except ValueError:
        pass
    raise ValueError(f"{text!r} is not a number from -{_MOST_PPM} to {_MOST_PPM}")


def gain_db(text: str) -> float:
    if not re.fullmatch(r"-?\d{1,2}(\.\d+)?", text):
        raise ValueError(f"{text!r} is not a gain in dB, like 29.7")
    return float(text)


def start(text: str) -> datetime:
    """Read a date and a time, which is UTC unless it gives its zone."""
    try:
        time = datetime.fromisoformat(text.upper().removesuffix("UTC").strip())
        return time.replace(tzinfo=time.tzinfo or UTC).astimezone(UTC)
    except (ValueError, OverflowError):
        raise ValueError(f"{text!r} is not a date and time, like 2026-06-21T12:35:00") from None
