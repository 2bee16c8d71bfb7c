"""What each place in a call usually holds, as a cost for each symbol in 1/4 nat.

Nothing is ruled out (Table 3, note 1): one clean character outweighs any of these four times over.
"""

from seacall.dsc import symbols as sym

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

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
_DISTRESS = (
    _prior(range(100, 113)),  # the nature (Table 10)
    # §8.1.2, in pairs: the quadrant, the latitude as DDMM and the longitude as DDDMM; or nines.
    _below(40, 99),
    _prior(pair for pair in range(100) if pair % 10 < 6 or pair == 99),
    _prior(pair for pair in range(100) if pair % 10 < 2 or pair == 99),
    _DIGITS,
    _below(60, 99),
    _below(24, 88),  # §8.1.3
    _below(60, 88),
    _prior((sym.FM_VOICE, sym.SSB_VOICE, sym.NO_INFORMATION), range(100, 127)),
)

ALERT = _MMSI + _DISTRESS  # between the format specifier and the EOS

_ADDRESSES = {
    sym.FORMAT_ALL_SHIPS: (),
    sym.FORMAT_AREA: (_DIGITS,) * 5,
    sym.FORMAT_GROUP: _MMSI,
    sym.FORMAT_INDIVIDUAL: _MMSI,
    sym.FORMAT_AUTOMATIC: _MMSI,
}
_FORMAT = _prior(list(_ADDRESSES) + [sym.FORMAT_DISTRESS, sym.FORMAT_ATIS])
_MESSAGES = {  # by their length
    8: (_COMMAND,) * 2 + (_ELEMENT,) * 6,
    15: (_COMMAND,) + _MMSI + _DISTRESS,
}


def of_call(specifier: int, length: int) -> tuple[bytearray, ...]:
    """Return a prior for each of `length` symbols, from the format specifier to before the EOS."""
    priors: tuple[bytearray, ...] = (_FORMAT,)
    if specifier == sym.FORMAT_DISTRESS:
        priors += ALERT
    elif specifier == sym.FORMAT_ATIS:
        priors += (_DIGITS,) * 5
    elif specifier in _ADDRESSES:
        priors += _ADDRESSES[specifier] + (_CATEGORY,) + _MMSI
        priors += _MESSAGES.get(length - len(priors), ())
    return (priors + (ANY,) * length)[:length]
