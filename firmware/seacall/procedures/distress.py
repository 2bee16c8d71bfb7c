"""Our own distress: attempts until one is acknowledged, or the alert is cancelled (M.493 §11)."""

from seacall import alarm
from seacall.clock import Timer
from seacall.dsc.address import same_station
from seacall.dsc.call import Call
from seacall.dsc.position import Position
from seacall.dsc.symbols import UNDESIGNATED
from seacall.dsc.words import NATURES, word
from seacall.nmea.navigator import Fix
from seacall.procedures.alert import Alert
from seacall.procedures.cancellation import Cancellation
from seacall.procedures.procedure import ANY, IDLE, SAME, STOP, TIME_UP, Procedure
from seacall.procedures.station import Station
from seacall.radio import owner, plan
from seacall.radio.driver import DONE, FAILED
from seacall.radio.owner import NOT_TUNED, ON_AIR, SENT, TUNED
from seacall.radio.tuning import DSC, Tuning

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

# States
RESUMING = "resuming"  # after a restart, counting down
TUNING = "tuning"
SENDING = "sending"
WAITING = "waiting"  # on DSC, for the acknowledgement
SPEAKING = "speaking"  # on voice, not yet acknowledged
DEFERRED = "deferred"  # a repeat waits for the microphone
ACKNOWLEDGED = "acknowledged"

# The operator's events
SEND_AGAIN = "send again"
TO_VOICE = "to voice"
TO_DSC = "to dsc"
IN_CONTACT = "in contact"
PAUSE = "pause"
CANCEL = "cancel"
MIC_DOWN = "mic down"
MIC_UP = "mic up"

_ACK_HEARD = "ack heard"
_MIC_IN_USE = "mic in use"
_TOO_OLD = "too old"
_NEXT = "next frequency"
_ALL_SENT = "all sent"

_COPIES = 5
ANNOUNCE_S = 10
# M.541: 3.5 to 4.5 minutes from one attempt's start to the next, which may take 5 s to tune.
_REPEAT_S = (210, 265)
_IN_CONTACT_S = 600
_MIC_WAIT_S = 30
_RESUME_S = 30


class Distress(Procedure):
    # fmt: off
    TABLE = (
        (RESUMING,     TIME_UP,     "", TUNING,       "_attempt"),
        (RESUMING,     _TOO_OLD,    "", IDLE,         "_expire"),
        (RESUMING,     _ACK_HEARD,  "", ACKNOWLEDGED, "_acknowledged"),

        # An alert goes out whether or not the radio confirms.
        (TUNING,       TUNED,       "", SENDING,      "_send"),
        (TUNING,       NOT_TUNED,   "", SENDING,      "_send"),
        (TUNING,       TIME_UP,     "", TUNING,       "_attempt"),
        (TUNING,       _ACK_HEARD,  "", ACKNOWLEDGED, "_acknowledged"),
        (SENDING,      ON_AIR,      "", SAME,         "_on_air"),
        (SENDING,      SENT,        "", SAME,         "_sent"),
        (SENDING,      _NEXT,       "", TUNING,       "_tune_dsc"),
        (SENDING,      _ALL_SENT,   "", WAITING,      "_await_answer"),
        (SENDING,      TIME_UP,     "", TUNING,       "_attempt"),
        (SENDING,      _ACK_HEARD,  "", ACKNOWLEDGED, "_acknowledged"),

        (WAITING,      TO_VOICE,    "", SPEAKING,     "_tune_voice"),
        (WAITING,      MIC_DOWN,    "", SPEAKING,     "_tune_voice"),
        (WAITING,      TUNED,       "", SAME,         "_radio_answers"),
        (WAITING,      TIME_UP,     "", SAME,         "_repeat_due"),
        (WAITING,      SEND_AGAIN,  "", TUNING,       "_attempt"),
        (WAITING,      IN_CONTACT,  "", SAME,         "_put_off"),
        (WAITING,      PAUSE,       "", SAME,         "_pause"),
        (WAITING,      _MIC_IN_USE, "", DEFERRED,     "_wait_for_mic"),
        (WAITING,      _ACK_HEARD,  "", ACKNOWLEDGED, "_acknowledged"),

        (SPEAKING,     TO_DSC,      "", WAITING,      "_listen"),
        (SPEAKING,     TUNED,       "", SAME,         "_radio_answers"),
        (SPEAKING,     TIME_UP,     "", SAME,         "_repeat_due"),
        (SPEAKING,     SEND_AGAIN,  "", TUNING,       "_attempt"),
        (SPEAKING,     IN_CONTACT,  "", SAME,         "_put_off"),
        (SPEAKING,     PAUSE,       "", SAME,         "_pause"),
        (SPEAKING,     _MIC_IN_USE, "", DEFERRED,     "_wait_for_mic"),
        (SPEAKING,     _ACK_HEARD,  "", ACKNOWLEDGED, "_acknowledged"),

        (DEFERRED,     MIC_UP,      "", TUNING,       "_attempt"),
        (DEFERRED,     TIME_UP,     "", TUNING,       "_attempt"),
        (DEFERRED,     IN_CONTACT,  "", SPEAKING,     "_stay_on_voice"),
        (DEFERRED,     _ACK_HEARD,  "", ACKNOWLEDGED, "_acknowledged"),

        # An alert that asked for telex goes on to it from voice, and can come back.
        (ACKNOWLEDGED, TUNED,       "", SAME,         "_go_to_telex"),
        (ACKNOWLEDGED, TO_VOICE,    "", SAME,         "_return_to_voice"),
        (ACKNOWLEDGED, MIC_DOWN,    "", SAME,         "_return_to_voice"),

        # While an alert is on the air unanswered, only a cancellation ends it.
        (ANY,          CANCEL,      "", IDLE,         "_cancel"),
        (RESUMING,     STOP,        "", IDLE,         "_forget"),
        (ACKNOWLEDGED, STOP,        "", IDLE,         ""),
    )
    # fmt: on

    def __init__(self, station: Station, follow_by_telex: "Callable[[Tuning], None]") -> None:
        super().__init__(station, "distress")
        self._follow_by_telex = follow_by_telex
        self._is_telex_due = self._has_lent = False
        radio, settings = station.radio, station.settings
        # A radio that is tuned by hand stays where it keeps the watch.
        watch_hz = settings.watch_hz if radio.tunes_itself else [radio.home.rx_hz]
        self._tunings = plan.distress_tunings(settings.band, watch_hz)
        # M.541: one alert on each frequency, if the radio can then scan them for the answer.
        self.spreads = len(self._tunings) > 1 and radio.can_scan
        self.copies = 1 if self.spreads else _COPIES
        self.alert = Alert(station)
        self.tuning = self._tunings[0]
        self.to_do: list[Tuning] = []  # the attempt's frequencies that are left
        self.tuning_state = DONE  # the worst that the radio stood in, as the last attempt went out
        self.problem = ""  # anything else that may have kept it from being heard
        self.acknowledged_by = ""
        self._announcement = Timer(station.clock)
        self._is_first = False  # of the attempt's frequencies
        self._retry_s = ANNOUNCE_S
        resumes = bool(settings.mmsi) and self.alert.load()
        self.cancellation = Cancellation(station, self.alert)
        if resumes and not self.alert.is_false:
            self.state = RESUMING
            self.timer.start(1000 * _RESUME_S)
            station.alarm.ring(alarm.DISTRESS, _RESUME_S)

    def start(self, nature: int | None, typed: Fix | None, by_telex: bool = False) -> None:
        """Send an alert now. Only the panel's button may call this (§11.2, §11.3)."""
        if self.state == IDLE:
            self.attempt(self.cancellation.handle, owner.RADIO_LOST)
            self.alert.begin()
        self.alert.amend(nature, typed)
        self.alert.by_telex = self.alert.by_telex or by_telex
        self.tuning = self.first_tuning()
        self.state, self._retry_s = TUNING, ANNOUNCE_S
        self.handle(TIME_UP)

    def amend(self, nature: int | None, typed: Fix | None) -> None:
        self.alert.amend(nature, typed)

    def correct_position(self, typed: Fix) -> None:
        if self.alert.fix_is_held:
            self.amend(None, typed)

    def nature(self) -> int:
        """Return the nature that the button sends if none is chosen."""
        return UNDESIGNATED if self.state == IDLE else self.alert.nature

    def fix(self) -> Fix | None:
        """Return the position that the button sends if none is typed."""
        return self.station.navigator.fix() if self.state == IDLE else self.alert.latest_fix()

    def first_tuning(self) -> Tuning:
        return self._tunings[0]

    def takes(self, call: Call, heard_on: Tuning) -> bool:
        """Take a call whose check is `ok`, and tell whether it answers our alert."""
        mmsi = self.station.settings.mmsi
        ours = call.kind == "distress-ack" and same_station(call.casualty or "?", mmsi)
        if not ours or self.state == IDLE:
            return False
        if self.state != ACKNOWLEDGED:
            self.acknowledged_by, self.tuning = call.sender, heard_on  # voice follows its band
            self.station.journal.answered()
            self.handle(_ACK_HEARD)
        return True

    def is_doubtful(self) -> bool:
        """Tell whether the last transmission may not have gone out as it should."""
        return self.tuning_state != DONE or bool(self.problem)

    def poll(self) -> None:
        if self.state == RESUMING and self.alert.is_too_old():
            self.handle(_TOO_OLD)
        if self._announcement.fired() and self.state in (WAITING, SPEAKING):
            self.station.alarm.ring(alarm.WARNING)
        if self._has_lent and self.station.radio.borrower is None:  # telex has failed
            self._has_lent = False
            self.handle(TO_VOICE)
        super().poll()
        self.alert.poll()

    def recover(self) -> None:
        """An error never ends an alert: it is tried again, each time later, lest it jam."""
        self.problem = "SOFTWARE ERROR"
        if self.state not in (IDLE, ACKNOWLEDGED):
            self.state = WAITING
            self.timer.start(1000 * self._retry_s)
            self._retry_s = min(2 * self._retry_s, _REPEAT_S[0])
        else:
            self.alert.forget()  # or it would resume at the next start

    def _expire(self) -> None:
        self.station.alarm.cut_short(alarm.DISTRESS)
        self.station.alarm.ring(alarm.WARNING)
        fix = self.alert.fix
        place = (fix.position if fix else Position()).text(2, minute="").upper()
        nature = word(NATURES, self.alert.nature).upper()
        self.station.announce(
            "OLD ALERT, NO ANSWER", nature, place, "IT IS NOT SENT AGAIN", lasting=True
        )
        self.alert.forget()

    def _forget(self) -> None:
        self.alert.forget()

    def _attempt(self) -> None:
        self._time_the_repeat()  # whatever goes wrong from here, there is a next attempt
        self.tuning_state, self.problem, self._is_first = DONE, "", True
        if self.spreads:
            self.tuning = self._tunings[0]
        self.to_do = self._tunings[1:] if self.spreads else []
        self._tune_dsc()

    def _tune_dsc(self) -> None:
        self.station.radio.lend(self, owner.DISTRESS, self.tuning)

    def _tune_voice(self) -> None:
        voice = plan.distress_voice(self.tuning)
        self.station.radio.lend(self, owner.DISTRESS, voice, to_speak=True)

    def _send(self) -> None:
        self.attempt(self.alert.refresh, self.tuning.tx_hz)
        if self.station.radio.status != DONE:
            self.tuning_state = self.station.radio.status
        self.station.transmit(self, self.alert.call("distress"), self.copies)

    def _on_air(self) -> None:
        if self._is_first:
            self._is_first = False
            self._time_the_repeat()

    def _sent(self) -> None:
        self.problem = self.problem or self.station.radio.outcome.problem
        if self.to_do:
            self.tuning = self.to_do.pop(0)
            self.handle(_NEXT)
        else:
            self.handle(_ALL_SENT)

    def _await_answer(self) -> None:
        if self.spreads:
            self.tuning = self._tunings[0]
        if self.is_doubtful():
            self.station.alarm.ring(alarm.WARNING, 0)
        # With a second receiver to hear the answer, the MAYDAY need not wait for it.
        if all(self.station.radio.is_watched(each) for each in self._awaited()):
            if not self.is_doubtful():
                self.handle(TO_VOICE)
        else:
            self._listen()

    def _awaited(self) -> list[Tuning]:
        return self._tunings if self.spreads else [self.tuning]

    def _listen(self) -> None:
        self.station.radio.listen(self, self._awaited())

    def _radio_answers(self) -> None:
        if self.tuning_state == FAILED:
            self._repeat()

    def _time_the_repeat(self) -> None:
        soonest, latest = _REPEAT_S
        self._repeat_in(1000 * soonest + self.station.random(1000 * (latest - soonest)))

    def _put_off(self) -> None:
        self._repeat_in(1000 * _IN_CONTACT_S)

    def _pause(self) -> None:
        self.timer.stop()
        self._announcement.stop()

    def _stay_on_voice(self) -> None:
        self._put_off()
        if self.station.radio.tuning.service == DSC:
            self._tune_voice()

    def _repeat_in(self, ms: int) -> None:
        self.timer.start(ms)
        self._announcement.start(ms - 1000 * ANNOUNCE_S)

    def _repeat_due(self) -> None:
        # A radio that cannot scan takes the watch's distress frequencies in turn.
        turn = self._tunings.index(self.tuning) + 1 if self.tuning in self._tunings else 0
        self.tuning = self._tunings[turn % len(self._tunings)]
        self._repeat()

    def _repeat(self) -> None:
        self.handle(_MIC_IN_USE if self.station.radio.mic_down else SEND_AGAIN)

    def _wait_for_mic(self) -> None:
        self.timer.start(1000 * _MIC_WAIT_S)

    def _acknowledged(self) -> None:
        self.timer.stop()
        self.station.alarm.ring(alarm.DISTRESS)
        self._is_telex_due = self.alert.by_telex
        self._tune_voice()
        self.alert.forget()

    def _go_to_telex(self) -> None:
        is_due, self._is_telex_due = self._is_telex_due, False
        if is_due and not self.station.radio.mic_down:
            self._has_lent = True
            self.attempt(self._follow_by_telex, self.tuning)

    def _return_to_voice(self) -> None:
        if self.station.radio.borrower is not self:
            self._tune_voice()

    def _cancel(self) -> None:
        self.cancellation.start()
