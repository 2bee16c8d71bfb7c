"""The screens of our own calls, and of the watch between them."""

from seacall.board import KEY_CANCEL, KEY_DOWN, KEY_OK
from seacall.clock import Timer
from seacall.dsc.address import identity_text
from seacall.panel import call_menus, text
from seacall.panel.dialogs import Dialogs
from seacall.panel.received_views import incident_lines
from seacall.panel.view import View
from seacall.procedures import outgoing
from seacall.procedures.incident import Incident
from seacall.procedures.procedure import IDLE, STOP
from seacall.procedures.self_test import SelfTest
from seacall.procedures.watch import Watch

_NEWS_MS = 120_000
_STALE_FIX_S = 60


class News(View):
    def __init__(self, watch: Watch) -> None:
        super().__init__(watch)
        self._timer = Timer(self.station.clock)
        self._timed: tuple[str, ...] = ()

    def is_active(self) -> bool:
        if self.station.news is not self._timed:
            self._timed = self.station.news
            self._timer.start(_NEWS_MS)
        if self._timer.fired():
            self.station.news = ()
        return bool(self.station.news)

    def lines(self) -> list[str]:
        return [row for line in self.station.news for row in text.wrap(line)] + [
            "",
            "ANY KEY: CLOSE",
        ]

    def press(self, key: int) -> None:
        self.station.news = ()


class Notice(View):
    """News that no other news replaces, and that even arming the button does not hide."""

    def is_active(self) -> bool:
        if self.watch.is_in_distress():
            self.station.notice = ()
        return bool(self.station.notice)

    def lines(self) -> list[str]:
        return list(self.station.notice) + ["", "ANY KEY: CLOSE"]

    def press(self, key: int) -> None:
        self.station.notice = ()


class Testing(View):
    def __init__(self, watch: Watch, self_test: SelfTest) -> None:
        super().__init__(watch)
        self._self_test = self_test

    def is_active(self) -> bool:
        return bool(self._self_test.stage)

    def lines(self) -> list[str]:
        stage = "TRYING THE " + self._self_test.stage.upper()
        return ["SELF-TEST", stage, "NOTHING IS SENT", "NO DSC WATCH", "", "CANCEL: STOP"]

    def press(self, key: int) -> None:
        if key == KEY_CANCEL:
            self._self_test.stop()


class Sending(View):
    """Our call, or our answer, on its way."""

    def __init__(self, watch: Watch, procedure: outgoing.Outgoing) -> None:
        super().__init__(watch)
        self._procedure = procedure

    def is_active(self) -> bool:
        return self._procedure.state != IDLE

    def lines(self) -> list[str]:
        procedure, radio = self._procedure, self.station.radio
        head = [text.title(procedure.call), "TO " + procedure.partner()]
        if procedure.state == outgoing.DOUBTFUL:
            why = [procedure.problem] + text.dial_lines(procedure.tuning)
            return ["CALL MAY NOT BE OUT"] + why + ["OK: SEND AGAIN", "DOWN: GO ON", "CANCEL: STOP"]
        if procedure.state == outgoing.WAITING:
            left = text.minutes_and_seconds(procedure.timer.seconds_left())
            doing = ["MAY NOT BE OUT" if procedure.problem else "SENT", "AWAITING ANSWER " + left]
        elif procedure.state == outgoing.SENDING:
            doing = ["SENDING" if radio.is_keying else "WAITING FOR CHANNEL"]
            doing += text.tuning_lines(radio)[:1]
        else:
            doing = text.tuning_lines(radio) or ["TUNING"]
        return head + [str(procedure.tuning)] + doing + ["CANCEL: STOP"]

    def press(self, key: int) -> None:
        if key == KEY_OK:
            if self._procedure.state != outgoing.SENDING:
                self.confirm_tuning()
            self._procedure.handle(outgoing.SEND_AGAIN)
        elif key == KEY_DOWN and self._procedure.state == outgoing.DOUBTFUL:
            self._procedure.handle(outgoing.GO_ON)
        elif key == KEY_CANCEL:
            self._procedure.handle(STOP)


class OnVoice(View):
    def is_active(self) -> bool:
        return self.watch.voice.state != IDLE

    def lines(self) -> list[str]:
        partner = self.watch.voice.partner
        where = text.voice_lines(self.station, self.watch.voice.to_speak)
        about = ["WITH " + partner]
        for message in self.watch.inbox.messages:
            if isinstance(message, Incident) and (message.call.in_distress() or "")[:9] == partner:
                about = incident_lines(self.station, message)[1:]
        return (where + about)[:6] + ["CANCEL: BACK TO WATCH"]

    def press(self, key: int) -> None:
        if key == KEY_OK:
            self.confirm_tuning()
        elif key == KEY_CANCEL:
            self.watch.voice.handle(STOP)


class Watching(View):
    def __init__(self, dialogs: Dialogs) -> None:
        super().__init__(dialogs.watch)
        self._dialogs = dialogs
        self._drawn_from: list[object] = [None] * 12

    def is_active(self) -> bool:
        return True

    def has_changed(self) -> bool:
        """Tell, without allocating, whether the screen would differ since this was last asked."""
        station, gps, radio = self.station, self.station.gps, self.station.radio
        return (
            self._differs(0, gps.shown)
            | self._differs(1, text.minute_of_day(gps.utc_s()))
            | self._differs(2, (station.navigator.age_s() or 0) // 60)
            | self._differs(3, station.navigator.typed)
            | self._differs(4, radio.status)
            | self._differs(5, radio.tuning)
            | self._differs(6, radio.suspended)
            | self._differs(7, station.faults.changes)
            | self._differs(8, self.watch.last_heard)
            | self._differs(9, radio.second_hears)
            | self._differs(10, station.remark)
            | self._differs(11, radio.mic_down)
        )

    def _differs(self, index: int, value: object) -> bool:
        old, self._drawn_from[index] = self._drawn_from[index], value
        return old is not value and old != value

    def lines(self) -> list[str]:
        station, radio = self.station, self.station.radio
        if station.is_pretend:
            return [
                "PRACTISE AN ALERT",
                "",
                "LIFT THE GUARD AND",
                "HOLD DISTRESS.",
                "NOTHING IS SENT.",
            ]
        own = identity_text(station.settings.identity()) if station.settings.mmsi else "NO MMSI"
        scanned = len(radio.scanned())
        watching = f"SCAN {scanned} FREQUENCIES" if scanned else f"WATCH {radio.tuning}"
        if not radio.is_on_dsc():
            watching = f"NOT ON {radio.tuning}"
        lines = [
            "THE RADIO IS YOURS" if radio.suspended else watching,
            text.sides(own, text.time_of_day(station.gps.utc_s()) + " UTC"),
            text.position_line(station.navigator.position()),
            self._age_line(),
        ]
        if radio.suspended:
            return lines + ["RADIO KEY: WATCH"]
        heard = self.watch.last_heard
        last = (
            [f"HEARD {text.title(heard)}", "FROM " + identity_text(heard.sender)] if heard else []
        )
        return lines + (text.tuning_lines(radio) or last or ["OK: CALL"])

    def _age_line(self) -> str:
        navigator = self.station.navigator
        age_s = navigator.age_s()
        if age_s is None:
            return ""
        source = "TYPED" if navigator.typed else "GPS FIX"
        if age_s < _STALE_FIX_S:
            return source + " NOW"
        return f"{'OLD! ' if age_s >= text.OLD_FIX_S else ''}{source} {text.span(age_s)} AGO"

    def press(self, key: int) -> None:
        if key != KEY_OK or self.station.is_pretend:
            return
        if self.station.radio.suspended or not self.confirm_tuning():
            call_menus.start_routine_call(self._dialogs)
