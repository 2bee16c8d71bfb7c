"""Reports a radio's frequency once it has settled, and not after each CAT command."""

from collections.abc import Callable

from seacall.core.clock import samples_in
from seacall_host.sim.events import Event, Report, dial_fields

_CAT_QUIET = samples_in(200)  # longer than any pause inside one change of channel
_DWELL = samples_in(250)  # a frequency that is soon left again, with the CAT line still busy
_LONGEST = samples_in(1000)  # for a CAT line that never falls quiet

LATEST_REPORT = _LONGEST  # how long after its own time a `tune` event may be reported


class DialWatch:
    def __init__(self, rx_hz: int, tx_hz: int, report: Callable[[int, str, Event], None]) -> None:
        self._report = report
        self._seen = self._reported = (rx_hz, tx_hz)
        self._changed_at = 0
        self._cat_at = 0

    def look(self, now: int, rx_hz: int, tx_hz: int, cat_busy: bool) -> None:
        if rx_hz != self._seen[0] and now - self._changed_at >= _DWELL:
            self.settle()
        if (rx_hz, tx_hz) != self._seen:
            self._seen = (rx_hz, tx_hz)
            self._changed_at = self._cat_at = now
        elif cat_busy:
            self._cat_at = now
        if now - self._cat_at >= _CAT_QUIET or now - self._changed_at >= _LONGEST:
            self.settle()

    def hop(self, now: int, rx_hz: int, tx_hz: int) -> None:
        """Check the frequency of a radio that is being scanned, which never settles."""
        self.settle()
        if (rx_hz, tx_hz) != self._seen:
            self._seen = self._reported = (rx_hz, tx_hz)
            self._report(now, "tune", dial_fields(rx_hz, tx_hz) | {"scan": True})

    def settle(self) -> None:
        """Treat the present frequency as settled."""
        for report in self.unsettled():
            self._reported = self._seen
            self._report(*report)

    def unsettled(self) -> list[Report]:
        """Return what `settle` would report."""
        if self._seen == self._reported:
            return []
        return [(self._changed_at, "tune", dial_fields(*self._seen))]
