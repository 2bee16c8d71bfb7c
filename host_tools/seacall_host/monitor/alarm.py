"""The distress alarm. Only a person stops it: an acknowledgement or a cancellation does not."""

from dataclasses import dataclass
from typing import TypeVar

from seacall.dsc import kinds
from seacall.dsc.reception import BAD
from seacall_host.monitor.entry import Entry

_SAME_ATTEMPT_S = 60  # an attempt's alerts are seconds apart, and attempts 3.5 minutes or more
_SAME_DISTRESS_S = 3600
_MOST_SHIPS = 1000  # a jammer must not fill the memory

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


@dataclass
class Distress:
    number: int  # of the last entry that rang
    call: Entry
    outcome: Entry | None = None  # an acknowledgement or a cancellation that has come since


class Alarm:
    """It does no I/O, so the same entries give the same state after a restart."""

    def __init__(self) -> None:
        self.ringing: dict[str | None, Distress] = {}  # by the ship's MMSI, newest last
        self._last_news: dict[str | None, Entry] = {}
        self._last_calls: dict[tuple[str | None, str | None], Entry] = {}  # by ship and sender

    def take(self, entry: Entry) -> None:
        if not entry.is_distress:
            return
        ship = entry.fields.get("casualty") or entry.fields["from"]
        distress = self.ringing.get(ship)
        if entry.kind == "distress-cancel":
            self._last_calls.pop((ship, ship), None)  # a further alert is a new distress
            if distress:
                distress.outcome = entry
        elif self._rings(ship, entry):
            # A garbled repeat must not hide a position that was read well.
            call = distress.call if distress and entry.fields["check"] == BAD else entry
            _put(self.ringing, ship, Distress(entry.number, call))
        elif distress and entry.kind == "distress-ack" and distress.call.kind != entry.kind:
            distress.outcome = distress.outcome or entry
        _put(self._last_news, ship, entry)

    def silence(self, number: int) -> None:
        """Stop the alarms up to that entry. One that the person has not yet seen goes on."""
        self.ringing = {ship: each for ship, each in self.ringing.items() if each.number > number}

    def _rings(self, ship: str | None, entry: Entry) -> bool:
        if kinds.is_acknowledgement(entry.kind or "unknown"):
            # A coast station is often heard where the ship is not.
            return not _is_within(entry, self._last_news.get(ship), _SAME_DISTRESS_S)
        key = (ship, entry.fields["from"])
        last = self._last_calls.get(key)
        is_repeat = last is not None and (
            entry.fields["check"] == BAD or entry.fields["symbols"] == last.fields["symbols"]
        )
        if is_repeat and _is_within(entry, last, _SAME_ATTEMPT_S):
            return False
        _put(self._last_calls, key, entry)
        return True


def _is_within(entry: Entry, other: Entry | None, seconds: float) -> bool:
    return other is not None and abs(entry.seconds_after(other)) <= seconds


def _put(table: dict[_Key, _Value], key: _Key, value: _Value) -> None:
    table.pop(key, None)
    table[key] = value
    if len(table) > _MOST_SHIPS:
        del table[next(iter(table))]
