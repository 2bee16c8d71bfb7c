"""gpsd's protocol, as in gpsd_json(5)."""

import json
from datetime import datetime

from seacall_linux.network.sentences import NO_FIX, Splitter, rmc

WATCH = b'?WATCH={"enable":true,"json":true,"nmea":true}\n'

_LONGEST_LINE = 16_384
_MAX_REPORTS = 8  # at once; more are a flood
_REAL_MODES = (2, 3)
# Unstated, normal, differential, RTK and P(Y); not dead reckoning, surveyed or simulated.
_REAL_STATUSES = (0, 1, 2, 3, 4, 9)


class GpsdSplitter(Splitter):
    """Takes the receiver's own sentences, and gpsd's reports only if it passes on no sentences.

    The reports lose flags: gpsd 3.22 gives an RMC from a simulator, or a GGA with no fix, as a
    good fix. But a gpsd that relays another gpsd has nothing else.
    """

    def __init__(self) -> None:
        super().__init__()
        self._line = b""
        self._has_sentences = False

    def split(self, data: bytes) -> list[bytes]:
        *lines, rest = (self._line + data).split(b"\n")
        self._line = rest[-_LONGEST_LINE:]
        plain = b"".join(line + b"\n" for line in lines if not line.startswith(b"{"))
        sentences = super().split(plain)
        self._has_sentences |= any(each.startswith(b"$") for each in sentences)
        if self._has_sentences:
            return sentences
        reports = [line for line in lines if b'"TPV"' in line]
        return sentences + [_fix(line) for line in reports[-_MAX_REPORTS:]]


def _fix(line: bytes) -> bytes:
    try:
        report = json.loads(line)
        if report["mode"] not in _REAL_MODES or report.get("status", 0) not in _REAL_STATUSES:
            return NO_FIX
        at = datetime.fromisoformat(report["time"])
        if at.utcoffset() is None or at.utcoffset():
            return NO_FIX
        return rmc(report["lat"], report["lon"], at.time(), at.date())
    except (KeyError, TypeError, ValueError, RecursionError):
        return NO_FIX
