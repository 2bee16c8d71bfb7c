"""A state machine that is driven by a table."""

IDLE = "idle"
ANY = "any"  # as a state, every one but IDLE
SAME = "same"  # as the next state, no change
TIME_UP = "time up"
START = "start"
STOP = "stop"  # the operator's
ERROR = "error"  # an exception in a guard or an action


class StateMachine:
    """Each row of TABLE is (state, event, guard, next state, action).

    The guard and the action name methods, or are "". The first row that fits, and whose guard
    holds, is taken; an event that fits none is ignored. Only the table changes `state`.
    """

    TABLE: tuple[tuple[str, str, str, str, str], ...] = ()

    def __init__(self) -> None:
        self.state = IDLE

    def _follow_table(self, event: str) -> None:
        for state, wanted, guard, next_state, action in self.TABLE:
            if wanted != event:
                continue
            fits = state == self.state or (state == ANY and self.state != IDLE)
            if not fits or (guard and not getattr(self, guard)()):
                continue
            if next_state != SAME:
                self.state = next_state
            if next_state == IDLE:
                self._finish()
            if action:
                getattr(self, action)()
            return

    def _finish(self) -> None:
        """Let go of whatever is held. It runs on each return to IDLE, before the row's action."""


class Refused(Exception):
    """What the operator asked for cannot be done. The message, for the screen, says why."""
