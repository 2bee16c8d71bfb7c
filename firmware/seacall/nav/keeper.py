"""The newest fix and the time, from any number of live, late, echoed or frozen sources."""

from seacall.core.clock import Clock
from seacall.dsc.position import MINUTE, Position
from seacall.nav.calendar import DAY_S, RELEASE_DAY, Utc, after_rollover
from seacall.nav.source import Source

POSITION_LIFE_S = 84_600  # M.493 §8.1.2.4: 23.5 hours

_SOURCES = 6
_RECENT_S = 10
_TRIAL_S = 20  # in this time a frozen source repeats itself, or a live one displaces it
_LATE_AFTER = 2  # times behind; once may be a receiver in the middle of a step in its time


def _hundredths(angle: int) -> int:
    """Return a number that changes whenever an angle does, as written to 1/100 minute."""
    size = abs(angle) // (MINUTE // 100)
    return size if angle >= 0 else ~size


class FixKeeper:
    """Chooses the ship's fix and the time. An adapter, such as `Gps`, hands in each valid one.

    The best source is the live one whose time is furthest on, and it sets the clock. Another's fix
    is used only if it is newer than the best one's last. Only `position` and `fix_utc` allocate:
    call them when `shown` has changed, or to send.
    """

    def __init__(self, clock: Clock) -> None:
        self.shown = 0  # counts the changes to the fix that a screen would show
        self.fixes = 0  # changes with each new fix
        self._clock = clock
        self._utc = Utc(clock)
        self._sources = [Source() for _ in range(_SOURCES)]
        self._best: Source | None = None
        self._used: Source | None = None  # whose fix is the ship's position
        self._fixed_at_s = 0  # by the clock
        self._lat = self._lon = self._minute = -1  # as shown
        self._was_frozen = False
        self._last_time_s: int | None = None  # that came without a fix

    def take_fix(self, lat: int, lon: int, time_s: int, day: int | None) -> bool:
        """Take a fix that its source calls valid, and tell whether it is the ship's new one."""
        now_s = self._clock.seconds
        source = self._repeating(time_s)
        is_repeat = source is not None
        if source is None:
            source = self._moved_to(time_s)
        source.heard_s = now_s
        if now_s - source.at_s <= 1:  # a later sentence with the same time is no later fix
            source.lat, source.lon = lat, lon
            if day is not None:
                source.day = after_rollover(day)
        if not is_repeat:
            self._choose(source)
        elif source.is_only_frozen():
            self._undo_frozen(source)
        if source is self._best and source.day is not None and now_s - source.at_s <= 1:
            self._utc.set_day(source.day, time_s)
        self._note_changes()
        return source is self._used and not is_repeat

    def take_time(self, time_s: int, day: int) -> None:
        """Take a time and a date that came without a fix, as in a ZDA sentence."""
        if time_s == self._last_time_s:
            return
        best = self._best
        if best is None or best.is_only_frozen():
            # A receiver that does not know the time counts from a date in the past.
            if day >= RELEASE_DAY:
                self._utc.set_time(time_s)
                self._utc.set_day(day, time_s)
        elif self._clock.seconds - best.at_s < _RECENT_S:
            self._utc.set_day(after_rollover(day), time_s)
        self._last_time_s = time_s

    def position(self) -> Position | None:
        """Return the newest valid fix, unless it has expired."""
        used = self._unexpired()
        return Position.at(used.lat, used.lon) if used else None

    def fix_utc(self) -> str | None:
        """Return that fix's own time as hhmm."""
        used = self._unexpired()
        return f"{used.time_s // 3600:02d}{used.time_s // 60 % 60:02d}" if used else None

    def age_s(self) -> int | None:
        return None if self._used is None else self._clock.seconds - self._fixed_at_s

    def is_live(self) -> bool:
        """Tell whether the fix is from a source whose time has been seen to move."""
        return self._used is not None and self._used.has_been_live()

    def is_frozen(self) -> bool:
        """Tell whether its source has only ever repeated it. Then it may be older than `age_s`."""
        return self._used is not None and self._used.is_only_frozen()

    def is_time_sure(self, by_date: bool) -> bool:
        """Tell whether the time cannot be ahead.

        A stale source may seem to be, unless it has a date and the comparison is `by_date`.
        """
        best = self._best
        if best is None:
            return False
        is_unchallenged = self._clock.seconds - best.at_s >= _TRIAL_S and not best.is_only_frozen()
        return best.has_been_live() or (by_date and best.day is not None) or is_unchallenged

    def utc_s(self) -> int | None:
        """Return the seconds since midnight."""
        return self._utc.time_s()

    def day(self) -> int | None:
        """Return the days since 2000-01-01."""
        return self._utc.day()

    def _unexpired(self) -> Source | None:
        return self._used if self._clock.seconds - self._fixed_at_s < POSITION_LIFE_S else None

    def _repeating(self, time_s: int) -> Source | None:
        for source in self._sources:
            if source.time_s == time_s:
                return source
        return None

    def _moved_to(self, time_s: int) -> Source:
        """Return the source that a new time follows on from, or else begin another."""
        now_s, best = self._clock.seconds, self._best
        nearest, least_s = None, DAY_S
        for source in self._sources:
            misfit_s = source.misfit_s(time_s, now_s)
            if misfit_s < DAY_S:  # of two that fit, one that has long been silent is less likely
                misfit_s = -1 if source is best else misfit_s + min(now_s - source.at_s, _RECENT_S)
            if misfit_s < least_s:
                nearest, least_s = source, misfit_s
        if nearest is not None:
            nearest.move_on(time_s, now_s)
            return nearest
        for source in self._sources:
            is_spare = source is not best and source is not self._used
            if is_spare and (nearest is None or source.heard_s < nearest.heard_s):
                nearest = source
        assert nearest is not None
        nearest.begin(time_s, now_s)
        return nearest

    def _choose(self, source: Source) -> None:
        """Decide whether a source that has just given a new time is to be the best, or be used."""
        now_s, best = self._clock.seconds, self._best
        if best is None or source is best or self._displaces(source, best):
            self._make_best(source)
            self._use(source, now_s)
            return
        lead_s = source.lead_s(best)
        if lead_s <= 0:
            if now_s + lead_s > self._fixed_at_s or source is self._used:
                self._use(source, now_s + lead_s)
        # One that seems to be ahead may have frozen over 12 hours ago, so it is used on trial.
        elif now_s - best.at_s > best.timeout_s():
            self._use(source, now_s)

    def _displaces(self, source: Source, best: Source) -> bool:
        lead_s = source.lead_s(best)
        silent_s = source.at_s - best.at_s
        if not best.has_been_live():
            return (source.has_been_live() and silent_s > 1) or silent_s + lead_s > 0
        if not source.has_been_live() or source.times_behind >= _LATE_AFTER:
            return False
        # One that is behind, but began only as the best stopped, is the same receiver put back.
        has_stopped = source.run_s > source.interval_s or silent_s > best.timeout_s()
        return lead_s > 0 or (has_stopped and source.run_s > best.timeout_s())

    def _make_best(self, best: Source) -> None:
        self._best = best
        self._utc.set_time(best.time_s)
        best.times_behind = 0
        for source in self._sources:
            if source.run_s and source.times_behind < _LATE_AFTER and source.lead_s(best) < 0:
                source.times_behind += 1
            source.run_s = 0

    def _use(self, source: Source, fixed_at_s: int) -> None:
        self._used, self._fixed_at_s = source, fixed_at_s
        self.fixes = (self.fixes + 1) & 0xFFFFFF

    def _undo_frozen(self, source: Source) -> None:
        """Undo what was taken from a source before it proved to be frozen."""
        best = self._best
        if source is self._used and best is not None and source is not best:
            self._use(best, best.at_s)
        elif source is best and not self._was_frozen:
            self._utc.forget()

    def _note_changes(self) -> None:
        used = self._used
        assert used is not None
        lat, lon, minute = _hundredths(used.lat), _hundredths(used.lon), used.time_s // 60
        is_frozen = used.is_only_frozen()
        has_moved = lat != self._lat or lon != self._lon or minute != self._minute
        if has_moved or is_frozen != self._was_frozen:
            self.shown += 1
        self._lat, self._lon, self._minute = lat, lon, minute
        self._was_frozen = is_frozen
