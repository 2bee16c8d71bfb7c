"""What our alert says. It is kept in flash, as keying on a failing battery resets boards."""

from seacall import faults
from seacall.clock import Timer
from seacall.dsc import symbols as sym
from seacall.dsc.call import Call
from seacall.dsc.position import Position
from seacall.nmea.calendar import DAY_S
from seacall.nmea.navigator import POSITION_LIFE_S, Fix
from seacall.procedures.station import Station
from seacall.store.records import Slot

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.store.records import Record

_RESUME_WITHIN_S = 3600
_RETRY_MS = 10_000


class Alert:
    def __init__(self, station: Station) -> None:
        self._station = station
        self._slot = Slot(station.files, "alert")
        self._unsaved: dict[str, object] = {}
        self._retry = Timer(station.clock)
        self.begin()

    def begin(self) -> None:
        self.nature = sym.UNDESIGNATED
        self.fix: Fix | None = None
        self.fix_is_held = False  # it was typed for this alert, so the GPS does not replace it
        self.by_telex = False  # the traffic is to follow by FEC
        self.used_hz: list[int] = []
        self.is_false = False  # it is being cancelled
        self._sent_day: int | None = None
        self._sent_utc_s: int | None = None

    def call(self, kind: str) -> Call:
        settings, fix = self._station.settings, self.fix
        voice = sym.FM_VOICE if settings.band == "vhf" else sym.SSB_VOICE
        return Call(
            kind,
            sender=settings.identity(distress=True),
            nature=self.nature,
            position=fix and fix.position,
            utc=fix and fix.utc,
            mode=sym.TELEX_FEC if self.by_telex else voice,
        )

    def amend(self, nature: int | None, typed: Fix | None) -> None:
        self.nature = nature or self.nature
        if typed is not None:
            self.fix, self.fix_is_held = typed, True

    def latest_fix(self) -> Fix | None:
        """Return the position that the alert would carry now."""
        ours = self.fix
        if ours and self._station.clock.seconds - ours.at_s >= POSITION_LIFE_S:
            ours = None
        return ours if ours and self.fix_is_held else self._station.navigator.fix() or ours

    def refresh(self, hz: int) -> None:
        """Take the latest position for an alert on `hz`, and store the alert before keying."""
        if hz not in self.used_hz:
            self.used_hz.append(hz)
        fix = self.latest_fix()
        self.fix_is_held = self.fix_is_held and fix is self.fix
        self.fix = fix
        self._store()

    def mark_false(self) -> None:
        self.is_false = True
        self._store()

    def _store(self) -> None:
        station, fix = self._station, self.fix
        self._save(
            {
                "mmsi": station.settings.mmsi,
                "nature": self.nature,
                "position": fix and [fix.position.digits, fix.position.decimals],
                "utc": fix and fix.utc,
                "age_s": fix and station.clock.seconds - fix.at_s,
                "held": self.fix_is_held,
                "telex": self.by_telex,
                "false": self.is_false,
                "used_hz": self.used_hz,
                "day": station.gps.day(),
                "utc_s": station.gps.utc_s(),
            }
        )

    def forget(self) -> None:
        self._save({})

    def load(self) -> bool:
        """Take up the alert that a restart cut off, if there is one."""
        try:
            return self._take_up(self._slot.load())
        except (OSError, ValueError, KeyError, TypeError):
            self._station.faults.set(faults.STORE, "FLASH UNREADABLE")
            self.begin()
            return False

    def poll(self) -> None:
        """Try a failed write again: an ended alert that stayed in flash would resume."""
        if not self._station.radio.is_keying and self._retry.fired():
            self._save(self._unsaved)

    def _take_up(self, stored: "Record | None") -> bool:
        if not stored or stored["mmsi"] != self._station.settings.mmsi:
            return False
        if stored["position"]:
            self.fix = Fix(Position(*stored["position"]), stored["utc"], -stored["age_s"])
        self.nature, self.fix_is_held = stored["nature"], stored["held"]
        self.used_hz, self.is_false = stored["used_hz"], stored["false"]
        self.by_telex = bool(stored.get("telex")) and self._station.settings.telex
        self._sent_day, self._sent_utc_s = stored["day"], stored["utc_s"]
        return True

    def is_too_old(self) -> bool:
        """Tell whether GPS time shows that a loaded alert was last sent over an hour ago."""
        gps = self._station.gps
        day, utc_s = gps.day(), gps.utc_s()
        # Only the time of a fix counts: a GPS with none may be guessing.
        if gps.age_s() is None or utc_s is None or self._sent_utc_s is None:
            return False
        if day is None or self._sent_day is None:
            # Without dates, a time a little before the alert's is taken as a clock's error.
            return _RESUME_WITHIN_S < (utc_s - self._sent_utc_s) % DAY_S < DAY_S - 60
        return (day - self._sent_day) * DAY_S + utc_s - self._sent_utc_s > _RESUME_WITHIN_S

    def _save(self, record: dict[str, object]) -> None:
        self._unsaved = record
        self._retry.start(_RETRY_MS)
        try:
            self._slot.save(record)
            self._retry.stop()
        except (OSError, ValueError):
            self._station.faults.set(faults.STORE, "CANNOT WRITE FLASH")
