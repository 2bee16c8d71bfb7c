"""Sending one call, whatever it is, and what follows it: an answer, or voice (M.493 Fig. A1-2)."""

from seacall.core import alarm
from seacall.core.machine import ANY, ERROR, IDLE, SAME, START, STOP, TIME_UP, Refused
from seacall.dsc import kinds
from seacall.dsc import symbols as sym
from seacall.dsc.address import identity_text, is_coast_station, same_station
from seacall.dsc.call import Call
from seacall.dsc.layouts import encode
from seacall.dsc.position import Position
from seacall.dsc.words import SECOND_TELECOMMANDS, utc_text, word
from seacall.radio import owner, plan
from seacall.radio.outcome import DIAL_TURNED, UNCONFIRMED
from seacall.radio.owner import KEYING, NOT_TUNED, RADIO_LOST, SENT, TUNED
from seacall.radio.tuning import Tuning
from seacall.station.calls import classes, working
from seacall.station.calls.voice import HOLD, Conversation, Voice
from seacall.station.procedure import Procedure
from seacall.station.station import Station, alarm_for

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

# States
TUNING = "tuning"
SENDING = "sending"
DOUBTFUL = "doubtful"  # it had to go out, but may not have
WAITING = "waiting"  # for the answer
ANSWERED = "acting on the answer"
HELD = "held"  # likewise, but without the radio (Annex 4 §2.20)
ENDED = "ended"  # the wait is over, but a late answer is still taken (Annex 4 §3.2.2.3)

# The operator's events, for a doubtful call
SEND_AGAIN = "send again"
GO_ON = "go on"

_RESULT = "result"  # a keying has ended, and its outcome has been noted
_ANSWERED = "answered"
_NEEDLESS = "needless"
_RESUME = "resume"
_END = "end"
_SET_ASIDE = "set aside"

_SEND_WITHIN_MS = 120_000  # time for an operator to tune by hand, or for a channel to clear
_ANSWER_WITHIN_MS = 300_000  # M.541 gives the called station 4.5 minutes
_LATE_ANSWER_MS = 3_600_000
# What a call takes with it, when it is set aside or taken up again.
_CARRIED = "call tuning problem may_be_out sent_s _working _rank _has_listened"
_CHECKS = {"test-ack": "TEST", "polling-ack": "POLLING"}


class Outgoing(Procedure):
    """One call at a time. A call that awaits its answer can pass to a copy, in `set_aside`."""

    # fmt: off
    TABLE = (
        (IDLE,     START,      "",               TUNING,   "_begin"),
        (ANY,      START,      "",               TUNING,   "_begin"),

        (TUNING,   TUNED,      "",               SENDING,  "_send"),
        (TUNING,   NOT_TUNED,  "_may_force",     SENDING,  "_send"),
        (TUNING,   TIME_UP,    "",               IDLE,     "_not_tuned"),

        (SENDING,  KEYING,     "",               SAME,     "_keying"),
        (SENDING,  SENT,       "",               SAME,     "_sent"),
        (SENDING,  TIME_UP,    "",               IDLE,     "_not_clear"),
        (SENDING,  _RESULT,    "_was_moved",     TUNING,   "_repeat"),
        (SENDING,  _RESULT,    "_may_do_better", DOUBTFUL, "_warn"),
        (SENDING,  _RESULT,    "_may_go_on",     WAITING,  "_go_on"),
        (SENDING,  _RESULT,    "",               IDLE,     "_fail"),

        (DOUBTFUL, TUNED,      "_may_repeat",    TUNING,   "_repeat"),
        (DOUBTFUL, SEND_AGAIN, "",               TUNING,   "_send_again"),
        (DOUBTFUL, GO_ON,      "",               WAITING,  "_go_on"),
        (DOUBTFUL, TIME_UP,    "",               IDLE,     "_fail"),

        (WAITING,  TIME_UP,    "",               IDLE,     "_give_up"),
        (WAITING,  RADIO_LOST, "_has_yielded",   SAME,     "_hold"),
        (WAITING,  RADIO_LOST, "",               SAME,     ""),  # the answer may still be heard
        (WAITING,  HOLD,       "",               SAME,     "_hold"),
        (WAITING,  _SET_ASIDE, "",               IDLE,     ""),
        (WAITING,  STOP,       "_awaits_answer", IDLE,     "_remember"),

        (IDLE,     _RESUME,    "",               WAITING,  "_wait"),
        (WAITING,  _RESUME,    "",               WAITING,  "_wait"),
        (IDLE,     HOLD,       "_is_copy",       HELD,     "_wait"),
        (IDLE,     _END,       "",               ENDED,    "_wait_longer"),
        (HELD,     TIME_UP,    "",               ENDED,    "_no_answer_on_hold"),
        (HELD,     STOP,       "",               ENDED,    "_wait_longer"),
        (ENDED,    TIME_UP,    "",               IDLE,     ""),
        (ENDED,    _NEEDLESS,  "",               IDLE,     ""),

        (ANY,      _ANSWERED,  "",               ANSWERED, "_answered"),
        (ANSWERED, RADIO_LOST, "",               SAME,     ""),  # to our own voice
        (ANY,      _NEEDLESS,  "",               IDLE,     "_drop"),
        (ANY,      RADIO_LOST, "",               IDLE,     "_interrupted"),
        (ANY,      STOP,       "",               IDLE,     ""),
        (ANY,      ERROR,      "",               IDLE,     "_fail_on_error"),
    )
    # fmt: on

    def __init__(self, station: Station, voice: Voice, name: str) -> None:
        super().__init__(station, name)
        self.call = Call("individual")
        self.tuning = station.radio.home
        self.problem = ""  # of the last keying
        self.may_be_out = False  # by any of its keyings
        self.sent_s = 0  # when the wait for its answer began
        self.set_aside: list[Outgoing] = []  # the calls that are HELD or ENDED, the oldest first
        self.when_sent: Callable[[], None] | None = None  # for the call that was last started
        self._voice = voice
        self._working: Tuning | None = None
        self._rank = owner.OPERATOR
        self._heard = self.call  # the answer, or the call that makes ours needless
        self._was_out = self._is_repeated = self._is_resent = self._has_listened = False
        self._refused: list[Tuning] = []

    def start(
        self, call: Call, tuning: Tuning, then: Tuning | None = None, automatic: bool = False
    ) -> None:
        """Send `call` on `tuning`, and speak on `then` unless an answer says otherwise."""
        station = self.station
        if station.tx_inhibit or not station.settings.mmsi:
            raise Refused(station.tx_inhibit or "NO MMSI: CANNOT SEND")
        call.sender = station.settings.identity(kinds.is_distress(call.kind))
        encode(call)  # for the defaults of its kind
        rank = owner.AUTOMATIC if automatic else owner.OPERATOR
        if call.category in (sym.DISTRESS, sym.URGENCY) and not automatic:
            rank = owner.URGENT
        if self.is_emergency() and rank < owner.URGENT:
            raise Refused("A GRAVER CALL IS ON")
        self._borrow(rank, tuning)
        if not automatic:
            station.news = ()
            warning = classes.warning(station.settings, call, tuning, then)
            if warning:
                station.say("warning: " + warning.lower())
        self.call, self.tuning, self._working, self._rank = call, tuning, then, rank
        self.when_sent = None
        for each in self._earlier():
            if each.state == HELD:
                each.handle(STOP)
        self.handle(START)

    def send_again(self) -> None:
        self.start(self.call, self.tuning, self._working)

    def take_up(self, held: "Outgoing") -> None:
        """Listen again for the answer to a call that was set aside."""
        if held not in self.set_aside or held.state == IDLE:
            raise Refused("THAT CALL HAS ENDED")
        if self.state not in (IDLE, WAITING):
            raise Refused("A CALL IS GOING OUT")
        self._borrow(owner.OPERATOR, held.tuning)
        self.set_aside.remove(held)
        _carry(held, self)
        self.handle(_RESUME)

    def _earlier(self) -> "list[Outgoing]":
        """Return the calls that this one repeats. Until it is keyed, their answer is its own."""
        return [each for each in self.set_aside if _question(each.call) == _question(self.call)]

    def _forget_earlier(self) -> None:
        for each in self._earlier():
            self.set_aside.remove(each)

    def _borrow(self, rank: int, tuning: Tuning) -> None:
        """Take the radio. Our call that awaits an answer goes on hold (Annex 4 §3.3.3)."""
        if not self.station.radio.lend(self, rank, tuning):
            raise Refused(self.station.radio.why_not())
        if self.state == WAITING and self._awaits_answer():
            self._copy(HOLD)

    def is_emergency(self) -> bool:
        """Tell whether distress or urgency traffic is going out, as it must whatever has failed."""
        return self._rank == owner.URGENT and self.state not in (IDLE, WAITING)

    def poll(self) -> None:
        is_waiting = self.state == WAITING or self.state == HELD
        if is_waiting and not working.is_heard(self.station, self.tuning):
            self._has_listened = False
        super().poll()
        for each in self.set_aside:
            each.poll()
            if each.state == IDLE:
                self.set_aside.remove(each)

    def partner(self) -> str:
        if self.call.to:
            return identity_text(self.call.to)
        return "THE AREA" if self.call.area else "ALL SHIPS"

    def doubt(self) -> str:
        """Return what can be said of a call that had a problem."""
        return "CALL MAY NOT BE OUT" if self.may_be_out else "CALL NOT SENT"

    def call_answered_by(self, ack: Call) -> "Outgoing | None":
        """Return this call or one that was set aside, if `ack` is the answer to it."""
        for each in [self] + self.set_aside[::-1]:
            if each.is_answered_by(ack):
                return each
        return None

    def is_answered_by(self, ack: Call) -> bool:
        kind = kinds.acknowledgement(self.call.kind)
        if self.state == IDLE or self.call.eos != sym.ACK_RQ or ack.kind not in (kind, "unable"):
            return False
        if not (self.may_be_out or self._earlier()):
            return False
        if ack.casualty and self.call.casualty and ack.casualty[:9] != self.call.casualty[:9]:
            return False  # it answers a relay about another ship
        # M.1080 §1.2: an old station answers with 0 for X10, in our address and in its own.
        called, us = self.call.to or "", self.call.sender
        return ack.to in (us, us[:9] + "0") and ack.sender in (called, called[:9] + "0")

    def take_answer(self, ack: Call) -> None:
        """Act on the acknowledgement, whose check is `ok`."""
        if self.state == SENDING and self.may_be_out:  # it is better proof than the read-back
            self.run_guarded(self.station.journal.keyed, True)
        self._heard = ack
        self.handle(_ANSWERED)

    def drop_if_settled_by(self, call: Call) -> None:
        """Drop our call if `call`, which is `ok`, cancels or acknowledges the alert it is about."""
        for each in self.set_aside:
            each.drop_if_settled_by(call)
        awaits_other = self.state in (WAITING, HELD, ENDED) and not same_station(
            call.sender, self.call.to or ""
        )
        settles = call.kind == "distress-cancel" or (
            call.kind == "distress-ack" and not awaits_other
        )
        if settles and same_station(call.casualty or "?", self.call.casualty or ""):
            self._heard = call
            self.handle(_NEEDLESS)

    def _answered(self) -> None:
        station, partner, ack = self.station, self.partner(), self._heard
        station.alarm.ring_for_call(alarm_for(self.call.category), is_ack=True)
        self._forget_earlier()
        if partner in station.news:  # it may say that they have not answered
            station.news = ()
        tuning = self._working_tuning(ack)
        if ack.kind == "unable":
            reason = word(SECOND_TELECOMMANDS, ack.telecommand2).upper()
            station.announce(partner, "UNABLE TO COMPLY:", reason)
        elif ack.kind == "position-ack":
            fix = ["NOT GIVEN"]
            if ack.position:
                time = utc_text(ack.utc) or "--:--"
                fix = [ack.position.text(2, minute="").upper(), f"AT {time} UTC"]
            station.announce("POSITION OF", partner, *fix)
        elif ack.kind != "individual-ack":
            what = "RELAY" if kinds.is_relay(ack.kind) else _CHECKS[ack.kind]
            station.announce(what + " ACKNOWLEDGED", "BY " + partner)
            self._speak(self._working)
        elif tuning is None:
            station.announce(partner, "ANSWERED, BUT GAVE NO", "USABLE CHANNEL")
        else:
            station.say(f"{partner} acknowledged: working {tuning}")
            self._speak(tuning)
        self.handle(STOP)

    def _working_tuning(self, ack: Call) -> Tuning | None:
        settings = self.station.settings
        if working.offers_telex(self.call, settings) and working.offers_telex(ack, settings):
            return working.telex_channel(ack, self.tuning) if ack.rx else self._working
        if not working.offers_voice(ack, settings.band):
            return None
        return working.named_tuning(ack, settings.band) if ack.rx else self._working

    def _awaits_answer(self) -> bool:
        return self.may_be_out and self.call.eos == sym.ACK_RQ

    def _has_yielded(self) -> bool:
        return self._awaits_answer() and self.station.radio.borrower is not None

    def _is_copy(self) -> bool:
        return self.name == HELD

    def _may_force(self) -> bool:
        return self.is_emergency() and not self.station.radio.is_mistuned

    def _may_repeat(self) -> bool:
        return not self._is_repeated and self.problem in (UNCONFIRMED, DIAL_TURNED)

    def _was_moved(self) -> bool:
        return self.is_emergency() and self.problem == DIAL_TURNED and self._may_repeat()

    def _may_do_better(self) -> bool:
        """Tell whether another keying could do better. After the same fault twice, it cannot."""
        if not (self.problem and self.is_emergency()):
            return False
        is_futile = self._is_resent or self.station.radio.outcome.is_by_hand
        return self.problem == DIAL_TURNED or not is_futile or bool(self._other_bands())

    def _may_go_on(self) -> bool:
        awaits_more = self.is_emergency() or self.call.eos == sym.ACK_RQ
        return not self.problem or (self.may_be_out and awaits_more)

    def _other_bands(self) -> list[Tuning]:
        """Return where else a relay to one station can go, if the radio will not send it here."""
        settings = self.station.settings
        if self.may_be_out or self.call.kind != "distress-relay" or self.call.to is None:
            return []
        watched = plan.distress_tunings(settings.band, settings.watch_hz)
        return [each for each in watched if each != self.tuning and each not in self._refused]

    def _begin(self) -> None:
        self.problem, self._refused, self._has_listened = "", [], True
        self.may_be_out = self._is_repeated = self._is_resent = False
        self.timer.start(_SEND_WITHIN_MS)

    def _repeat(self) -> None:
        self._is_repeated = True
        self._tune()

    def _send_again(self) -> None:
        others = self._other_bands()
        if others:
            self._refused.append(self.tuning)
            self.tuning, self._working = others[0], plan.distress_voice(others[0])
        self._is_resent = True
        self._tune()

    def _tune(self) -> None:
        self.timer.start(_SEND_WITHIN_MS)
        self.station.radio.lend(self, self._rank, self.tuning)

    def _send(self) -> None:
        self._was_out = self.may_be_out
        if self.call.position and not kinds.is_distress(self.call.kind):  # ours, and the newest
            fix = self.station.navigator.fix()
            self.call.position, self.call.utc = (
                (fix.position, fix.utc) if fix else (Position(), None)
            )
        self.station.transmit(self, self.call)

    def _keying(self) -> None:
        self.may_be_out = True
        self.timer.stop()
        self._forget_earlier()

    def _sent(self) -> None:
        outcome = self.station.radio.outcome
        self.problem, self.may_be_out = outcome.problem, self._was_out or outcome.may_be_out
        self.handle(_RESULT)

    def _warn(self) -> None:
        self.timer.start(_ANSWER_WITHIN_MS)
        self.station.alarm.ring(alarm.WARNING, 0)

    def _go_on(self) -> None:
        self.station.radio.lower_rank(self)
        if self.when_sent is not None and not self.problem:
            self.when_sent()
        if self.call.eos == sym.ACK_RQ:
            self.sent_s = self.station.clock.seconds
            self._wait()
            return
        if self.problem:
            self.station.announce(self.doubt(), self.problem)
        else:
            self.station.say(f"{self.call.kind} call sent to {self.partner().lower()}")
        self._speak(self._working)
        self.handle(STOP)

    def _wait(self) -> None:
        waited_s = min(self.station.clock.seconds - self.sent_s, _ANSWER_WITHIN_MS // 1000 - 10)
        self.timer.start(_ANSWER_WITHIN_MS - 1000 * waited_s)

    def _wait_longer(self) -> None:
        self.timer.start(_LATE_ANSWER_MS)

    def _hold(self) -> None:
        self._copy(HOLD)
        self.handle(_SET_ASIDE)

    def _remember(self) -> None:
        self._copy(_END)

    def _copy(self, event: str) -> None:
        copy = Outgoing(self.station, self._voice, HELD)
        _carry(self, copy)
        copy.handle(event)
        self.set_aside.append(copy)

    def _speak(self, tuning: Tuning | None) -> None:
        self.station.radio.lower_rank(self)
        if tuning is None:
            return
        conversation = Conversation(tuning, self.partner(), True, self.station.clock.seconds)
        for each in self._voice.held:
            if each.announced_by is self.call:  # it has been sent again (Annex 4 §3.2.1.1)
                conversation.since_s = each.since_s
        conversation.announced_by, conversation.dsc = self.call, self.tuning
        # Without the loan, the radio may be in use, or no one may be there.
        if self.state == ANSWERED and self.station.radio.borrower is not self:
            conversation.is_news = True
            self._voice.put_on_hold(conversation)
            return
        try:
            self._voice.take_up(conversation)
        except (Refused, ValueError) as refusal:
            self.station.announce(self.partner(), "WAITS ON", str(tuning))
            self.station.say(f"error: {refusal}")

    def _fail(self, why: str = "") -> None:
        self.station.alarm.ring(alarm.WARNING)
        verdict = "MAY NOT BE OUT TO" if self.may_be_out else "NOT SENT TO"
        is_emergency = self._rank == owner.URGENT
        self.station.announce(verdict, self.partner(), why or self.problem, lasting=is_emergency)

    def _interrupted(self) -> None:
        if self._rank != owner.AUTOMATIC:
            self._fail("THE RADIO WAS TAKEN")

    def _not_tuned(self) -> None:
        self._fail("RADIO NOT TUNED")

    def _not_clear(self) -> None:
        self._fail("CHANNEL NOT CLEAR")

    def _fail_on_error(self) -> None:
        self._fail("SOFTWARE ERROR")

    def _drop(self) -> None:
        call = self._heard
        why = "CANCELLED BY THE SHIP"
        if call.kind == "distress-ack":
            why = "ACK BY " + identity_text(call.sender)
        title = (
            "OUR CALL IS ENDED" if self.may_be_out and not self.problem else "OUR CALL IS DROPPED"
        )
        self.station.announce(title, "SHIP " + (call.casualty or "")[:9], why)

    def _give_up(self) -> None:
        self._no_answer()
        if self._awaits_answer():
            self._remember()

    def _no_answer_on_hold(self) -> None:
        self._no_answer()
        self._wait_longer()

    def _no_answer(self) -> None:
        if self._rank == owner.URGENT:
            self.station.radio.note_no_answer()
        self.station.alarm.ring(alarm.WARNING)
        doubt = [self.doubt()] if self.problem else []
        verdict = "NO ANSWER FROM" if self._has_listened and not doubt else "NO ANSWER HEARD FROM"
        self.station.announce(verdict, self.partner(), *doubt)
        if needs_routine_watch(self.call.to, self.tuning) and not doubt:
            self.station.news += ("THEY MAY NOT WATCH", str(self.tuning))
            self.station.say(f"they may not watch {self.tuning}")


def needs_routine_watch(to: str | None, dsc: Tuning) -> bool:
    """Tell whether a call is for a ship on an MF/HF frequency that few ships watch."""
    is_routine = dsc.channel is None and dsc.tx_hz not in plan.DISTRESS_VOICE_HZ
    return is_routine and not is_coast_station(to or "")


def _question(call: Call) -> tuple[str, str | None, str | None]:
    return call.kind, call.to, call.casualty


def _carry(source: Outgoing, target: Outgoing) -> None:
    for name in _CARRIED.split():
        setattr(target, name, getattr(source, name))
