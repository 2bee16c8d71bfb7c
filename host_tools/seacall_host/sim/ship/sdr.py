"""A ship's SDR, as a receiver for each frequency. It hears the ship's own calls too."""

from array import array

import numpy as np

from seacall.core.clock import samples_in
from seacall.dsc.reception import Reception
from seacall.dsc.rx.receiver import Receiver
from seacall.radio import plan
from seacall_host.formats import sdr
from seacall_host.sim.air import Air, Dial

_NOTICING = samples_in(2000)  # as `seacall run` takes to see a stall
_SQUELCH_TAIL = samples_in(10_000)  # to save time, a receiver rests after so long a silence


class SimulatedSdr:
    def __init__(self, frequencies_hz: tuple[int, ...], band: str, air: Air) -> None:
        self.watched_hz = frequencies_hz
        self.calls: list[tuple[Reception, int]] = []
        self.fault = ""
        self._air = air
        self._dials = {hz: Dial.to_receive(plan.dsc_simplex(hz)) for hz in frequencies_hz}
        self._receivers = {hz: Receiver(band) for hz in frequencies_hz}
        self._listens_until = dict.fromkeys(frequencies_hz, 0)
        self._stalled_at: int | None = None
        self._latest: dict[Reception, Dial] = {}

    def stall(self, is_stalled: bool, now: int) -> None:
        if is_stalled != (self._stalled_at is not None):
            self._stalled_at = now if is_stalled else None
            for receiver in self._receivers.values():
                receiver.reset()

    def listen(self, now: int, noise: np.random.Generator) -> None:
        self.calls.clear()  # a controller that is switched off has not taken them
        self._latest.clear()
        has_failed = self._stalled_at is not None and now - self._stalled_at >= _NOTICING
        self.watched_hz = () if has_failed else tuple(self._dials)
        self.fault = sdr.fault(has_failed, 1)
        if self._stalled_at is None:
            for hz, dial in self._dials.items():
                if not self._air.is_silent(dial):
                    self._listens_until[hz] = now + _SQUELCH_TAIL
                if now < self._listens_until[hz]:
                    self._receive(hz, array("h", self._air.hear(dial, noise).tobytes()))

    def dial_of(self, reception: Reception) -> Dial | None:
        """Return where a call of the last block was heard, if it was heard here."""
        return self._latest.get(reception)

    def _receive(self, hz: int, audio: "array[int]") -> None:
        receiver = self._receivers[hz]
        receiver.feed(audio, len(audio))
        while receiver.calls:
            reception = receiver.calls.pop(0)
            self.calls.append((reception, hz))
            self._latest[reception] = self._dials[hz]
