"""The menus that make up a call, or an answer to one."""

from seacall.board import SCREEN_COLUMNS
from seacall.core.machine import Refused
from seacall.dsc import symbols as sym
from seacall.dsc.address import identity_text, is_beacon, is_group
from seacall.dsc.position import Area, Position
from seacall.dsc.words import CATEGORIES, SECOND_TELECOMMANDS
from seacall.radio import plan
from seacall.radio.tuning import Tuning
from seacall.station.calls import classes
from seacall.station.incident import Incident, ReceivedCall
from seacall.ui import text
from seacall.ui.dialogs import Dialogs, Menu
from seacall.ui.menus import forms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from seacall.ui.dialogs import Choices

_AREA_MILES = (500, 100, 250, 1000)
_REASONS = (100, 102, 105, 106, 107, 108, 109)  # Table 12's that a ship can have


class CallForm:
    """One call, ready to send as it stands. The rows below the first change it."""

    def __init__(
        self, dialogs: Dialogs, to: str | None, category: int, area: Area | None = None
    ) -> None:
        self._dialogs = dialogs
        self._calls = dialogs.watch.calls
        self._to = to
        self._category = category
        self._area = area
        self._voice: Tuning | None = None
        self._dsc: Tuning | None = None
        if to:
            title = forms.short_label(identity_text(to), dialogs.station.directory.name_of(to))
        else:
            title = "THE AREA" if area else "ALL SHIPS"
        dialogs.open(Menu(title, self._choices))

    def _choices(self) -> "Choices":
        dialogs, to = self._dialogs, self._to
        dsc = self._dsc or self._calls.tuning_for(to, self._category)
        voice = self._voice or self._calls.usual_voice(to, self._category, dsc)
        choices: Choices = [
            (f"SEND {text.named(CATEGORIES, self._category)} CALL", dialogs.closing(self._send)),
            (
                f"VOICE {voice or 'AS THEY SAY'}",
                lambda: forms.ask_voice(dialogs, voice, self._set_voice),
            ),
        ]
        if to and not is_group(to) and self._category == sym.ROUTINE:
            choices += [
                ("SEND TEST CALL", self._asking("test", to)),
                ("ASK THEIR POSITION", self._asking("position-request", to)),
                ("POLL THEM", self._asking("polling", to)),
            ]
        if dsc.channel is None:
            choices.append((f"DSC {plan.dsc_simplex(dsc.tx_hz)}", self._ask_dsc))
        return choices

    def _send(self) -> None:
        self._calls.voice_call(self._to, self._category, self._voice, self._area, self._dsc)

    def _asking(self, kind: str, to: str) -> "Callable[[], object]":
        return self._dialogs.closing(lambda: self._calls.ask(kind, to, self._dsc))

    def _set_voice(self, voice: Tuning) -> None:
        self._voice = voice

    def _ask_dsc(self) -> None:
        forms.ask_dsc(self._dialogs, self._to, self._category, self._set_dsc)

    def _set_dsc(self, dsc: Tuning) -> None:
        self._dsc = dsc


def start_routine_call(dialogs: Dialogs) -> None:
    forms.ask_station(dialogs, "CALL", lambda to: CallForm(dialogs, to, sym.ROUTINE))


def start_priority_call(dialogs: Dialogs, category: int) -> None:
    title = text.named(CATEGORIES, category) + " CALL TO"

    def to_station(to: str) -> None:
        if is_group(to):
            raise Refused("GROUP CALLS ARE ROUTINE")
        CallForm(dialogs, to, category)

    choices: Choices = [
        ("ALL SHIPS", lambda: CallForm(dialogs, None, category)),
        ("ONE STATION", lambda: forms.ask_station(dialogs, title, to_station)),
    ]
    if classes.permits(dialogs.station.settings, classes.AREA_CALL):
        here = dialogs.station.navigator.position
        choices.append(
            (
                "AN AREA",
                lambda: _ask_area(
                    dialogs, here(), lambda area: CallForm(dialogs, None, category, area)
                ),
            )
        )
    dialogs.menu(title, choices)


def _ask_area(dialogs: Dialogs, centre: Position | None, done: "Callable[[Area], object]") -> None:
    place = centre and centre.lat_lon()
    if not place:
        forms.ask_position(dialogs, lambda typed: _ask_area(dialogs, typed, done))
        return
    options = [(f"{miles} MILES", Area.around(place[0], place[1], miles)) for miles in _AREA_MILES]
    dialogs.pick("ALL SHIPS WITHIN", options, done)


def start_observed_relay(dialogs: Dialogs) -> None:
    def ask_whom(casualty: str | None, nature: int, position: Position) -> None:
        def confirm(to: str | None) -> None:
            relay = dialogs.watch.calls.relay_observed
            _confirm_relay(
                dialogs, to and identity_text(to), lambda: relay(casualty, nature, position, to)
            )

        dialogs.menu(
            "RELAY IT TO",
            [
                ("ONE STATION", lambda: forms.ask_station(dialogs, "RELAY IT TO", confirm)),
                ("ALL SHIPS", lambda: confirm(None)),
            ],
        )

    def ask_what(casualty: str | None) -> None:
        forms.ask_nature(
            dialogs,
            lambda nature: forms.ask_position(dialogs, lambda at: ask_whom(casualty, nature, at)),
        )

    dialogs.menu(
        "SHIP IN DISTRESS",
        [
            ("MMSI NOT KNOWN", lambda: ask_what(None)),
            ("TYPE ITS MMSI", lambda: forms.ask_mmsi(dialogs, "SHIP IN DISTRESS", ask_what)),
        ],
    )


def start_relay(dialogs: Dialogs, incident: Incident) -> None:
    """Relay to one coast station, which is the only relay that a ship should usually send."""
    _ask_coast_station(dialogs, lambda to: _confirm_incident_relay(dialogs, incident, to))


def _ask_coast_station(dialogs: Dialogs, done: "Callable[[str], object]") -> None:
    forms.ask_station(dialogs, "WHICH COAST STATION?", done, coast_only=True)


def _confirm_incident_relay(
    dialogs: Dialogs, incident: Incident, to: str | None, area: Area | None = None
) -> None:
    was_settled = incident.is_settled()

    def relay() -> None:
        if incident.is_settled() and not was_settled:  # while the question was on the screen
            raise Refused(_settled_text(incident))
        dialogs.watch.calls.relay(incident, to, area)

    _confirm_relay(dialogs, identity_text(to) if to else "AREA" if area else None, relay)
    if was_settled:
        dialogs.tell("NO RELAY IS NEEDED", _settled_text(incident))


def _settled_text(incident: Incident) -> str:
    return f"THIS ALERT HAS BEEN {'CANCELLED' if incident.cancelled else 'ACKNOWLEDGED'}."


def _confirm_relay(dialogs: Dialogs, to: str | None, relay: "Callable[[], object]") -> None:
    dialogs.confirm(f"RELAY TO {to or 'ALL SHIPS'}?", "SEND DISTRESS RELAY", relay)


def offer_actions(
    dialogs: Dialogs, message: ReceivedCall, main_menu: "Callable[[], object]"
) -> None:
    """Open the menu of what can be done about a received call."""
    if isinstance(message, Incident):
        choices = _incident_choices(dialogs, message)
    else:
        choices = _call_choices(dialogs, message)
    dialogs.menu(
        forms.short_label(message.who(), message.name), choices + [("MAIN MENU", main_menu)]
    )


def _incident_choices(dialogs: Dialogs, incident: Incident) -> "Choices":
    watch, settings = dialogs.watch, dialogs.station.settings
    voice, may_relay = watch.responses.voice_tuning(incident), not incident.is_ours
    choices: Choices = []
    if voice is not None:
        label = forms.fitting(f"LISTEN {voice}", "LISTEN", width=SCREEN_COLUMNS - 1)
        choices.append((label, dialogs.closing(lambda: watch.responses.listen_to(incident))))
    if may_relay:
        choices.append(("RELAY TO THE COAST", lambda: start_relay(dialogs, incident)))
    if watch.calls.may_acknowledge(incident) and not incident.is_ours:
        found = is_beacon(incident.call.in_distress() or "")
        question = "PERSON RECOVERED?" if found else "HAS THE COAST AGREED?"

        def acknowledge() -> None:
            watch.calls.acknowledge(incident)

        choices.append(
            (
                "ACKNOWLEDGE BY DSC",
                lambda: dialogs.confirm(question, "YES, STOP THE ALERT", acknowledge),
            )
        )
    may_broadcast = may_relay and classes.permits(settings, classes.BROADCAST_RELAY)
    if may_broadcast:
        choices.append(
            ("RELAY TO ALL SHIPS", lambda: _confirm_incident_relay(dialogs, incident, None))
        )
    if may_broadcast and classes.permits(settings, classes.AREA_CALL):

        def to_area(area: Area) -> None:
            _confirm_incident_relay(dialogs, incident, None, area)

        choices.append(
            (
                "RELAY TO AN AREA",
                lambda: _ask_area(dialogs, incident.position_call.position, to_area),
            )
        )
    if incident.position_source():
        fix = (
            text.position_line(incident.position_call.position),
            text.fix_time_line(incident.position_call.utc),
        )
        source = "GIVEN BY " + incident.position_source()
        choices.append(("POSITION'S SOURCE", lambda: dialogs.tell("POSITION", source, *fix)))
    return choices


def _call_choices(dialogs: Dialogs, message: ReceivedCall) -> "Choices":
    watch, sender = dialogs.watch, message.call.sender
    choices: Choices = []

    def propose(voice: Tuning) -> None:
        watch.responses.accept(message, voice)
        dialogs.close()

    def refuse(reason: int) -> None:
        watch.responses.refuse(message, reason)
        dialogs.close()

    if watch.responses.call_to_acknowledge(message):
        reasons = [(text.named(SECOND_TELECOMMANDS, reason), reason) for reason in _REASONS]
        choices.append(("ACKNOWLEDGE", dialogs.closing(lambda: watch.responses.accept(message))))
        if message.call.kind == "individual":
            start = watch.responses.voice_tuning(message)
            choices.append(("PROPOSE A CHANNEL", lambda: forms.ask_voice(dialogs, start, propose)))
        choices.append(("UNABLE TO COMPLY", lambda: dialogs.pick("THE REASON", reasons, refuse)))
    if "?" not in sender:
        choices.append(
            ("CALL " + identity_text(sender), lambda: CallForm(dialogs, sender, sym.ROUTINE))
        )
    return choices
