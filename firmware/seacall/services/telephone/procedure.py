"""Automatic telephone calls (M.1082): the guards and actions that `table.py` names."""

from seacall.core import alarm
from seacall.core.clock import Timer
from seacall.core.machine import IDLE, START, TIME_UP
from seacall.dsc.address import identity_text
from seacall.dsc.call import Call
from seacall.dsc.words import SECOND_TELECOMMANDS, duration_text, word
from seacall.radio import owner, plan
from seacall.radio.driver import DONE
from seacall.radio.outcome import DIAL_TURNED
from seacall.radio.scan import watched_tunings
from seacall.radio.tuning import Tuning
from seacall.services.telephone import table
from seacall.services.telephone.connection import Connection
from seacall.services.telephone.switchboard import Switchboard, TelephoneBase

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.station.watch import Watch

_SILENT_MIN = 10
_WARNING_S = 30
_AWAITING = (table.REQUESTED, table.REPEATED, table.ENDED)
_RINGING = (table.ACKNOWLEDGING, table.RINGING)


class Telephone(TelephoneBase):
    TABLE = table.TABLE
    AWAITS_CALLS = True
    OUTLASTS_DIAL = True  # or a touch of the clarifier would leave the call uncleared

    def __init__(self, watch: "Watch", name: str) -> None:
        super().__init__(watch.responses, name)
        self.watch = watch
        self.dialled: Connection | None = None  # the last, for a repeat by hand
        self.heard = Call("phone")
        self._switchboard = Switchboard(self)
        self._next: Call | None = None
        self._sending = Timer(self.station.clock)
        self._early: tuple[Call, str, Tuning] | None = None
        self._problem = ""
        self._mic_down = self._may_wait = self._may_be_out = False

    def dial(self, coast: str, number: str, dsc: Tuning | None = None) -> None:
        self.connection = self.dialled = self._switchboard.open(coast, number, dsc)
        self.handle(START)

    def defers_answer(self, call: Call, check: str, heard_on: Tuning) -> bool:
        """Keep an answer that comes while the frequency is read back, until our keying ends."""
        is_asking = self.state in (table.REQUESTING, table.REPEATING) and self._may_be_out
        if is_asking and not self.station.outputs.ptt:
            self._early = (call, check, heard_on)
        return is_asking and self._early is not None

    def _hear(self, call: Call, check: str, heard_on: Tuning) -> bool:
        return self._switchboard.hear(call, check, heard_on)

    def _poll(self) -> None:
        if self.state == IDLE:
            return
        radio = self.station.radio
        if self.state in _RINGING and self._switchboard.is_distress_on():
            self.handle(table.DISTRESS)
        elif self._sending.fired() or self.station.tx_inhibit:
            self._problem = "CHANNEL NOT CLEAR" if radio.status == DONE else "RADIO NOT TUNED"
            self.handle(table.NOT_SENT)
        elif radio.mic_down != self._mic_down:  # a change, so that a stuck key keeps no call open
            self._mic_down = radio.mic_down
            self.handle(table.MIC_USED)
        elif self.timer.fired():
            if self.state in _AWAITING and radio.channel_busy and self._may_wait:
                self._may_wait = False
                self.timer.start(1000 * table.ARRIVING_S)
            else:
                self.handle(TIME_UP)

    def handle(self, event: str) -> None:
        was_ringing = self.state in _RINGING
        if event == owner.SENT:
            outcome = self.station.radio.outcome
            self._problem, self._may_be_out = outcome.problem, outcome.may_be_out
        super().handle(event)
        if self.state not in table.SENDING_S:
            self._sending.stop()
        if was_ringing and self.state not in _RINGING:
            self._stop_ringing()

    # Sending

    def _start(self, call: Call, tuning: Tuning, rank: int = owner.OPERATOR) -> None:
        self._next, self._early, self._may_be_out = call, None, False
        self.timer.stop()
        self._sending.start(1000 * table.SENDING_S[self.state][0])
        if not self.station.radio.lend(self, rank, tuning):
            self.handle(owner.RADIO_LOST)

    def _is_due(self) -> bool:
        return self._sending.running and not self.station.tx_inhibit

    def _send(self) -> None:
        assert self._next is not None
        self.station.transmit(self, self._next)

    def _has_failed(self) -> bool:
        """Tell whether no answer to the last keying can be expected."""
        if self._sending.running:  # its call never began
            return True
        return not self._may_be_out or self._problem == DIAL_TURNED

    def _hear_early(self) -> None:
        if self._early is not None:
            self._hear(*self._early)

    def _await_answer(self) -> None:
        self._sending.stop()
        self._may_wait = self._may_be_out = True
        seconds = table.SENDING_S[self.state][1]
        if self.state == table.REPEATING and self.connection.offer:
            seconds = table.FROM_SHORE_S
        if seconds:
            self.timer.start(1000 * seconds)

    def _request(self) -> None:
        self.station.news, self.began_s = (), self.station.clock.seconds
        self._start(self.connection.request(), self.connection.dsc)

    def _repeat(self) -> None:
        self._say(f"moving to {self.connection.voice}")
        self._start(self.connection.working_call(), self.connection.working())

    def _end(self) -> None:
        self._start(self.connection.end(), self.connection.working())

    def _queue(self) -> None:
        """Wait for the coast station to call back, and keep listening on its frequency."""
        self.timer.start(1000 * table.QUEUED_S)
        self._say("queued; the coast station may call back")
        radio, calling = self.station.radio, plan.dsc_simplex(self.connection.dsc.rx_hz)
        if radio.is_watched(calling) or calling in watched_tunings(self.station.settings):
            radio.give_back(self)

    # A call from the shore

    def _acknowledge(self) -> None:
        connection = self.connection
        self._start(connection.acknowledgement(), connection.dsc, owner.AUTOMATIC)
        self.timer.start(1000 * table.RINGING_S)
        self.station.news, self.began_s = (), self.station.clock.seconds
        self.station.alarm.ring(alarm.ROUTINE)
        self._say(f"ringing, from {connection.number or 'the shore'}; type phone answer")

    def _lift(self) -> None:
        self.connection.off_hook = True
        self._stop_ringing()

    def _is_lifted(self) -> bool:
        return self.connection.off_hook

    def _leave_radio(self) -> None:
        self.station.radio.give_back(self)

    def _take_call(self) -> None:
        self._switchboard.forget_replies()
        self._repeat()

    def _stop_ringing(self) -> None:
        if self.watch.inbox.unseen() is None:
            self.station.alarm.cut_short(alarm.ROUTINE)

    # Voice

    def _is_vhf(self) -> bool:
        return self.connection.band == "vhf"

    def _talk(self) -> None:
        voice = self.connection.voice
        assert voice is not None
        self.station.radio.lend(self, owner.OPERATOR, voice, to_speak=True)
        self._say(f"connected on {voice}")
        self._go_on()

    def _is_by_hand(self) -> bool:
        return not (self.station.radio.has_cat or self.station.radio.is_dial_doubted)

    def _keep_dial(self) -> None:
        self.station.radio.confirm()  # voice has the dial that was confirmed for DSC

    def _go_on(self) -> None:
        self.timer.start(60_000 * (self.station.settings.return_to_watch_min or _SILENT_MIN))

    def _warn(self) -> None:
        self.timer.start(1000 * _WARNING_S)
        self.station.alarm.ring(alarm.WARNING)
        self._say(f"silent, so it ends in {_WARNING_S} s; type phone answer to go on")

    # How it ended

    def _no_answer(self) -> None:
        coast = identity_text(self.connection.coast)
        if self._problem:  # we may not have been heard, or not have been listening
            self._fail("CALL TO " + coast, "MAY NOT BE OUT:", self._problem)
        else:
            self._fail("NO ANSWER FROM", coast)

    def _unable(self) -> None:
        reason = word(SECOND_TELECOMMANDS, self.heard.telecommand2).upper()
        self._fail(identity_text(self.connection.coast), "UNABLE TO COMPLY:", reason)

    def _bad_channel(self) -> None:
        self._fail(identity_text(self.connection.coast), "GAVE NO USABLE", "VOICE CHANNEL")

    def _not_sent(self) -> None:
        what = "END OF CALL" if self._next and self._next.kind == "phone-end" else "TELEPHONE CALL"
        verdict = "MAY NOT BE OUT:" if self._may_be_out else "NOT SENT:"
        self._fail(what, verdict, self.station.tx_inhibit or self._problem)

    def _fail(self, *lines: str) -> None:
        self.station.alarm.ring(alarm.WARNING)
        if self.state == IDLE:
            self._report(*lines)
        else:
            self.connection.trouble = lines
            self._end()

    def _missed(self) -> None:
        connection = self.connection
        caller = connection.number or "THE SHORE"
        self._report("MISSED CALL FROM", caller, "VIA " + identity_text(connection.coast))

    def _cleared(self) -> None:
        self._report(
            "CALL ENDED", "CHARGEABLE TIME", duration_text(self.heard.duration) or "NOT GIVEN"
        )

    def _unconfirmed(self) -> None:
        self._report("CALL ENDED, BUT THE", "COAST DID NOT CONFIRM")

    def _interrupted(self) -> None:
        self._say("ended, as the radio was taken")

    def _break_off(self) -> None:
        self._reset()
        self._report("TELEPHONE CALL", "BROKEN OFF:", "SOFTWARE ERROR")

    def _reset(self) -> None:
        self._sending.stop()
        self._stop_ringing()

    def _report(self, *lines: str) -> None:
        lines = self.connection.trouble or lines
        if self.watch.is_in_distress() or self.yields_screen():
            self.station.say(" ".join(lines).lower())
        else:
            self.station.announce(*lines)

    def _say(self, news: str) -> None:
        self.station.say("telephone: " + news)
