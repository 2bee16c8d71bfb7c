"""Decides whom each received call concerns, and hands it to its procedure."""

from seacall.dsc import kinds
from seacall.dsc import symbols as sym
from seacall.dsc.address import identity_text, same_station
from seacall.dsc.call import Call
from seacall.dsc.layouts import decode
from seacall.dsc.reception import OK, Reception
from seacall.dsc.words import CATEGORIES, TELECOMMANDS
from seacall.nav.nmea0183 import output
from seacall.radio.tuning import TELEX, Tuning
from seacall.station.calls.outgoing import Outgoing
from seacall.station.incident import Incident, ReceivedCall
from seacall.station.watch import Watch


class Router:
    def __init__(self, watch: Watch) -> None:
        self._watch = watch
        self._station = watch.station

    def hear(self, reception: Reception, heard_on: Tuning) -> None:
        station, check = self._station, reception.check
        call = decode(reception.symbols, reception.expansion)
        if call.format != sym.FORMAT_ATIS:
            self._watch.inbox.last_heard = call
        if call.is_distress_traffic():
            self._watch.unread.note(call, reception)
        entry = self._watch.services.for_format(call.format)
        awaited, logged_on = self._watch.calling.call_answered_by(call), heard_on
        if entry is not None:
            radio = station.radio
            if radio.awaits_calls() and not radio.is_on_dsc() and heard_on is radio.last_dsc:
                logged_on = radio.tuning  # a working channel
            if not self._is_for_service(entry.name, call, check, heard_on):
                return
        elif awaited and check == OK:
            self._take_answer(awaited, call, heard_on)
        elif check == OK and self._watch.distress.takes(call, heard_on):
            pass
        elif awaited or self.is_concerned_by(call):
            self._take(call, check, heard_on, awaited is not None)
        elif not call.is_distress_traffic():
            return
        else:
            self._watch.inbox.overhear(call, check)
        if check == OK and call.is_distress_traffic():
            self._drop_what_is_settled(call)
        station.journal.received(reception, logged_on, call)
        station.say(f"received {call.kind} from {identity_text(call.sender)} ({check})")
        if output.is_wanted(call, station.settings.nmea_out):
            station.outputs.nmea.extend(output.sentences(call))
        if station.outputs.calls is not None:
            station.outputs.calls.append((call, check, self._watch.inbox.incident_of(call)))

    def is_concerned_by(self, call: Call) -> bool:
        settings = self._station.settings
        if call.format in (sym.FORMAT_DISTRESS, sym.FORMAT_ALL_SHIPS):
            return True
        if call.format == sym.FORMAT_AREA and call.area is not None:
            position = self._station.navigator.position()
            place = position and position.lat_lon()
            return not place or call.area.contains(*place)  # with no fix, we may be in it
        if call.format == sym.FORMAT_GROUP:
            return (call.to or "")[:9] in settings.groups
        if call.format != sym.FORMAT_INDIVIDUAL or not settings.mmsi:
            return False
        if call.is_distress_traffic():
            return same_station(call.to or "?", settings.mmsi)
        return call.to == settings.identity()  # M.1080 §2.1.2

    def _is_for_service(self, name: str, call: Call, check: str, heard_on: Tuning) -> bool:
        is_ours = call.to is None or same_station(call.to, self._station.settings.mmsi)
        return is_ours and self._watch.services.get(name).hear(call, check, heard_on)

    def _drop_what_is_settled(self, call: Call) -> None:
        self._watch.calling.drop_if_settled_by(call)
        if call.kind == "distress-cancel":
            self._watch.answering.drop_if_settled_by(call)

    def _take_answer(self, ours: Outgoing, ack: Call, heard_on: Tuning) -> None:
        ours.take_answer(ack)
        incident = self._watch.inbox.incident_of(ack) if ack.is_distress_traffic() else None
        if incident is not None:
            incident.note(ours.call, OK)
        if ack.kind == "test-ack":
            self._station.journal.test_acknowledged(heard_on)

    def _take(self, call: Call, check: str, heard_on: Tuning, awaited: bool) -> None:
        message: ReceivedCall | None = None
        if kinds.is_distress(call.kind):
            message = self._watch.inbox.add_distress(call, check, heard_on)
        elif call.eos == sym.ACK_BQ and call.to and not (awaited or call.kind == "position-ack"):
            pass  # a repeat, or meant for another installation aboard (M.1080 §1.2)
        elif call.category == sym.VTS or (check == OK and _is_unassigned(call)):
            pass  # Table A1-3, notes 1 and 3: it is only logged
        elif not (check == OK and self._watch.answers.try_automatic(call, heard_on)):
            # Annex 4 §3.3.4: an automatic answer only waits for the radio.
            is_busy = self._station.radio.borrower is not None
            can_wait = is_busy and check == OK and self._watch.answers.is_automatic(call)
            quietly = can_wait or self._watch.is_in_distress()
            message = self._watch.inbox.add(call, check, heard_on, quietly=quietly)
        if message is not None and check == OK and not message.seen:
            self._count_down_to(message)

    def _count_down_to(self, message: ReceivedCall) -> None:
        station, tuning = self._station, self._watch.responses.voice_tuning(message)
        if (
            tuning is None
            or self._watch.responses.call_to_acknowledge(message)
            or self._watch.is_in_distress()
        ):
            return
        may_move = station.settings.change_channel and station.radio.has_cat
        if not may_move or tuning.service == TELEX:
            return
        is_incident = isinstance(message, Incident)
        # A lone receiver stays on DSC for a coast station's answer on MF/HF, and for a beacon's
        # position, which its first call lacks (M.493-16 §16.4).
        awaits_dsc = isinstance(message, Incident) and (message.is_beacon or not tuning.channel)
        if awaits_dsc and not station.radio.is_watched(message.heard_on):
            return
        is_emergency = is_incident or message.call.category in (sym.URGENCY, sym.DISTRESS)
        if is_emergency or not self._watch.inbox.has_open_incident():
            self._watch.countdown.start(tuning, message.partner(), interrupts=is_emergency)


def _is_unassigned(call: Call) -> bool:
    """Tell whether no edition gives a call a meaning. One of urgency or distress rings anyway."""
    if call.category in (sym.URGENCY, sym.DISTRESS):
        return False
    is_known = call.telecommand is None or call.telecommand in TELECOMMANDS
    return call.category not in CATEGORIES or not is_known
