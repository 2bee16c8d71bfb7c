"""UTC and the date. Days count from 2000-01-01, so that they stay small integers."""

from seacall.core.clock import Clock

DAY_S = 86_400
RELEASE_DAY = 9497  # 2026-01-01: no true date is earlier. Move it on with each release.

_ROLLOVER_DAYS = 1024 * 7  # GPS counts weeks in ten bits
_AGREEMENT_S = 600  # far more than the sample clock drifts on a passage without GPS
_DAYS_BEFORE_MONTH = (0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365)


def _first_day(year: int, month: int) -> int:
    """Return the day on which a month starts. Month 13 is the next January."""
    leap_days = (year - (2000 if month > 2 else 2001)) // 4 + 1
    return (year - 2000) * 365 + leap_days + _DAYS_BEFORE_MONTH[month - 1]


def day_number(year: int, month: int, day: int) -> int | None:
    """Return the day of a date from the start of GPS to 2099, or None if there is no such date."""
    if not (1980 <= year <= 2099 and 1 <= month <= 12 and day >= 1):
        return None
    number = _first_day(year, month) + day - 1
    return number if number < _first_day(year, month + 1) else None


def civil(day: int) -> tuple[int, int, int]:
    """Return the year, the month and the day of the month."""
    year = 2000 + day * 4 // 1461
    month = 12
    while _first_day(year, month) > day:
        month -= 1
    return year, month, day - _first_day(year, month) + 1


def after_rollover(day: int) -> int:
    """Put right the date of a receiver that has missed one or more week rollovers."""
    return day if day >= RELEASE_DAY else RELEASE_DAY + (day - RELEASE_DAY) % _ROLLOVER_DAYS


def seconds_ahead(time_s: int, reference_s: int) -> int:
    """Return how far one time of day is ahead of another, by the shorter way round the clock."""
    return (time_s - reference_s + DAY_S // 2) % DAY_S - DAY_S // 2


class Utc:
    """The last time and date that were set, carried on by the sample clock."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._midnight_s: int | None = None  # what the clock read when `_day` began
        self._day: int | None = None

    def time_s(self) -> int | None:
        if self._midnight_s is None:
            return None
        return (self._clock.seconds - self._midnight_s) % DAY_S

    def day(self) -> int | None:
        if self._midnight_s is None or self._day is None:
            return None
        return self._day + (self._clock.seconds - self._midnight_s) // DAY_S

    def set_time(self, time_s: int) -> None:
        """Set the time of day. A large step leaves the date in doubt, so it is forgotten."""
        today, days = self.day(), self._days_to(time_s)
        self._day = None if today is None or days is None else today + days
        self._midnight_s = self._clock.seconds - time_s

    def forget(self) -> None:
        self._midnight_s = self._day = None

    def set_day(self, day: int, time_s: int) -> None:
        """Take the date that came with `time_s`, provided that this time agrees with ours."""
        days = self._days_to(time_s)
        if days is not None and self._midnight_s is not None:
            self._day = day - days - (self._clock.seconds - self._midnight_s) // DAY_S

    def _days_to(self, time_s: int) -> int | None:
        """Return 0 for a time near ours, or ±1 if midnight lies between; None if it is far."""
        now_s = self.time_s()
        if now_s is None:
            return None
        step_s = seconds_ahead(time_s, now_s)
        return (now_s + step_s) // DAY_S if abs(step_s) <= _AGREEMENT_S else None
