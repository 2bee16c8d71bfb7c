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
_LEFT_ALONE = "left alone"

COUNTDOWN_S = 10
# With no one there, be back on DSC before an alert is repeated, at 3.5 minutes.
_UNATTENDED_MS = 180_000


class Voice(Procedure):
    # fmt: off
    TABLE = (
        (IDLE,       START,            "", WORKING,    ""),
        (ANY,        START,            "", WORKING,    ""),
        (WORKING,    _LEFT_ALONE,      "", UNATTENDED, "_time_absence"),
        (UNATTENDED, ATTENDED,         "", WORKING,    ""),
        (UNATTENDED, TIME_UP,          "", IDLE,       ""),
        (ANY,        STOP,             "", IDLE,       ""),
        (ANY,        owner.RADIO_LOST, "", IDLE,       ""),
        (ANY,        ERROR,            "", IDLE,       ""),
    )
    # fmt: on

    def __init__(self, station: Station, open_telex: "Callable[[Tuning], None]") -> None:
        super().__init__(station, "voice")
        self._open_telex = open_telex
        self.partner = ""
        self.to_speak = True  # or only to listen
        self.announced_by: Call | None = None  # our call, if one led here

    def start(
        self, tuning: Tuning, partner: str, to_speak: bool = True, announced_by: Call | None = None
    ) -> None:
        if tuning.service == TELEX:
            self._open_telex(tuning)
            return
        if not self.station.radio.lend(self, owner.OPERATOR, tuning, to_speak):
            raise Refused(self.station.radio.why_not())
        self.partner, self.to_speak, self.announced_by = partner, to_speak, announced_by
        self.handle(START)

    def start_unattended(self, tuning: Tuning, partner: str) -> None:
        self.start(tuning, partner, to_speak=False)
        self.handle(_LEFT_ALONE)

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
