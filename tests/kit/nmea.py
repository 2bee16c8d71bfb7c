"""A GPS input on a bench, for both interpreters."""

from seacall.core.clock import Clock
from seacall.nav.nmea0183.gps import Gps


def line(body):
    """Return a whole sentence with the right checksum."""
    checksum = 0
    for byte in body.encode():
        checksum ^= byte
    return f"${body}*{checksum:02X}\r\n".encode()


class Bench:
    def __init__(self, without_checksum=False):
        self.clock = Clock()
        self.gps = Gps(self.clock, without_checksum)

    def feed(self, data):
        self.gps.feed(bytearray(data), len(data))
        return self

    def say(self, *bodies):
        return self.feed(b"".join(line(body) for body in bodies))

    def wait(self, seconds):
        self.clock.seconds += seconds
        return self

    def fix(self):
        """Return the digits, the decimals and the time that an alert would carry, or None."""
        position = self.gps.position()
        assert (position is None) == (self.gps.fix_utc() is None)
        return position and (position.digits, position.decimals, self.gps.fix_utc())
