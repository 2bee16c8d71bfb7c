"""Received calls that the operator has still to deal with, and the alarms that they raise."""

from seacall.core import alarm
from seacall.dsc import symbols as sym
from seacall.dsc.address import same_station
from seacall.dsc.call import Call
from seacall.dsc.position import range_and_bearing
from seacall.dsc.reception import OK
from seacall.radio.tuning import Tuning
from seacall.station.calls.answers import wants_answer
from seacall.station.calls.working import is_heard
from seacall.station.incident import ATTEMPT_S, Incident, ReceivedCall
from seacall.station.station import Station, alarm_for

_MAX_SHOWN = 8
_MAX_INCIDENTS = 8
_INCIDENT_S = 3600  # after so long a silence, the same ship's alert is news again
_FAR_ALARM_S = 20


class Inbox:
    def __init__(self, station: Station) -> None:
        self._station = station
        self._incidents: list[Incident] = []  # kept after they are closed, to recognise a repeat
        self.messages: list[ReceivedCall] = []  # the most pressing first
        self.last_heard: Call | None = None  # whomever it was for

    def add(self, call: Call, check: str, heard_on: Tuning, quietly: bool) -> ReceivedCall:
        """Take a call that is not about a distress. A repeat replaces the call before it."""
        for old in self.messages:
            if _subject(old.call) == _subject(call):
                self.remove(old)
                break
        message = ReceivedCall(call, check, heard_on, self._station.clock.seconds)
        sound = alarm_for(call.category)
        message.seen = quietly and sound not in (alarm.URGENCY, alarm.DISTRESS)
        self._station.alarm.ring(alarm.WARNING if message.seen else sound)
        self._show(message)
        message.name = self._station.directory.name_of(call.sender)
        return message

    def add_distress(self, call: Call, check: str, heard_on: Tuning) -> Incident | None:
        """Take distress traffic. Return its incident if that is new, and has rung in full."""
        station, old = self._station, self.incident_of(call)
        now_s = station.clock.seconds
        is_recent = old is not None and now_s - old.at_s < _INCIDENT_S
        if old and is_recent and not old.is_changed_by(call, check, heard_on, now_s):
            self._update(old, call, check, heard_on)
            return None
        incident, casualty = Incident(call, check, heard_on, now_s), call.in_distress()
        has_position = incident.has_position()
        if old:
            self._incidents.remove(old)
            self.remove(old)
            if is_recent and old.has_position() and not old.cancelled:
                old.update_position(call, check, now_s, station.gps.utc_s())
                incident.position_call, incident.position_check = (
                    old.position_call,
                    old.position_check,
                )
        self._incidents = [incident] + self._incidents[: _MAX_INCIDENTS - 1]
        self._ring(incident, call, may_be_far=has_position)
        incident.is_ours = same_station(casualty or "?", station.settings.mmsi)
        incident.name = station.directory.name_of(casualty) if casualty else ""
        return incident

    def restore(self, call: Call, check: str, heard_on: Tuning) -> Incident | None:
        """Ring an alert from before a restart. Its age is unknown, so the next call is news."""
        incident = self.add_distress(call, check, heard_on)
        if incident is not None:
            incident.is_restored, incident.at_s = True, -_INCIDENT_S
            self._ring(incident, None, may_be_far=False)  # a relay may have placed the ship near
        return incident

    def _update(self, incident: Incident, call: Call, check: str, heard_on: Tuning) -> None:
        station, now_s = self._station, self._station.clock.seconds
        same_attempt = now_s - incident.at_s < ATTEMPT_S and incident.latest.kind == call.kind
        had_position = incident.has_position() or (same_attempt and incident.check != OK)
        incident.update_position(call, check, now_s, station.gps.utc_s())
        incident.update(call, check, heard_on, now_s)
        if wants_answer(call) or self._has_come_near(incident, had_position):
            self._ring(incident, call)
        elif not same_attempt:
            station.alarm.ring(alarm.WARNING)
            self._show(incident)

    def overhear(self, call: Call, check: str) -> None:
        """Take distress traffic between two others. It may spare us a relay, or place the ship."""
        station, incident = self._station, self.incident_of(call)
        if incident is None:
            return
        incident.note(call, check)
        had_position = incident.has_position()
        incident.update_position(call, check, station.clock.seconds, station.gps.utc_s())
        if self._has_come_near(incident, had_position):
            self._ring(incident, None)

    def _has_come_near(self, incident: Incident, had_position: bool) -> bool:
        is_found = incident.has_position() and not had_position
        return (incident.is_far or is_found) and not self._is_far(incident)

    def incident_of(self, call: Call) -> Incident | None:
        for incident in self._incidents:
            if incident.is_about(call):
                return incident
        return None

    def has_open_incident(self) -> bool:
        return any(_is_open(each) for each in self.messages)

    def remove(self, message: ReceivedCall) -> None:
        if message in self.messages:
            self.messages.remove(message)

    def unseen(self) -> ReceivedCall | None:
        for message in self.messages:
            if not message.seen:
                return message
        return None

    def poll(self) -> None:
        if not self._station.alarm.is_for_a_call():
            for message in self.messages:
                message.seen = True
        for incident in self._incidents:
            if incident.has_listened and not is_heard(self._station, incident.heard_on):
                incident.has_listened = False
            # Offer a relay, once, for each alert that no one has answered.
            if not incident.relay_offered and incident.needs_relay(self._station.clock.seconds):
                incident.relay_offered = True
                self._station.alarm.ring(alarm.WARNING, _FAR_ALARM_S)
                self._show(incident)

    def _ring(self, incident: Incident, call: Call | None, may_be_far: bool = True) -> None:
        incident.seen = incident.cancelled  # a cancelled alert is no cause for alarm
        if incident.seen:
            self._station.alarm.ring(alarm.WARNING)
        else:
            if call is not None and wants_answer(call):
                incident.relay_to_ack = call
            incident.is_far = (
                may_be_far and incident.relay_to_ack is None and self._is_far(incident)
            )
            self._station.alarm.ring(alarm.DISTRESS, _FAR_ALARM_S if incident.is_far else 0)
        self._show(incident)

    def _is_far(self, incident: Incident) -> bool:
        """Tell whether an `ok` position puts the ship beyond `far_alert_miles`. Never on VHF."""
        station, position = self._station, incident.position_call.position
        limit = station.settings.far_alert_miles
        if not limit or incident.position_check != OK or station.settings.band == "vhf":
            return False
        if not incident.has_position():
            return False
        way = range_and_bearing(station.navigator.position(), position)
        return way is not None and way[0] > limit

    def _show(self, message: ReceivedCall) -> None:
        self.remove(message)
        index = 0
        while index < len(self.messages) and _rank(self.messages[index]) > _rank(message):
            index += 1
        self.messages.insert(index, message)
        if len(self.messages) > _MAX_SHOWN:  # what drops out is still in the log
            others = [each for each in self.messages if each is not message]
            least = ([each for each in others if not _is_open(each)] or others)[-1]
            self.remove(least if least.seen or _rank(least) <= _rank(message) else message)


def _is_open(message: ReceivedCall) -> bool:
    return isinstance(message, Incident) and not message.is_settled()


def _subject(call: Call) -> tuple[str, str, int | None]:
    return call.sender, call.kind, call.category


def _rank(message: ReceivedCall) -> int:
    """Return a number that grows with priority, as the symbols of the categories do."""
    if isinstance(message, Incident):
        return sym.URGENCY - 1 if message.is_far or message.cancelled else sym.DISTRESS + 1
    category = message.call.category or 0
    return category if category in sym.PRIORITIES else 0
