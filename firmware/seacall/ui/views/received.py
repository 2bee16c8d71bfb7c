"""The screens of received calls."""

from seacall.board import KEY_CANCEL, KEY_DOWN, KEY_MENU, KEY_OK, KEY_UP, SCREEN_COLUMNS
from seacall.core.machine import IDLE, STOP
from seacall.dsc import kinds
from seacall.dsc import symbols as sym
from seacall.dsc.address import is_beacon, is_group
from seacall.dsc.reception import BAD, OK
from seacall.dsc.words import (
    TELECOMMANDS,
    category_text,
    element_text,
    khz_text,
    second_telecommand_text,
    utc_text,
)
from seacall.radio.tuning import VOICE, Tuning
from seacall.station.calls import working
from seacall.station.incident import RELAY_AFTER_S, Incident, ReceivedCall, is_alert
from seacall.station.station import Station
from seacall.station.watch import Watch
from seacall.ui import text
from seacall.ui.dialogs import Dialogs
from seacall.ui.menus import casualty
from seacall.ui.menus.forms import fitting
from seacall.ui.menus.received import offer_actions
from seacall.ui.reports import heard_position_line
from seacall.ui.view import View

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.ui.dialogs import Action

_A_COAST_STATION = "0000000000"


class Received(View):
    """The most pressing call of the inbox. OK takes the step that its last line names."""

    def __init__(self, dialogs: Dialogs, main_menu: "Action") -> None:
        super().__init__(dialogs.watch)
        self._main_menu = main_menu
        self._dialogs = dialogs

    def is_active(self) -> bool:
        return bool(self.watch.inbox.messages)

    def message(self) -> ReceivedCall:
        return self.watch.inbox.messages[0]

    def lines(self) -> list[str]:
        message = self.message()
        others = len(self.watch.inbox.events()) - 1
        if isinstance(message, Incident):
            lines = incident_lines(self.station, message, others, self.watch.inbox.beacons())
        else:
            lines = self._call_lines(message, others)
        countdown = self.watch.countdown
        if countdown.state != IDLE:
            left_s = countdown.timer.seconds_left()
            return lines[:5] + [f"TO {_short(countdown.tuning)} IN {left_s} S", "CANCEL: STAY HERE"]
        return (lines + self._keys(message))[:7]

    def press(self, key: int) -> None:
        inbox, message = self.watch.inbox, self.message()
        if key == KEY_CANCEL and self.watch.countdown.state != IDLE:
            self.watch.countdown.handle(STOP)
        elif key == KEY_CANCEL and self._is_unfinished(message):
            self.watch.hold.close_received(message)
        elif key == KEY_CANCEL:
            inbox.remove(message)
        elif key == KEY_OK and self._is_relay_due(message) and self._may_relay(message):
            assert isinstance(message, Incident)
            casualty.start_relay(self._dialogs, message)
        elif key == KEY_OK and not self._hides_answer(message):
            self.watch.responses.accept(message)
        elif key == KEY_MENU:
            offer_actions(self._dialogs, message, self._main_menu)
        elif key in (KEY_DOWN, KEY_UP):
            inbox.turn(message, 1 if key == KEY_DOWN else -1)

    def silences_by_up(self) -> bool:
        return True

    def _hides_answer(self, message: ReceivedCall) -> bool:
        """Tell whether another call's countdown has the line that would say that OK transmits."""
        is_counting = self.watch.countdown.state != IDLE
        return is_counting and self.watch.responses.call_to_acknowledge(message) is not None

    def _is_unfinished(self, message: ReceivedCall) -> bool:
        if self.watch.responses.call_to_acknowledge(message):
            return True
        if not isinstance(message, Incident):
            return False
        event = self.watch.inbox.beacons() if message.is_beacon else [message]
        return not all(each.is_settled() for each in event)

    def _may_relay(self, message: ReceivedCall) -> bool:
        """Tell whether our class relays. For the others it is in the menu, but is never OK's."""
        return isinstance(message, Incident) and self.watch.relays.is_standard_relay(
            message, _A_COAST_STATION, None
        )

    def _is_relay_due(self, message: ReceivedCall) -> bool:
        now_s = self.station.clock.seconds
        return (
            isinstance(message, Incident)
            and not message.relay_to_ack
            and message.needs_relay(now_s)
        )

    def _keys(self, message: ReceivedCall) -> list[str]:
        tuning, more = (
            self.watch.responses.voice_tuning(message),
            len(self.watch.inbox.messages) - 1,
        )
        if self._is_relay_due(message):
            step = [("OK" if self._may_relay(message) else "MENU") + ": RELAY TO COAST"]
        elif self.watch.responses.call_to_acknowledge(message):
            step = ["OK: ACKNOWLEDGE", "MENU: OTHER ANSWERS"]
            if message.call.kind == "position-request":
                step[0] = "OK: SEND OUR POSITION"
            elif tuning is None and message.call.kind == "individual":
                step[0] = "OK: UNABLE TO COMPLY"
        elif isinstance(message, Incident) and message.cancelled:
            step = []
        elif tuning is not None:
            step = [fitting(f"OK: LISTEN ON {_short(tuning)}", f"OK: LISTEN {_short(tuning)}")]
        else:
            step = []
        return step + ["DOWN: THE NEXT CALL" if more else "CANCEL: CLOSE"]

    def _call_lines(self, message: ReceivedCall, others: int) -> list[str]:
        call, settings = message.call, self.station.settings
        title = "POSITION REPORT" if call.kind == "position-ack" else kinds.title(call.kind)
        category = category_text(call).upper()
        if message.check != OK:
            category = fitting(category + ", UNSURE", "UNSURE")
        age = text.span(self.station.clock.seconds - message.first_s)  # Annex 4 §3.2.1.1
        if len(title + age) < SCREEN_COLUMNS:
            title = text.sides(title, age)
        else:
            category = fitting(text.sides(category, age), category)
        lines = [title, _who_line(message, "FROM ", [], others), category]
        if kinds.is_general(call.kind):
            lines.append(text.named(TELECOMMANDS, call.telecommand))
        if call.telecommand2 not in (sym.NO_INFORMATION, None):
            lines.append(second_telecommand_text(call).upper())
        tuning = self.watch.responses.voice_tuning(message)
        if call.position is not None:
            lines.append(text.position_line(call.position))
        if call.kind == "position-ack":
            lines.append(text.fix_time_line(call.utc) if call.position else "POSITION NOT GIVEN")
        elif tuning is not None:
            is_ours = self.watch.responses.call_to_acknowledge(message) and tuning.service == VOICE
            is_ours = is_ours and working.named_tuning(call, settings.band) is None
            lines.append(f"PROPOSE {tuning}" if is_ours else str(tuning))
        elif call.rx is not None:
            usable = call.rx.hz() or call.rx.vhf_channel() or call.rx.hf_channel()
            lines.append(element_text(call.rx).upper() if usable else "CHANNEL NOT KNOWN")
        return lines if len(lines) < 7 else lines[:4] + lines[5:]  # a line is kept for the keys


class Ringing(Received):
    """A call that is ringing. The first key only silences a distress or urgency alarm."""

    silenced: ReceivedCall | None = None

    def is_active(self) -> bool:
        return self.station.alarm.is_for_a_call() and self.watch.inbox.unseen() is not None

    def message(self) -> ReceivedCall:
        return self.watch.inbox.unseen() or super().message()

    def press(self, key: int) -> None:
        message = self.message()
        if self._is_emergency(message):
            self.silenced = message
            self._dialogs.close()
        refuses = key == KEY_CANCEL and self.watch.countdown.state != IDLE
        try:
            if refuses or not (self._is_emergency(message) or key in (KEY_UP, KEY_DOWN)):
                super().press(key)
        finally:
            message.seen = True

    def silences_by_up(self) -> bool:
        return self.watch.countdown.state != IDLE or not self._is_emergency(self.message())

    def _keys(self, message: ReceivedCall) -> list[str]:
        return ["ANY KEY: SILENCE"] if self._is_emergency(message) else super()._keys(message)

    def _is_emergency(self, message: ReceivedCall) -> bool:
        return isinstance(message, Incident) or message.call.category in (sym.URGENCY, sym.DISTRESS)


class Silenced(Received):
    """A distress or urgency call that was just silenced, in front of what it interrupted."""

    def __init__(self, dialogs: Dialogs, main_menu: "Action", ringing: Ringing) -> None:
        super().__init__(dialogs, main_menu)
        self._ringing = ringing

    def is_active(self) -> bool:
        message, radio = self._ringing.silenced, self.station.radio
        if message is None:
            return False
        is_there = radio.tuning == self.watch.responses.voice_tuning(message)
        followed = is_there and self.watch.voice.conversation.partner == message.partner()
        if followed or message not in self.watch.inbox.messages:
            self._ringing.silenced = None
        return self._ringing.silenced is not None

    def message(self) -> ReceivedCall:
        return self._ringing.silenced or super().message()

    def press(self, key: int) -> None:
        try:
            super().press(key)
        finally:
            self._ringing.silenced = None


def followed_lines(watch: Watch) -> list[str]:
    """Return five lines on the distress whose voice traffic we are following, if there is one."""
    incident, inbox = _followed(watch), watch.inbox
    if incident is None:
        return []
    others = sum(isinstance(each, Incident) for each in inbox.events()) - 1
    lines = incident_lines(watch.station, incident, others, inbox.beacons())[1:]
    return [line.replace("NEXT MOB", "UP: MOB") for line in lines]


def follow_next_beacon(watch: Watch) -> None:
    incident = _followed(watch)
    if incident is not None and incident.is_beacon:
        watch.inbox.show(_next(watch.inbox.beacons(), incident))


def _followed(watch: Watch) -> Incident | None:
    # Without X10, as any of a ship's units may have sent its alert.
    mmsi = watch.voice.conversation.partner[:9]
    for each in watch.inbox.messages:
        if isinstance(each, Incident) and (
            each.who()[:9] == mmsi or (each.is_beacon and is_beacon(mmsi))
        ):
            return each
    return None


def _next(beacons: list[Incident], beacon: Incident) -> Incident:
    return beacons[(beacons.index(beacon) + 1) % len(beacons)]


def incident_lines(
    station: Station, incident: Incident, others: int = 0, beacons: list[Incident] | None = None
) -> list[str]:
    """Return six lines: what, who, why, where, how far, and what has been done."""
    call, latest = incident.position_call, incident.latest
    elapsed_s = incident.elapsed_s(station.clock.seconds)
    title, nature = kinds.title(latest.kind), [text.nature_line(incident.call.nature)]
    last: list[str] = []
    marks = ["OUR MMSI", "OURS"] if incident.is_ours else []
    if incident.is_beacon:
        marks, beacons = ["MOB BEACON", "MOB"], beacons or []
        if is_alert(latest):  # in closed loop it has the form of a relay
            title = "MAN OVERBOARD" if len(beacons) > 1 else kinds.title("distress")
        if len(beacons) > 1 and incident in beacons:
            place, count = beacons.index(incident) + 1, len(beacons)
            marks = [f"MOB {place} OF {count}", f"MOB {place}/{count}", f"{place}/{count}"]
            # The other's MMSI comes last, so that this position is not read as its own.
            nature, last = [], ["NEXT MOB " + _next(beacons, incident).who()]
    checks = (incident.check, incident.latest_check, incident.position_check)
    if checks != (OK, OK, OK):
        doubt = "DAMAGED" if BAD in (incident.check, incident.position_check) else "UNSURE"
        marks = [f"{mark} {doubt}" for mark in marks] + [doubt]
    where, way = heard_position_line(call.position), text.way_to(station, call.position)
    time = utc_text(call.utc) or "--:--"
    age = "AGE?" if incident.is_restored else text.span(elapsed_s)
    who = _who_line(incident, "SHIP " if incident.call.in_distress() else "", marks, others)
    fix = [
        fitting(text.sides(where, "RELAY"), where) if incident.position_source() else where,
        text.sides(time + "UTC", way) if way else text.fix_time_line(call.utc),
    ]
    return [text.sides(title, age), who] + nature + fix + [_progress(incident, elapsed_s)] + last


def _who_line(message: ReceivedCall, prefix: str, marks: list[str], others: int) -> str:
    """Return the whole MMSI, and as much as fits of its marks or name and of `others`' count."""
    mmsi, name = message.who(), message.name
    if not (marks or others or name):
        return prefix + mmsi
    wordings = [f"{mmsi} {mark}" for mark in marks] or [f"{mmsi} {name}".strip(), mmsi]
    counts = (f"+{others} MORE", f"+{others}") if others else ()
    return fitting(*([text.sides(who, count) for who in wordings for count in counts] + wordings))


def _progress(incident: Incident, elapsed_s: int) -> str:
    if incident.cancelled:
        return "CANCELLED BY BEACON" if incident.is_beacon else "CANCELLED BY THE SHIP"
    if incident.acknowledged_by:
        return "ACK BY " + incident.acknowledged_by[:9]
    if incident.relayed_by:
        return "RELAYED BY " + (incident.position_source() or incident.relayed_by[:9])
    if incident.is_ours:
        return "FROM OUR OWN MMSI"
    if incident.is_restored:
        return "HEARD BEFORE RESTART"
    if incident.latest.kind == "distress-cancel":
        return "CANCELLED? NOT SURE"
    if incident.latest.kind == "distress-ack":
        return "AN ACK, BUT UNSURE"
    if incident.alert and incident.alert.kind != "distress":  # closed loop, so no one else rings
        return "CALLED OUR GROUP ONLY" if is_group(incident.alert.to or "") else "IT CALLED US ONLY"
    if incident.heard_on.channel is None and elapsed_s < RELAY_AFTER_S:
        return "WAIT FOR COAST " + text.minutes_and_seconds(RELAY_AFTER_S - elapsed_s)
    return "NO ONE HAS ANSWERED" if incident.has_listened else "NO ANSWER HEARD"


def _short(tuning: Tuning) -> str:
    return khz_text(tuning.rx_hz) if tuning.channel is None else str(tuning)
