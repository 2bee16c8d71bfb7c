"""Every position sent is one that was validly given, and ours is the latest and not expired."""

import re
from math import inf

from seacall.board import KEY_OK

UNKNOWN = "9999999999"
_LIFE_S = 84_600
_QUEUED_S = 150  # a call is made up before it waits for the tuning, the channel and its copies
_TYPED = re.compile(r"(\d\d)°?([0-5]\d)([NS])\s+(\d\d\d)°?([0-5]\d)([EW])")
_OURS = ("distress", "distress-cancel", "position-ack")


def digits_of(lat, north, lon, east):
    """Return the ten digits of M.493 §8.1.2 for ddmm, N or S, dddmm, and E or W."""
    return str(("NE", "NW", "SE", "SW").index(north + east)) + lat + lon


class Positions:
    def __init__(self, bench):
        self._bench = bench
        self._ours = {}  # by digits: when it was last given, its decimals and its UTC
        self._typed = set()
        self._fixes = set()  # the digits and the UTC of each
        self._others = {UNKNOWN}
        self._is_typed_for_alert = False

    def restart(self):
        self._started_at = self._bench.now
        self.last_sentence = None
        self._fixed_at = []  # the GPS's fixes since the start, and since anything was typed

    def give_fix(self, sentence, digits, decimals, utc):
        now = self._bench.now
        self._ours[digits] = (now, decimals, utc)
        self._fixes.add((digits, utc))
        # A time of day that is not ahead of the last fix's is taken for a frozen receiver's.
        if self.last_sentence is None or 1 <= (now - self._last_fix_at) % 86_400 < 86_330:
            self._fixed_at.append(now)
        self.last_sentence, self._last_fix_at = sentence, now

    def give_typed(self, text, is_ours=True):
        typed = _TYPED.search(text.upper())
        if not typed:
            return
        lat, lon = typed[1] + typed[2], typed[4] + typed[5]
        if lat > "9000" or lon > "18000" or not int(lat + lon):
            return
        self._bench.counts["event", "position typed"] += 1
        digits = digits_of(lat, typed[3], lon, typed[6])
        if is_ours:
            _, decimals, utc = self._ours.get(digits, (0, "", None))
            self._ours[digits] = (self._bench.now, decimals, utc)
            self._typed.add(digits)
            self._fixed_at = []
        else:
            self._others.add(digits)

    def hear(self, digits):
        self._others.add(digits)

    def read_typed(self, screen):
        """Take the position on the screen, if OK has just completed it."""
        bench = self._bench
        is_on_last_place = screen[0] == "POSITION" and len(screen[3]) == len(screen[2])
        if bench.pressed & KEY_OK and is_on_last_place:  # faults may have hidden "OK: DONE"
            self.give_typed(screen[2], is_ours=bench.alerts.form != "SHIP IN DISTRESS")

    def look(self):
        bench = self._bench
        if bench.pressed:
            self.read_typed(bench.screen_before)
            if "TIME OF THE POSITION" in bench.screen_before + bench.screen:
                self._fixed_at = []
                self._is_typed_for_alert |= bench.alerts.form == "CHANGE, THEN HOLD"
        for call in bench.sent:
            digits = call.position.digits if call.position else UNKNOWN
            if call.kind in _OURS or call.kind.startswith("phone"):
                self._check_ours(call, digits)
            else:
                assert digits in self._others, f"{call.kind} passes on {digits}, never given"

    def _check_ours(self, call, digits):
        bench = self._bench
        given_at = -inf
        if digits != UNKNOWN:
            assert digits in self._ours, f"{call.kind} has the position {digits}, never given"
            given_at, decimals, _ = self._ours[digits]
            is_typed = digits in self._typed
            assert call.position.decimals in ("", decimals), "the decimals were never given"
            has_time = not (is_typed or call.kind.startswith("phone"))
            assert (digits, call.utc) in self._fixes or not has_time, (
                "the time is not that of the fix"
            )
            bench.counts["event", "typed position sent" if is_typed else "GPS position sent"] += 1
        if call.kind not in ("distress", "position-ack"):  # it repeats an earlier call's
            return
        # The time for which the power was off cannot be known.
        is_expired = given_at >= self._started_at and bench.now - given_at > _LIFE_S + _QUEUED_S
        assert not is_expired, "an expired position"
        latest_at = max((at for at in self._fixed_at if at < bench.now - _QUEUED_S), default=-inf)
        if bench.now - latest_at < _LIFE_S - 1 and not self._is_typed_for_alert:
            assert given_at >= latest_at - 1, "the position is not the latest"
