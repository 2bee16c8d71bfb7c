"""The events of a run, put into time order."""

import heapq
import itertools
from collections.abc import Callable
from typing import Any

from seacall.core.clock import SAMPLE_RATE
from seacall.radio import plan
from seacall.radio.tuning import AUDIO_CENTRE_HZ
from seacall_host.sim.air import Dial

Event = dict[str, Any]
Report = tuple[int, str, Event]  # from a station: the sample, the kind of event and its fields

# The VHF channels by a ship's (receive, transmit) frequencies. The plain numbers come last, to win.
_CHANNELS = {
    (tuning.rx_hz, tuning.tx_hz): number
    for number in range(2088, 0, -1)
    if (tuning := plan.vhf_channel(number))
}
_CENTRE_HZ = {"usb": AUDIO_CENTRE_HZ, "lsb": -AUDIO_CENTRE_HZ}


def dial_fields(rx_hz: int, tx_hz: int) -> Event:
    """Return the fields of a `tune` event."""
    if (rx_hz, tx_hz) in _CHANNELS:
        return {"channel": _CHANNELS[rx_hz, tx_hz]}
    return {"rx_khz": rx_hz / 1000, "tx_khz": tx_hz / 1000}


def assigned_fields(dial: Dial) -> Event:
    """Return the field that says where DSC tones lie at `dial`: the channel or assigned kHz."""
    if (dial.hz, dial.hz) in _CHANNELS:
        return {"channel": _CHANNELS[dial.hz, dial.hz] % 1000}
    return {"khz": (dial.hz + _CENTRE_HZ.get(dial.mode, 0)) / 1000}


class Trace:
    """Holds events back until no station can report an earlier one. `listener` has each at once."""

    def __init__(self, listener: Callable[[Event], None] | None = None) -> None:
        self._listener = listener
        self._heap: list[tuple[int, int, Event]] = []
        self._order = itertools.count()

    def add(self, sample: int, station: str, event: str, fields: Event) -> None:
        whole = {"t": round(sample / SAMPLE_RATE, 4), "station": station, "event": event} | fields
        heapq.heappush(self._heap, (sample, next(self._order), whole))
        if self._listener:
            self._listener(whole)

    def copy(self) -> "Trace":
        """Return a trace of the events that are held back, which has no listener."""
        other = Trace()
        other._heap, other._order = list(self._heap), itertools.count(next(self._order))
        return other

    def take_before(self, sample: float) -> list[Event]:
        events = []
        while self._heap and self._heap[0][0] < sample:
            events.append(heapq.heappop(self._heap)[2])
        return events
