"""A state machine that is driven by a table."""

from seacall.core.clock import Timer
from seacall.radio import owner
from seacall.station.station import Station

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

IDLE = "idle"
ANY = "any"  # as a state, every one but IDLE
SAME = "same"  # as the next state, no change
TIME_UP = "time up"
START = "start"
STOP = "stop"  # the operator's
ERROR = "error"  # an exception in a guard or an action


class Procedure(owner.Borrower):
    """Each row of TABLE is (state, event, guard, next state, action).

    The guard and the action name methods, or are "". The first row that fits, and whose guard
    holds, is taken; an event that fits none is ignored. Only the table changes `state`, so
    each table has a row for ERROR. A procedure that becomes IDLE gives the radio back.
    """

    TABLE: tuple[tuple[str, str, str, str, str], ...] = ()

    def __init__(self, station: Station, name: str) -> None:
        self.station = station
        self.name = name
        self.state = IDLE
        self.timer = Timer(station.clock)
        self._has_logged = False  # a call whose keying has not ended

    def handle(self, event: str) -> None:
        journal, radio = self.station.journal, self.station.radio
        if event == owner.KEYING:
            self._has_logged = True
            self.attempt(journal.keying, radio.tuning)
        elif event == owner.SENT and self._has_logged:
            self._has_logged = False
            self.attempt(journal.keyed, not radio.outcome.problem)
        try:
            self._follow_table(event)
        except Exception as error:
            self.station.faults.caught(self.name, error)
            self.recover()

    def attempt(self, action: "Callable[..., object]", *arguments: object) -> None:
        """Do something that the procedure can go on without."""
        try:
            action(*arguments)
        except Exception as error:
            self.station.faults.caught(self.name, error)

    def poll(self) -> None:
        if self.timer.fired():
            self.handle(TIME_UP)

    def recover(self) -> None:
        """Come to a safe state after an error."""
        self.attempt(self._follow_table, ERROR)

    def _follow_table(self, event: str) -> None:
        for state, wanted, guard, next_state, action in self.TABLE:
            if wanted != event:
                continue
            fits = state == self.state or (state == ANY and self.state != IDLE)
            if not fits or (guard and not getattr(self, guard)()):
                continue
            if next_state == IDLE:
                self._finish()
            elif next_state != SAME:
                self.state = next_state
            if action:
                getattr(self, action)()
            return

    def _finish(self) -> None:
        self.state = IDLE
        self.timer.stop()
        self.station.radio.give_back(self)


class Refused(Exception):
    """What the operator asked for cannot be done. The message, for the screen, says why."""
