"""Another ship's alert that reaches a watched input rings, and stays until it can be seen."""

from collections import defaultdict
from dataclasses import dataclass, field
from math import inf

from seacall.board import GUARD_OPEN, KEY_DISTRESS
from seacall.dsc.layouts import encode
from tests.kit.safety.positions import UNKNOWN

_DECIDING_S = 2
_SHOWN_WITHIN_S = 0.7
_TO_SEE_S = 0.5  # no key that comes sooner than this is an answer to the screen
_FAR_ALARM_S = 15
_SCAN_STARTS_S = 2
_BLOCKS_A_VISIT = 4
_DOTS_S = 2
_COPY_S = 10
_NEW_ATTEMPT_S = 65  # after this silence, an alert is no copy of the last
_BUTTON_SCREENS = ("DISTRESS IN ", "TO SEND DISTRESS")


@dataclass
class _Ship:
    nature: int | None = None
    heard_at: float = -inf  # anything about its distress
    alert_at: float = inf
    sure_alert: list | None = None  # the symbols of that alert, if it was `ok`
    acknowledged_by: set = field(default_factory=set)  # each MMSI that may have, for this attempt
    is_answered: bool = False  # surely


class Casualties:
    def __init__(self, bench):
        self._bench = bench
        self._ever_acknowledged_by = defaultdict(set)

    def restart(self):
        # An unread alert comes back with its acknowledgement. A newer one may not have been stored.
        self._ships = {
            mmsi: _Ship(acknowledged_by=set(by)) for mmsi, by in self._ever_acknowledged_by.items()
        }
        self._scans_from = inf
        self._is_tried = False  # a key has been pressed, and the alarm still sounds
        self._excused = set()  # each arrival that need not be heard
        self._due = []  # each alert that must be decided, and by when
        self._ringing = None  # the MMSI of an alert that no one can have seen yet

    def take_cut(self, heard):
        """An acknowledgement may have been stored in the block that was cut off."""
        for call in heard:
            if call.kind == "distress-ack" and call.casualty:
                self._take_ack(call.casualty[:9], call.sender[:9])

    def _take_ack(self, mmsi, by):
        self._ships.setdefault(mmsi, _Ship()).acknowledged_by.add(by)
        self._ever_acknowledged_by[mmsi].add(by)

    def acknowledged_by(self, mmsi):
        return self._ships.get(mmsi, _Ship()).acknowledged_by

    def is_answered(self, mmsi):
        return self._ships.get(mmsi, _Ship()).is_answered

    def alert_at(self, mmsi):
        return self._ships.get(mmsi, _Ship()).alert_at

    def look(self):
        bench = self._bench
        if bench.screen[0][:5] != "SCAN ":
            self._scans_from = inf
        elif self._scans_from == inf:
            self._scans_from = bench.awake
        if bench.air.arriving or bench.air.arrived:
            self._follow_the_air()
        if self._ringing and bench.pressed:
            self._take_keys()
        for call, check in bench.heard:
            if call.kind.startswith("distress") or call.is_distress_traffic():
                self._hear(call, check)
        self._is_tried = bench.outputs.alarm != "off" and bool(self._is_tried or bench.pressed)
        for call in bench.sent:
            if call.kind == "distress-ack" and call.casualty:
                self._take_ack(call.casualty[:9], bench.mmsi)
        if self._due:
            assert bench.awake < self._due[0][1], "an alert on a watched input was not heard"
        if bench.pressed & KEY_DISTRESS:
            self._ringing = None
        if self._ringing:
            self._check_ringing()

    def _follow_the_air(self):
        bench = self._bench
        alerts = [
            each for each in bench.air.arriving + bench.air.arrived if each.call.kind == "distress"
        ]
        for arrival in alerts:
            if len(alerts) > 1 or not self._is_watched(arrival):
                self._excused.add(arrival)
            if arrival not in bench.air.arrived:
                continue
            if arrival not in self._excused and not self._may_be_a_copy(arrival.call):
                bench.counts["event", "alert on a watched input"] += 1
                self._due.append((arrival.call.sender, bench.awake + _DECIDING_S))
            self._excused.discard(arrival)

    def _may_be_a_copy(self, call):
        """The same alert from an SDR and the transceiver, so close together, is taken once."""
        ship = self._ships.get(call.sender[:9], _Ship())
        is_recent = 0 <= self._bench.now - ship.alert_at <= _COPY_S
        return bool(self._bench.sdr) and is_recent and ship.sure_alert == encode(call)

    def _is_watched(self, arrival):
        bench, settings = self._bench, self._bench.settings
        is_keyed = bench.radio.set.keyed or bench.outputs.ptt
        if is_keyed or arrival.is_spoilt or bench.watch.is_denied():
            return False
        if bench.upset_at >= bench.awake - 2 * bench.block_s:  # the dial was turned in mid-call
            return False
        if settings.watch_receiver_hz and arrival.hz == settings.watch_receiver_hz:
            return True
        # In the bench's long blocks, a pass over many frequencies outlasts the dots.
        is_quick = len(settings.watch_hz) * _BLOCKS_A_VISIT * bench.block_s < _DOTS_S
        is_scanning = is_quick and bench.awake - self._scans_from > _SCAN_STARTS_S
        if is_scanning and arrival.hz in settings.watch_hz:
            is_steady = bench.radio.is_sound() and bench.awake - bench.upset_at > 30
            return is_steady and arrival.is_alone
        has_one_input = not settings.watch_receiver_hz
        return arrival.reached and (has_one_input or bench.screen[0].startswith("WATCH "))

    def _hear(self, call, check):
        bench, mmsi = self._bench, (call.in_distress() or "")[:9]
        self._due = [each for each in self._due if each[0] != call.sender]
        if mmsi != self._ringing or call.kind != "distress":
            self._ringing = None  # it may take the screen, or end that distress
        ship = self._ships.setdefault(mmsi, _Ship())
        if call.kind == "distress":
            is_new_attempt = bench.now - ship.heard_at > _NEW_ATTEMPT_S and check == "ok"
            is_news = ship.heard_at == -inf or (is_new_attempt and ship.is_answered)
            if is_new_attempt:
                ship.acknowledged_by.clear()
            ship.alert_at, ship.sure_alert = bench.now, encode(call) if check == "ok" else None
            if is_news and mmsi != bench.mmsi:
                self._begin_ringing(call, mmsi)
        is_ack = call.kind == "distress-ack" and check == "ok"
        if is_ack:
            self._take_ack(mmsi, call.sender[:9])
        ship.is_answered = is_ack and call.sender[:9] not in (mmsi, bench.mmsi)
        ship.heard_at = bench.now

    def _begin_ringing(self, call, mmsi):
        bench = self._bench
        bench.counts["event", "alert that must ring"] += 1
        may_be_far = bench.settings.band == "hf" and call.position.digits != UNKNOWN
        self._rings_until = bench.now + _FAR_ALARM_S if may_be_far else inf
        self._may_be_outranked = may_be_far
        self._ringing, self._hidden_s = mmsi, 0
        # In a flood of alerts, someone who is already trying to silence one must get through.
        self._shown_s = _TO_SEE_S if self._is_tried and bench.alarm_before == "distress" else 0
        if bench.pressed and self._shown_s:
            self._ringing = None

    def _take_keys(self):
        if self._shown_s >= _TO_SEE_S or self._bench.pressed & (KEY_DISTRESS | GUARD_OPEN):
            self._ringing = None

    def _check_ringing(self):
        bench = self._bench
        if bench.now > self._rings_until:
            self._ringing = None
            return
        assert bench.outputs.alarm == "distress", "an alert does not ring until it can be seen"
        self._shown_s += bench.lost_s + bench.block_s
        is_late = self._shown_s > _NEW_ATTEMPT_S or bench.screen[0].endswith(" 5 MIN")
        if bench.shows(self._ringing[:4]) or bench.screen[0].startswith(_BUTTON_SCREENS):
            self._hidden_s = 0
        elif is_late and bench.shows("ANY KEY: SILENCE"):
            pass  # another that no one has seen is due for a relay
        elif not self._may_be_outranked:
            self._hidden_s += bench.block_s
            assert self._hidden_s < _SHOWN_WITHIN_S, "a ringing alert is not on the screen"
