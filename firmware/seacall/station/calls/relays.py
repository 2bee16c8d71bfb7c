"""The calls that we send about another ship's distress: relays and acknowledgements."""

from seacall.core.machine import Refused
from seacall.dsc.address import is_coast_station, same_station
from seacall.dsc.call import Call
from seacall.dsc.position import Area, Position
from seacall.dsc.reception import OK
from seacall.radio import plan
from seacall.radio.tuning import Tuning
from seacall.station.calls import classes, working
from seacall.station.calls.outgoing import Outgoing
from seacall.station.calls.requests import Calls
from seacall.station.incident import Incident


def may_relay_to_all(dsc: Tuning) -> bool:
    return dsc.channel is not None or dsc.rx_hz <= plan.MF_LIMIT_HZ


class Relays:
    """A method raises Refused if its call may not be sent."""

    def __init__(self, calls: Calls, outgoing: Outgoing) -> None:
        self._calls = calls
        self._outgoing = outgoing
        self._settings = outgoing.station.settings

    def may_acknowledge(self, incident: Incident) -> bool:
        """Tell whether to offer it. Annex 4 §3.2.3.3 keeps it on offer after another's answer."""
        if incident.is_ours or incident.cancelled or incident.make_acknowledgement() is None:
            return False
        # Table A1-4.2: never on HF, where it would silence an alert that no coast has heard.
        dsc = incident.band()
        if dsc.channel is None and (
            dsc.rx_hz > plan.MF_LIMIT_HZ or dsc.rx_hz not in incident.heard_hz
        ):
            return False
        return incident.is_beacon or classes.permits(self._settings, classes.ACKNOWLEDGE_ALERT)

    def acknowledge(self, incident: Incident) -> None:
        ack = incident.make_acknowledgement()
        if ack is None or not self.may_acknowledge(incident):
            raise Refused("NOT FOR US TO ANSWER")
        # No one speaks after a beacon's answer, and other beacons may still be calling.
        self._send_distress(ack, incident.band(), then_speak=not incident.is_beacon)
        self._note_when_sent(incident)

    def make_relay(self, to: str | None, area: Area | None) -> Call:
        """Return a relay that says nothing of its casualty yet."""
        mode = working.VOICE_MODES[self._settings.band][0]
        return Call("distress-relay", to=to, area=area, mode=mode)

    def is_standard_relay(self, incident: Incident, to: str | None, area: Area | None) -> bool:
        """Tell whether Table A1-4.3 lets our class send such a relay, whatever it repeats."""
        return classes.is_standard(self._settings, self.make_relay(to, area), incident.band())

    def relay(self, incident: Incident, to: str | None, area: Area | None = None) -> None:
        if incident.is_ours:  # our own distress has its button
            raise Refused("THAT IS OUR OWN MMSI")
        self._relay(incident.make_call("distress-relay"), to, area, incident.band())
        if to is None:  # one station's answer is waited for
            self._note_when_sent(incident)

    def _note_when_sent(self, incident: Incident) -> None:
        self._outgoing.when_sent = lambda: incident.note(self._outgoing.call, OK)

    def relay_observed(
        self,
        casualty: str | None,
        nature: int,
        position: Position | None,
        to: str | None,
        area: Area | None,
        dsc: Tuning,
    ) -> None:
        """Relay a distress that was seen, or heard by voice (§8.4)."""
        self._calls.require(classes.OBSERVED_RELAY)
        if same_station(casualty or "?", self._settings.mmsi):
            raise Refused("THAT IS OUR OWN MMSI")
        if casualty is not None and not int(casualty):
            casualty = None  # the form was left as it came
        call = self.make_relay(to, area)
        call.casualty, call.nature, call.position = casualty, nature, position
        self._relay(call, to, area, dsc)

    def _relay(self, call: Call, to: str | None, area: Area | None, dsc: Tuning) -> None:
        if to is not None:
            self._calls.check_called(to)
        if to is None or not is_coast_station(to):
            self._calls.require(classes.BROADCAST_RELAY)
        if to is None and area is None and not may_relay_to_all(dsc):
            raise Refused("NOT ALL SHIPS ON HF")
        call.to, call.area = to, area
        self._send_distress(call, dsc)

    def _send_distress(self, call: Call, dsc: Tuning, then_speak: bool = True) -> None:
        if dsc.channel is None:
            dsc = plan.dsc_simplex(plan.nearest_distress_hz(dsc.rx_hz))
        self._outgoing.start(call, dsc, plan.distress_voice(dsc) if then_speak else None)
