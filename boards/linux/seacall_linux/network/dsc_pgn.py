"""A received call as PGN 129808, DSC Call Information, in the layout that canboat gives.

It is packed here because nmea2000 2026.10 writes an MMSI in binary, which names another ship.
"""

import struct

from seacall.dsc import kinds
from seacall.dsc import symbols as sym
from seacall.dsc.call import Call
from seacall.dsc.frequency import Element
from seacall.dsc.position import DEGREE
from seacall.dsc.words import utc_text

PGN, PRIORITY = 129808, 4

_UNKNOWN = b"\xff"  # in every byte of a field
_UNKNOWN_ANGLE, _UNKNOWN_TIME = 0x7FFFFFFF, 0xFFFFFFFF
_NO_EXPANSION = b"\xfc"
_ASCII = 1
_LONGEST_NUMBER = 16


def payload(call: Call, number: int) -> bytes | None:
    """Return the message for the `number`th call, or None if the PGN cannot tell it truly."""
    address = call.area.digits if call.area else call.sender[:9] + "0"
    # A cancellation would differ in nothing from the news that the ship is in distress.
    if "?" in address or call.kind in ("unknown", "distress-cancel", "atis"):
        return None
    if kinds.is_distress(call.kind):
        # One field has the nature or the telecommand, and in distress it is read as the nature.
        orders = [sym.DISTRESS, call.nature or sym.UNDESIGNATED, call.mode]
    else:
        orders = [call.category, call.telecommand, call.telecommand2]
    phone = call.number or ""
    phone = phone if "?" not in phone and len(phone) <= _LONGEST_NUMBER else ""
    return b"".join(
        (
            _symbols(call.format, orders[0]),
            _digit_pairs(address),
            _symbols(*orders[1:]),
            _frequency(call.rx) + _frequency(call.tx),
            bytes([len(phone) + 2, _ASCII]) + phone.encode(),
            _place_and_time(call),
            _digit_pairs(call.casualty and call.casualty[:9] + "0"),
            _symbols(call.eos),
            _NO_EXPANSION,  # an enhanced position is already in the angles
            _UNKNOWN * 18,  # the calling frequencies, and the time and date of receipt
            struct.pack("<H", number % 0xFFFD),
        )
    )


def _symbols(*symbols: int | None) -> bytes:
    return b"".join(_UNKNOWN if symbol is None else bytes([symbol]) for symbol in symbols)


def _digit_pairs(digits: str | None) -> bytes:
    if not digits or "?" in digits:
        return _UNKNOWN * 5
    return bytes(int(digits[at : at + 2]) for at in range(0, 10, 2))


def _frequency(element: Element | None) -> bytes:
    """One of eight digits does not fit, and is never cut."""
    digits = element.digits if element else ""
    return digits.encode() if len(digits) == 6 and "?" not in digits else _UNKNOWN * 6


def _place_and_time(call: Call) -> bytes:
    angles = call.position.lat_lon() if call.position else None
    lat = lon = _UNKNOWN_ANGLE
    if angles and any(angles):  # a radio with no fix may send zeros
        lat, lon = (round(angle * 10**7 / DEGREE) for angle in angles)
    ticks = _UNKNOWN_TIME
    if call.utc and utc_text(call.utc):
        ticks = (60 * int(call.utc[:2]) + int(call.utc[2:])) * 600_000
    return struct.pack("<iiI", lat, lon, ticks)


def fast_packet(data: bytes, sequence: int) -> list[bytes]:
    """Return the CAN frames of a message: each has a counter, and the first the length too."""
    data = bytes([len(data)]) + data
    return [
        bytes([(sequence % 8) << 5 | at // 7]) + data[at : at + 7].ljust(7, _UNKNOWN)
        for at in range(0, len(data), 7)
    ]
