"""Longer texts: how ready the station is, and what a log entry says."""

from seacall.dsc import kinds
from seacall.dsc import symbols as sym
from seacall.dsc.address import identity_text
from seacall.dsc.call import Call
from seacall.dsc.layouts import decode
from seacall.dsc.words import (
    CATEGORIES,
    NATURES,
    SECOND_TELECOMMANDS,
    duration_text,
    element_text,
    khz_text,
    word,
)
from seacall.nav.nmea0183 import gps
from seacall.radio import plan
from seacall.radio.driver import ASKING, FAILED
from seacall.radio.scan import why_no_scan
from seacall.station.health import Health
from seacall.station.station import Station
from seacall.ui import text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.store.records import Record

_VHF_HZ = 30_000_000

_GPS_ADVICE = {
    gps.NO_BYTES: "CHECK ITS POWER AND WIRES",
    gps.UNREADABLE: "WRONG SPEED? TRYING EACH; ELSE SWAP ITS WIRES",
    gps.BAD_CHECKSUMS: "CHECK THE CABLE FOR INTERFERENCE",
    gps.NO_CHECKSUMS: "SET-UP CAN ALLOW THAT",
    gps.NO_POSITION: "MAKE IT SEND RMC, GGA OR GLL",
    gps.NO_FIX: "IT SAYS VOID. CHECK ITS AERIAL",
}

_SHORT_CATEGORIES: dict[int | None, str] = {sym.URGENCY: "PAN", sym.SAFETY: "SAFE"}


def readiness(health: Health, tests: "Record") -> list[str]:
    """Return a paragraph on each thing that an alert, or hearing one, depends on."""
    station = health.station
    settings, radio = station.settings, station.radio
    diagnosis = station.gps.diagnosis()
    finding = f"{diagnosis.upper()}. {_GPS_ADVICE[diagnosis]}" if diagnosis else "FIX"
    lines = [
        "MMSI: " + (identity_text(settings.identity()) if settings.mmsi else "NONE"),
        f"GPS: {finding}" + ("" if diagnosis else f" AT {station.outputs.gps_baud} BD"),
        "RADIO: " + _radio_state(station),
        "AUDIO: " + health.level_text(),
    ]
    watched = [plan.CHANNEL_70.rx_hz] if settings.band == "vhf" else list(settings.watch_hz)
    if why_no_scan(settings):
        lines.append(why_no_scan(settings).upper())
    if radio.watch_receiver and radio.watch_receiver.rx_hz not in watched:
        watched.append(radio.watch_receiver.rx_hz)
    watched += [hz for hz in radio.sdr_hz if hz not in watched]
    for hz in watched:
        tuning, heard_s, test = (
            plan.dsc_simplex(hz),
            station.journal.heard_s.get(hz),
            tests.get(str(hz)),
        )
        unwatched = why_no_scan(settings) and tuning != radio.home and not radio.is_watched(tuning)
        heard = (
            "NONE YET" if heard_s is None else text.span(station.clock.seconds - heard_s) + " AGO"
        )
        tested = "NEVER" if test is None else "YES" if test[0] is None else text.date(test[0])
        lines += [
            f"{tuning}:",
            " NOT WATCHED" if unwatched else f" HEARD {heard}",
            f" TEST OK {tested}",
        ]
    return lines + station.faults.texts()


def _radio_state(station: Station) -> str:
    radio = station.radio
    if station.radio.suspended:
        return "LEFT TO YOU"
    if radio.status == FAILED:
        return f"{radio.fault() or 'NO ANSWER'}. CHECK POWER, CAT LEAD AND SPEED"
    if radio.status == ASKING:
        return "WAITS TO BE TUNED BY HAND"
    if radio.is_blind:
        return "CAT ECHOES. DIAL AND PTT CANNOT BE READ"
    return "CAT ANSWERS" if station.radio.has_cat else "TUNED BY HAND"


def log_row(entry: "Record", call: Call) -> str:
    """Return an entry's row in the log's menu: its time, who sent it, and its kind."""
    who = "WE SENT" if entry["what"] == "sent" else call.sender[:9]
    if entry["what"] == "sent" and entry["check"] != "ok":
        who = "WE TRIED"
    kind = kinds.abbreviation(call.kind) or _SHORT_CATEGORIES.get(call.category, "CALL")
    return f"{text.time_of_day(entry['utc_s'])} {who} {kind}"


def log_page(entry: "Record", call: Call) -> list[str]:
    lines = [f"{text.date(entry['day'])} {text.time_of_day(entry['utc_s'])} UTC"]
    if entry.get("clock") == "computer":
        lines.append("BY COMPUTER'S CLOCK")
    sent = "SENT" if entry["check"] == "ok" else "MAY NOT BE OUT"
    lines.append(sent if entry["what"] == "sent" else "FROM " + identity_text(call.sender))
    if call.to:
        lines.append("TO " + identity_text(call.to))
    if call.casualty:
        lines.append("ABOUT " + identity_text(call.casualty))
    is_distress = kinds.is_distress(call.kind)
    lines.append(
        text.nature_line(call.nature) if is_distress else text.named(CATEGORIES, call.category)
    )
    if call.position:
        lines += [text.position_line(call.position), text.fix_time_line(call.utc)]
    lines += [part.upper() for part in _working_parts(call) + _telephone_parts(call)]
    hz = entry["hz"]
    lines.append(f"ON CH {plan.vhf_number(hz):02d}" if hz > _VHF_HZ else f"ON {khz_text(hz)} kHz")
    return lines + ([] if entry["check"] == "ok" else [entry["check"].upper()])


def log_line(entry: "Record") -> str:
    start = f"{text.date(entry['day'])} {text.time_of_day(entry['utc_s'])} {entry['what']}"
    clock = " [computer's clock]" if entry.get("clock") == "computer" else ""
    if entry["what"] == "error":
        return f"{start} in {entry['text']}{clock}"
    call = decode(entry["symbols"], entry["expansion"])
    parts = [f"{start} {call.kind} from {identity_text(call.sender)}"]
    if call.to:
        parts[0] += " to " + identity_text(call.to)
    if call.casualty:
        parts[0] += " about " + identity_text(call.casualty)
    if kinds.is_distress(call.kind):
        parts.append(word(NATURES, call.nature))
    elif kinds.is_general(call.kind):
        parts.append(word(CATEGORIES, call.category))
    if call.position:
        parts.append(call.position.text(degree=" ") + " " + text.fix_time_line(call.utc).lower())
    parts += _working_parts(call) + _telephone_parts(call)
    hz = entry["hz"]
    parts.append(f"on channel {plan.vhf_number(hz)}" if hz > _VHF_HZ else f"on {khz_text(hz)} kHz")
    return ", ".join(parts) + f" ({entry['check']}){clock}"


def _working_parts(call: Call) -> list[str]:
    named = [element_text(each) for each in (call.rx, call.tx) if each is not None]
    if len(named) == 2 and named[0] == named[1]:
        named.pop()
    return ["working " + " and ".join(named)] if named else []


def _telephone_parts(call: Call) -> list[str]:
    parts = ["number " + call.number] if call.number else []
    if call.kind == "phone-unable":
        parts.append(word(SECOND_TELECOMMANDS, call.telecommand2))
    time = duration_text(call.duration)
    return parts + (["chargeable time " + time] if time else [])
