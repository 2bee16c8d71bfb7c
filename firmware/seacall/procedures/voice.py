"""The radio on a working frequency, and the countdown that takes it there unasked."""

from seacall.procedures.procedure import ANY, IDLE, SAME, STOP, TIME_UP, Procedure, Refused
from seacall.procedures.station import Station
from seacall.radio import owner
from seacall.radio.tuning import TELEX, Tuning

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

WORKING = "working"
UNATTENDED = "unattended"  # a call moved the radio, and no one has touched anything since
ATTENDED = "attended"

COUNTDOWN_S = 10
# With no one there, be back on DSC before an alert is repeated, at 3.5 minutes.
_UNATTENDED_MS = 180_000


class Voice(Procedure):
    # fmt: off
    TABLE = (
        (UNATTENDED, ATTENDED,         "", WORKING, ""),
        (UNATTENDED, TIME_UP,          "", IDLE,    ""),
        (ANY,        STOP,             "", IDLE,    ""),
        (ANY,        owner.RADIO_LOST, "", IDLE,    ""),
    )
    # fmt: on

    def __init__(self, station: Station, open_telex: "Callable[[Tuning], None]") -> None:
        super().__init__(station, "voice")
        self._open_telex = open_telex
        self.partner = ""
        self.to_speak = True  # or only to listen

    def start(self, tuning: Tuning, partner: str, to_speak: bool = True) -> None:
        if tuning.service == TELEX:
            self._open_telex(tuning)
            return
        if not self.station.radio.lend(self, owner.OPERATOR, tuning, to_speak):
            raise Refused(self.station.radio.why_not())
        self.state = WORKING
        self.partner, self.to_speak = partner, to_speak

    def start_unattended(self, tuning: Tuning, partner: str) -> None:
        self.start(tuning, partner, to_speak=False)
        self.state = UNATTENDED
        self.timer.start(_UNATTENDED_MS)


COUNTING = "counting"


class Countdown(Procedure):
    """A call that we did not ask for moves the radio, unless the operator refuses in time."""

    # fmt: off
    TABLE = (
        (COUNTING, TIME_UP,  "", IDLE, "_move"),
        (COUNTING, STOP,     "", IDLE, ""),
        (COUNTING, ATTENDED, "", SAME, "_attend"),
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
        """With `interrupts`, the move also ends a conversation, or replaces a lesser countdown."""
        if self.state == IDLE or interrupts:
            self.tuning, self._partner, self._interrupts = tuning, partner, interrupts
            self._attended = False
            self.state = COUNTING if self._radio_is_free() else IDLE
            self.timer.start(1000 * COUNTDOWN_S)

    def _radio_is_free(self) -> bool:
        radio = self.station.radio
        if radio.borrower is self._voice:
            return self._interrupts and radio.tuning != self.tuning
        return radio.borrower is None and not radio.suspended

    def _attend(self) -> None:
        self._attended = True

    def _move(self) -> None:
        if self._radio_is_free() and not self.station.radio.mic_down:
            self._voice.start_unattended(self.tuning, self._partner)
            if self._attended:
                self._voice.handle(ATTENDED)
