"""The screens of received calls."""

from seacall.board import KEY_CANCEL, KEY_DOWN, KEY_MENU, KEY_OK, KEY_UP
from seacall.dsc import symbols as sym
from seacall.dsc.address import is_beacon
from seacall.dsc.reception import BAD, OK
from seacall.dsc.words import CATEGORIES, SECOND_TELECOMMANDS, TELECOMMANDS, element_text, utc_text
from seacall.panel import call_menus, text
from seacall.panel.dialogs import Dialogs
from seacall.panel.view import View
from seacall.procedures.incident import RELAY_AFTER_S, Incident, Message
from seacall.procedures.procedure import IDLE, STOP
from seacall.procedures.station import Station
from seacall.radio.tuning import Tuning

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.panel.dialogs import Action


class Received(View):
    """The most pressing call of the inbox. OK takes the step that its last line names."""

    def __init__(self, dialogs: Dialogs, main_menu: "Action") -> None:
        super().__init__(dialogs.watch)
        self._main_menu = main_menu
        self._dialogs = dialogs

    def is_active(self) -> bool:
        return bool(self.watch.inbox.messages)

    def message(self) -> Message:
        return self.watch.inbox.messages[0]

    def lines(self) -> list[str]:
        message = self.message()
        if isinstance(message, Incident):
            lines = incident_lines(self.station, message)
        else:
            lines = self._call_lines(message)
        others = len(self.watch.inbox.messages) - 1
        if others:
            who = lines[1].replace("SHIP ", "").replace("FROM ", "")[:18]
            lines[1] = text.sides(who, f"+{others} MORE" if len(who) < 14 else f"+{others}")
        countdown = self.watch.countdown
        if countdown.state != IDLE:
            left_s = countdown.timer.seconds_left()
            return lines[:5] + [f"TO {_short(countdown.tuning)} IN {left_s} S", "CANCEL: STAY HERE"]
        return (lines + self._keys(message))[:7]

    def press(self, key: int) -> None:
        inbox, message = self.watch.inbox, self.message()
        if key == KEY_CANCEL and self.watch.countdown.state != IDLE:
            self.watch.countdown.handle(STOP)
        elif key == KEY_CANCEL:
            inbox.remove(message)
        elif key == KEY_OK and self._is_relay_next(message):
            assert isinstance(message, Incident)
            call_menus.start_relay(self._dialogs, message)
        elif key == KEY_OK:
            self.watch.accept(message)
        elif key == KEY_MENU:
            call_menus.offer_actions(self._dialogs, message, self._main_menu)
        elif key == KEY_DOWN:
            inbox.messages.append(inbox.messages.pop(0))
        elif key == KEY_UP:
            inbox.messages.insert(0, inbox.messages.pop())

    def _is_relay_next(self, message: Message) -> bool:
        now_s = self.station.clock.seconds
        return isinstance(message, Incident) and not message.asks_us and message.needs_relay(now_s)

    def _keys(self, message: Message) -> list[str]:
        tuning, more = self.watch.voice_tuning(message), len(self.watch.inbox.messages) - 1
        if self._is_relay_next(message):
            step = ["OK: RELAY TO COAST"]
        elif self.watch.question_in(message):
            step = ["OK: ACKNOWLEDGE", "MENU: OTHER ANSWERS"]
        elif isinstance(message, Incident) and message.cancelled:
            step = []
        elif tuning is not None:
            step = [f"OK: LISTEN ON {_short(tuning)}"]
        else:
            step = []
        return step + ["DOWN: THE NEXT CALL" if more else "CANCEL: CLOSE"]

    def _call_lines(self, message: Message) -> list[str]:
        call = message.call
        sender = message.label if " " in message.label else "FROM " + message.label
        lines = [text.title(call), sender, text.named(CATEGORIES, call.category)]
        if message.check != OK:
            lines[2] += ", UNSURE"
        if call.telecommand2 not in (sym.NO_INFORMATION, None):
            lines.append(text.named(SECOND_TELECOMMANDS, call.telecommand2))
        elif call.kind in ("individual", "all-ships", "area", "group"):
            lines.append(text.named(TELECOMMANDS, call.telecommand))
        tuning = self.watch.voice_tuning(message)
        if tuning is not None:
            lines.append(str(tuning))
        elif call.rx is not None:
            usable = call.rx.hz() or call.rx.vhf_channel() or call.rx.hf_channel()
            lines.append(element_text(call.rx).upper() if usable else "CHANNEL NOT KNOWN")
        elif call.position is not None:
            lines.append(text.position_line(call.position))
        return lines


class Ringing(Received):
    """A call that is ringing. The first key only silences a distress or urgency alarm."""

    silenced: Message | None = None

    def is_active(self) -> bool:
        return self.station.alarm.is_for_a_call() and self.watch.inbox.unseen() is not None

    def message(self) -> Message:
        return self.watch.inbox.unseen() or super().message()

    def press(self, key: int) -> None:
        message = self.message()
        if self._is_grave(message):
            self.silenced = message
            self._dialogs.close()
        refuses = key == KEY_CANCEL and self.watch.countdown.state != IDLE
        try:
            if refuses or not (self._is_grave(message) or key in (KEY_UP, KEY_DOWN)):
                super().press(key)
        finally:
            message.seen = True

    def _keys(self, message: Message) -> list[str]:
        return ["ANY KEY: SILENCE"] if self._is_grave(message) else super()._keys(message)

    def _is_grave(self, message: Message) -> bool:
        return isinstance(message, Incident) or message.call.category in (sym.URGENCY, sym.DISTRESS)


class Silenced(Received):
    """A grave call that was just silenced stays in front of whatever it interrupted."""

    def __init__(self, dialogs: Dialogs, main_menu: "Action", ringing: Ringing) -> None:
        super().__init__(dialogs, main_menu)
        self._ringing = ringing

    def is_active(self) -> bool:
        message, radio = self._ringing.silenced, self.station.radio
        if message is None:
            return False
        followed = radio.tuning == self.watch.voice_tuning(message)
        if followed or message not in self.watch.inbox.messages:
            self._ringing.silenced = None
        return self._ringing.silenced is not None

    def message(self) -> Message:
        return self._ringing.silenced or super().message()

    def press(self, key: int) -> None:
        try:
            super().press(key)
        finally:
            self._ringing.silenced = None


def incident_lines(station: Station, incident: Incident) -> list[str]:
    """Return six lines: what, who, why, where, how far, and what has been done."""
    call, elapsed_s = incident.call, station.clock.seconds - incident.first_s
    who = incident.label if " " in incident.label else "SHIP " + incident.label
    if is_beacon(call.in_distress() or ""):
        who = who[:9] + " MOB BEACON"
    if incident.check != OK or incident.latest_check != OK:
        who = who[:9] + (" DAMAGED" if incident.check == BAD else " UNSURE")
    time = utc_text(call.utc)
    way = text.way_to(station, call.position)
    return [
        text.sides(text.title(incident.latest), text.span(elapsed_s)),
        who,
        text.nature_line(call.nature),
        text.position_line(call.position),
        text.sides((time or "--:--") + "UTC", way) if way else text.fix_time_line(call.utc),
        _progress(incident, elapsed_s),
    ]


def _progress(incident: Incident, elapsed_s: int) -> str:
    if incident.cancelled:
        return "CANCELLED BY THE SHIP"
    if incident.acknowledged_by:
        return "ACK BY " + incident.acknowledged_by[:9]
    if incident.relayed_by:
        return "RELAYED BY " + incident.relayed_by[:9]
    if incident.heard_on.channel is None and elapsed_s < RELAY_AFTER_S:
        return "WAIT FOR COAST " + text.minutes_and_seconds(RELAY_AFTER_S - elapsed_s)
    return "NO ONE HAS ANSWERED"


def _short(tuning: Tuning) -> str:
    return str(tuning).replace(" kHz", "").split(" TX")[0]
