"""The ship's position from NMEA 2000."""

from typing import Any

from seacall_linux.network.sentences import NO_FIX, rmc

GNSS_POSITION, RAPID_POSITION, SYSTEM_TIME = PGNS = (129029, 129025, 126992)

_REAL_METHODS = range(1, 6)  # as GGA's quality: not dead reckoning, manual or simulated
_SATELLITE_CLOCKS = (0, 1)  # GPS and GLONASS
_FIRST_WAIT_S, _WAIT_S = 3, 60  # for a PGN 129029, before 129025 is used
_SAME_MOMENT_S = 1


class PositionPgns:
    """Turns messages into sentences.

    PGN 129029 has the fix's time and quality. PGN 129025 has neither, and plotters go on sending
    it when the fix is lost. So it counts only on a bus with no 129029, while it changes, and with
    a satellite's time of the same moment.
    """

    def __init__(self, now_s: float) -> None:
        self._rapid_from_s = now_s + _FIRST_WAIT_S
        self._full_sources: set[int] = set()
        self._places: dict[int, tuple[float, float]] = {}  # the last from each source
        self._moved: tuple[float, tuple[float, float]] | None = None  # when, and to where

    def take(self, message: Any, now_s: float) -> list[bytes]:
        values = {field.id: field.value for field in message.fields}
        codes = {field.id: field.raw_value for field in message.fields}
        place = values.get("latitude"), values.get("longitude")
        utc, day = values.get("time"), values.get("date")
        if message.PGN == GNSS_POSITION:
            self._full_sources.add(message.source)
            self._rapid_from_s, self._moved = now_s + _WAIT_S, None
            if codes.get("method") in _REAL_METHODS and None not in (*place, utc):
                return [rmc(values["latitude"], values["longitude"], values["time"], day)]
            return [NO_FIX]
        if now_s < self._rapid_from_s:
            return []
        if message.PGN == RAPID_POSITION and message.source not in self._full_sources:
            if None not in place and any(place):
                here = values["latitude"], values["longitude"]
                if self._places.get(message.source, here) != here:
                    self._moved = now_s, here
                self._places[message.source] = here
            return [NO_FIX]  # not by itself
        is_time = message.PGN == SYSTEM_TIME and codes.get("source") in _SATELLITE_CLOCKS
        if is_time and utc is not None and self._moved:
            (moved_s, here), self._moved = self._moved, None
            if now_s - moved_s <= _SAME_MOMENT_S:
                return [rmc(*here, utc, day)]
        return []
