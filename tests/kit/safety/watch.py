"""The controller always returns to the watch, or says that it keeps none."""

import re
from math import inf

from tests.kit.safety.keyings import CHANNEL_70_HZ, DISTRESS_HZ, NOTICING_S, ROUTINE_HZ, noticing_s

_DSC_HZ = DISTRESS_HZ | ROUTINE_HZ | {CHANNEL_70_HZ}
_NO_DISTRESS_WATCH = re.compile(r"NO (DSC|DISTRESS) WATCH")


class WatchKept:
    def __init__(self, bench):
        self._bench = bench
        watched = {*bench.settings.watch_hz} & bench.distress_hz
        second_hz = bench.settings.watch_receiver_hz
        self._rests_on_transceiver = bool(watched) and second_hz not in bench.distress_hz
        self.lapsed_at = -inf  # when no receiver had been on DSC for some time

    def restart(self):
        self._untrue_s = self._away_s = self._off_distress_s = 0

    def is_kept(self):
        radio = self._bench.radio.set
        listens = radio.rx_hz in _DSC_HZ and radio.mode in ("usb", "fm") and not radio.keyed
        return listens or bool(self._bench.settings.watch_receiver_hz or self._bench.sdr_hears())

    def is_denied(self):
        return self._bench.shows("NO DSC WATCH")

    def look(self):
        """A change at the radio takes time to notice, and none can be while we transmit."""
        bench = self._bench
        if self.is_kept():
            self._untrue_s = self._away_s = 0
            if self._rests_on_transceiver:
                self._check_distress_watch()
            return
        self._away_s += bench.block_s * (not bench.is_misled)
        if self._away_s > 2 * NOTICING_S:
            self.lapsed_at = bench.now
        if self.is_denied() or bench.in_drill or bench.is_misled:
            self._untrue_s = 0
        elif not (bench.outputs.ptt or bench.radio.set.tuner_busy):
            self._untrue_s += bench.block_s
            assert self._untrue_s < noticing_s(bench), "the screen claims a watch that is not kept"

    def _check_distress_watch(self):
        """A scan stays on a routine frequency for as long as a call lasts there."""
        bench, radio = self._bench, self._bench.radio.set
        is_idle = radio.rx_hz in ROUTINE_HZ and not (bench.is_listening() or radio.tuner_busy)
        is_idle &= bench.distress_hz.isdisjoint(bench.sdr_hears())
        if not is_idle or bench.in_drill or _NO_DISTRESS_WATCH.search(bench.text):
            self._off_distress_s = 0
        else:
            self._off_distress_s += bench.block_s
            assert self._off_distress_s < 2 * NOTICING_S, "distress goes unwatched with no word"
