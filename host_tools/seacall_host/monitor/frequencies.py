"""The state of each frequency: whether it is being heard, and when its last call came."""

from collections.abc import Iterator
from datetime import UTC, datetime

from seacall_host.monitor import health
from seacall_host.monitor.entry import Entry, Fields, utc_text
from seacall_host.monitor.listener import Listener
from seacall_host.monitor.log import Log

_QUIET_S = 86_400


class Frequencies:
    def __init__(self, log: Log) -> None:
        self._started = utc_text(datetime.now(UTC))
        rows = log.query("SELECT source, khz, count(*), max(heard) FROM calls GROUP BY 1, 2")
        self._calls = {(source, khz): (count, last) for source, khz, count, last in rows}

    def count(self, entry: Entry) -> None:
        key = (entry.fields["source"], entry.fields.get("khz"))
        count, last = self._calls.get(key, (0, ""))
        self._calls[key] = (count + 1, max(last, entry.heard))

    def of(self, listener: Listener) -> Iterator[Fields]:
        """Yield a row for each of its frequencies, or one if they are not known."""
        source = listener.source
        day_ago = utc_text(datetime.now(UTC), -_QUIET_S)
        has_several_radios = not source.options.iq and len(source.channels_hz) > 1
        for at, khz in enumerate([hz / 1000 for hz in source.channels_hz] or [None]):
            channel = at if has_several_radios else None
            state = listener.state(channel)
            count, last = self._calls.get((source.name, khz), (0, ""))
            levels = dict(listener.health.levels_db) if listener.health.is_flowing() else {}
            is_watched = state.name in (health.LISTENING, health.PAUSED)
            yield {
                "source": source.name,
                "khz": khz,
                "mode": source.options.mode,
                "state": state.name,
                "reason": state.reason,
                "is_fault": state.name in health.FAULTS,
                "is_quiet": is_watched and max(last, self._started) < day_ago,
                "level_db": max(levels.values(), default=None)
                if channel is None
                else levels.get(at),
                "calls": count,
                "last": last or None,
                "ppm": _ppm(listener),
            }


def _ppm(listener: Listener) -> float | None:
    """Return the --ppm that would put an SDR's latest signals on their frequencies."""
    source = listener.source
    if not source.error.count:
        return None
    return round((source.options.ppm or 0) - 1e6 * source.error.share(), 1)
