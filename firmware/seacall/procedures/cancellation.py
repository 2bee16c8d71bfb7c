"""Cancelling a false alert: by DSC on each frequency used, and then by voice (M.493 §8.3.2)."""

from seacall import alarm
from seacall.procedures.alert import Alert
from seacall.procedures.procedure import ANY, IDLE, SAME, STOP, Procedure
from seacall.procedures.station import Station
from seacall.radio import owner, plan
from seacall.radio.driver import DONE
from seacall.radio.owner import NOT_TUNED, RADIO_LOST, SENT, TUNED
from seacall.radio.tuning import Tuning

# States
CUT_OFF = "cut off"  # by a restart; the operator decides
TUNING = "tuning"
SENDING = "sending"
SPEAKING = "speaking"

# The operator's events
SEND_AGAIN = "send again"
NEXT = "next frequency"

_ALL_SENT = "all sent"


class Cancellation(Procedure):
    # fmt: off
    TABLE = (
        (CUT_OFF,  SEND_AGAIN, "", TUNING,   "_begin"),
        (CUT_OFF,  STOP,       "", IDLE,     "_forget"),
        (TUNING,   TUNED,      "", SENDING,  "_send"),
        (TUNING,   NOT_TUNED,  "", SENDING,  "_send"),
        (TUNING,   _ALL_SENT,  "", SPEAKING, "_begin_voice"),
        (SENDING,  SENT,       "", TUNING,   "_sent"),
        (SPEAKING, SEND_AGAIN, "", TUNING,   "_begin"),
        (SPEAKING, NEXT,       "", SAME,     "_tune_voice"),
        (SPEAKING, STOP,       "", IDLE,     ""),
        (ANY,      RADIO_LOST, "", IDLE,     ""),  # to a new alert
    )
    # fmt: on

    def __init__(self, station: Station, alert: Alert) -> None:
        super().__init__(station, "cancellation")
        self.left: list[Tuning] = []
        self.is_doubtful = False
        self._alert = alert
        if alert.is_false:
            self.state = CUT_OFF
            station.alarm.ring(alarm.WARNING, 0)

    def start(self) -> None:
        if self._alert.used_hz:
            self.state = CUT_OFF
            self.handle(SEND_AGAIN)
        else:
            self._forget()

    def recover(self) -> None:
        self._finish()
        self.state = CUT_OFF

    def _forget(self) -> None:
        self._alert.forget()

    def _used(self) -> list[Tuning]:
        return [plan.dsc_simplex(hz) for hz in self._alert.used_hz]

    def _begin(self) -> None:
        self._alert.mark_false()
        self.left, self.is_doubtful = self._used(), False
        self._tune_dsc()

    def _tune_dsc(self) -> None:
        if self.left:
            self.station.radio.lend(self, owner.DISTRESS, self.left.pop(0))
        else:
            self.handle(_ALL_SENT)

    def _send(self) -> None:
        self.is_doubtful |= self.station.radio.status != DONE
        self.station.transmit(self, self._alert.call("distress-cancel"))

    def _sent(self) -> None:
        self.is_doubtful |= bool(self.station.radio.outcome.problem)
        self._tune_dsc()

    def _begin_voice(self) -> None:
        self._forget()
        self.left = self._used()
        self._tune_voice()
        if self.is_doubtful:
            self.station.alarm.ring(alarm.WARNING, 0)

    def _tune_voice(self) -> None:
        if self.left:
            voice = plan.distress_voice(self.left.pop(0))
            self.station.radio.lend(self, owner.DISTRESS, voice, to_speak=True)
