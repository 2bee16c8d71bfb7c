"""Sending one call, whatever it is, and what follows it: an answer, or voice (M.493 Fig. 2)."""

from seacall import alarm
from seacall.dsc import symbols as sym
from seacall.dsc.address import identity_text
from seacall.dsc.call import Call
from seacall.dsc.layouts import encode
from seacall.dsc.words import SECOND_TELECOMMANDS, utc_text, word
from seacall.procedures import working
from seacall.procedures.procedure import ANY, IDLE, SAME, STOP, TIME_UP, Procedure, Refused
from seacall.procedures.station import Station
from seacall.procedures.voice import Voice
from seacall.radio import owner
from seacall.radio.driver import DONE, FAILED
from seacall.radio.owner import NOT_TUNED, RADIO_LOST, SENT, TUNED
from seacall.radio.tuning import Tuning

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

# States
TUNING = "tuning"
SENDING = "sending"
DOUBTFUL = "doubtful"  # it had to go out, but may not have
WAITING = "waiting"

# The operator's events, for a doubtful call
SEND_AGAIN = "send again"
GO_ON = "go on"

_INSIST = "insist"
_IN_DOUBT = "in doubt"

_SEND_WITHIN_MS = 120_000  # time for an operator to tune by hand, or for a channel to clear
_ANSWER_WITHIN_MS = 300_000  # M.541 gives the called station 4.5 minutes


class Outgoing(Procedure):
    # fmt: off
    TABLE = (
        (TUNING,   TUNED,      "", SENDING,  "_send"),
        (TUNING,   NOT_TUNED,  "", SAME,     "_insist_if_grave"),
        (TUNING,   _INSIST,    "", SENDING,  "_send"),
        (TUNING,   TIME_UP,    "", IDLE,     "_not_tuned"),
        (SENDING,  SENT,       "", SAME,     "_sent"),
        (SENDING,  _IN_DOUBT,  "", DOUBTFUL, "_warn"),
        (SENDING,  GO_ON,      "", WAITING,  "_go_on"),
        (SENDING,  TIME_UP,    "", IDLE,     "_not_clear"),
        (DOUBTFUL, SEND_AGAIN, "", TUNING,   "_tune"),
        (DOUBTFUL, TUNED,      "", SAME,     "_radio_answers"),
        (DOUBTFUL, GO_ON,      "", WAITING,  "_go_on"),
        (WAITING,  TIME_UP,    "", IDLE,     "_no_answer"),
        (WAITING,  RADIO_LOST, "", SAME,     ""),  # the answer may still be heard
        (ANY,      RADIO_LOST, "", IDLE,     "_interrupted"),
        (ANY,      STOP,       "", IDLE,     ""),
    )
    # fmt: on

    def __init__(self, station: Station, voice: Voice, name: str) -> None:
        super().__init__(station, name)
        self.call = Call("individual")
        self.tuning = station.radio.home
        self.problem = ""
        self.when_sent: Callable[[], None] | None = None  # for the call that was last started
        self._voice = voice
        self._working: Tuning | None = None
        self._rank = owner.OPERATOR
        self._tuning_state = DONE

    def start(
        self, call: Call, tuning: Tuning, then: Tuning | None = None, automatic: bool = False
    ) -> None:
        """Send `call` on `tuning`, and speak on `then` unless an answer says otherwise."""
        station = self.station
        if station.held_back or not station.settings.mmsi:
            raise Refused(station.held_back or "NO MMSI: CANNOT SEND")
        call.sender = station.settings.identity(call.kind.startswith("distress"))
        encode(call)  # for the defaults of its kind
        rank = owner.AUTOMATIC if automatic else owner.OPERATOR
        if call.category in (sym.DISTRESS, sym.URGENCY) and not automatic:
            rank = owner.URGENT
        if self.is_grave() and rank < owner.URGENT:
            raise Refused("A GRAVER CALL IS ON")
        if not station.radio.lend(self, rank, tuning):
            raise Refused(station.radio.why_not())
        station.news, self.when_sent = (), None
        self.call, self.tuning, self._working, self._rank = call, tuning, then, rank
        self.state = TUNING
        self.timer.start(_SEND_WITHIN_MS)

    def is_grave(self) -> bool:
        """Tell whether distress or urgency traffic is going out, as it must whatever has failed."""
        return self._rank == owner.URGENT and self.state not in (IDLE, WAITING)

    def partner(self) -> str:
        if self.call.to:
            return identity_text(self.call.to)
        return "THE AREA" if self.call.area else "ALL SHIPS"

    def is_answered_by(self, ack: Call) -> bool:
        """Tell whether `ack` is the acknowledgement that we wait for."""
        kind = self.call.kind.replace("-request", "") + "-ack"
        expects_one = self.state in (WAITING, DOUBTFUL) and self.call.eos == sym.ACK_RQ
        if not expects_one or ack.kind not in (kind, "unable"):
            return False
        # M.1080 §1.2: an old station answers with 0 for X10, in our address and in its own.
        called, us = self.call.to or "", self.call.sender
        return ack.to in (us, us[:9] + "0") and ack.sender in (called, called[:9] + "0")

    def take_answer(self, ack: Call) -> None:
        """Act on the acknowledgement, whose check is `ok`."""
        station, partner = self.station, self.partner()
        station.alarm.ring(alarm.for_category(self.call.category))
        tuning = self._working_tuning(ack)
        if ack.kind == "unable":
            reason = word(SECOND_TELECOMMANDS, ack.telecommand2).upper()
            station.announce(partner, "UNABLE TO COMPLY:", reason)
        elif ack.kind == "position-ack":
            place = ack.position.text(2, minute="").upper() if ack.position else "NOT GIVEN"
            time = utc_text(ack.utc) or "--:--"
            station.announce("POSITION OF", partner, place, f"AT {time} UTC")
        elif ack.kind != "individual-ack":
            what = ack.kind[: -len("-ack")].replace("distress-", "").upper()
            station.announce(what + " ACKNOWLEDGED", "BY " + partner)
            self._speak(self._working)
        elif tuning is None:
            station.announce(partner, "ANSWERED, BUT GAVE NO", "USABLE CHANNEL")
        else:
            station.say(f"{partner} acknowledged: working {tuning}")
            self._speak(tuning)
        self._finish()

    def _working_tuning(self, ack: Call) -> Tuning | None:
        settings = self.station.settings
        if working.offers_telex(self.call, settings) and working.offers_telex(ack, settings):
            return working.telex_circuit(ack, self.tuning) if ack.rx else self._working
        if not working.offers_voice(ack, settings.band):
            return None
        return working.named_tuning(ack, settings.band) if ack.rx else self._working

    def _tune(self) -> None:
        self.timer.start(_SEND_WITHIN_MS)
        self.station.radio.lend(self, self._rank, self.tuning)

    def _insist_if_grave(self) -> None:
        if self.is_grave():
            self.handle(_INSIST)

    def _send(self) -> None:
        self._tuning_state = self.station.radio.status
        if self.call.kind == "position-ack":  # only now, as it may have waited for hours
            fix = self.station.navigator.fix()
            self.call.position, self.call.utc = (fix.position, fix.utc) if fix else (None, None)
        self.station.transmit(self, self.call)

    def _sent(self) -> None:
        self.timer.stop()
        unconfirmed = "" if self._tuning_state == DONE else "RADIO NOT CONFIRMED"
        self.problem = self.station.radio.outcome.problem or unconfirmed
        if not self.problem:
            self.handle(GO_ON)
        elif self.is_grave():
            self.handle(_IN_DOUBT)
        else:
            self._finish()
            self._fail(self.problem)

    def _warn(self) -> None:
        self.station.alarm.ring(alarm.WARNING, 0)

    def _radio_answers(self) -> None:
        if self._tuning_state == FAILED:
            self.handle(SEND_AGAIN)

    def _go_on(self) -> None:
        self.station.radio.step_down(self)
        if self.when_sent is not None and not self.problem:
            self.when_sent()
        if self.call.eos == sym.ACK_RQ:
            self.timer.start(_ANSWER_WITHIN_MS)
            return
        if not self.problem:
            self.station.say(f"{self.call.kind} call sent to {self.partner().lower()}")
        self._speak(self._working)
        self._finish()

    def _speak(self, tuning: Tuning | None) -> None:
        self.station.radio.step_down(self)
        if tuning is not None:
            try:
                self._voice.start(tuning, self.partner())
            except (Refused, ValueError) as refusal:
                self.station.announce(self.partner(), "WAITS ON", str(tuning))
                self.station.say(f"error: {refusal}")

    def _fail(self, why: str) -> None:
        self.station.alarm.ring(alarm.WARNING)
        self.station.announce("NOT SENT TO", self.partner(), why)

    def _interrupted(self) -> None:
        if self._rank != owner.AUTOMATIC:
            self.station.announce("NOT SENT TO", self.partner(), "THE RADIO WAS TAKEN")

    def _not_tuned(self) -> None:
        self._fail("RADIO NOT TUNED")

    def _not_clear(self) -> None:
        self._fail("CHANNEL NOT CLEAR")

    def _no_answer(self) -> None:
        self.station.alarm.ring(alarm.WARNING)
        self.station.announce("NO ANSWER FROM", self.partner())
