"""Whether a radio that stays on one frequency was sent elsewhere. A restart must not forget it."""

from seacall.radio.driver import ASKING
from seacall.station.station import Station


class FixedDial:
    def __init__(self, station: Station) -> None:
        self._radio = station.radio
        self._saver = station.journal.saver("dial")
        self._is_away = bool(self._saver.load())
        if self._is_away:
            self._radio.mark_mistuned()

    def poll(self) -> None:
        radio = self._radio
        is_away = radio.is_mistuned or radio.status == ASKING or radio.tuning != radio.home
        if is_away != self._is_away:
            self._is_away = is_away
            self._saver.save({"away": True} if is_away else {})
