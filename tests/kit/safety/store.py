"""Nothing that was sent is lost from the log at a restart, and the end of a drill is told.

`alerts` and `positions` see to it that a held alert and a typed position outlast a restart.
"""

from collections import Counter
from math import inf

from seacall.dsc.layouts import decode, encode
from seacall.store.log import Log

_RETRY_S = 65  # a write that failed has been tried again within this time
_QUIET_S = 5  # the entry of an ordinary call waits until the channel is quiet
_KEYING_GAP_S = 15  # within one attempt, for the radio and its tuner
_SURELY_KEPT = 20  # keyings; the oldest entries make room
_UNLOGGED = ("atis",)


def _warns(console):
    return any("not stored" in line for line in console)


class Store:
    def __init__(self, bench):
        self._bench = bench
        self._failed_at = -inf  # when the flash last refused writes
        self._cut_at = 0
        self._is_in_doubt = False
        self._has_warned = False  # that something was not stored, and there has been no time since
        self._unchecked = []  # the first whole Emission of each keying since the start
        self._keying = self._last_keying = 0
        self._busy_at = 0
        self._owes_notice = False

    def may_have_lost_something(self):
        """Tell whether the flash can have kept the last thing from being stored."""
        return self._is_in_doubt

    def has_failed_since(self, time):
        return self._failed_at >= time - 1

    def was_mended_too_late(self, time):
        """Tell whether what happened at `time` may not be stored, with no sign of that left."""
        is_recent = self._cut_at - self._failed_at < _RETRY_S
        return self.has_failed_since(time) and is_recent and not self._bench.files.full

    def take_cut(self, in_a_write):
        """Look at the flash as the power goes."""
        bench = self._bench
        self._cut_at = bench.now - in_a_write * bench.lost_s  # no write is tried in skipped time
        self._failed_at = bench.now if bench.files.full else self._failed_at
        self._is_in_doubt = in_a_write or self._failed_at > -inf or self._has_warned
        self._owes_notice = bench.in_drill and not self._is_in_doubt and not bench.drill_changed
        if self._unchecked and self._failed_at == -inf:
            self._check_log(in_a_write)
        self._unchecked = []

    def restart(self):
        self._started_at = self._bench.awake

    def look(self):
        bench = self._bench
        if bench.files.full:
            self._failed_at = bench.now
        if bench.outputs.ptt or bench.air.arriving or bench.heard:
            self._busy_at = bench.awake
        if bench.screen[0].endswith("NOT STORED") or (bench.console and _warns(bench.console)):
            self._has_warned, self._busy_at = True, bench.awake
        elif self._has_warned:
            self._has_warned = bench.awake - self._busy_at < _KEYING_GAP_S
        if not bench.outputs.ptt:
            self._keying += 1
        for emission in bench.air.ended:
            if emission.whole and self._keying - self._last_keying > 1:
                self._last_keying = self._keying
                self._unchecked.append(emission)
        if self._owes_notice:
            self._check_notice()

    def _check_notice(self):
        bench = self._bench
        if bench.pressed or bench.heard or bench.alerts.may_go:
            self._owes_notice = False
        elif bench.awake - self._started_at > 0.5:
            assert bench.shows("DRILL"), "a restart ends a drill with no word"

    def _check_log(self, in_a_write):
        bench, log = self._bench, Log(self._bench.files)
        log.open()
        logged = Counter(
            tuple(encode(decode(entry["symbols"])))
            for entry in log.entries()
            if entry["what"] == "sent"
        )
        is_settled = bench.awake - self._busy_at > _QUIET_S and not in_a_write
        for emission in self._unchecked[-_SURELY_KEPT:]:
            call, symbols = emission.call, tuple(encode(emission.call))
            if call.kind in ("distress", "distress-cancel") or (
                is_settled and call.kind not in _UNLOGGED
            ):
                bench.counts["event", "call found in the log after a cut"] += 1
                logged[symbols] -= 1
                assert logged[symbols] >= 0, f"{call.kind} went out, and is not in the log"
