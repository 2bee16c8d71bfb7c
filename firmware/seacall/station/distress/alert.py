"""What our alert says. It is kept in flash, as keying on a failing battery resets boards."""

from seacall.core.clock import Timer
from seacall.dsc import symbols as sym
from seacall.dsc.call import Call
from seacall.nav.calendar import DAY_S
from seacall.nav.navigator import POSITION_LIFE_S, Fix
from seacall.radio.plan import DISTRESS_VOICE_HZ
from seacall.station.station import Station
from seacall.store.records import Slot

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.store.records import Record

_FILE = "alert"
_RESUME_WITHIN_S = 3600
_RETRY_MS = 2000
_REDATE_S = 1200  # so that only the time with the power off counts towards the hour
_CLOCK_STEP_S = 60


class Alert:
    def __init__(self, station: Station) -> None:
        self._station = station
        self._slot = Slot(station.files, _FILE)
        self._record: Record = {}  # what the flash should hold
        self._retry = Timer(station.clock)
        self._stored_at_s = 0
        self._is_dated_by_gps = False
        self.begin()

    def begin(self) -> None:
        self.nature = sym.UNDESIGNATED
        self.fix: Fix | None = None
        self.fix_is_held = False  # it was typed for this alert, so the GPS does not replace it
        self.by_telex = False  # the traffic is to follow by FEC
        self.chosen_hz: list[int] = []  # by the operator, in place of the usual frequencies
        self.used_hz: list[int] = []
        self.is_false = False  # it is being cancelled
        self.is_stopped = False  # it is no longer repeated, but has not been cancelled
        self.acknowledged_by = ""
        self.acknowledged_hz = 0
        self.resumptions = 0  # the attempts in a row that a restart has brought forward
        self._loaded_at: tuple[int | None, int] | None = None  # the day and UTC that were stored

    def renew(self) -> None:
        """Forget the date from before the restart, as someone aboard has the alert sent now."""
        self._loaded_at = None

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

    def amend(self, nature: int | None, typed: Fix | None, chosen_hz: list[int] | None) -> None:
        self.nature = nature or self.nature
        self.chosen_hz = chosen_hz or self.chosen_hz
        if typed is not None:
            self.fix, self.fix_is_held = typed, True

    def latest_fix(self) -> Fix | None:
        """Return the position that the alert would carry now."""
        ships, ours = self._station.navigator.fix(), self.fix
        if ours and self._station.clock.seconds - ours.at_s >= POSITION_LIFE_S:
            ours = None
        if ours and ours.utc and self._station.navigator.is_ashore():
            return ours  # a fix from before a restart is better than the fixed position
        is_frozen = self._station.navigator.typed is None and self._station.gps.is_frozen()
        return ours if ours and (self.fix_is_held or is_frozen) else ships or ours

    def take_latest_fix(self) -> None:
        fix = self.latest_fix()
        self.fix_is_held = self.fix_is_held and fix is self.fix
        self.fix = fix

    def store(self, may_wait: bool = False) -> bool:
        """Write the alert to flash, and tell whether that worked. If not, `poll` tries again.

        If it `may_wait`, a call that is going out is spared the write's stall.
        """
        now = self._now_to_store()
        day, utc_s = now or self._loaded_time_advanced() or (None, None)
        self._is_dated_by_gps = now is not None
        self._record = dict(
            self._station.navigator.record_of(self.fix),
            mmsi=self._station.settings.mmsi,
            nature=self.nature,
            held=self.fix_is_held,
            telex=self.by_telex,
            false=self.is_false,
            stopped=self.is_stopped,
            ack=[self.acknowledged_by, self.acknowledged_hz],
            resumptions=self.resumptions,
            chosen_hz=self.chosen_hz,
            used_hz=self.used_hz,
            day=day,
            utc_s=utc_s,
        )
        self._stored_at_s = self._station.clock.seconds
        if may_wait and self._station.radio.is_keying:
            self._retry.start(1)
            return False
        return self._save()

    def forget(self) -> None:
        self._record = {}
        self._save()

    def load(self) -> bool:
        """Load the alert that a restart cut off, and tell whether there is one."""
        try:
            return self._restore(self._slot.load())
        except (OSError, ValueError, LookupError, TypeError):
            self._station.faults.set_file(_FILE, "FLASH UNREADABLE")
            self.begin()
            return False

    def poll(self) -> None:
        """Try a failed write again, and keep the stored alert's date true."""
        if self._station.radio.is_keying:
            return  # a write stalls the board
        if self._retry.running:
            if self._retry.fired():
                self._save()
        elif self._is_answered_long_since() or self._is_misdated():
            self.store()
        elif self._record and self._record["day"] is None:
            now = self._now_to_store()
            if now and (now[0] is not None or self._record["utc_s"] is None):
                self.store()

    def is_too_old(self, less_s: int = 0) -> bool:
        """Tell whether GPS time, less `less_s`, is over an hour after that of a loaded alert."""
        then, now = self._loaded_at, self._now()
        if now is None or then is None or not self._station.gps.is_time_sure(then[0] is not None):
            return False
        return _seconds_from(then, now, less_s) > _RESUME_WITHIN_S

    def _is_misdated(self) -> bool:
        """Tell whether the time has stepped since it was stored, as from a frozen source's."""
        now = self._now_to_store() if self._record and self._is_dated_by_gps else None
        if now is None:
            return False
        then = self._record["day"], self._record["utc_s"]
        since_s = self._station.clock.seconds - self._stored_at_s
        step_s = _seconds_from(then, now, since_s)
        # A step back waits, or sources that disagree would cause a write for each sentence.
        return abs(step_s) > _CLOCK_STEP_S and (step_s > 0 or since_s >= _REDATE_S)

    def _is_answered_long_since(self) -> bool:
        is_answered = bool(self._record and self.acknowledged_by) and not self.is_false
        return is_answered and self._station.clock.seconds - self._stored_at_s >= _REDATE_S

    def _now(self) -> tuple[int | None, int] | None:
        """Return the day and UTC. Only a fix's time counts: a GPS with none may be guessing."""
        gps = self._station.gps
        utc_s = gps.utc_s()
        return None if gps.age_s() is None or utc_s is None else (gps.day(), utc_s)

    def _now_to_store(self) -> tuple[int | None, int] | None:
        """A source that may be stale does not replace the time from before a restart."""
        is_trusted = self._loaded_at is None or self._station.gps.is_time_sure(by_date=False)
        return self._now() if is_trusted else None

    def _loaded_time_advanced(self) -> tuple[int | None, int] | None:
        """Return the earliest that the time can be, so that a further restart can be judged."""
        if self._loaded_at is None:
            return None
        day, utc_s = self._loaded_at
        days, utc_s = divmod(utc_s + self._station.clock.seconds, DAY_S)
        return None if day is None else day + days, utc_s

    def _restore(self, stored: "Record | None") -> bool:
        if not stored or stored["mmsi"] != self._station.settings.mmsi:
            return False
        self.fix = self._station.navigator.restored(stored)
        self.nature, self.fix_is_held = stored["nature"], stored["held"]
        self.used_hz, self.is_false = stored["used_hz"], stored["false"]
        self.chosen_hz = [hz for hz in stored.get("chosen_hz", ()) if hz in DISTRESS_VOICE_HZ]
        self.by_telex = bool(stored.get("telex")) and self._station.settings.telex
        self.is_stopped = bool(stored.get("stopped"))
        self.acknowledged_by, self.acknowledged_hz = stored.get("ack", ("", 0))
        self.resumptions = int(stored.get("resumptions", 0))
        if stored["utc_s"] is not None:
            self._loaded_at = stored["day"], stored["utc_s"]
        return True

    def _save(self) -> bool:
        try:
            self._slot.save(self._record)
        except (OSError, ValueError):
            self._station.faults.set_file(_FILE, "CANNOT WRITE FLASH")
            self._retry.start(_RETRY_MS)
            return False
        self._station.faults.set_file(_FILE, "")
        self._retry.stop()
        return True


def _seconds_from(then: tuple[int | None, int], now: tuple[int | None, int], less_s: int) -> int:
    """Return the time from one day and UTC to another, less `less_s`."""
    (day, utc_s), (today, now_s) = then, now
    seconds = now_s - less_s - utc_s
    if today is None or day is None:
        # Without dates, a time a little before the alert's is taken as a clock's error.
        return (seconds + _CLOCK_STEP_S) % DAY_S - _CLOCK_STEP_S
    return (today - day) * DAY_S + seconds
