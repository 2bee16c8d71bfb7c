"""A model of an SDR that can be retuned, made with none of the receiver's code."""

from collections import deque
from math import inf
from typing import NamedTuple

import numpy as np

from seacall_host.iq.samples import RAW_FORMATS
from seacall_host.iq.watch import plans
from seacall_host.iq.watch.listeners import Hopper
from tests.kit.signals.traffic import bits_of, phasor

SIX_HZ = (2_187_500, 4_207_500, 6_312_000, 8_414_500, 12_577_000, 16_804_500)
_NOISE_RMS = 8  # in steps of the 8-bit converter


class Station(NamedTuple):
    """100 Bd FSK, which begins at `start_s`."""

    hz: float
    start_s: float
    bits: np.ndarray
    eb_n0_db: float = 20

    @property
    def end_s(self):
        return self.start_s + len(self.bits) / 100

    def signal(self, times_s, centre_hz):
        edges = np.concatenate(([0], np.cumsum(np.where(self.bits, -0.85, 0.85))))
        turns = np.interp(100 * (times_s - self.start_s), np.arange(len(edges)), edges)
        is_on = (self.start_s <= times_s) & (times_s < self.end_s)
        return phasor(turns + (self.hz - centre_hz) * times_s) * is_on


def call_bits(symbols, dots=200):
    return np.concatenate((np.resize([1, 0], dots), bits_of(symbols, "vhf")[20:]))


class Dongle:
    """A retuning begins between the two `delay_s` after it is asked for, counted in the stream.

    The next `deaf_s` hold only noise. The samples come in buffers as long as rtl_tcp's are at
    2.4 MS/s, which delays each request by up to 55 ms more.
    """

    def __init__(self, rate, random, delay_s=(0.02, 0.1), deaf_s=0.05, ppm=0):
        self.rate, self.stations, self.now_s, self.tunings = rate, [], 0.0, []
        self._random, self._delay_s, self._deaf_s, self._ppm = random, delay_s, deaf_s, ppm
        self._changes = deque([(-inf, 0)])  # when each began, and its centre

    def tune(self, centre_hz):
        at_s = max(self._changes[-1][0], self.now_s + self._random.uniform(*self._delay_s))
        self._changes.append((at_s, centre_hz))
        self.tunings.append(centre_hz)

    def read(self):
        """Return the next buffer, as cu8."""
        count, changes = round(self.rate * 131_072 / 2_400_000), self._changes
        while len(changes) > 1 and changes[1][0] <= self.now_s:
            changes.popleft()
        values = self._random.standard_normal(2 * count, np.float32)
        for station in self.stations:
            if station.start_s < self.now_s + count / self.rate and self.now_s < station.end_s:
                self._add(station, values.view(np.complex64))
        self.now_s += count / self.rate
        return np.rint(127.5 + _NOISE_RMS * values).clip(0, 255).astype(np.uint8).tobytes()

    def _add(self, station, samples):
        level = (2 * 100 * 10 ** (station.eb_n0_db / 10) / self.rate) ** 0.5
        changes = list(self._changes)
        ends_s = [at_s for at_s, _ in changes[1:]] + [inf]
        for (at_s, centre_hz), end_s in zip(changes, ends_s, strict=True):
            centre_hz *= 1 + self._ppm / 1e6
            if abs(station.hz - centre_hz) < self.rate / 2:
                times_s = self.now_s + np.arange(len(samples)) / self.rate
                is_there = (at_s + self._deaf_s <= times_s) & (times_s < end_s)
                samples += level * is_there * station.signal(times_s, centre_hz)


class HopBench:
    def __init__(self, rate, seed=1, watched_hz=SIX_HZ, **model):
        self.dongle = Dongle(rate, np.random.default_rng(seed), **model)
        self.hopper = Hopper(plans.spans_for(watched_hz, rate), rate, 0, self.dongle.tune)

    def run(self, until_s):
        """Return the symbols, the check and the frequency of each call that would ring."""
        heard = []
        while self.dongle.now_s < until_s:
            calls = self.hopper.feed(RAW_FORMATS["cu8"].convert(self.dongle.read()))
            heard += [(call.symbols, call.check, hz) for call, hz in calls if call.rings()]
        return heard
