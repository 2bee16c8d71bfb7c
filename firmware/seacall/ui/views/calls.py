"""The screens of our own calls, and of the watch between them."""

from seacall.board import KEY_CANCEL, KEY_DOWN, KEY_OK, KEY_UP
from seacall.core.clock import Timer
from seacall.core.machine import IDLE, STOP
from seacall.dsc import kinds
from seacall.dsc import symbols as sym
from seacall.dsc.address import identity_text
from seacall.dsc.call import Call
from seacall.radio import plan
from seacall.radio.driver import ASKING, BUSY, DONE, FAILED
from seacall.station.calls import outgoing
from seacall.station.incident import Incident
from seacall.station.self_test import SelfTest
from seacall.station.watch import Watch
from seacall.ui import text
from seacall.ui.dialogs import Dialogs
from seacall.ui.menus import call_form, hold
from seacall.ui.menus.forms import fitting
from seacall.ui.view import SILENCE, View
from seacall.ui.views.received import follow_next_beacon, followed_lines

_NEWS_MS = 120_000
_STALE_FIX_S = 60
_MORE = "DOWN: HOLD AND MORE"


class News(View):
    def __init__(self, watch: Watch) -> None:
        super().__init__(watch)
        self._timer = Timer(self.station.clock)
        self._timed: tuple[str, ...] = ()

    def is_active(self) -> bool:
        if self.watch.is_sending_emergency_call():  # its screen may ask for a tuning or a key
            return False
        if self.station.news is not self._timed:
            self._timed = self.station.news
            self._timer.start(_NEWS_MS)
        # It may be the reason for a sound, and then stays for as long (M.493-16 Annex 4 §3.1.1).
        if not self.station.alarm.is_for_a_call() and self._timer.fired():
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
        return bool(self.station.notice) and not self.watch.is_in_distress()

    def lines(self) -> list[str]:
        return list(self.station.notice) + ["", "ANY KEY: CLOSE"]

    def press(self, key: int) -> None:
        self.station.close_notice()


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

    def __init__(self, dialogs: Dialogs, procedure: outgoing.Outgoing) -> None:
        super().__init__(dialogs.watch)
        self._dialogs = dialogs
        self._procedure = procedure

    def is_active(self) -> bool:
        return self._procedure.state != IDLE

    def lines(self) -> list[str]:
        procedure, radio = self._procedure, self.station.radio
        head = [kinds.title(procedure.call.kind), "TO " + procedure.partner()]
        dial = [] if radio.status in (DONE, BUSY) else text.dial_lines(procedure.tuning)
        if procedure.state == outgoing.DOUBTFUL:
            go_on = "AWAIT ANSWER" if procedure.call.eos == sym.ACK_RQ else "GO TO VOICE"
            keys = ["OK: SEND AGAIN", "DOWN: " + go_on, "CANCEL: STOP"]
            return [procedure.doubt(), procedure.problem] + dial + keys
        if procedure.state == outgoing.WAITING:
            left = text.minutes_and_seconds(procedure.timer.seconds_left())
            verdict = "MAY NOT BE OUT" if procedure.may_be_out else "NOT SENT"
            since = text.minutes_and_seconds(self.station.clock.seconds - procedure.sent_s)
            verdict = verdict if procedure.problem else f"{text.sent(radio)} {since} AGO"
            doing = [verdict, "AWAITING ANSWER " + left] + (self._unwatched() or [_MORE])
            if radio.status == ASKING and radio.borrower is procedure:  # it has been on hold
                doing = text.tuning_lines(radio)
        elif procedure.state == outgoing.SENDING:
            doing = ["SENDING" if radio.is_keying else "WAITING FOR CHANNEL"] + dial
            if dial and self._waits_for_dial():
                doing = dial + ["THEN PRESS OK"]
            doing += self._unwatched() if radio.waits_for_channel() else []
        elif radio.status == FAILED and not procedure.is_emergency():
            doing = ["WAITING FOR THE RADIO"]  # the operator's word would not send it
        else:
            doing = dial + ["THEN PRESS OK"] if dial else ["TUNING"]
        return (head + [str(procedure.tuning)] + doing)[:6] + ["CANCEL: STOP"]

    def silences_by_up(self) -> bool:
        return True

    def _waits_for_dial(self) -> bool:
        radio = self.station.radio
        return radio.is_dial_doubted and not radio.is_keying

    def _unwatched(self) -> list[str]:
        """Say so if the call keeps the receiver from distress frequencies that it would watch."""
        radio, settings = self.station.radio, self.station.settings
        wanted = [hz for hz in settings.watch_hz if hz in plan.DISTRESS_VOICE_HZ]
        if radio.tuning.channel or not wanted:
            return []
        heard = [hz for hz in plan.DISTRESS_VOICE_HZ if radio.hears(plan.dsc_simplex(hz))]
        if not heard:
            return ["NO DISTRESS WATCH"] if radio.keeps_watch() else []  # else the panel says so
        is_partial = radio.can_scan and any(hz not in heard for hz in wanted)
        return ["OTHER BANDS UNWATCHED"] if is_partial else []

    def press(self, key: int) -> None:
        if key == KEY_OK:
            if self._procedure.state != outgoing.SENDING or self._waits_for_dial():
                self.confirm_tuning()
            self._procedure.handle(outgoing.SEND_AGAIN)
        elif key == KEY_DOWN and self._procedure.state == outgoing.DOUBTFUL:
            self._procedure.handle(outgoing.GO_ON)
        elif key == KEY_DOWN and self._procedure.state == outgoing.WAITING:
            hold.open_waiting(self._dialogs)
        elif key == KEY_CANCEL and self._procedure is self.watch.calling:
            self.watch.hold.end_call()
        elif key == KEY_CANCEL:
            self._procedure.handle(STOP)


class OnVoice(View):
    def __init__(self, dialogs: Dialogs) -> None:
        super().__init__(dialogs.watch)
        self._dialogs = dialogs

    def is_active(self) -> bool:
        """Tell whether we are on voice. An offer of a relay comes first, unless we must act."""
        voice, messages = self.watch.voice, self.watch.inbox.messages
        if voice.state == IDLE:
            return False
        first = messages[0] if messages else None
        if not (isinstance(first, Incident) and first.needs_relay(self.station.clock.seconds)):
            return True
        return self.station.radio.status != DONE or bool(
            self._words(voice.conversation.announced_by)
        )

    def _words(self, call: Call | None) -> list[str]:
        """Return what to say after our relay, urgency or safety call (Radio Regulations 32, 33)."""
        if (
            call is None
            or call.category not in sym.PRIORITIES
            or kinds.is_acknowledgement(call.kind)
        ):
            return []
        name, mmsi = self.station.settings.name, call.sender[:9]
        us = fitting(f"{name} {mmsi}".strip(), mmsi)
        if call.kind == "distress-relay":
            casualty = "MAYDAY " + (call.casualty[:9] if call.casualty else "UNKNOWN SHIP")
            what = [text.position_line(call.position), text.nature_line(call.nature)]
            return ["MAYDAY RELAY x3", "THIS IS " + mmsi, casualty] + what
        signal = "PAN PAN x3" if call.category == sym.URGENCY else "SECURITE x3"
        whom = (call.to[:9] if call.to else "ALL STATIONS") + ", THIS IS"
        here = text.fix_line(self.station, self.station.navigator.fix())
        return [signal, whom, us, here, "THEN YOUR MESSAGE"]

    def lines(self) -> list[str]:
        talk = self.watch.voice.conversation
        where = text.voice_lines(self.station, talk.to_speak)
        about = self._words(talk.announced_by) or ["WITH " + talk.partner]
        about += ["FOR " + text.span(self.station.clock.seconds - talk.since_s), _MORE]
        key = SILENCE if self.station.alarm.is_emergency() else "CANCEL: BACK TO WATCH"
        return (where + (followed_lines(self.watch) or about))[:6] + [key]

    def silences_by_up(self) -> bool:
        return not self.station.alarm.is_emergency()

    def press(self, key: int) -> None:
        if key == KEY_OK:
            self.confirm_tuning()
        elif key == KEY_DOWN:
            hold.open_talk(self._dialogs)
        elif key == KEY_UP:
            follow_next_beacon(self.watch)
        elif key == KEY_CANCEL:
            self.watch.hold.end_talk()


class Watching(View):
    def __init__(self, dialogs: Dialogs) -> None:
        super().__init__(dialogs.watch)
        self._dialogs = dialogs
        self._drawn_from: list[object] = [None] * 15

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
            | self._differs(8, self.watch.inbox.last_heard)
            | self._differs(9, radio.live_watch_receiver)
            | self._differs(10, station.remark)
            | self._differs(11, radio.mic_down)
            | self._differs(12, self.watch.hold.count)
            | self._differs(13, self.watch.hold.warning)
            | self._differs(14, station.settings.change_channel)
        )

    def _differs(self, index: int, value: object) -> bool:
        old, self._drawn_from[index] = self._drawn_from[index], value
        return old is not value and old != value

    def lines(self) -> list[str]:
        station, radio = self.station, self.station.radio
        if station.is_drill:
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
            doubt = "MAY BE OFF" if radio.is_silent() else "NOT ON"
            watching = fitting(f"{doubt} {radio.tuning}", f"{doubt} {text.bare(radio.tuning)}")
        lines = [
            "THE RADIO IS YOURS" if radio.suspended else watching,
            text.sides(own, text.time_of_day(station.gps.utc_s()) + " UTC"),
            text.position_line(station.navigator.position()),
            self._age_line(),
        ]
        if radio.suspended:
            return lines + ["RADIO KEY: WATCH"]
        heard = self.watch.inbox.last_heard
        last = []
        if heard is not None:
            title = kinds.title(heard.kind)
            last = [fitting("HEARD " + title, title), "FROM " + identity_text(heard.sender)]
        held = self.watch.hold
        if held.warning:
            last = [held.warning, "UP: GO BACK TO IT"]
        lines += text.tuning_lines(radio) or last or ["OK: CALL"]
        if held.count:
            lines.append(f"DOWN: {held.count} ON HOLD")
        if not station.settings.change_channel:  # M.493-16 §12.5
            lines.append("AUTO CHANNEL IS OFF")
        return lines[:7]

    def _age_line(self) -> str:
        navigator = self.station.navigator
        age_s, fix = navigator.age_s(), navigator.fix()
        if navigator.is_ashore():
            return "FIXED POSITION"
        if age_s is None:
            return ""
        source = "TYPED" if navigator.typed else "GPS FIX"
        if fix is not None and not fix.age_is_known:  # `age_s` is then the least that it can be
            return "OLD! AGE UNKNOWN" if age_s >= text.OLD_FIX_S else source + ", AGE UNKNOWN"
        if age_s < _STALE_FIX_S:
            return source + " NOW"
        return f"{'OLD! ' if age_s >= text.OLD_FIX_S else ''}{source} {text.span(age_s)} AGO"

    def press(self, key: int) -> None:
        if self.station.is_drill:
            return
        if key == KEY_UP:
            self.watch.hold.go_back()
        elif key == KEY_DOWN and self.watch.hold.count:
            hold.open_held(self._dialogs)
        elif key == KEY_OK and (self.station.radio.suspended or not self.confirm_tuning()):
            call_form.start_routine_call(self._dialogs)
