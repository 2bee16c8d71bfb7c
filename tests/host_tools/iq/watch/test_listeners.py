"""The hopper, on a model of an SDR that retunes late."""

import numpy as np
import pytest

from tests.kit.signals.dongle import SIX_HZ, HopBench, Station, call_bits
from tests.kit.signals.traffic import alert

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("model", [{}, {"delay_s": (0.25, 0.35), "ppm": 40}])
def test_an_alert_on_each_frequency_is_heard_on_that_frequency(model):
    bench, random = HopBench(48_000, **model), np.random.default_rng(1)
    for index, hz in enumerate(SIX_HZ):
        symbols = alert(random)
        station = Station(hz, bench.dongle.now_s + 0.3 * index + 0.5, call_bits(symbols), 8)
        bench.dongle.stations = [station]
        assert bench.run(station.end_s + 2) == [(symbols, "ok", hz)]


def test_both_frequencies_of_one_tuning_are_heard_at_once():
    bench, random = HopBench(2_400_000), np.random.default_rng(1)
    calls = [(alert(random), "ok", hz) for hz in SIX_HZ[2:4]]
    bench.dongle.stations = [
        Station(hz, start_s, call_bits(symbols), 10)
        for start_s, (symbols, _, hz) in zip((0, 1), calls, strict=True)
    ]
    assert bench.run(10) == calls


@pytest.mark.parametrize(
    "pattern",
    [[1, 0], [1], [1, 0] * 100 + [*np.random.default_rng(1).integers(0, 2, 600)]],
    ids=["endless dots", "a carrier", "data with dots in it"],
)
def test_a_signal_that_never_ends_does_not_keep_the_sdr(pattern):
    bench, symbols = HopBench(48_000), alert(np.random.default_rng(1))
    bench.dongle.stations = [
        Station(SIX_HZ[0], 0, np.resize(pattern, 4000), 30),
        Station(SIX_HZ[4], 22, call_bits(symbols), 8),
    ]
    assert bench.run(32) == [(symbols, "ok", SIX_HZ[4])]


def test_calls_that_never_end_are_heard_but_end_the_claim_to_the_rest():
    bench, bits = HopBench(48_000), call_bits(alert(np.random.default_rng(1)))
    bench.dongle.stations = [Station(SIX_HZ[0], 0.5, np.tile(bits, 9))]
    assert len(bench.run(43)) == 5 and not bench.hopper.is_held()
    assert bench.run(64) and bench.hopper.is_held()
    assert bench.run(70) and not bench.hopper.is_held()


def test_noise_never_stops_it():
    bench = HopBench(48_000)
    bench.run(48)
    assert len(bench.dongle.tunings) >= 200
