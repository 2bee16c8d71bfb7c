"""The radio on a working frequency, and the countdown that takes it there unasked."""

from seacall.core.machine import ANY, ERROR, IDLE, SAME, START, STOP, TIME_UP, Refused
from seacall.dsc.call import Call
from seacall.radio import owner
from seacall.radio.tuning import TELEX, Tuning
from seacall.station.procedure import Procedure
from seacall.station.station import Station

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

WORKING = "working"
UNATTENDED = "unattended"  # a call moved the radio, and no one has touched anything since
ATTENDED = "attended"
HOLD = "hold"  # the operator's
_LEFT_ALONE = "left alone"

COUNTDOWN_S = 10
# With no one there, be back on DSC before an alert is repeated, at 3.5 minutes.
_UNATTENDED_MS = 180_000


class Conversation:
    """Talk with one station, or with all, on a working frequency."""

    announced_by: Call | None = None  # our call, if one led here
    dsc: Tuning | None = None  # where that call was sent
    is_news = False  # its answer came while it was on hold, and the operator has still to see that
    held_s = 0  # when it was put on hold, or last kept there

    def __init__(self, tuning: Tuning, partner: str, to_speak: bool, since_s: int) -> None:
        self.tuning = tuning
        self.partner = partner
        self.to_speak = to_speak  # or only to listen
        self.since_s = since_s


class Voice(Procedure):
    # fmt: off
    TABLE = (
        (IDLE,       START,            "", WORKING,    ""),
        (ANY,        START,            "", WORKING,    ""),
        (WORKING,    _LEFT_ALONE,      "", UNATTENDED, "_time_absence"),
        (UNATTENDED, ATTENDED,         "", WORKING,    ""),
        (UNATTENDED, TIME_UP,          "", IDLE,       ""),
        (ANY,        STOP,             "", IDLE,       ""),
        (ANY,        HOLD,             "", IDLE,       "_hold"),
        (WORKING,    owner.RADIO_LOST, "_has_yielded", IDLE, "_hold"),
        (ANY,        owner.RADIO_LOST, "", IDLE,       ""),
        (ANY,        ERROR,            "", IDLE,       ""),
    )
    # fmt: on

    def __init__(self, station: Station, open_telex: "Callable[[Tuning], None]") -> None:
        super().__init__(station, "voice")
        self._open_telex = open_telex
        self.conversation = Conversation(station.radio.home, "", False, 0)
        self.held: list[Conversation] = []  # the oldest first

    def start(self, tuning: Tuning, partner: str, to_speak: bool = True) -> None:
        self.take_up(Conversation(tuning, partner, to_speak, self.station.clock.seconds))

    def take_up(self, conversation: Conversation) -> None:
        """Make a conversation the active one. One in which we were speaking goes on hold."""
        radio, old = self.station.radio, self.conversation
        if conversation.tuning.service == TELEX:
            self._open_telex(conversation.tuning)
        elif radio.lend(self, owner.OPERATOR, conversation.tuning, conversation.to_speak):
            if self.state == WORKING and old.to_speak:
                self.put_on_hold(old)
            self.conversation = conversation
            self.handle(START)
        else:
            raise Refused(radio.why_not())
        self.held = [each for each in self.held if each.partner != conversation.partner]

    def put_on_hold(self, conversation: Conversation) -> None:
        conversation.held_s = self.station.clock.seconds
        self.held = [each for each in self.held if each.partner != conversation.partner]
        self.held.append(conversation)

    def start_unattended(self, tuning: Tuning, partner: str) -> None:
        self.start(tuning, partner, to_speak=False)
        self.handle(_LEFT_ALONE)

    def _has_yielded(self) -> bool:
        """Tell whether another procedure has interrupted our talk. The skipper's dial ends it."""
        return self.conversation.to_speak and self.station.radio.borrower is not None

    def _hold(self) -> None:
        self.put_on_hold(self.conversation)

    def _time_absence(self) -> None:
        self.timer.start(_UNATTENDED_MS)


COUNTING = "counting"


class Countdown(Procedure):
    """A call that we did not ask for moves the radio, unless the operator refuses in time."""

    # fmt: off
    TABLE = (
        (IDLE,     START,    "_radio_is_free", COUNTING, "_count"),
        (COUNTING, START,    "_radio_is_free", COUNTING, "_count"),
        (COUNTING, START,    "",               IDLE,     ""),
        (COUNTING, TIME_UP,  "_may_move",      IDLE,     "_move"),
        (COUNTING, TIME_UP,  "",               IDLE,     ""),
        (COUNTING, ATTENDED, "",               SAME,     "_attend"),
        (COUNTING, STOP,     "",               IDLE,     ""),
        (ANY,      ERROR,    "",               IDLE,     ""),
    )
    # fmt: on

    def __init__(self, station: Station, voice: Voice) -> None:
        super().__init__(station, "countdown")
        self.tuning = station.radio.home
        self._voice = voice
        self._partner = ""
        self._interrupts = False
        self._attended = False

    def start(self, tuning: Tuning, partner: str, interrupts: bool) -> None:
        """Start counting. With `interrupts`, it may end a conversation or replace a countdown."""
        if self.state == IDLE or interrupts:
            self.tuning, self._partner, self._interrupts = tuning, partner, interrupts
            self.handle(START)

    def _count(self) -> None:
        self._attended = False
        self.timer.start(1000 * COUNTDOWN_S)

    def _may_move(self) -> bool:
        return self._radio_is_free() and not self.station.radio.mic_down

    def _radio_is_free(self) -> bool:
        radio = self.station.radio
        if radio.borrower is self._voice:
            return self._interrupts and radio.tuning != self.tuning
        return radio.borrower is None and not radio.suspended

    def _attend(self) -> None:
        self._attended = True

    def _move(self) -> None:
        self._voice.start_unattended(self.tuning, self._partner)
        if self._attended:
            self._voice.handle(ATTENDED)
