"""The distress message that follows an alert by telex."""

from seacall.dsc.position import Position
from seacall.dsc.symbols import UNDESIGNATED
from seacall.dsc.words import NATURES, utc_text, word
from seacall.nbdp.alphabet import can_send
from seacall.station.distress.alert import Alert
from seacall.store.settings import Settings


def mayday_lines(settings: Settings, alert: Alert) -> list[str]:
    fix = alert.latest_fix()
    place = (fix.position if fix else Position()).text(2, degree=" ", minute="")
    time = utc_text(fix.utc if fix else None)
    lines = [
        "MAYDAY",
        f"THIS IS {settings.name} {settings.call_sign} MMSI {settings.mmsi}",
        place + (f" AT {time} UTC" if time else ""),
        "WE NEED HELP" if alert.nature == UNDESIGNATED else word(NATURES, alert.nature),
    ]
    return [_sendable(line) for line in lines]


def _sendable(line: str) -> str:
    return " ".join("".join(char if can_send(char) else " " for char in line).split())
