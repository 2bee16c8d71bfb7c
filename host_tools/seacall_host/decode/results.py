"""A decoded call or telex text, as JSON fields, as a line of the log and as a row of a table."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

from seacall.core.clock import SAMPLE_RATE
from seacall.dsc import layouts
from seacall.dsc.reception import BAD, REPAIRED
from seacall.dsp.bands import CENTRE_HZ
from seacall.nbdp.fec.navtex import SUBJECTS
from seacall_host.decode.decoder import ATIS, Decoded
from seacall_host.decode.merger import DecodedCall
from seacall_host.decode.telex import ARQ, DecodedText
from seacall_host.formats import countries, report, spreadsheet

COLUMNS = (
    *("file", "t", "heard", "khz", "offset_hz", "audio_channel", "snr_db", "mode", "band"),
    *("check", "kind", "category", "from", "from_country", "to", "casualty", "nature"),
    *("lat", "lon", "utc", "id", "text", "symbols"),
)

_MARKS = {REPAIRED: "[repaired] ", BAD: "[bad: check failed] "}
_MISTUNED_HZ = 20  # telex measures its centre, which is never quite the standard one


def is_shown_by_default(decoded: Decoded) -> bool:
    return isinstance(decoded, DecodedText) or decoded.reception.rings()


def time_of(decoded: Decoded, recording_start: datetime | None) -> datetime | None:
    try:
        return recording_start and recording_start + timedelta(seconds=decoded.start / SAMPLE_RATE)
    except OverflowError:  # a damaged header may give the last day of the year 9999
        return None


def fields(decoded: Decoded, utc: datetime | None = None) -> dict[str, Any]:
    if isinstance(decoded, DecodedCall):
        own = report.fields(decoded.reception, decoded.tones.band.name)
        own |= {"from_country": _country(own), "snr_db": decoded.snr_db}
    else:
        own = {"mode": decoded.fields["mode"], "band": "hf"} | decoded.fields
    tones = decoded.tones if isinstance(decoded, DecodedCall) else decoded
    origin = decoded.origin
    where = {"khz": origin.assigned_hz and origin.assigned_hz / 1000}
    where |= {"offset_hz": origin.offset_hz, "audio_channel": origin.audio_channel}
    return (
        {"t": round(decoded.start / SAMPLE_RATE, 2)}
        | ({"heard": f"{utc:%Y-%m-%dT%H:%M:%SZ}"} if utc else {})
        | own
        | {"centre_hz": tones.centre_hz, "inverted": tones.inverted}
        | {name: value for name, value in where.items() if value is not None}
    )


def row(decoded: Decoded, utc: datetime | None, file: str | None) -> list[object]:
    """Return the cells for COLUMNS."""
    return cells(fields(decoded, utc) | {"file": file and file.lstrip()}, summary(decoded), COLUMNS)


def cells(values: dict[str, Any], sentence: str, columns: Sequence[str]) -> list[object]:
    """Return a spreadsheet's row from JSON fields, and from a call's `summary`."""
    values = values | {name: spreadsheet.identity(values.get(name)) for name in _identities(values)}
    if "symbols" in values:
        values["text"] = sentence.replace("°", "d")  # spreadsheets misread all but ASCII
        symbols = ("?" if each is None else str(each) for each in values["symbols"])
        values["symbols"] = " ".join(symbols)
    else:
        values["text"] = " ".join(values["text"].split())
    return [spreadsheet.harmless(values.get(name)) for name in columns]


def summary(decoded: Decoded) -> str:
    """Return a call in words, or the heading of a text."""
    return _sentence(decoded) if isinstance(decoded, DecodedCall) else _heading(decoded.fields)


def _identities(values: dict[str, Any]) -> list[str]:
    """Return the fields that hold an MMSI. A telex station may have letters or a short number."""
    names = ["from", "to", "casualty"]
    if "symbols" in values:
        return names
    return [name for name in names if len(values.get(name) or "") == 9]


def _country(call: dict[str, Any]) -> str | None:
    sender = call["from"]
    # An ATIS identity is a 9, the MID and the call sign.
    return countries.of_mmsi(sender[1:] if sender and call["mode"] == ATIS else sender)


def _sentence(heard: DecodedCall) -> str:
    return report.sentence(layouts.decode(heard.reception.symbols, heard.reception.expansion))


def log_text(decoded: Decoded, utc: datetime | None) -> str:
    time = f"{utc:%Y-%m-%d %H:%M:%S} UTC" if utc else _elapsed(decoded.start)
    note = _note(decoded)
    if decoded.origin.assigned_hz:
        time += f"  {decoded.origin.assigned_hz / 1000:8} kHz"
    if isinstance(decoded, DecodedText):
        turns = decoded.fields.get("turns", [decoded.fields["text"]])
        lines = [line for turn in turns for line in turn.strip("\n").splitlines()]
        return "\n    ".join([f"{time}  HF   {_heading(decoded.fields)}{note}", *lines])
    reception, tones = decoded.reception, decoded.tones
    text = _sentence(decoded)
    return f"{time}  {tones.band.name.upper():3}  {_MARKS.get(reception.check, '')}{text}{note}"


def _heading(fields: dict[str, Any]) -> str:
    to = f" to {fields['to']}" if fields.get("to") else ""
    cut = "" if fields["complete"] else ", cut short"
    if fields["mode"] == ARQ:
        return "ARQ telex" + (f" from {fields['from']}" if fields["from"] else "") + to + cut
    lost = f", {fields['errors']} lost" if fields["errors"] else ""
    if fields["id"] is None:
        return f"FEC telex{to}, no header{lost}"
    return f"NAVTEX {fields['id']}, {SUBJECTS.get(fields['id'][1], 'other subject')}{lost}{cut}"


def _note(decoded: Decoded) -> str:
    origin = decoded.origin
    tones = decoded.tones if isinstance(decoded, DecodedCall) else decoded
    notes = []
    if origin.offset_hz is not None:
        notes += (
            [f"SNR {round(decoded.snr_db or 0)} dB"] if isinstance(decoded, DecodedCall) else []
        )
        notes += [f"{origin.offset_hz:+} Hz"]
    elif abs(tones.centre_hz - CENTRE_HZ) > (_MISTUNED_HZ if tones is decoded else 0):
        notes += [f"centre {tones.centre_hz} Hz"]
    notes += ["tones swapped"] if tones.inverted else []
    notes += [f"audio channel {origin.audio_channel}"] if (origin.audio_channel or 1) > 1 else []
    return f" [{', '.join(notes)}]" if notes else ""


def _elapsed(samples: int) -> str:
    minutes, tenths = divmod(round(10 * samples / SAMPLE_RATE), 600)
    return f"{minutes // 60}:{minutes % 60:02d}:{tenths / 10:04.1f}"
