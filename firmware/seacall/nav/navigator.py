"""Where the ship is: the newest fix from a GPS, a position typed since, or a fixed one."""

from seacall.core.clock import Clock
from seacall.dsc.position import Position
from seacall.nav import keeper
from seacall.nav.calendar import DAY_S

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Protocol

    Record = dict[str, Any]

    class PositionStore(Protocol):
        """Where a typed position is kept over a restart. `store.saver.Saver` is one."""

        waiting: Record | None

        def load(self) -> Record: ...
        def save(self, record: Record) -> bool: ...


POSITION_LIFE_S = keeper.POSITION_LIFE_S
_FAST_WATCH_S = DAY_S - POSITION_LIFE_S  # a time this far ahead of UTC is taken as the present
_TRIAL_S = 10  # in this time a source shows whether it is live or frozen
_STORE_AGE_S = 3600


class Fix:
    def __init__(self, position: Position, utc: str | None, at_s: int) -> None:
        self.position = position
        self.utc = utc  # hhmm
        self.at_s = at_s  # on the station's clock; negative if that was before a restart
        self.age_is_known = True  # if not, it is at least as old as `at_s` says
        self.taken: tuple[int | None, int] | None = None  # its day and UTC, if it was restored


class Navigator:
    def __init__(
        self,
        clock: Clock,
        gps: keeper.FixKeeper,
        saver: "PositionStore",
        ashore: Position | None = None,
    ) -> None:
        self._ashore = ashore
        self._clock = clock
        self._gps = gps
        self._saver = saver
        self._restored: list[tuple[Fix, int]] = []  # each with its `at_s` as it was stored
        self.typed: Fix | None = None  # while it is the ship's position
        try:
            self.typed = self.restored(saver.load())
        except (LookupError, TypeError, ValueError):
            pass  # none is stored, or none that makes sense
        self._last_typed = self.typed  # it comes back if the fix that replaced it proves frozen
        self._stored = self.typed
        self._typed_at_s = self._stored_at_s = clock.seconds
        self._fixes_before = gps.fixes

    def make_fix(self, position: Position, utc: str | None) -> Fix:
        """Return a typed position as a fix. It ages from its own time, where UTC is known."""
        now_s, age_s = self._gps.utc_s(), 0
        if utc is not None and now_s is not None:
            age_s = (now_s - _seconds_of(utc)) % DAY_S
        if age_s >= POSITION_LIFE_S:  # the time was read from a watch that runs a little fast
            age_s = 0
        if age_s > 43_200:
            raise ValueError("that time is ahead of UTC; do not use local time")
        return Fix(position, utc, self._clock.seconds - age_s)

    def take_typed(self, fix: Fix) -> None:
        """Store a typed position, and hold it until the next valid fix."""
        self.typed = self._last_typed = self._stored = fix
        self._typed_at_s = self._stored_at_s = self._clock.seconds
        self._fixes_before = self._gps.fixes
        self._saver.save(self.record_of(fix))

    def is_stored(self) -> bool:
        """Tell whether the position that was last typed would outlast a restart."""
        return self._saver.waiting is None

    def poll(self) -> None:
        """Update the stored position: erase it once a fix replaces it, and note its age hourly."""
        age_s, now_s = self.age_s() or 0, self._clock.seconds
        is_on_trial = self._last_typed is not None and age_s < _TRIAL_S
        wanted = self._stored if self.typed is None and is_on_trial else self.typed
        is_ageing = self.typed is not None and age_s < POSITION_LIFE_S + _STORE_AGE_S
        if wanted is not self._stored or (is_ageing and now_s - self._stored_at_s >= _STORE_AGE_S):
            self._stored, self._stored_at_s = wanted, now_s
            self._saver.waiting = self.record_of(wanted)

    def record_of(self, fix: Fix | None) -> "Record":
        """Return what `restored` needs to make this fix again after a restart."""
        if fix is None:
            return {"position": None, "utc": None, "age_s": None}
        age_s, day, utc_s = self._clock.seconds - fix.at_s, self._gps.day(), self._gps.utc_s()
        taken = fix.taken
        if taken is None and fix.age_is_known and utc_s is not None:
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
        position = Position(*record["position"])
        if len(position.digits) != 10 or position.lat_lon() is None or age_s < 0:
            raise ValueError("the stored position is impossible")
        time_s = None if utc is None else _seconds_of(utc)
        fix = Fix(position, utc, self._clock.seconds - age_s)
        fix.age_is_known = False
        if record.get("taken"):
            fix.taken = _earlier(record["taken"][0], record["taken"][1], 0)
        elif (
            "taken" not in record and record.get("utc_s") is not None
        ):  # an older record has the time of its writing
            fix.taken = _earlier(record["day"], record["utc_s"], age_s)
        elif time_s is not None:
            fix.taken = None, time_s
        self._restored.append((fix, fix.at_s))
        return fix

    def age_s(self) -> int | None:
        """Return the age of the last position, also once it has expired."""
        for fix, at_s in self._restored:
            self._correct_age(fix, at_s)
        if self._last_typed is not None:
            self.typed = None if self._is_replaced() else self._last_typed
            if self.typed is None and self._gps.is_live():
                self._last_typed = None
        return self._clock.seconds - self.typed.at_s if self.typed else self._gps.age_s()

    def is_ashore(self) -> bool:
        """Tell whether the fixed position applies. A unit that has had a fix may have moved."""
        if self._ashore is None or self._gps.age_s() is not None:
            return False
        age_s = self.age_s()
        has_typed = age_s is not None and age_s < POSITION_LIFE_S
        return not has_typed

    def fix(self) -> Fix | None:
        if self._ashore and self.is_ashore():
            return Fix(self._ashore, None, self._clock.seconds)
        age_s = self.age_s()
        if age_s is None or age_s >= POSITION_LIFE_S:
            return None
        position = self._gps.position()
        if self.typed or position is None:
            return self.typed
        fix = Fix(position, self._gps.fix_utc(), self._clock.seconds - age_s)
        fix.age_is_known = not self._gps.is_frozen()
        return fix

    def position(self) -> Position | None:
        fix = self.fix()
        return fix.position if fix else None

    def _is_replaced(self) -> bool:
        gps = self._gps
        if gps.fixes == self._fixes_before or gps.is_frozen():
            return False
        return self._clock.seconds - (gps.age_s() or 0) >= self._typed_at_s

    def _correct_age(self, fix: Fix, stored_at_s: int) -> None:
        """Add the time that the power was off. The GPS's time may yet change, so start afresh."""
        today, now_s = self._gps.day(), self._gps.utc_s()
        fix.at_s, fix.age_is_known = stored_at_s, False
        if now_s is None or fix.taken is None:
            return
        day, utc_s = fix.taken
        off_s = now_s - utc_s - (self._clock.seconds - stored_at_s)
        if day is None or today is None:  # whole days may be missing
            off_s = (off_s + _FAST_WATCH_S) % DAY_S - _FAST_WATCH_S
        else:
            off_s += max(-1000, min(today - day, 1000)) * DAY_S
            fix.age_is_known = off_s >= -_FAST_WATCH_S
        fix.at_s -= max(0, off_s)


def _seconds_of(hhmm: str) -> int:
    return 3600 * int(hhmm[:2]) + 60 * int(hhmm[2:])


def _earlier(day: int | None, utc_s: int, by_s: int) -> tuple[int | None, int]:
    days, utc_s = divmod(utc_s - by_s, DAY_S)
    return None if day is None else day + days, utc_s
