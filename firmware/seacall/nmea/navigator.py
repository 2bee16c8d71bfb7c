"""Where the ship is: the GPS's last fix, or a position typed since."""

from seacall.clock import Clock
from seacall.dsc.position import Position
from seacall.nmea.calendar import DAY_S
from seacall.nmea.gps import Gps

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.store.records import Record

POSITION_LIFE_S = 84_600  # M.493 §8.1.2.4: 23.5 hours
_FAST_WATCH_S = DAY_S - POSITION_LIFE_S  # a time this far ahead of UTC is taken as the present


class Fix:
    def __init__(self, position: Position, utc: str | None, at_s: int) -> None:
        self.position = position
        self.utc = utc  # hhmm
        self.at_s = at_s  # on the station's clock; negative if that was before a restart
        self.age_is_known = True  # if not, it is at least as old as `at_s` says
        self.taken: tuple[int | None, int] | None = None  # its day and UTC, if it was restored


class Navigator:
    def __init__(self, clock: Clock, gps: Gps) -> None:
        self._clock = clock
        self._gps = gps
        self.typed: Fix | None = None
        self._replaced_s: int | None = None  # when the GPS's fix before the typed one came
        self._undated: list[Fix] = []  # restored, and waiting for the time

    def make_fix(self, position: Position, utc: str | None) -> Fix:
        """Return a typed position as a fix. It ages from its own time, where UTC is known."""
        now_s, age_s = self._gps.utc_s(), 0
        if utc is not None and now_s is not None:
            age_s = (now_s - 3600 * int(utc[:2]) - 60 * int(utc[2:])) % 86_400
        if age_s >= POSITION_LIFE_S:  # the time was read from a watch that runs a little fast
            age_s = 0
        if age_s > 43_200:
            raise ValueError("that time is ahead of UTC; do not use local time")
        return Fix(position, utc, self._clock.seconds - age_s)

    def take_typed(self, fix: Fix) -> None:
        """Hold a typed position until the GPS's next valid fix."""
        self.typed = fix
        self._replaced_s = self._gps_fix_at_s()

    def record_of(self, fix: Fix | None) -> "Record":
        """Return what `restored` needs to make this fix again after a restart."""
        if fix is None:
            return {"position": None, "utc": None, "age_s": None}
        age_s, day, utc_s = self._clock.seconds - fix.at_s, self._gps.day(), self._gps.utc_s()
        taken = fix.taken
        if fix.age_is_known and utc_s is not None:
            taken = _earlier(day, utc_s, age_s)
        return {
            "position": [fix.position.digits, fix.position.decimals],
            "utc": fix.utc,
            "age_s": age_s,
            "taken": taken,
        }

    def restored(self, record: "Record") -> Fix | None:
        """Return a stored fix. Its age is not known until a GPS gives the date and the time."""
        if not record["position"]:
            return None
        age_s, utc = record["age_s"], record["utc"]
        fix = Fix(Position(*record["position"]), utc, self._clock.seconds - age_s)
        fix.age_is_known = False
        if record.get("taken"):
            fix.taken = _earlier(record["taken"][0], record["taken"][1], 0)
        elif "taken" not in record and record.get("utc_s") is not None:  # from release 1
            fix.taken = _earlier(record["day"], record["utc_s"], age_s)
        elif utc is not None:
            fix.taken = None, _seconds_of(utc)
        if fix.taken:
            self._undated.append(fix)
        return fix

    def _date_restored(self) -> None:
        today, now_s = self._gps.day(), self._gps.utc_s()
        if now_s is None:
            return
        for fix in self._undated:
            if fix.taken and not fix.age_is_known:
                day, utc_s = fix.taken
                # How long the power was off. A little below zero is only a clock's error.
                off_s = now_s - utc_s - (self._clock.seconds - fix.at_s)
                if day is None or today is None:  # whole days may be missing
                    off_s = (off_s + _FAST_WATCH_S) % DAY_S - _FAST_WATCH_S
                else:
                    off_s += max(-1, min(today - day, 1000)) * DAY_S
                    fix.age_is_known = off_s >= -_FAST_WATCH_S
                if off_s > 0:
                    fix.at_s -= off_s

    def age_s(self) -> int | None:
        """Return the age of the last position, also once it has expired."""
        self._date_restored()
        if self.typed and self._gps_fix_at_s() != self._replaced_s:
            self.typed = None
        return self._clock.seconds - self.typed.at_s if self.typed else self._gps.age_s()

    def fix(self) -> Fix | None:
        age_s = self.age_s()
        if age_s is None or age_s >= POSITION_LIFE_S:
            return None
        position = self._gps.position()
        if self.typed or position is None:
            return self.typed
        return Fix(position, self._gps.fix_utc(), self._clock.seconds - age_s)

    def position(self) -> Position | None:
        fix = self.fix()
        return fix.position if fix else None

    def _gps_fix_at_s(self) -> int | None:
        age_s = self._gps.age_s()
        return None if age_s is None else self._clock.seconds - age_s


def _seconds_of(hhmm: str) -> int:
    return 3600 * int(hhmm[:2]) + 60 * int(hhmm[2:])


def _earlier(day: int | None, utc_s: int, by_s: int) -> tuple[int | None, int]:
    days, utc_s = divmod(utc_s - by_s, DAY_S)
    return None if day is None else day + days, utc_s
