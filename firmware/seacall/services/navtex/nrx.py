"""A NAVTEX message as NRX sentences (IEC 61162-1)."""

from seacall.nav.calendar import civil
from seacall.nav.nmea0183.sentence import framed
from seacall.nbdp.fec.navtex import Message
from seacall.radio.plan import NAVTEX_HZ

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

_LONGEST_BODY = 76  # of 82, with $, the checksum and the line's end
_HEAD = len("CRNRX,001,001,00,")
_NO_FIELDS = "," * 9
_RESERVED = "\r\n$*,!\\^~"


def sentences(
    message: Message, counter: int, hz: int, day: int | None, utc_s: int | None
) -> "Iterator[str]":
    time = "" if utc_s is None else f"{utc_s // 3600:02d}{utc_s // 60 % 60:02d}{utc_s % 60:02d}"
    date = ",," if day is None else "{2:02d},{1:02d},{0:04d}".format(*civil(day))
    frequency, status = NAVTEX_HZ.index(hz) + 1, "A" if message.is_complete else "V"
    length = message.length + 2 * len(message.lines)
    fields = f"{message.id},{frequency},{time},{date},{length},{message.errors},{status},"
    count = sum(1 for _ in _bodies(message, fields))
    for number, body in enumerate(_bodies(message, fields)):
        yield framed(f"CRNRX,{count:03d},{number + 1:03d},{counter % 100:02d},{body}")


def _bodies(message: Message, body: str) -> "Iterator[str]":
    for line in message.lines:
        for character in line + "\r\n":
            coded = f"^{ord(character):02X}" if character in _RESERVED else character
            if _HEAD + len(body) + len(coded) > _LONGEST_BODY:
                yield body
                body = _NO_FIELDS
            body += coded
    yield body
