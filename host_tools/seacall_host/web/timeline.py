"""The calls that stations have sent and heard, for the time line and the debrief."""

from seacall.dsc import layouts
from seacall.dsc.reception import OK, Reception
from seacall_host.formats import report
from seacall_host.sim.events import Event
from seacall_host.web.unit_view import Fields

_COPY_WITHIN_SECONDS = 15
_NOT_SHOWN = ("mode", "band", "check")


class Timeline:
    """The copies of a call make one entry. `changes` lists an entry again for each copy."""

    def __init__(self) -> None:
        self.entries: list[Fields] = []
        self.changes: list[Fields] = []
        self._latest: dict[tuple[str, str], tuple[Event, Fields]] = {}

    def add(self, event: Event, missed_by: dict[str, str]) -> None:
        """Take a `tx` or an `rx` event, with the ships that were not listening for it and why."""
        key = (event["station"], event["event"])
        last, entry = self._latest.get(key, ({}, {}))
        if last and _is_copy(last, event):
            entry |= _described(event) | {"copies": entry["copies"] + 1}
            entry["missed_by"] = {
                name: missed_by[name] for name in entry["missed_by"] if name in missed_by
            }
        else:
            entry = {"id": len(self.entries), "t": event["t"], "copies": 1} | _described(event)
            entry["missed_by"] = missed_by
            self.entries.append(entry)
        self._latest[key] = (event, entry)
        self.changes.append(entry)


def _is_copy(last: Event, event: Event) -> bool:
    same = all(last.get(name) == event.get(name) for name in ("symbols", "khz", "check"))
    return same and event["t"] - last["t"] < _COPY_WITHIN_SECONDS


def _described(event: Event) -> Fields:
    symbols, expansion = event["symbols"], event.get("expansion")
    check = event.get("check", OK)
    fields = report.fields(Reception(symbols, check, expansion), band="")
    return {
        "station": event["station"],
        "sent": event["event"] == "tx",
        "place": f"channel {event['channel']}" if "channel" in event else f"{event['khz']} kHz",
        "doubt": _doubt(event),
        "sentence": report.sentence(layouts.decode(symbols, expansion)),
        "fields": {
            name: value
            for name, value in fields.items()
            if value is not None and name not in _NOT_SHOWN
        },
    }


def _doubt(event: Event) -> str:
    if not event.get("radiated", True):
        return "the radio did not transmit"
    return "" if event.get("check", OK) == OK else f"a {event['check']} copy"
