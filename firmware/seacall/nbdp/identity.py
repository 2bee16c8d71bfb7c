"""A station's identity as four or seven identification signals, and its check sums (M.625 §2.4).

The conversions from an MMSI and from a selective call number are those of ITU-R M.491.
"""

from seacall.nbdp.code import letter

_LETTERS = "VXQKMPCYFSTBUEOIRZDA"  # Table 3: each letter's place is its equivalent number
_SIGNALS = bytes(letter(character) for character in _LETTERS)
_BASE = 20
_MMSI_DIGITS = 9
_LONG = 7
_SHORT = 4
# The first of five digits says which of the other four have 10 added; bit 0 is the leftmost.
_RAISED = (0b0001, 0b0010, 0b0100, 0b1000, 0b0011, 0b0101, 0b1001, 0b0110, 0b1010, 0b1100)


def from_number(digits: str) -> bytes:
    """Return the identity for an MMSI, or for a selective call number of four or five digits."""
    if not all("0" <= digit <= "9" for digit in digits) or len(digits) not in (4, 5, _MMSI_DIGITS):
        raise ValueError(f"a telex identity has 4, 5 or 9 digits, not {digits!r}")
    if len(digits) == _MMSI_DIGITS:
        mmsi = int(digits)
        numbers = [mmsi // _BASE**power % _BASE for power in range(_LONG - 1, -1, -1)]
    else:
        raised = _RAISED[int(digits[0])] if len(digits) > _SHORT else 0
        numbers = [
            int(d) + 10 * ((raised >> place) & 1) for place, d in enumerate(digits[-_SHORT:])
        ]
    return bytes(_SIGNALS[number] for number in numbers)


def to_number(identity: bytes) -> "str | None":
    """Return the MMSI or selective call number that these signals stand for, if there is one."""
    if len(identity) not in (_SHORT, _LONG) or not all(is_identification(s) for s in identity):
        return None
    numbers = _numbers(identity)
    if len(numbers) == _LONG:
        mmsi = 0
        for number in numbers:
            mmsi = mmsi * _BASE + number
        return f"{mmsi:09d}" if mmsi < 10**_MMSI_DIGITS else None
    digits = "".join(str(number % 10) for number in numbers)
    raised = sum((number // 10) << place for place, number in enumerate(numbers))
    if raised in _RAISED:
        return str(_RAISED.index(raised)) + digits
    return None if raised else digits


def is_identification(signal: int) -> bool:
    """Say whether this is one of the twenty signals of Table 3."""
    return bytes((signal,)) in _SIGNALS


def spelled(identity: bytes) -> str:
    """Return an identity or its check sums as letters, such as PEARDBY."""
    return "".join(_LETTERS[number] for number in _numbers(identity))


def check_sums(identity: bytes) -> bytes:
    """Return the three check-sum signals of a seven-signal identity (M.625 §2.5)."""
    numbers = _numbers(identity)
    return bytes(_SIGNALS[sum(numbers[first : first + 3]) % _BASE] for first in (0, 2, 4))


def _numbers(identity: bytes) -> "list[int]":
    return [_SIGNALS.index(bytes((signal,))) for signal in identity]
