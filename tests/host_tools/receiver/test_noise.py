"""The receiver in noise. tests/benchmarks/sensitivity.py has the whole curve."""

from array import array
from collections import Counter

import numpy as np
import pytest

from seacall.core.clock import SAMPLE_RATE
from seacall.dsc.rx.receiver import Receiver
from tests.kit.known_calls import symbols_of
from tests.kit.signals.audio import BAUD, SHIFT_HZ, call_audio


def as_audio(samples):
    return array("h", samples.astype(np.int16).tobytes())


@pytest.mark.slow
@pytest.mark.parametrize("band", BAUD)
@pytest.mark.parametrize("eb_n0_db, least_right, least_ok", [(3, 85, 50), (6, 100, 99)])
def test_sensitivity_does_not_fall(band, eb_n0_db, least_right, least_ok):
    random = np.random.default_rng(eb_n0_db)
    symbols = symbols_of("off-air alert")
    signal = np.array(call_audio(symbols, band, peak=1000, centre_hz=1707))
    noise_rms = 1000 * np.sqrt(SAMPLE_RATE / BAUD[band] / 4 / 10 ** (eb_n0_db / 10))
    receiver = Receiver(band)
    for _ in range(100):
        samples = np.pad(signal, random.integers(1000, 2000))
        receiver.feed(as_audio(samples + random.normal(0, noise_rms, len(samples))), len(samples))
        receiver.flush()
    decided = [call for call in receiver.calls if call.check != "bad"]
    assert all(call.symbols == symbols for call in decided)
    assert len(decided) >= least_right
    assert Counter(call.check for call in decided)["ok"] >= least_ok


@pytest.mark.slow
@pytest.mark.parametrize("band", BAUD)
@pytest.mark.parametrize("kind", ["white", "de-emphasised", "other FSK"])
def test_no_call_comes_from_a_quarter_hour_of(band, kind):
    random = np.random.default_rng(1)
    count = 15 * 60 * SAMPLE_RATE
    if kind == "other FSK":
        tones = random.choice([-0.5, 0.5], count * BAUD[band] // SAMPLE_RATE) * SHIFT_HZ[band]
        samples = np.sin(
            2 * np.pi * np.cumsum(1700 + tones.repeat(count // len(tones))) / SAMPLE_RATE
        )
    else:
        samples = random.normal(0, 1, count)
    if kind == "de-emphasised":
        samples = np.convolve(samples, 0.8 ** np.arange(20), "same")
    receiver = Receiver(band)
    busy = 0
    for second in (2000 * samples).reshape(-1, SAMPLE_RATE):
        receiver.feed(as_audio(second), SAMPLE_RATE)
        busy += receiver.busy
    assert receiver.calls == []
    assert busy < 18  # 2%


def test_clicks_seldom_cost_a_call_and_never_make_a_wrong_one_ok():
    random = np.random.default_rng(2)
    symbols = symbols_of("off-air alert")
    signal = np.array(call_audio(symbols, "vhf", peak=1000), float)
    receiver = Receiver("vhf")
    for _ in range(300):
        samples = signal + random.normal(0, 200, len(signal))
        for start in random.integers(0, len(signal) - 16, 11):  # two bits long, 17 dB up
            samples[start : start + 16] += random.normal(0, 5000, 16)
        receiver.feed(as_audio(samples), len(samples))
        receiver.flush()
    ok = [call.symbols for call in receiver.calls if call.check == "ok"]
    assert ok == [symbols] * len(ok)
    assert len(ok) >= 255
