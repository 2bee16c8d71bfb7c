"""What each place in a call usually holds, as a cost for each symbol in 1/4 nat.

Nothing is ruled out (Table 3, note 1): one clean character outweighs any of these four times over.
"""

from seacall.dsc import symbols as sym
from seacall.dsc.layouts import HEADERS, LAYOUTS
from seacall.dsc.reception import ALERT_SYMBOLS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from seacall.dsc.fields import Field

_RARE = 8
_UNUSUAL = 16


def _prior(usual: "Iterable[int]", rare: "Iterable[int]" = ()) -> bytearray:
    costs = bytearray(bytes([_UNUSUAL]) * 128)
    for symbols, cost in ((rare, _RARE), (usual, 0)):
        for symbol in symbols:
            costs[symbol] = cost
    return costs


def _below(limit: int, unknown: int) -> bytearray:
    return _prior(list(range(limit)) + [unknown])


ANY = _prior(range(128))
_DIGITS = _prior(range(100))
_COMMAND = _prior(range(100, 127))
_ELEMENT = _prior([sym.NO_INFORMATION], range(100))
_CATEGORY = _prior((sym.ROUTINE,) + sym.PRIORITIES)
_MMSI = (_DIGITS,) * 4 + (_prior(range(0, 100, 10), range(100)),)  # the tenth digit is 0 (§5.2)

# By the name of a field. One that is not here has no fixed length.
_FIELDS = {
    "to": _MMSI,
    "sender": _MMSI,
    "casualty": _MMSI,
    "area": (_DIGITS,) * 5,
    "category": (_CATEGORY,),
    "telecommand": (_COMMAND,),
    "telecommand2": (_COMMAND,),
    "frequencies": (_ELEMENT,) * 6,
    "nature": (_prior(range(100, 113)),),  # Table 10
    # §8.1.2, in pairs: the quadrant, the latitude as DDMM and the longitude as DDDMM; or nines.
    "position": (
        _below(40, 99),
        _prior(pair for pair in range(100) if pair % 10 < 6 or pair == 99),
        _prior(pair for pair in range(100) if pair % 10 < 2 or pair == 99),
        _DIGITS,
        _below(60, 99),
    ),
    "utc": (_below(24, 88), _below(60, 88)),  # §8.1.3
    "mode": (_prior((sym.FM_VOICE, sym.SSB_VOICE, sym.NO_INFORMATION), range(100, 127)),),
}
_FORMAT = _prior(row[1] for row in LAYOUTS)


def _of_fields(fields: "tuple[Field, ...]") -> tuple[bytearray, ...]:
    """Return a prior for each symbol of `fields`, or none if their length varies."""
    priors: tuple[bytearray, ...] = ()
    for field in fields:
        if field.name not in _FIELDS:
            return ()
        priors += _FIELDS[field.name]
    return priors


def of_call(specifier: int, length: int) -> tuple[bytearray, ...]:
    """Return a prior for each of `length` symbols, from the format specifier to before the EOS."""
    priors: tuple[bytearray, ...] = (_FORMAT,)
    messages = {row[4] for row in LAYOUTS if row[1] == specifier}
    if specifier == sym.FORMAT_ATIS:  # its tenth digit is no X10
        priors += (_DIGITS,) * 5
    elif messages:
        priors += _of_fields(HEADERS[specifier])
        for message in map(_of_fields, messages):
            # An alert is an alert whatever its length.
            if len(priors) + len(message) == length or specifier == sym.FORMAT_DISTRESS:
                priors += message
    return (priors + (ANY,) * length)[:length]


ALERT = of_call(sym.FORMAT_DISTRESS, ALERT_SYMBOLS - 1)[1:]  # up to the EOS, less the specifier
