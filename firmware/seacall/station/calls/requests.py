"""The calls that the operator can start: what each says, and where it goes."""

from seacall.core.machine import Refused
from seacall.dsc import symbols as sym
from seacall.dsc.address import is_beacon, is_coast_station, is_group, same_station
from seacall.dsc.call import Call
from seacall.dsc.position import Area, Position
from seacall.dsc.reception import OK
from seacall.radio import plan
from seacall.radio.tuning import Tuning
from seacall.station.calls import classes, working
from seacall.station.calls.outgoing import Outgoing
from seacall.station.incident import Incident

_MF_HZ = 4_000_000


def check_address(identity: str) -> None:
    if identity.startswith("000"):  # M.585: a coast station's 00 is followed by its country
        raise ValueError(f"no station has the MMSI {identity[:9]}")


class Calls:
    """Makes up the operator's calls. A method raises Refused if its call may not be sent."""

    def __init__(self, outgoing: Outgoing) -> None:
        self._outgoing = outgoing
        self._station = outgoing.station
        self._settings = outgoing.station.settings

    def tuning_for(self, to: str | None, category: int) -> Tuning:
        """Return the DSC frequency for a call. Only a routine one keeps off the distress ones."""
        settings = self._settings
        if category == sym.ROUTINE:
            return plan.routine_tuning(settings.band, settings.watch_hz, is_coast_station(to or ""))
        home = self._station.radio.home
        return home if home.channel else plan.dsc_simplex(plan.nearest_distress_hz(home.rx_hz))

    def tunings_for(self, to: str | None, category: int) -> list[Tuning]:
        """Return the MF/HF frequencies that the operator may choose instead."""
        if category != sym.ROUTINE:
            return [plan.dsc_simplex(hz) for hz in sorted(plan.DISTRESS_VOICE_HZ)]
        watched = [hz for hz in self._settings.watch_hz if hz not in plan.DISTRESS_VOICE_HZ]
        usual = [hz for hz in plan.routine_frequencies() if hz not in watched]
        return [
            plan.routine_tuning("hf", [hz], is_coast_station(to or "")) for hz in watched + usual
        ]

    def usual_voice(self, to: str | None, category: int, dsc: Tuning) -> Tuning | None:
        if category != sym.ROUTINE:
            return plan.distress_voice(dsc)
        return None if is_coast_station(to or "") else plan.intership_voice(dsc)  # it names its own

    def voice_call(
        self,
        to: str | None,
        category: int = sym.ROUTINE,
        voice: Tuning | None = None,
        area: Area | None = None,
        dsc: Tuning | None = None,
    ) -> None:
        """Call a station or a group; with no `to`, all ships or an `area`."""
        if area is not None:
            self._require(classes.AREA_CALL)
        if to is None:
            kind = "area" if area else "all-ships"
        else:
            kind = "group" if is_group(to) else "individual"
            self._check_called(to)
        dsc = dsc or self.tuning_for(to, category)
        mode = working.VOICE_MODES[self._settings.band][0]
        call = Call(kind, to=to, area=area, category=category, telecommand=mode)
        voice = voice or self.usual_voice(to, category, dsc)
        if voice is not None:
            working.name_tuning(call, voice, acknowledging=False)
        self._outgoing.start(call, dsc, voice)

    def ask(self, kind: str, to: str, dsc: Tuning | None = None) -> None:
        """Send a test, a position request or a poll."""
        if is_group(to):
            raise Refused("THAT MMSI IS A GROUP")
        self._check_called(to)
        # §8.4 puts tests on the distress frequencies; a watch with none is taken as routine.
        home = self._station.radio.home
        if kind == "polling" or home.rx_hz not in plan.DISTRESS_VOICE_HZ:
            home = self.tuning_for(to, sym.ROUTINE)
        self._outgoing.start(Call(kind, to=to), dsc or home)

    def may_acknowledge(self, incident: Incident) -> bool:
        casualty = incident.call.in_distress()
        # M.541: never on HF, where a ship's answer would silence an alert that no coast has heard.
        on_hf = incident.heard_on.channel is None and incident.heard_on.rx_hz > _MF_HZ
        if casualty is None or on_hf or incident.is_settled():
            return False
        return is_beacon(casualty) or classes.permits(self._settings, classes.ACKNOWLEDGE_ALERT)

    def acknowledge(self, incident: Incident) -> None:
        if not self.may_acknowledge(incident):
            raise Refused("NOT FOR US TO ANSWER")
        if incident.call.in_distress() == self._settings.identity(distress=True):
            raise Refused("THAT IS OUR OWN MMSI")  # it would go out as a cancellation
        self._send_distress(incident.make_call("distress-ack"), incident.heard_on)
        self._note_when_sent(incident)

    def relay(self, incident: Incident, to: str | None, area: Area | None = None) -> None:
        if incident.is_ours:  # our own distress has its button
            raise Refused("THAT IS OUR OWN MMSI")
        self._relay(incident.make_call("distress-relay"), to, area, incident.heard_on)
        if to is None:  # one station's answer is waited for
            self._note_when_sent(incident)

    def _note_when_sent(self, incident: Incident) -> None:
        self._outgoing.when_sent = lambda: incident.note(self._outgoing.call, OK)

    def relay_observed(
        self, casualty: str | None, nature: int, position: Position | None, to: str | None
    ) -> None:
        """Relay a distress that was seen, or heard by voice (Fig. 4, last note)."""
        self._require(classes.OBSERVED_RELAY)
        if same_station(casualty or "?", self._settings.mmsi):
            raise Refused("THAT IS OUR OWN MMSI")
        if casualty is not None and not int(casualty):
            casualty = None  # the form was left as it came
        mode = working.VOICE_MODES[self._settings.band][0]
        call = Call(
            "distress-relay", casualty=casualty, nature=nature, position=position, mode=mode
        )
        self._relay(call, to, None, self.tuning_for(to, sym.DISTRESS))

    def _relay(self, call: Call, to: str | None, area: Area | None, dsc: Tuning) -> None:
        if to is not None:
            self._check_called(to)
        if to is None or not is_coast_station(to):
            self._require(classes.BROADCAST_RELAY)
        if to is None and area is None and dsc.channel is None and dsc.rx_hz > _MF_HZ:
            raise Refused("NOT ALL SHIPS ON HF")
        call.to, call.area = to, area
        self._send_distress(call, dsc)

    def _send_distress(self, call: Call, dsc: Tuning) -> None:
        if dsc.channel is None:
            dsc = plan.dsc_simplex(plan.nearest_distress_hz(dsc.rx_hz))
        self._outgoing.start(call, dsc, plan.distress_voice(dsc))

    def _require(self, what: str) -> None:
        if not classes.permits(self._settings, what):
            raise Refused("NOT IN CLASS " + classes.equipment_class(self._settings))

    def _check_called(self, to: str) -> None:
        check_address(to)
        if to == self._settings.identity():
            raise Refused("THAT IS OUR OWN MMSI")
