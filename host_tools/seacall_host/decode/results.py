"""A decoded call or telex text, as JSON fields and as a line of the log."""

from datetime import datetime
from typing import Any

from seacall.core.clock import SAMPLE_RATE
from seacall.dsc import layouts
from seacall.dsc.reception import BAD, REPAIRED
from seacall.dsp.bands import CENTRE_HZ
from seacall.nbdp.fec.navtex import SUBJECTS
from seacall_host.decode.decoder import Decoded
from seacall_host.decode.merger import DecodedCall
from seacall_host.decode.telex import ARQ, DecodedText
from seacall_host.formats import report

_MARKS = {REPAIRED: "[repaired] ", BAD: "[bad: check failed] "}
_MISTUNED_HZ = 20  # telex measures its centre, which is never quite the standard one


def is_shown_by_default(decoded: Decoded) -> bool:
    return isinstance(decoded, DecodedText) or decoded.reception.rings()


def fields(decoded: Decoded, utc: datetime | None = None) -> dict[str, Any]:
    if isinstance(decoded, DecodedCall):
        own = report.fields(decoded.reception, decoded.tones.band.name)
    else:
        own = {"mode": decoded.fields["mode"], "band": "hf"} | decoded.fields
    tones = decoded.tones if isinstance(decoded, DecodedCall) else decoded
    return (
        {"t": round(decoded.start / SAMPLE_RATE, 2)}
        | ({"heard": f"{utc:%Y-%m-%dT%H:%M:%SZ}"} if utc else {})
        | own
        | {"centre_hz": tones.centre_hz, "inverted": tones.inverted}
    )


def log_text(decoded: Decoded, utc: datetime | None) -> str:
    time = f"{utc:%Y-%m-%d %H:%M:%S} UTC" if utc else _elapsed(decoded.start)
    if isinstance(decoded, DecodedText):
        note = _note(decoded.centre_hz, decoded.inverted, _MISTUNED_HZ)
        turns = decoded.fields.get("turns", [decoded.fields["text"]])
        lines = [line for turn in turns for line in turn.strip("\n").splitlines()]
        return "\n    ".join([f"{time}  HF   {_heading(decoded.fields)}{note}", *lines])
    reception, tones = decoded.reception, decoded.tones
    text = report.sentence(layouts.decode(reception.symbols, reception.expansion))
    note = _note(tones.centre_hz, tones.inverted, 0)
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


def _note(centre_hz: int, inverted: bool, tolerance_hz: int) -> str:
    notes = [f"centre {centre_hz} Hz"] if abs(centre_hz - CENTRE_HZ) > tolerance_hz else []
    notes += ["tones swapped"] if inverted else []
    return f" [{', '.join(notes)}]" if notes else ""


def _elapsed(samples: int) -> str:
    minutes, tenths = divmod(round(10 * samples / SAMPLE_RATE), 600)
    return f"{minutes // 60}:{minutes % 60:02d}:{tenths / 10:04.1f}"
