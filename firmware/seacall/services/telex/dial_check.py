"""Notices a turned dial during ARQ, which never leaves the radio at rest for the usual check."""

from seacall.core.clock import Clock, Timer
from seacall.radio.driver import BUSY, MOVED
from seacall.radio.owner import RadioOwner

_EVERY_MS = 1500
_RECEIVING_MS = 40  # after PTT falls; while it sends, a radio in split shows its other frequency


class DialCheck:
    def __init__(self, radio: RadioOwner, clock: Clock) -> None:
        self.has_moved = False
        self._radio = radio
        self._pause = Timer(clock)
        self._turn_round = Timer(clock)
        self._is_asking = False
        self._was_mistuned = False  # one answer may have come during a burst

    def step(self, is_keyed: bool) -> None:
        answer = self._radio.answer()
        if answer == BUSY:
            return
        if self._is_asking:
            is_mistuned = answer == MOVED
            self.has_moved, self._was_mistuned = is_mistuned and self._was_mistuned, is_mistuned
            self._is_asking = False
            self._pause.start(0 if is_mistuned else _EVERY_MS)
        if is_keyed:
            self._turn_round.start(_RECEIVING_MS)
        elif self._turn_round.fired() and (self._pause.fired() or not self._pause.running):
            self._is_asking = True
            self._radio.look_for(self._radio.tuning)
