"""Received calls as $CDDSC and $CDDSE sentences, for a chart plotter."""

from seacall.dsc import kinds
from seacall.dsc import symbols as sym
from seacall.dsc.call import Call
from seacall.dsc.position import Position
from seacall.dsc.words import utc_text
from seacall.nav.nmea0183.sentence import framed

_ENDS: dict[int | None, str] = {sym.ACK_RQ: "R", sym.ACK_BQ: "B"}
_UNKNOWN_TIME = "8888"
_LONGEST_NUMBER = 18  # digits (M.1082); many more would not fit into a sentence's 82 bytes


def is_wanted(call: Call, setting: str) -> bool:
    """Plotters show only alerts rightly: see docs/installer/gps-and-plotter.md."""
    if setting == "alerts":
        return call.kind == "distress"
    return setting == "all" or (setting == "distress" and kinds.is_distress(call.kind))


def sentences(call: Call) -> list[str]:
    """Return the sentences for a call, without their line endings."""
    address = call.area.digits if call.area else _mmsi(call.sender)
    if "?" in address or call.kind == "unknown":
        return []
    position = call.position
    if position and position.lat_lon() is None:
        position = Position()  # what is doubtful or impossible is passed on as unknown
    decimals = position.decimals if position else ""
    specifier, orders, about = _purpose(call)
    fields = ["CDDSC", specifier, address] + orders + _place_and_time(call, position) + about
    lines = [fields + [_ENDS.get(call.eos, "S"), "E" if decimals else ""]]
    if decimals:
        lines.append(["CDDSE", "1", "1", "A", address, "00", decimals])
    return [_sentence(line) for line in lines]


def _purpose(call: Call) -> tuple[str, list[str], list[str]]:
    """Return field 1, fields 3 to 5, and fields 8 and 9."""
    nature, casualty = _code(call.nature, sym.UNDESIGNATED), _mmsi(call.casualty)
    # Radios write a cancellation as the alert, with its MMSI again. In the form that it has on
    # the air, a plotter would take its telecommand for a man overboard.
    if call.kind in ("distress", "distress-cancel"):
        # The standard leaves the category empty, but plotters and common radios want 12.
        orders = [_code(sym.DISTRESS), nature, _code(call.mode)]
        return _code(sym.FORMAT_DISTRESS), orders, [casualty, ""]
    orders = [_code(call.category), _code(call.telecommand)]
    if kinds.is_distress(call.kind):
        return _code(call.format), orders + [_code(call.mode)], [casualty, nature]
    return _code(call.format), orders + [_code(call.telecommand2)], ["", ""]


def _place_and_time(call: Call, position: Position | None) -> list[str]:
    """Return fields 6 and 7, which may instead hold frequencies and a telephone number."""
    number = call.number if call.number and len(call.number) <= _LONGEST_NUMBER else ""
    if position:
        utc = call.utc if call.utc and utc_text(call.utc) else _UNKNOWN_TIME
        return [position.digits, number if call.number else utc]
    if call.rx is None:  # the second element alone would pass for the first
        return ["", number]
    return [call.rx.digits + (call.tx.digits if call.tx else ""), number]


def _mmsi(identity: str | None) -> str:
    return identity[:9] + "0" if identity else ""


def _code(symbol: int | None, unknown: int = sym.NO_INFORMATION) -> str:
    """Return a command's last two digits. A number in its place, as 12, must not pass for 112."""
    return f"{(unknown if symbol is None or symbol < 100 else symbol) - 100:02d}"


def _sentence(fields: list[str]) -> str:
    return framed(",".join("" if "?" in field else field for field in fields))
