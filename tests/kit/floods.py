"""Calls from as many different ships as a test wants. It runs on MicroPython too."""

from seacall.dsc import symbols as sym
from seacall.dsc.call import Call
from seacall.dsc.layouts import encode
from seacall.dsc.position import Position
from tests.kit.rig import COAST, OWN

ORDINARY = ("individual", "all-ships", "test", "polling", "position-request")
DISTRESS = ("distress", "distress-relay", "distress-ack")
KINDS = ORDINARY + DISTRESS


def symbols(kind, **fields):
    return encode(Call(kind, **fields))


def ship(number):
    return f"200{500_000 + number}0"


def call(kind, number):
    """Return the symbols of a call that concerns us, from or about the ship `number`."""
    who = ship(number)
    if kind == "individual":
        return symbols(kind, sender=who, to=OWN, category=sym.ROUTINE, telecommand=sym.SSB_VOICE)
    if kind == "all-ships":
        return symbols(kind, sender=who, category=sym.SAFETY, telecommand=sym.SSB_VOICE)
    if kind in ORDINARY:
        return symbols(kind, sender=who, to=OWN)
    said = {"nature": 105, "position": Position("1501200407"), "utc": "1405", "mode": sym.SSB_VOICE}
    if kind == "distress":
        return symbols(kind, sender=who, **said)
    sender = COAST if kind == "distress-ack" else ship(number + 1)
    return symbols(kind, sender=sender, casualty=who, **said)
