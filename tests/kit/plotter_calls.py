"""Calls of every kind, whole and spoiled, for the tests of the plotter's sentences."""

import random

from seacall.dsc.call import Call
from seacall.dsc.frequency import Element
from seacall.dsc.layouts import LAYOUTS, decode, encode
from seacall.dsc.position import Area, Position

_DECIMALS = [100, 45, 89, 44, 94, 127]


def _symbols(kind, specifier, position):
    """Return a call with every field that it can have, each at its longest."""
    call = Call(kind, format=specifier, sender="2006543210", to="2001234560", utc="1405")
    call.casualty, call.number, call.position = "2001111110", "1" * 18, position
    call.area, call.telecommand = Area.at(55, -3, 5, 8), 109
    call.rx = call.tx = Element.of_hz(8_291_050)
    return encode(call)


_SYMBOLS = [
    _symbols(row[0], row[1], position)
    for row in LAYOUTS
    for position in (None, Position("1501200407"))
]
EVERY_KIND = [decode(symbols, _DECIMALS) for symbols in _SYMBOLS]


def spoiled_calls(count):
    random.seed(1)
    for _ in range(count):
        symbols = list(random.choice(_SYMBOLS))
        for _ in range(random.randint(1, 3)):
            at = random.randrange(len(symbols))
            stray = random.choice([None, random.randrange(100), random.randrange(100, 128)])
            symbols[at : at + random.choice([0, 1, 1, 1, 1, 3])] = [stray]
        yield decode(symbols, random.choice([None, _DECIMALS]))
