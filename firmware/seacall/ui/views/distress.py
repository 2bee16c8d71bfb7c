"""The screens of our own alert, from its first keying to the end of the distress."""

from seacall.board import KEY_CANCEL, KEY_DOWN, KEY_OK, KEY_RADIO, KEY_UP
from seacall.core.machine import IDLE, STOP
from seacall.dsc import symbols as sym
from seacall.radio import plan
from seacall.radio.driver import ASKING, BUSY, DONE
from seacall.radio.outcome import Outcome
from seacall.radio.tuning import VOICE, Tuning
from seacall.station.distress import table
from seacall.ui import text
from seacall.ui.dialogs import Dialogs, Menu
from seacall.ui.view import View

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.ui.dialogs import Choices

_ON_WATCH = (IDLE, table.RESUMING, table.STOPPED, table.INTERRUPTED)
_NOT_RESUMED = (table.STOPPED, table.INTERRUPTED)
_BETWEEN_ATTEMPTS = (table.WAITING, table.SPEAKING)
_REPLYING = (table.REPLY_TUNING, table.REPLY_SENDING)
_FEW_LEFT = {0: "THE LAST FREQUENCY", 1: "1 MORE FREQUENCY"}
_FALSE_ALERT = "IT WAS A FALSE ALERT"


class OwnDistress(View):
    def __init__(self, dialogs: Dialogs, services: View) -> None:
        super().__init__(dialogs.watch)
        self._services = services
        self._own = dialogs.watch.distress
        self._dialogs = dialogs
        self._asked: Tuning | None = None  # the frequency for the repeat, if the screen asks for it
        self._is_asking = False  # whether the distress goes on
        self._is_announcing = False  # the answer to a position request

    def is_active(self) -> bool:
        return self._own.state not in _ON_WATCH

    def asks_for_dial(self) -> bool:
        return self._asked is not None

    def is_ringing(self) -> bool:
        """Tell whether the acknowledgement has just come, and no key has been pressed since."""
        return self._own.state == table.ACKNOWLEDGED and self.station.alarm.is_for_a_call()

    def lines(self) -> list[str]:
        own, state = self._own, self._own.state
        self._asked, self._is_asking, self._is_announcing = None, False, False
        if self._is_on_telex() and not self.is_ringing():
            return self._services.lines()
        if state in (table.TUNING, table.SENDING):
            return self._sending()
        if state == table.FINISHING:
            return ["CANCELLING THE ALERT", "", "THE ALERT ON THE AIR", "MUST END FIRST"]
        if not self.is_ringing() and (reply := self._position_reply()):
            return reply
        if state == table.ACKNOWLEDGED:
            return self._acknowledged()
        if own.is_cancelled_aboard and state in _BETWEEN_ATTEMPTS:
            return self._question()
        if own.is_repeat_near() and state in _BETWEEN_ATTEMPTS:
            self._asked = own.tuning_to_ask_for()
        if self._asked is not None:
            how = text.dial_lines(self._asked) + ["THEN PRESS OK"]
            return [self._repeat_line(), ""] + how + ["", "DOWN: IN CONTACT"]
        if state != table.WAITING:
            return self._speaking()
        doubt = own.last_attempt.doubt()
        return self._waiting() if doubt is None else self._doubtful(doubt)

    def press(self, key: int) -> None:
        own = self._own
        waiting = own.state == table.WAITING
        if own.state == table.FINISHING:
            return
        if key == KEY_CANCEL:
            own.is_cancelled_aboard = False
            self._offer_to_end()
        elif self._is_asking:
            own.is_cancelled_aboard = key != KEY_OK
        elif self._is_on_telex():
            self._services.press(key)
        elif key == KEY_UP:
            own.handle(table.SEND_AGAIN)
        elif key == KEY_DOWN and self._is_announcing and own.reply is not None:
            own.reply.handle(STOP)
        elif key == KEY_DOWN:
            own.handle(table.IN_CONTACT)
        elif key == KEY_RADIO:
            own.handle(table.TO_VOICE if waiting else table.TO_DSC)
        elif key == KEY_OK and self._asked is not None:
            own.handle(table.TUNED_BY_HAND)
        elif key == KEY_OK and waiting and own.may_do_better():
            self.confirm_tuning()
            own.handle(table.SEND_AGAIN)
        elif key == KEY_OK and self._is_speaking_on():
            pass  # the screen names no frequency to confirm
        elif key == KEY_OK and not self.station.radio.is_keying and not self.confirm_tuning():
            own.handle(table.TO_VOICE)

    def _is_speaking_on(self) -> bool:
        """Tell whether the operator holds up a repeat by speaking, though asked to tune for it."""
        return self._own.state == table.DEFERRED and self.station.radio.is_dial_doubted

    def _is_on_telex(self) -> bool:
        has_lent = self.station.radio.borrower in self.watch.services.loaded
        return self._own.state == table.ACKNOWLEDGED and has_lent and self._services.is_active()

    def _offer_to_end(self) -> None:
        own, dialogs = self._own, self._dialogs

        def doing(label: str, event: str) -> "Choices":
            return [(label, dialogs.closing(lambda: own.handle(event)))]

        # The harmless choice comes first: Cancel and OK, pressed in haste, end nothing.
        choices: Choices = [("NO, CARRY ON", dialogs.close)]
        if own.state == table.ACKNOWLEDGED:
            choices += doing("YES, IT IS OVER", STOP)
        choices += doing(_FALSE_ALERT, table.CANCEL)
        if own.state in _BETWEEN_ATTEMPTS:
            choices += doing("PAUSE THE REPEATS", table.PAUSE)

        def explain(row: int) -> str:  # M.493-16 Annex 4 §3.2.4.4
            return (
                "THIS CANCELS IT BY DSC, THEN BY VOICE." if choices[row][0] == _FALSE_ALERT else ""
            )

        dialogs.open(Menu("END THE DISTRESS?", lambda: choices, explain))

    def _position_reply(self) -> list[str]:
        """Return the screen for our answer to a position request, if one is on its way."""
        reply = self._own.reply
        if reply is None:
            return []
        if reply.state in _REPLYING:
            whom = "TO " + reply.request.sender[:9]
            return ["SENDING OUR POSITION", whom, "", "WAIT, DO NOT SPEAK"]
        if reply.state != table.REPLY_ANNOUNCED or self._own.state == table.WAITING:
            return []
        self._is_announcing = True
        countdown = f"POSITION GOES IN {reply.timer.seconds_left()} S"
        return [countdown] + self._words() + ["DOWN: DO NOT SEND IT"]

    def _sending(self) -> list[str]:
        own, radio = self._own, self.station.radio
        where = [f"ON {own.tuning}"]
        if radio.waits_for_channel():
            progress = "WAITING FOR CHANNEL"
        elif not radio.calls_begun():
            progress = "TUNING"
        elif own.copies == 1:
            left = len(own.last_attempt.to_do)
            progress = _FEW_LEFT.get(left, f"{left} MORE FREQUENCIES")
        else:
            progress = f"ALERT {radio.calls_begun()} OF {own.copies}"
        if radio.status not in (DONE, BUSY):
            where = ["RADIO NOT CONFIRMED"] + text.dial_lines(own.tuning)
        said = [text.nature_line(own.alert.nature), text.fix_line(self.station, own.fix())]
        return ["SENDING DISTRESS", progress] + where + said + ["CANCEL: FALSE ALERT"]

    def _repeat_line(self) -> str:
        left_s = self._own.timer.seconds_left()
        if self._own.state == table.DEFERRED:
            return "LET GO MIC FOR REPEAT"
        if not self._own.timer.running:
            return "PAUSED. UP: RESEND"
        if self._own.is_repeat_near():
            return f"ALERT REPEATS IN {left_s} S"
        return "REPEAT IN " + text.minutes_and_seconds(left_s)

    def _question(self) -> list[str]:
        self._is_asking = True
        news = ["ANOTHER SET ABOARD", "CANCELLED THE ALERT.", "STILL IN DISTRESS?"]
        return news + [self._repeat_line(), "", "OK: YES, CARRY ON", "CANCEL: FALSE ALERT"]

    def _waiting(self) -> list[str]:
        radio = self.station.radio
        missed = [
            ("NOT SURE ON " if each.may_be_out else "NOT SENT ON ") + text.bare(each.tuning)
            for each in self._own.last_attempt.missed()
        ]
        where = f"ON {radio.tuning}"
        if radio.scanned():
            is_multi_frequency = self._own.last_attempt.is_multi_frequency
            where = "ON EACH FREQUENCY" if is_multi_frequency else f"ON {self._own.tuning}"
        rest = "DOWN: IN CONTACT"
        # Without CAT, a turned dial is not seen. So the operator is reminded before each repeat.
        if radio.status not in (DONE, BUSY) or (
            radio.needs_manual_tuning() and self._own.is_repeat_near()
        ):
            where = text.dial_lines(radio.tuning)[0]
            rest = text.in_turn(self.station, missed or [rest])
        elif radio.is_blind:
            where = text.in_turn(self.station, (missed or [where]) + ["DIAL NOT READ BACK"])
        elif missed:
            where = text.in_turn(self.station, missed)
        ok = "THEN PRESS OK" if radio.status == ASKING else "OK: SPEAK  UP: RESEND"
        doing = "LET GO MIC TO LISTEN" if radio.mic_down else "WAITING FOR ANSWER"
        waiting = ["DISTRESS " + text.sent(radio), doing, where, self._repeat_line()]
        return waiting + [ok, rest, "CANCEL: FALSE ALERT"]

    def _doubtful(self, doubt: Outcome) -> list[str]:
        radio, tuning = self.station.radio, self._own.tuning
        is_tuned = radio.status in (DONE, BUSY) and not radio.needs_manual_tuning()
        why = ["ALERT MAY NOT BE OUT", doubt.problem]
        why += [f"ON {tuning}"] if is_tuned else text.dial_lines(tuning)
        keys = ["OK: SEND AGAIN", "RADIO KEY: SPEAK"]
        if not self._own.may_do_better():
            keys = ["LISTENING FOR ANSWER", "OK: SPEAK  UP: RESEND"]
        return why + [self._repeat_line()] + keys

    def _words(self) -> list[str]:
        own = self._own
        nature = own.alert.nature
        return (
            ["MAYDAY x3, THIS IS"]
            + text.ship_lines(self.station)
            + [text.fix_line(self.station, own.fix())]
            + ["WE NEED HELP" if nature == sym.UNDESIGNATED else text.nature_line(nature)]
        )

    def _mayday(self, last: str) -> list[str]:
        """Return where to speak, the words to say, and `last` if there is a row left for it."""
        where = text.voice_lines(self.station)
        return where + self._words() + ([last] if len(where) == 1 else [])

    def _speaking(self) -> list[str]:
        radio = self.station.radio
        if self._own.is_repeat_near():
            is_tuned = radio.status == DONE or self._is_speaking_on()
            is_ready = is_tuned and radio.tuning.service == VOICE
            middle = self._words() if is_ready else text.voice_lines(self.station)
            return [self._repeat_line()] + middle + ["DOWN: IN CONTACT"]
        if self._own.last_attempt.doubt() is None:
            return self._mayday(self._repeat_line())
        where = text.voice_lines(self.station)
        return where + (self._words() if len(where) == 1 else [""]) + ["ALERT MAY NOT BE OUT"]

    def _acknowledged(self) -> list[str]:
        by = self._own.alert.acknowledged_by[:9]
        if self._is_on_telex():
            return ["DISTRESS ACKNOWLEDGED", "BY " + by, "", "MAYDAY GOES BY TELEX", "", "ANY KEY"]
        if self.is_ringing():
            where = text.voice_lines(self.station)[0]  # here OK only silences
            reply = (self._position_reply() or [""])[0]
            return ["DISTRESS ACKNOWLEDGED", "BY " + by, "", where, reply, "ANY KEY: WHAT TO SAY"]
        return self._mayday("ACK BY " + by + self._since_ack())

    def _since_ack(self) -> str:
        """Return the time since the acknowledgement, in the few places that its row has left."""
        if self._own.acknowledged_s is None:
            return ""
        seconds = self.station.clock.seconds - self._own.acknowledged_s
        if seconds < 600:
            return " " + text.minutes_and_seconds(seconds)
        return f" {seconds // 60}m" if seconds < 6000 else f" {min(seconds // 3600, 999)}h"


class Resuming(View):
    """An alert from before a restart."""

    def is_active(self) -> bool:
        return self.watch.distress.state == table.RESUMING

    def lines(self) -> list[str]:
        own = self.watch.distress
        fix = own.fix()
        said = [
            text.nature_line(own.alert.nature),
            text.fix_line(self.station, fix),
            text.fix_time_line(fix.utc if fix else None),
        ]
        countdown = f"SENT AGAIN IN {own.timer.seconds_left()} S"
        is_by_hand = self.station.radio.needs_manual_tuning()
        dial = text.dial_lines(own.first_tuning()) if is_by_hand else []
        return ["DISTRESS RESUMES", countdown] + said + dial + ["CANCEL: STOP IT"]

    def press(self, key: int) -> None:
        if key == KEY_CANCEL:
            self.watch.distress.handle(STOP)


class NotResumed(View):
    """An alert from before a restart that is not sent again, as it was stopped or answered."""

    def __init__(self, dialogs: Dialogs) -> None:
        super().__init__(dialogs.watch)
        self._dialogs = dialogs

    def is_active(self) -> bool:
        return self.watch.distress.state in _NOT_RESUMED

    def lines(self) -> list[str]:
        own = self.watch.distress
        if own.state == table.INTERRUPTED:
            voice = text.bare(plan.distress_voice(own.tuning))
            answer = ["OUR ALERT HAD AN", "ANSWER FROM " + own.alert.acknowledged_by[:9]]
            return (
                ["BEFORE THE RESTART"] + answer + ["", "OK: GO TO " + voice, "CANCEL: IT IS OVER"]
            )
        return [
            "ALERT NOT REPEATED",
            own.why_stopped or "BUT IT STILL STANDS",
            "IN DISTRESS? ARM AND",
            "HOLD DISTRESS AGAIN.",
            "A FALSE ALERT? THEN",
            "OK: SEND CANCELLATION",
            "CANCEL KEY: LEAVE IT",
        ]

    def press(self, key: int) -> None:
        own = self.watch.distress
        if key == KEY_OK:
            own.handle(table.TO_VOICE if own.state == table.INTERRUPTED else table.CANCEL)
        elif key == KEY_CANCEL and own.state == table.STOPPED:
            self._dialogs.confirm("LEAVE IT STANDING?", "YES", lambda: own.handle(STOP))
        elif key == KEY_CANCEL:
            own.handle(STOP)
