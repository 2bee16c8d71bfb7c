"""Keeps the distress alerts that are still ringing in flash, so that a restart rings them again."""

from binascii import hexlify, unhexlify

from seacall.dsc.call import Call
from seacall.dsc.layouts import decode
from seacall.dsc.reception import Reception
from seacall.radio.tuning import Tuning
from seacall.station.inbox import Inbox
from seacall.station.incident import QUALITY, Incident, ReceivedCall
from seacall.station.station import Station

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.store.records import Record

_MOST = 4  # so many always fit in one record; the log has the rest
_UNREADABLE = 255


class UnreadAlerts:
    def __init__(self, station: Station, inbox: Inbox) -> None:
        self._inbox = inbox
        self._saver = station.journal.saver("unread")
        self._record = self._saver.load()
        alerts = self._record.get("alerts")
        for alert in reversed(alerts[:_MOST]) if isinstance(alerts, list) else ():
            try:
                self._restore(alert)
            except (ValueError, TypeError, LookupError):
                pass  # a damaged record must not stop the watch from starting
        self._count = -1  # of the unread when the record was made; -1 if it must be made again

    def note(self, call: Call, reception: Reception) -> None:
        """Take distress traffic, which may have changed an alert."""
        symbols = bytes(_UNREADABLE if each is None else each for each in reception.symbols)
        call.as_heard = (
            hexlify(symbols) + b" " + hexlify(bytes(reception.expansion or ()))
        ).decode()
        self._count = -1

    def poll(self) -> None:
        count = 0
        for message in self._inbox.messages:
            count += _is_unread(message)
        if count != self._count:
            self._count = count
            unread = [
                _pack(each)
                for each in self._inbox.messages
                if isinstance(each, Incident) and _is_unread(each)
            ]
            record = {"alerts": unread[:_MOST]} if unread else {}
            if record != self._record:
                self._saver.waiting = self._record = record

    def write_now(self) -> bool:
        """Before a shutdown, write the record if it waits. Tell whether it was written."""
        self.poll()
        return self._saver.waiting is not None and self._saver.save(self._saver.waiting)

    def _restore(self, alert: "Record") -> None:
        (call, check), place = _unpack(alert["call"]), _unpack(alert["position"])
        service, rx_hz, tx_hz, channel = alert["heard_on"]
        heard_on = Tuning(str(service), int(rx_hz), int(tx_hz), channel and int(channel))
        answers = str(alert["acknowledged_by"]), str(alert["relayed_by"])
        incident = self._inbox.restore(call, check, heard_on)
        if incident is not None:
            incident.position_call, incident.position_check = place
            incident.acknowledged_by, incident.relayed_by = answers


def _is_unread(message: ReceivedCall) -> bool:
    """A far alert's alarm ends by itself, and a cancelled one is no cause for alarm."""
    return isinstance(message, Incident) and not (
        message.seen or message.is_far or message.cancelled
    )


def _pack(incident: Incident) -> "Record":
    on = incident.heard_on
    return {
        "call": [incident.call.as_heard, incident.check],
        "position": [incident.position_call.as_heard, incident.position_check],
        "heard_on": [on.service, on.rx_hz, on.tx_hz, on.channel],
        "acknowledged_by": incident.acknowledged_by,
        "relayed_by": incident.relayed_by,
    }


def _unpack(stored: list[str]) -> tuple[Call, str]:
    as_heard, check = map(str, stored)
    symbols, expansion = map(unhexlify, as_heard.split(" "))
    call = decode([None if each == _UNREADABLE else each for each in symbols], list(expansion))
    if check not in QUALITY or not call.is_distress_traffic():
        raise ValueError("not a distress call")
    call.as_heard = as_heard
    return call, check
