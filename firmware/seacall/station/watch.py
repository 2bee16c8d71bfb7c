"""The watch: it decides whom each received call concerns, and hands it to its procedure."""

from seacall.core import alarm
from seacall.core.clock import Timer
from seacall.core.procedure import IDLE, STOP, Procedure
from seacall.dsc import symbols as sym
from seacall.dsc.address import identity_text, same_station
from seacall.dsc.call import Call
from seacall.dsc.layouts import decode
from seacall.dsc.reception import OK, Reception
from seacall.nav.navigator import Fix
from seacall.nav.nmea0183 import output
from seacall.radio import plan
from seacall.radio.tuning import TELEX, Tuning
from seacall.services.service import Service
from seacall.station.calls import working
from seacall.station.calls.answers import Answers, wants_answer
from seacall.station.calls.outgoing import Outgoing
from seacall.station.calls.requests import Calls
from seacall.station.calls.voice import Countdown, Voice
from seacall.station.distress import cancellation
from seacall.station.distress.procedure import Distress
from seacall.station.fixed_dial import FixedDial
from seacall.station.inbox import Inbox
from seacall.station.incident import Incident, Message
from seacall.station.station import Station

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_REMINDER_MIN = 15
_SERVICES: dict[int | None, str] = {sym.FORMAT_AUTOMATIC: "telephone", sym.FORMAT_ATIS: "atis"}


class Watch:
    def __init__(self, station: Station) -> None:
        self.station = station
        is_fixed = station.settings.radio == "fixed" and not station.is_pretend
        self._dial = FixedDial(station) if is_fixed else None
        self.inbox = Inbox(station)
        self.distress = Distress(station, self._follow_by_telex)
        self.voice = Voice(station, self._open_telex)
        self.countdown = Countdown(station, self.voice)
        self.calling = Outgoing(station, self.voice, "calling")
        self.answering = Outgoing(station, self.voice, "answering")
        self.cancellation = self.distress.cancellation
        self._lesser: list[Procedure] = [self.countdown, self.calling, self.answering, self.voice]
        self.procedures: list[Procedure] = [self.distress, self.cancellation]
        self.procedures += self._lesser
        self.services: list[Service] = []
        self.each_block: list[Service] = []
        self.calls = Calls(self.calling)
        self.answers = Answers(self.answering)
        self.last_heard: Call | None = None
        self._away = Timer(station.clock)
        if station.settings.atis:
            self.service("atis")
        if station.settings.navtex and station.settings.watch_receiver_hz in plan.NAVTEX_HZ:
            self.service("navtex")

    def poll(self) -> None:
        for procedure in self.procedures:
            procedure.poll()
        self.inbox.poll()
        self._mind_absence()
        if self._dial is not None:
            self._dial.poll()

    def service(self, name: str) -> Service:
        """Return a service, and load it if it has not been wanted before."""
        for service in self.services:
            if service.name == name:
                return service
        module = __import__("seacall.services." + name + ".procedure", None, None, ("",))
        made: Service = getattr(module, name[0].upper() + name[1:])(self, name)
        self.services.append(made)
        self._lesser.append(made)
        self.procedures.append(made)
        return made

    def is_in_distress(self) -> bool:
        return self.distress.state != IDLE or self.cancellation.state != IDLE

    def is_sending_grave_call(self) -> bool:
        return self.calling.is_grave() or self.answering.is_grave()

    def take_position(self, fix: Fix) -> None:
        """Take a typed position. It also corrects one that was typed for our alert."""
        self.station.navigator.take_typed(fix)
        self.distress.correct_position(fix)

    def return_to_watch(self) -> None:
        """End whatever keeps the radio from the watch, except our own distress."""
        for procedure in self._lesser:
            procedure.handle(STOP)
        self.station.radio.resume_watch()

    def hear(self, reception: Reception, heard_on: Tuning) -> None:
        station, check = self.station, reception.check
        call = decode(reception.symbols, reception.expansion)
        if call.format != sym.FORMAT_ATIS:
            self.last_heard = call
        awaited, logged_on = self.calling.is_answered_by(call), heard_on
        if call.format in _SERVICES:
            radio = station.radio
            if radio.awaits_calls() and not radio.is_on_dsc() and heard_on is radio.last_dsc:
                logged_on = radio.tuning  # a working channel
            if not self._is_for_service(call, check, heard_on):
                return
        elif awaited and check == OK:
            self._take_answer(call, heard_on)
        elif check == OK and self.distress.takes(call, heard_on):
            pass
        elif awaited or self.is_concerned_by(call):
            self._take(call, check, heard_on, awaited)
        elif not call.is_distress_traffic():
            return
        else:
            self.inbox.overhear(call, check)
        if check == OK and call.is_distress_traffic():
            self._drop_what_is_settled(call)
        station.journal.received(reception, logged_on, call.is_distress_traffic())
        station.say(f"received {call.kind} from {identity_text(call.sender)} ({check})")
        if output.is_wanted(call, station.settings.nmea_out):
            station.outputs.nmea.extend(output.sentences(call))

    def is_concerned_by(self, call: Call) -> bool:
        settings = self.station.settings
        if call.format in (sym.FORMAT_DISTRESS, sym.FORMAT_ALL_SHIPS):
            return True
        if call.format == sym.FORMAT_AREA and call.area is not None:
            position = self.station.navigator.position()
            place = position and position.lat_lon()
            return not place or call.area.contains(*place)  # with no fix, we may be in it
        if call.format == sym.FORMAT_GROUP:
            return (call.to or "")[:9] in settings.groups
        if call.format != sym.FORMAT_INDIVIDUAL or not settings.mmsi:
            return False
        if call.is_distress_traffic():
            return same_station(call.to or "?", settings.mmsi)
        return call.to == settings.identity()  # M.1080 §2.1.2

    def question_in(self, message: Message) -> Call | None:
        """Return the call that `message` asks us to acknowledge, if there is one."""
        if isinstance(message, Incident):
            return None if message.cancelled else message.asks_us
        return message.call if wants_answer(message.call) else None

    def voice_tuning(self, message: Message) -> Tuning | None:
        """Return where the traffic that a call announces is to be heard."""
        call, band = message.call, self.station.settings.band
        if call.kind == "individual" and wants_answer(call):
            return self.answers.working_tuning(call, message.heard_on)
        if working.offers_telex(call, self.station.settings):
            return working.telex_circuit(call, message.heard_on)
        if isinstance(message, Incident):
            return plan.distress_voice(message.heard_on)
        if not working.offers_voice(call, band):
            return None
        if call.rx is None and call.category in sym.PRIORITIES:
            return plan.distress_voice(message.heard_on)
        return working.named_tuning(call, band)

    def accept(self, message: Message, voice: Tuning | None = None) -> None:
        """Do what a call asks, at the operator's word: acknowledge it, or go to its frequency."""
        question = self.question_in(message)
        if question is None:
            self.listen_to(message)
            return
        self.answers.accept(question, message.heard_on, voice)
        if isinstance(message, Incident):
            message.asks_us, message.seen = None, True
        else:
            self.inbox.remove(message)

    def refuse(self, message: Message, reason: int) -> None:
        self.answers.refuse(message.call, message.heard_on, reason)
        self.inbox.remove(message)

    def listen_to(self, message: Message) -> None:
        tuning = self.voice_tuning(message)
        self.countdown.handle(STOP)
        if tuning is not None:
            self.voice.start(tuning, message.partner(), to_speak=False)
        if not isinstance(message, Incident):
            self.inbox.remove(message)

    def _open_telex(self, circuit: Tuning) -> None:
        telex: Any = self.service("telex")
        telex.open(circuit)

    def _follow_by_telex(self, dsc: Tuning) -> None:
        telex: Any = self.service("telex")
        telex.follow_alert(dsc)

    def _is_for_service(self, call: Call, check: str, heard_on: Tuning) -> bool:
        is_ours = call.kind == "atis" or same_station(call.to or "?", self.station.settings.mmsi)
        return is_ours and self.service(_SERVICES[call.format]).hear(call, check, heard_on)

    def _drop_what_is_settled(self, call: Call) -> None:
        self.calling.drop_if_settled_by(call)
        if call.kind == "distress-cancel":
            self.answering.drop_if_settled_by(call)

    def _take_answer(self, ack: Call, heard_on: Tuning) -> None:
        self.calling.take_answer(ack)
        incident = self.inbox.incident_of(ack) if ack.is_distress_traffic() else None
        if incident is not None:
            incident.note(self.calling.call, OK)
        if ack.kind == "test-ack":
            self.station.journal.test_acknowledged(heard_on)

    def _take(self, call: Call, check: str, heard_on: Tuning, awaited: bool) -> None:
        message: Message | None = None
        if call.kind.startswith("distress"):
            message = self.inbox.add_distress(call, check, heard_on)
        elif call.eos == sym.ACK_BQ and call.to and not (awaited or call.kind == "position-ack"):
            pass  # late, or meant for another installation aboard (M.1080 §1.2)
        elif not (check == OK and self.answers.try_automatic(call, heard_on)):
            message = self.inbox.add(call, check, heard_on, quietly=self.is_in_distress())
        if message is not None and check == OK and not message.seen:
            self._count_down_to(message)

    def _count_down_to(self, message: Message) -> None:
        station, tuning = self.station, self.voice_tuning(message)
        if tuning is None or self.question_in(message) or self.is_in_distress():
            return
        may_move = station.settings.change_channel and station.radio.tunes_itself
        if not may_move or tuning.service == TELEX:
            return
        is_incident = isinstance(message, Incident)
        # One MF/HF receiver stays on DSC, to learn whether a coast station answers.
        if (
            is_incident
            and tuning.channel is None
            and not station.radio.is_watched(message.heard_on)
        ):
            return
        grave = is_incident or message.call.category in (sym.URGENCY, sym.DISTRESS)
        if grave or not self.inbox.has_open_incident():
            self.countdown.start(tuning, message.partner(), interrupts=grave)

    def _mind_absence(self) -> None:
        radio, return_min = self.station.radio, self.station.settings.return_to_watch_min
        on_voice = self.voice.state != IDLE or self.cancellation.state == cancellation.SPEAKING
        on_telex = radio.tuning.service == TELEX and not radio.is_keying
        if radio.mic_down or not (radio.suspended or on_voice or on_telex):
            self._away.stop()
        elif not self._away.running:
            self._away.start(60_000 * (return_min or _REMINDER_MIN))
        elif self._away.fired():
            if not radio.keeps_watch():
                self.station.alarm.ring(alarm.WARNING)
            if return_min:
                self.cancellation.handle(STOP)
                self.return_to_watch()
