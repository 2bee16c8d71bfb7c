"""Pieces of text that several screens, and the console, have in common."""

from seacall.board import SCREEN_COLUMNS
from seacall.dsc.position import Position, range_and_bearing
from seacall.dsc.words import NATURES, khz_text, utc_text
from seacall.nav.calendar import civil
from seacall.nav.navigator import Fix
from seacall.radio.driver import ASKING, BUSY, DONE
from seacall.radio.owner import RadioOwner
from seacall.radio.tuning import DSC, Tuning
from seacall.station.station import Station

OLD_FIX_S = 4 * 3600
_CURRENT_FIX_S = 600


def nature_line(nature: int | None) -> str:
    return named(NATURES, nature) if nature in NATURES else "NATURE " + named(NATURES, nature)


def position_line(position: Position | None) -> str:
    return (position or Position()).text(places=2, minute="").upper()


def is_current(station: Station, fix: Fix | None) -> bool:
    if fix is None or not fix.age_is_known:
        return False
    return station.clock.seconds - fix.at_s < _CURRENT_FIX_S


def fix_line(station: Station, fix: Fix | None) -> str:
    """Return our own position, marked if it is not current."""
    if fix is None or is_current(station, fix):
        return position_line(fix.position if fix else None)
    age_s, time = station.clock.seconds - fix.at_s, utc_text(fix.utc)
    mark = "@" + time if time and age_s < OLD_FIX_S else "OLD!"
    if age_s < OLD_FIX_S and not fix.age_is_known:
        mark = "OLD?"
    return sides(fix.position.text(places=0, minute=""), mark)


def fix_time_line(utc: str | None) -> str:
    time = utc_text(utc)
    return f"AT {time} UTC" if time else "TIME UNKNOWN"


def minutes_and_seconds(seconds: int) -> str:
    return f"{seconds // 60}:{seconds % 60:02d}"


def minute_of_day(utc_s: int | None) -> int | None:
    return None if utc_s is None else utc_s // 60


def time_of_day(utc_s: int | None) -> str:
    return "--:--" if utc_s is None else f"{utc_s // 3600:02d}:{utc_s // 60 % 60:02d}"


def dial_lines(tuning: Tuning) -> list[str]:
    """Tell the operator what to set on the radio's own dial."""
    if tuning.channel is not None:
        return [f"TUNE RADIO TO {tuning}"]
    rx, tx = (khz_text(hz - tuning.usb_offset_hz()) for hz in (tuning.rx_hz, tuning.tx_hz))
    return [f"TUNE {rx} kHz USB"] if rx == tx else [f"TUNE RX {rx} USB", f"  AND TX {tx}"]


def sent(radio: RadioOwner) -> str:
    """Return the word for a keying that met no problem."""
    return "SENT BLIND" if radio.is_blind else "SENT"


def tuning_lines(radio: RadioOwner) -> list[str]:
    """Return what the operator must do, if the radio has not tuned itself."""
    if radio.status in (DONE, BUSY):
        return []
    return dial_lines(radio.tuning) + (["THEN PRESS OK"] if radio.status == ASKING else [])


def voice_lines(station: Station, to_speak: bool = True) -> list[str]:
    """Tell the operator whether, and where, to speak."""
    radio = station.radio
    if station.is_drill:  # the real radio is still on the DSC frequency
        return ["SAY IT, MIC NOT KEYED"]
    if radio.tuning.service == DSC:
        return ["WAIT: STILL ON DSC"]
    ready = "SPEAK ON" if to_speak else "LISTEN ON"
    if radio.status == BUSY or radio.is_keying:
        ready = "WAIT FOR"
    line = f"{ready} {radio.tuning}"
    speak = [line] if len(line) <= SCREEN_COLUMNS else [ready, str(radio.tuning)]
    return tuning_lines(radio) or speak


def ship_lines(station: Station) -> list[str]:
    """Return how the ship names herself by voice."""
    settings = station.settings
    return [
        (settings.name or "(SHIP'S NAME)") + " x3",
        (settings.call_sign or "MMSI") + " " + settings.mmsi,
    ]


def in_turn(station: Station, lines: list[str]) -> str:
    """Return each of `lines` for two seconds, where the screen has only one row for them."""
    return lines[station.clock.seconds // 2 % len(lines)]


def span(seconds: int) -> str:
    """Return a length of time in at most six characters."""
    if seconds < 6000:
        return f"{seconds // 60} MIN"
    return f"{seconds // 3600} H" if seconds < 172_800 else f"{seconds // 86_400} D"


def date(day: int | None) -> str:
    return "????-??-??" if day is None else "{:04d}-{:02d}-{:02d}".format(*civil(day))


def way_to(station: Station, position: Position | None) -> str:
    """Return the distance and the true bearing from us, or nothing if either end is unknown."""
    way = range_and_bearing(station.navigator.position(), position)
    if way is None:
        return ""
    miles, course = way
    return f"{miles:.1f}NM {course:03d}°" if miles < 99.9 else f"{miles:.0f}NM {course:03d}°"


def bare(tuning: Tuning) -> str:
    """Return a simplex frequency with no unit, or a channel."""
    return khz_text(tuning.tx_hz) if tuning.channel is None else str(tuning)


def sides(left: str, right: str) -> str:
    return left + " " * max(1, SCREEN_COLUMNS - len(left) - len(right)) + right


def wrap(text: str) -> list[str]:
    if len(text) <= SCREEN_COLUMNS:
        return [text]
    lines = [""]
    for part in text.split():
        if lines[-1] and len(lines[-1]) + 1 + len(part) > SCREEN_COLUMNS:
            lines.append("")
        lines[-1] = (lines[-1] + " " + part).strip()
        while len(lines[-1]) > SCREEN_COLUMNS:  # one word that is longer than a row
            lines[-1:] = [lines[-1][:SCREEN_COLUMNS], lines[-1][SCREEN_COLUMNS:]]
    return lines


def last_rows(text: str, count: int) -> list[str]:
    """Return the end of some telex text, as a teleprinter this narrow would have it."""
    rows = []
    for line in text.replace("\r", "").replace("\x07", "").split("\n")[-count - 1 :]:
        rows += [row for row in wrap(line) if row]
    return rows[-count:]


def named(table: dict[int, str], symbol: int | None) -> str:
    """Return a symbol's meaning. The screen shows words, never numbers; the log has those."""
    return table.get(symbol or 0, "unreadable" if symbol is None else "not assigned").upper()
