"""An SDR that may stall, and what must hold with one. It decides each call that it heard whole."""

from math import inf

from seacall.dsc.layouts import encode
from seacall.dsc.reception import Reception

_NOTICING_S = 2  # for the board to see a stall
_DECIDING_S = 1
_SHOWN_WITHIN_S = 1
_FAULT = "SDR IS NOT WORKING"


class FaultySdr:
    def __init__(self, bench, frequencies_hz):
        self._bench = bench
        self.frequencies_hz = self.watched_hz = frequencies_hz
        self.calls, self.fault = [], ""
        self._stalled_at = dict.fromkeys(frequencies_hz, inf)  # each may be a stream of its own
        self._back_at = dict.fromkeys(frequencies_hz, -inf)

    def heard_hz(self):
        return [hz for hz, at in self._stalled_at.items() if at == inf]

    def stall(self, dice):
        stalled = dice.choice((self.frequencies_hz, [dice.choice(self.frequencies_hz)]))
        self._bench.note("SDR stalls", stalled)
        for hz in stalled:
            self._stalled_at[hz] = min(self._stalled_at[hz], self._bench.now)
        self._bench.step()

    def mend(self):
        for hz in set(self.frequencies_hz) - set(self.heard_hz()):
            self._bench.note("SDR mended", hz)
            self._stalled_at[hz], self._back_at[hz] = inf, self._bench.now

    def restart(self):
        self.calls.clear()
        self._deciding = []  # when each call will be decided, its symbols, check and frequency
        self._due = []  # each sender whose call the controller must take, and by when
        self._heard_at = {}
        self._unshown_s = self._stale_s = 0

    def fill(self):
        """Do as the board does before a block."""
        bench = self._bench
        live = tuple(hz for hz, at in self._stalled_at.items() if bench.now < at + _NOTICING_S)
        self.watched_hz, self.fault = live, _FAULT * (live != self.frequencies_hz)
        while self._deciding and self._deciding[0][0] <= bench.now:
            _, symbols, check, hz = self._deciding.pop(0)
            self.calls.append((Reception(symbols, check), hz))

    def look(self):
        bench = self._bench
        for call, _ in bench.heard:
            self._due = [each for each in self._due if each[0] != call.sender]
            self._heard_at[call.sender] = bench.now
        for arrival in bench.air.arrived:
            if not arrival.is_spoilt and self._has_heard(arrival):
                self._take_arrival(arrival)
        for emission in bench.air.ended:
            if self._has_heard(emission):
                self._take_echo(emission)
        if self._due:
            assert bench.awake < self._due[0][1], "a call that the SDR heard was not taken"
        self._check_echoes()
        self._check_screen()

    def _has_heard(self, call):
        return call.hz in self.heard_hz() and self._back_at[call.hz] <= call.start

    def _take_arrival(self, arrival):
        bench, call = self._bench, arrival.call
        bench.counts["event", "call heard by the SDR"] += 1
        self._deciding.append((bench.now + _DECIDING_S, encode(call), "ok", arrival.hz))
        if self._heard_at.get(call.sender, -inf) < arrival.start:  # else by the transceiver
            self._due.append((call.sender, bench.awake + 2 * _DECIDING_S))

    def _take_echo(self, emission):
        """An alert that was cut short is heard as far as it went, and has then another length."""
        symbols = encode(emission.call)
        if emission.whole:
            self._deciding.append((self._bench.now, symbols, "ok", emission.hz))
        elif emission.call.kind == "distress":
            self._deciding.append((self._bench.now, symbols[:8], "bad", emission.hz))
        self._bench.counts["event", "own call heard by the SDR"] += 1

    def _check_echoes(self):
        """Only a call that a move has just handed in may have our MMSI."""
        bench = self._bench
        for call, _ in bench.heard:
            was_handed_in = bench.story and bench.story[-1][1] == "call heard"
            assert was_handed_in or call.sender[:9] != bench.mmsi, "our own call was taken"

    def _check_screen(self):
        """A stall is shown on the watch's screen, unless other warnings have all the rows."""
        bench = self._bench
        is_stalled = len(self.heard_hz()) < len(self.frequencies_hz)
        has_room = bench.screen[0].startswith(("WATCH ", "SCAN ")) and "" in bench.screen[4:]
        is_hidden = is_stalled and has_room and not bench.shows(_FAULT)
        self._unshown_s = self._unshown_s + bench.block_s if is_hidden else 0
        assert self._unshown_s < _NOTICING_S + _SHOWN_WITHIN_S, "a stalled SDR is not shown"
        is_stale = not is_stalled and bench.shows(_FAULT)
        self._stale_s = self._stale_s + bench.block_s if is_stale else 0
        assert self._stale_s < _SHOWN_WITHIN_S, "an SDR that works is shown as stalled"
