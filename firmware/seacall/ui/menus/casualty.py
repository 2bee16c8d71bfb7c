"""What can be done about another's distress, and its warnings (M.493-16 Annex 4 §3.2.3, §3.4).

A warning stands under the question that confirms the call. Each is one line, so that three fit.
"""

from seacall.board import SCREEN_COLUMNS
from seacall.core.machine import Refused
from seacall.dsc.position import Area
from seacall.radio import plan
from seacall.radio.tuning import Tuning
from seacall.station.calls import classes
from seacall.station.calls.relays import may_relay_to_all
from seacall.station.incident import Incident
from seacall.ui import text
from seacall.ui.dialogs import Dialogs
from seacall.ui.menus import forms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.ui.dialogs import Choices

_EARLY_RELAY_S = 180
_ANSWERED = "ALREADY ACKNOWLEDGED."


def choices(dialogs: Dialogs, incident: Incident) -> "Choices":
    watch, settings = dialogs.watch, dialogs.station.settings
    voice, may_relay = watch.responses.voice_tuning(incident), not incident.is_ours
    listen = forms.fitting(f"LISTEN {voice}", "LISTEN", width=SCREEN_COLUMNS - 1)
    rows: Choices = [(listen, dialogs.closing(lambda: watch.responses.listen_to(incident)))]

    def to_area(area: Area) -> None:
        _confirm_relay(dialogs, incident, None, area)

    if may_relay:
        rows.append(("RELAY TO THE COAST", lambda: start_relay(dialogs, incident)))
    if watch.relays.may_acknowledge(incident):
        rows.append(("ACKNOWLEDGE BY DSC", lambda: _confirm_acknowledgement(dialogs, incident)))
    if incident.relay_to_us and not incident.cancelled:
        rows.append(("ACKNOWLEDGE RELAY", lambda: _acknowledge_relay(dialogs, incident)))
    if may_relay and classes.permits(settings, classes.BROADCAST_RELAY):
        if may_relay_to_all(incident.band()):
            rows.append(("RELAY TO ALL SHIPS", lambda: _confirm_relay(dialogs, incident, None)))
        if classes.permits(settings, classes.AREA_CALL):
            centre = incident.position_call.position
            rows.append(("RELAY TO AN AREA", lambda: forms.ask_area(dialogs, centre, to_area)))
    if incident.position_source():
        rows.append(("POSITION'S SOURCE", lambda: _tell_source(dialogs, incident)))
    if incident.heard_on.channel is None:
        rows.append(("USE ANOTHER BAND", lambda: _ask_band(dialogs, incident)))
    return rows


def start_relay(dialogs: Dialogs, incident: Incident) -> None:
    """Relay to one coast station, which is the only relay that a ship should usually send."""

    def confirm(to: str) -> None:
        _confirm_relay(dialogs, incident, to)

    forms.ask_station(dialogs, "WHICH COAST STATION?", confirm, coast_only=True)


def _confirm_relay(
    dialogs: Dialogs, incident: Incident, to: str | None, area: Area | None = None
) -> None:
    relays, was_settled = dialogs.watch.relays, incident.is_settled()

    def relay() -> None:
        if incident.is_settled() and not was_settled:  # while the question was on the screen
            raise Refused(_settled_text(incident))
        relays.relay(incident, to, area)

    warnings = [] if relays.is_standard_relay(incident, to, area) else [_forbidden(dialogs)]
    if to is None:
        warnings.append("IT ALARMS EVERY SHIP.")
    if dialogs.station.clock.seconds - incident.first_s < _EARLY_RELAY_S and not was_settled:
        warnings.append("COAST MAY YET ANSWER.")
    dialogs.confirm(
        forms.relay_question(to, area), "SEND DISTRESS RELAY", relay, _warning(warnings)
    )
    if was_settled:
        dialogs.tell("NO RELAY IS NEEDED", _settled_text(incident))


def _confirm_acknowledgement(dialogs: Dialogs, incident: Incident) -> None:
    relays, ack = dialogs.watch.relays, incident.make_acknowledgement()
    assert ack is not None
    is_standard = classes.is_standard(dialogs.station.settings, ack, incident.band())
    warnings = [] if is_standard else [_forbidden(dialogs)]
    if incident.acknowledged_by:
        warnings.append(_ANSWERED)
    elif incident.is_beacon and ack.kind == "distress-ack":
        warnings.append("ASK THE COAST FIRST.")
    warnings.append(f"IT STOPS {incident.who()[:9]}.")
    question = "PERSON RECOVERED?" if incident.is_beacon else "HAS THE COAST AGREED?"
    dialogs.confirm(
        question, "YES, STOP THE ALERT", lambda: relays.acknowledge(incident), _warning(warnings)
    )


def _acknowledge_relay(dialogs: Dialogs, incident: Incident) -> None:
    warning = "" if incident.relay_to_ack else _ANSWERED
    dialogs.warn_or_do(warning, lambda: dialogs.watch.responses.acknowledge_relay(incident))


def _ask_band(dialogs: Dialogs, incident: Incident) -> None:
    """Offer the six distress frequencies, first those on which it was heard (§3.2.3.4)."""

    def choose(dsc: Tuning) -> None:
        incident.chosen_band = dsc
        dialogs.close()

    options = []
    for hz in sorted(plan.DISTRESS_VOICE_HZ, key=lambda hz: (hz not in incident.heard_hz, hz)):
        dsc = plan.dsc_simplex(hz)
        options.append((f"{dsc} HEARD" if hz in incident.heard_hz else str(dsc), dsc))
    dialogs.pick("LISTEN AND RELAY ON", options, choose)


def _tell_source(dialogs: Dialogs, incident: Incident) -> None:
    call = incident.position_call
    fix = text.position_line(call.position), text.fix_time_line(call.utc)
    dialogs.tell("POSITION", "GIVEN BY " + incident.position_source(), *fix)


def _forbidden(dialogs: Dialogs) -> str:
    return f"FORBIDDEN IN CLASS {classes.equipment_class(dialogs.station.settings)}."


def _warning(lines: list[str]) -> str:
    return " ".join(["------ WARNING ------"] + lines if 0 < len(lines) < 3 else lines)


def _settled_text(incident: Incident) -> str:
    return f"THIS ALERT HAS BEEN {'CANCELLED' if incident.cancelled else 'ACKNOWLEDGED'}."
