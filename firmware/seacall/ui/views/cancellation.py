"""The screens that cancel a false alert, by DSC and then by voice."""

from seacall.board import KEY_CANCEL, KEY_DOWN, KEY_OK, KEY_UP
from seacall.core.machine import IDLE, STOP
from seacall.station.distress import cancellation
from seacall.ui import text
from seacall.ui.button import Button
from seacall.ui.dialogs import Dialogs
from seacall.ui.view import View
from seacall.ui.views.button import bands_line


class Cancelling(View):
    def __init__(self, dialogs: Dialogs, button: Button) -> None:
        super().__init__(dialogs.watch)
        self._own = dialogs.watch.cancellation
        self._dialogs = dialogs
        self._button = button

    def is_active(self) -> bool:
        return self._own.state != IDLE and not self._button.armed.running

    def lines(self) -> list[str]:
        own, radio = self._own, self.station.radio
        if own.state == cancellation.CUT_OFF:
            why = ["OUR FALSE ALERT MAY", "STILL STAND."]
            keys = ["OK: CANCEL IT AGAIN", "CANCEL KEY: LEAVE IT"]
            return ["CANCELLING CUT OFF"] + why + [""] + keys
        if own.state == cancellation.DOUBTFUL:
            why = [radio.outcome.problem] + text.dial_lines(own.tuning)
            return ["CANCEL MAY NOT BE OUT"] + why + ["", "OK: SEND AGAIN", "DOWN: GO ON"]
        if own.state == cancellation.SPEAKING:
            return self._speaking()
        how = text.tuning_lines(radio)[:1]
        if how and own.state == cancellation.TUNING:
            return ["TO CANCEL THE ALERT", ""] + how + ["THEN PRESS OK"]
        return ["CANCELLING THE ALERT", f"ON {own.tuning}"] + how + self._bands()

    def _bands(self) -> list[str]:
        """Return how far each band has come, if there are several (M.493-16 Annex 4 §3.2.4.5)."""
        own = self._own
        sent = "BLIND" if self.station.radio.is_blind else "SENT"
        groups = ((sent, own.sent), ("DOUBT", own.unsure), ("LEFT", own.left))
        return [bands_line(label, tunings) for label, tunings in groups if tunings]

    def press(self, key: int) -> None:
        own = self._own
        if key == KEY_CANCEL and own.state != cancellation.SENDING:
            if own.state == cancellation.SPEAKING and not (own.left or own.unsure):
                own.handle(STOP)
            else:
                self._dialogs.confirm("LEAVE IT UNFINISHED?", "YES", lambda: own.handle(STOP))
        elif key == KEY_UP and own.state == cancellation.SPEAKING and not own.unsure:
            self._dialogs.confirm(
                "CANCEL IT AGAIN?",
                "SEND IT AGAIN",
                lambda: own.handle(cancellation.SEND_AGAIN),
                "IT HAS BEEN CANCELLED BY DSC ALREADY.",
            )
        elif key == KEY_UP:
            own.handle(cancellation.SEND_AGAIN)
        elif key == KEY_DOWN and own.state == cancellation.DOUBTFUL:
            own.handle(cancellation.NEXT)
        elif key == KEY_OK and own.state == cancellation.SPEAKING:
            if not self.confirm_tuning():
                own.handle(cancellation.NEXT)
        elif key == KEY_OK and own.state != cancellation.SENDING:
            if own.state != cancellation.CUT_OFF:  # that screen asks for no tuning
                self.confirm_tuning()
            own.handle(cancellation.SEND_AGAIN)

    def _speaking(self) -> list[str]:
        own, where = self._own, text.voice_lines(self.station)
        keys = ["UNCONFIRMED. UP:AGAIN"] if own.unsure else []
        if own.left or not keys:
            keys.append("OK: NEXT FREQUENCY" if own.left else "CANCEL KEY: FINISH")
        if own.left:
            keys.append(bands_line("LEFT", own.left))
        if len(where) > 1:  # the words come once the radio is tuned
            return ["NOW CANCEL BY VOICE", ""] + where + keys[: bool(own.unsure)]
        words = ["ALL STATIONS, THIS IS"] + text.ship_lines(self.station)
        return (
            where + words + ["CANCEL MY DISTRESS", "ALERT. OUT.", text.in_turn(self.station, keys)]
        )
