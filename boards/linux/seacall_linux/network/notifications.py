"""Received calls as Signal K notifications: one for each ship's distress, and each other call."""

import copy
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from seacall.dsc import symbols as sym
from seacall.dsc.call import Call
from seacall.dsc.position import DEGREE
from seacall.dsc.reception import OK
from seacall.dsc.words import utc_text

if TYPE_CHECKING:
    from seacall.board import Casualty

ROOT = "notifications.dsc"

_LOUD, _QUIET = ["visual", "sound"], ["visual"]
# category: its part of the path, the state and the method. Other ships' distress traffic comes
# here only if the panel keeps no incident for it, as when it answers our own alert.
_CATEGORIES: dict[int | None, tuple[str, str, list[str]]] = {
    sym.DISTRESS: ("distress", "alarm", _QUIET),
    sym.URGENCY: ("urgency", "alarm", _LOUD),
    sym.SAFETY: ("safety", "warn", _QUIET),
}
_ROUTINE = ("routine", "alert", _QUIET)
# Signal K lets only its source clear a notification.
_DISTRESS_LIFE_S, _CALL_LIFE_S = 12 * 3600, 3600
_MAX_KEPT = 100  # of distress, and of the other calls


@dataclass
class Notification:
    value: dict[str, Any]
    ends_at: float
    is_distress: bool
    casualty: object = None
    is_sent: bool = False

    def end(self, why: str) -> None:
        self.ends_at, self.is_sent = 0, False
        message = f"{why}: {self.value['message']}"
        self.value = self.value | {"state": "normal", "method": [], "message": message}


def notification_for(
    call: Call, check: str, casualty: "Casualty | None", describe: Callable[[Call], str]
) -> Notification:
    """Return what to show. For a distress, that is all that the panel knows of the ship."""
    if casualty is None:
        _, state, method = _CATEGORIES.get(call.category, _ROUTINE)
        value = _value(call, check, describe) | {"state": state, "method": method}
        return Notification(value, time.monotonic() + _CALL_LIFE_S, call.is_distress_traffic())
    merged, placed_by = copy.copy(casualty.call), casualty.position_call
    merged.position, merged.utc = placed_by.position, placed_by.utc
    checks = casualty.check, casualty.position_check
    value = _value(merged, next((each for each in checks if each != OK), OK), describe)
    for words, station in (
        ("Position from", placed_by.sender if placed_by.sender != merged.sender else ""),
        ("Relayed by", casualty.relayed_by if casualty.relayed_by != merged.sender else ""),
        ("Acknowledged by", casualty.acknowledged_by),
    ):
        if station:
            value["message"] += f" {words} {station[:9]}."
    value |= {"state": "emergency", "method": _LOUD}
    if casualty.cancelled:
        value |= {"state": "normal", "method": [], "message": "Cancelled: " + value["message"]}
    elif casualty.acknowledged_by:
        value |= {"state": "alarm", "method": _QUIET}
    return Notification(value, time.monotonic() + _DISTRESS_LIFE_S, True, casualty)


def _value(call: Call, check: str, describe: Callable[[Call], str]) -> dict[str, Any]:
    mmsi = ((call.in_distress() or "?") if call.is_distress_traffic() else call.sender)[:9]
    value: dict[str, Any] = {
        "message": describe(call) + ("." if check == OK else " (unsure)."),
        "category": _CATEGORIES.get(
            sym.DISTRESS if call.is_distress_traffic() else call.category, _ROUTINE
        )[0],
        "mmsi": None if "?" in mmsi else mmsi,
    }
    angles = call.position.lat_lon() if call.position else None
    if angles and any(angles):  # a radio with no fix may send zeros
        lat, lon = (round(angle / DEGREE, 7) for angle in angles)
        value["position"] = {"latitude": lat, "longitude": lon}
        value["positionUtc"] = utc_text(call.utc)
    return value


class Notifications:
    """The notifications that stand, by path. They are sent again to a server that has restarted."""

    def __init__(self) -> None:
        self._by_path: dict[str, Notification] = {}
        self._number = 0

    def add(self, new: Notification) -> None:
        path = self._path_for(new)
        self._by_path.pop(path, None)
        self._by_path[path] = new
        alike = [key for key, each in self._by_path.items() if each.is_distress == new.is_distress]
        if len(alike) > _MAX_KEPT and self._by_path[alike[-_MAX_KEPT - 1]].ends_at:
            self._by_path[alike[-_MAX_KEPT - 1]].end("Pushed out by newer calls")
        for key in alike[: -2 * _MAX_KEPT]:
            del self._by_path[key]

    def _path_for(self, new: Notification) -> str:
        mmsi = new.value["mmsi"]
        for path, old in self._by_path.items():
            if new.casualty and old.casualty is new.casualty:
                return path
        for old in self._by_path.values():
            if new.casualty and old.casualty and old.ends_at and mmsi and old.value["mmsi"] == mmsi:
                old.end("Replaced by a newer call")
        # The server keeps a path silent once it is acknowledged there, so news needs a new one.
        self._number = max(self._number + 1, int(time.time()))
        return f"{ROOT}.{new.value['category']}.{mmsi or 'unknown'}.{self._number}"

    def resend_all(self) -> None:
        for each in self._by_path.values():
            each.is_sent = False

    def take_due(self) -> list[tuple[str, dict[str, Any]]]:
        """Return the path and the value of each that the server has not yet been told."""
        due = []
        for path, each in self._by_path.items():
            if 0 < each.ends_at < time.monotonic():
                each.end("Old")
            if not each.is_sent:
                each.is_sent = True
                due.append((path, each.value))
        return due
