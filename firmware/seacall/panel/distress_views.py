"""The screens of our own distress, from arming the button to the end."""

from seacall.board import KEY_CANCEL, KEY_DOWN, KEY_OK, KEY_RADIO, KEY_UP
from seacall.dsc import symbols as sym
from seacall.panel import text
from seacall.panel.button import Button
from seacall.panel.dialogs import Dialogs
from seacall.panel.forms import NATURE_CHOICES
from seacall.panel.view import View
from seacall.procedures import cancellation, distress
from seacall.procedures.procedure import IDLE, STOP
from seacall.procedures.station import Station
from seacall.procedures.watch import Watch
from seacall.radio.driver import ASKING, BUSY, DONE
from seacall.radio.tuning import khz_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.panel.dialogs import Choices


def _ship(station: Station) -> list[str]:
    """Return how the ship names herself by voice."""
    settings = station.settings
    return [
        (settings.name or "(SHIP'S NAME)") + " x3",
        (settings.call_sign or "MMSI") + " " + settings.mmsi,
    ]


class ButtonView(View):
    def __init__(self, watch: Watch, button: Button) -> None:
        super().__init__(watch)
        self.button = button

    def _alert_lines(self) -> list[str]:
        """Return what an alert would say, and what must be done by hand before it goes."""
        radio, own = self.station.radio, self.watch.distress
        if not self.station.settings.mmsi:
            return ["CANNOT SEND: NO MMSI", "CALL MAYDAY BY VOICE"]
        tuning = own.first_tuning()
        will_tune = radio.tunes_itself and radio.status in (DONE, BUSY)
        is_tuned = radio.status == DONE and radio.tuning == tuning and not radio.suspended
        where = f"ON {khz_text(tuning.tx_hz)}, THEN FEC" if self.button.by_telex else f"ON {tuning}"
        return [
            text.nature_line(self.button.nature or own.nature()),
            text.fix_line(self.station, self.button.typed or own.fix()),
            where if will_tune or is_tuned else text.dial_lines(tuning)[0],
        ]


class Holding(ButtonView):
    def is_active(self) -> bool:
        return self.button.hold.running

    def lines(self) -> list[str]:
        countdown = f"DISTRESS IN {self.button.hold.seconds_left()} S"
        # A notice is unread, and may be that a drill has ended.
        real = "THIS IS NOT A DRILL" if self.station.notice else ""
        return [countdown, "KEEP HOLDING", real] + self._alert_lines()


class Prompt(ButtonView):
    def is_active(self) -> bool:
        return self.button.prompt.running

    def lines(self) -> list[str]:
        how = ["PRESS OK, THEN HOLD", "DISTRESS FOR 3 S"]
        return ["TO SEND DISTRESS:", ""] + how + ["", "CANCEL: BACK"]

    def press(self, key: int) -> None:
        if key == KEY_OK:
            self.button.arm()


class Armed(ButtonView):
    def is_active(self) -> bool:
        return self.button.armed.running

    def lines(self) -> list[str]:
        action = "LET GO, THEN HOLD" if self.button.is_down else "HOLD DISTRESS FOR 3 S"
        other = "CANCEL: DISARM" if self.station.is_pretend else "MENU: TYPE POSITION"
        return ["DISTRESS ARMED", action] + self._alert_lines() + ["UP, DOWN: NATURE", other]

    def press(self, key: int) -> None:
        if key in (KEY_UP, KEY_DOWN):
            index = NATURE_CHOICES.index(self.button.nature or sym.UNDESIGNATED)
            index += 1 if key == KEY_DOWN else -1
            self.button.arm(NATURE_CHOICES[index % len(NATURE_CHOICES)])
        elif key == KEY_OK and self.station.radio.tuning == self.watch.distress.first_tuning():
            self.confirm_tuning()


class Resuming(View):
    """An alert from before a restart."""

    def is_active(self) -> bool:
        return self.watch.distress.state == distress.RESUMING

    def lines(self) -> list[str]:
        own = self.watch.distress
        fix = own.alert.fix
        said = [
            text.nature_line(own.alert.nature),
            text.fix_line(self.station, fix),
            text.fix_time_line(fix.utc if fix else None),
        ]
        countdown = f"SENT AGAIN IN {own.timer.seconds_left()} S"
        return ["DISTRESS RESUMES", countdown] + said + ["CANCEL: STOP IT"]

    def press(self, key: int) -> None:
        if key == KEY_CANCEL:
            self.watch.distress.handle(STOP)


class OwnDistress(View):
    def __init__(self, dialogs: Dialogs, services: View) -> None:
        super().__init__(dialogs.watch)
        self._services = services
        self._own = dialogs.watch.distress
        self._dialogs = dialogs

    def is_active(self) -> bool:
        return self._own.state != IDLE and self._own.state != distress.RESUMING

    def is_ringing(self) -> bool:
        """Tell whether the acknowledgement has just come, and no key has been pressed since."""
        return self._own.state == distress.ACKNOWLEDGED and self.station.alarm.is_for_a_call()

    def lines(self) -> list[str]:
        state = self._own.state
        if self._is_on_telex() and not self.is_ringing():
            return self._services.lines()
        if state in (distress.TUNING, distress.SENDING):
            return self._sending()
        if state == distress.WAITING:
            return self._doubtful() if self._own.is_doubtful() else self._waiting()
        if state in (distress.SPEAKING, distress.DEFERRED):
            return self._speaking()
        return self._acknowledged()

    def press(self, key: int) -> None:
        own = self._own
        waiting = own.state == distress.WAITING
        if key == KEY_CANCEL:
            self._offer_to_end()
        elif self._is_on_telex():
            self._services.press(key)
        elif key == KEY_UP:
            own.handle(distress.SEND_AGAIN)
        elif key == KEY_DOWN:
            own.handle(distress.IN_CONTACT)
        elif key == KEY_RADIO:
            own.handle(distress.TO_VOICE if waiting else distress.TO_DSC)
        elif key == KEY_OK and waiting and own.is_doubtful():
            self.confirm_tuning()
            own.handle(distress.SEND_AGAIN)
        elif key == KEY_OK and not self.station.radio.is_keying and not self.confirm_tuning():
            own.handle(distress.TO_VOICE)

    def _is_on_telex(self) -> bool:
        has_lent = self.station.radio.borrower in self.watch.services
        return self._own.state == distress.ACKNOWLEDGED and has_lent and self._services.is_active()

    def _offer_to_end(self) -> None:
        own, dialogs = self._own, self._dialogs

        def doing(label: str, event: str) -> "Choices":
            return [(label, dialogs.closing(lambda: own.handle(event)))]

        # The harmless choice comes first: Cancel and OK, pressed in haste, end nothing.
        choices: Choices = [("NO, CARRY ON", dialogs.close)]
        if own.state == distress.ACKNOWLEDGED:
            choices += doing("YES, IT IS OVER", STOP)
        choices += doing("IT WAS A FALSE ALERT", distress.CANCEL)
        if own.state in (distress.WAITING, distress.SPEAKING):
            choices += doing("PAUSE THE REPEATS", distress.PAUSE)
        dialogs.menu("END THE DISTRESS?", choices)

    def _sending(self) -> list[str]:
        own, started = self._own, self.station.radio.calls_begun()
        where = [f"ON {own.tuning}"]
        if own.state == distress.TUNING or not started:
            progress = "TUNING"
        elif own.spreads:
            progress = f"{len(own.to_do)} MORE FREQUENCIES"
        else:
            progress = f"ALERT {started} OF {own.copies}"
        if self.station.radio.status not in (DONE, BUSY):
            where = ["RADIO NOT CONFIRMED"] + text.dial_lines(own.tuning)
        said = [text.nature_line(own.alert.nature), text.fix_line(self.station, own.fix())]
        return ["SENDING DISTRESS", progress] + where + said

    def _is_repeat_near(self) -> bool:
        timer = self._own.timer
        near = timer.running and timer.seconds_left() <= distress.ANNOUNCE_S
        return near or self._own.state == distress.DEFERRED

    def _repeat_line(self) -> str:
        left_s = self._own.timer.seconds_left()
        if self._own.state == distress.DEFERRED:
            return "LET GO MIC FOR REPEAT"
        if not self._own.timer.running:
            return "PAUSED. UP: RESEND"
        if self._is_repeat_near():
            return f"ALERT REPEATS IN {left_s} S"
        return "REPEAT IN " + text.minutes_and_seconds(left_s)

    def _waiting(self) -> list[str]:
        radio = self.station.radio
        where = "ON EACH FREQUENCY" if self._own.spreads else f"ON {radio.tuning}"
        if radio.status not in (DONE, BUSY):
            where = text.dial_lines(radio.tuning)[0]
        ok = "THEN PRESS OK" if radio.status == ASKING else "OK: SPEAK  UP: RESEND"
        waiting = ["DISTRESS SENT", "WAITING FOR ANSWER", where, self._repeat_line()]
        return waiting + [ok, "DOWN: IN CONTACT", "CANCEL: FALSE ALERT"]

    def _doubtful(self) -> list[str]:
        own = self._own
        why = [own.problem or "RADIO NOT CONFIRMED"] + text.dial_lines(own.tuning)
        keys = ["OK: SEND AGAIN", "RADIO KEY: SPEAK"]
        return ["ALERT MAY NOT BE OUT"] + why + [self._repeat_line()] + keys

    def _mayday(self, last: list[str]) -> list[str]:
        """Return where to speak and the words to say, and then `last`."""
        where = text.voice_lines(self.station)
        words = (
            ["MAYDAY x3, THIS IS"]
            + _ship(self.station)
            + [text.fix_line(self.station, self._own.fix())]
        )
        nature = self._own.alert.nature
        words.append("WE NEED HELP" if nature == sym.UNDESIGNATED else text.nature_line(nature))
        return (where + words)[: 7 - len(last)] + last

    def _speaking(self) -> list[str]:
        if self._is_repeat_near():
            return self._mayday([self._repeat_line(), "DOWN: IN CONTACT"])
        if self._own.is_doubtful():
            return self._mayday(["ALERT MAY NOT BE OUT"])
        return self._mayday([self._repeat_line()])

    def _acknowledged(self) -> list[str]:
        by = self._own.acknowledged_by[:9]
        if self._is_on_telex():
            return ["DISTRESS ACKNOWLEDGED", "BY " + by, "", "MAYDAY GOES BY TELEX", "", "ANY KEY"]
        if self.is_ringing():
            lines = ["DISTRESS ACKNOWLEDGED", "BY " + by, ""] + text.voice_lines(self.station)
            return lines + ["", "ANY KEY: WHAT TO SAY"]
        return self._mayday(["ACK BY " + by])


class Cancelling(View):
    def __init__(self, dialogs: Dialogs) -> None:
        super().__init__(dialogs.watch)
        self._own = dialogs.watch.cancellation
        self._dialogs = dialogs

    def is_active(self) -> bool:
        return self._own.state != IDLE

    def lines(self) -> list[str]:
        own, radio = self._own, self.station.radio
        if own.state == cancellation.CUT_OFF:
            why = ["OUR FALSE ALERT MAY", "STILL STAND."]
            return (
                ["CANCELLING CUT OFF"] + why + ["", "OK: CANCEL IT AGAIN", "CANCEL KEY: LEAVE IT"]
            )
        if own.state != cancellation.SPEAKING:
            return ["CANCELLING THE ALERT", f"ON {radio.tuning}"] + text.tuning_lines(radio)[:1]
        last = "OK: NEXT FREQUENCY" if own.left else "CANCEL KEY: FINISH"
        if own.is_doubtful:
            last = "UNCONFIRMED. UP:AGAIN"
        words = (
            ["ALL STATIONS, THIS IS"] + _ship(self.station) + ["CANCEL MY DISTRESS", "ALERT. OUT."]
        )
        return (text.voice_lines(self.station) + words)[:6] + [last]

    def press(self, key: int) -> None:
        own = self._own
        if key == KEY_UP or (key == KEY_OK and own.state == cancellation.CUT_OFF):
            own.handle(cancellation.SEND_AGAIN)
        elif key == KEY_OK and own.state == cancellation.SPEAKING and not self.confirm_tuning():
            own.handle(cancellation.NEXT)
        elif key == KEY_CANCEL and own.state in (cancellation.CUT_OFF, cancellation.SPEAKING):
            if own.left or own.is_doubtful or own.state == cancellation.CUT_OFF:
                self._dialogs.confirm("LEAVE IT UNFINISHED?", "YES", lambda: own.handle(STOP))
            else:
                own.handle(STOP)
