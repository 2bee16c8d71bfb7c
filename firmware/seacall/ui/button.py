"""The distress button. An alert takes two separate actions (M.493 §11.2): arm, then hold."""

from seacall.core import alarm, faults
from seacall.core.clock import Timer
from seacall.dsc.call import Call
from seacall.nav.navigator import Fix
from seacall.station.watch import Watch

_HOLD_MS = 2960  # 3 s, with the first block and the debouncing
_ARMED_MS = 600_000
_PROMPT_MS = 30_000
_STUCK_MS = 20_000


class Button:
    def __init__(self, watch: Watch) -> None:
        self._watch = watch
        self._station = station = watch.station
        self.armed = Timer(station.clock)
        self.hold = Timer(station.clock)
        self.prompt = Timer(station.clock)  # the button was pressed unarmed, and OK will arm it
        self.nature: int | None = None
        self.typed: Fix | None = None  # a position for this alert alone
        self._ships_typed: Fix | None = None
        self.chosen_hz: list[int] | None = None  # in place of the usual frequencies
        self.by_telex = False
        self.call_before_arming: Call | None = None  # the last one that was ordered
        self.is_down = False
        self._stuck = Timer(station.clock)

    def arm(self, nature: int | None = None) -> None:
        if not self.armed.running:
            self.call_before_arming = self._watch.calling.call
        self.nature = nature or self.nature
        self._ships_typed = self._station.navigator.typed
        self.prompt.stop()
        self.armed.start(_ARMED_MS)

    def disarm(self) -> None:
        self.nature = self.typed = self.chosen_hz = None
        self.by_telex = False
        self.armed.stop()
        self.prompt.stop()
        self._stop_hold()

    def press(self) -> None:
        if self.armed.running:
            self.hold.start(_HOLD_MS)
            self._station.alarm.ring(alarm.WARNING, 3)
        else:
            self.prompt.start(_PROMPT_MS)
            self._station.alarm.ring(alarm.WARNING)

    def poll(self, is_down: bool, is_made: bool) -> None:
        """Time the hold. `is_made` is the raw contact: after a stall, `is_down` may be stale."""
        if is_down != self.is_down:
            self.is_down = is_down
            self._station.faults.set(faults.BUTTON, "")
            self._stuck.start(_STUCK_MS)
        if is_made and self.hold.fired():
            self._fire()
        elif not is_down:
            self._stop_hold()
        if self._stuck.fired() and is_down:
            self._station.faults.set(faults.BUTTON, "DISTRESS KEY STUCK")

    def expire(self) -> None:
        self.prompt.fired()
        ships = self._station.navigator.typed
        if self.typed is not None and ships is not None and ships is not self._ships_typed:
            self.typed = ships  # it was typed later, and so is a correction
        self._ships_typed = ships
        if not self.hold.running and self.armed.fired():
            self.disarm()

    def _stop_hold(self) -> None:
        if self.hold.running:
            self.hold.stop()
            self._station.alarm.cut_short(alarm.WARNING)

    def _fire(self) -> None:
        if self._station.settings.mmsi:
            self._watch.distress.start(self.nature, self.typed, self.by_telex, self.chosen_hz)
            self.nature = self.typed = self.chosen_hz = None  # the alert has them now
            self.by_telex = False
        else:
            self._station.alarm.ring(alarm.WARNING, 0)
            self._station.announce("ALERT NOT SENT:", "NO MMSI IS SET.", "CALL MAYDAY BY VOICE")
            self.disarm()
