"""One source of fixes. It is known by the times that it gives, as two may share a talker ID."""

from seacall.nav.calendar import DAY_S, seconds_ahead

_LIVE_S = 3  # the sentences of a frozen receiver's one cycle may differ a little in time
_FROZEN_S = 3
_TOLERANCE_S = 10  # between its time and our clock, from one fix to the next
_DRIFT = 1000  # the sample clock is better than one part in this
_SLOWEST_S = 60


class Source:
    """One source's latest fix, and how its time has advanced. Nothing here allocates."""

    def __init__(self) -> None:
        self.lat = self.lon = 0
        self.begin(-1, -DAY_S)

    def begin(self, time_s: int, now_s: int) -> None:
        self.time_s = time_s  # of the day
        self.day: int | None = None
        self.at_s = now_s  # by the clock, when that time first came
        self.heard_s = now_s  # and when it last came
        self.interval_s = 1
        self.run_s = 0  # how far its time has moved since the best source's did
        self.times_behind = 0  # how often both moved on, with this one behind
        self._moved_s = 0

    def move_on(self, time_s: int, now_s: int) -> None:
        step_s = min((time_s - self.time_s) % DAY_S, now_s - self.at_s + 1, _SLOWEST_S)
        if self.day is not None:
            self.day += (self.time_s + now_s - self.at_s + self._error_s(time_s, now_s)) // DAY_S
        self.time_s, self.interval_s = time_s, step_s
        self.at_s = self.heard_s = now_s
        self.run_s = min(self.run_s + step_s, DAY_S)
        self._moved_s = min(self._moved_s + step_s, _LIVE_S)

    def misfit_s(self, time_s: int, now_s: int) -> int:
        """Return how far a time is from this source's next, or a whole day if it cannot be that."""
        passed_s, error_s = now_s - self.at_s, self._error_s(time_s, now_s)
        is_near = abs(error_s) <= _TOLERANCE_S + passed_s // _DRIFT
        return abs(error_s) if self.time_s >= 0 and is_near and passed_s + error_s > 0 else DAY_S

    def lead_s(self, other: "Source") -> int:
        """Return how far this source's clock is ahead of another's."""
        lead_s = self.time_s - other.time_s - (self.at_s - other.at_s)
        if self.day is None or other.day is None:
            return seconds_ahead(lead_s, 0)
        return lead_s + max(-1000, min(self.day - other.day, 1000)) * DAY_S

    def has_been_live(self) -> bool:
        return self._moved_s >= _LIVE_S

    def is_only_frozen(self) -> bool:
        """Tell whether it has done nothing but repeat one time, which may be of any age."""
        return not self.has_been_live() and self.heard_s - self.at_s >= _FROZEN_S

    def timeout_s(self) -> int:
        """Return how long it may give no new time before it counts as stopped."""
        return _LIVE_S + 2 * self.interval_s

    def _error_s(self, time_s: int, now_s: int) -> int:
        return seconds_ahead(time_s, self.time_s + now_s - self.at_s)
