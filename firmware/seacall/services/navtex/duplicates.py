"""Which NAVTEX messages are already held, and how well, in little memory."""

import struct

from seacall.nbdp.fec.navtex import KEPT

_FORM = "<4sBBH"  # identity, frequency's number, per cent lost, hour
_SIZE = 8
_FORGOTTEN_H = 66  # 60 to 72 hours: then a station may use the number again


class DuplicateFilter:
    """Remembers recent messages, in a ring that is indexed by their serial numbers in the log."""

    def __init__(self) -> None:
        self._rows = bytearray(_SIZE * KEPT)
        self._newest = 0

    def note(self, id: str, frequency: int, percent: int, hour: int, serial: int) -> None:
        row = (id.encode(), frequency, percent, hour & 0xFFFF)
        struct.pack_into(_FORM, self._rows, _SIZE * (serial % KEPT), *row)
        self._newest = serial

    def recall(self, id: str, frequency: int, hour: int) -> tuple[int, int]:
        """Return the per cent lost and the serial number of the newest copy; a serial 0 if none."""
        for serial in range(self._newest, max(0, self._newest - KEPT), -1):
            row = struct.unpack_from(_FORM, self._rows, _SIZE * (serial % KEPT))
            held_id, held_on, percent, then = row
            is_same = held_id == id.encode() and held_on == frequency
            if is_same and (hour - then) & 0xFFFF < _FORGOTTEN_H:
                return percent, serial
        return 0, 0
