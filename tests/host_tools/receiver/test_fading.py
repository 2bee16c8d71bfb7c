"""When one tone has faded, the other's bits are the signal, and not a crash of static."""

from array import array

import numpy as np
import pytest

from seacall.core.clock import SAMPLE_RATE
from seacall.dsp.fading import unfaded_level
from tests.kit.signals import channels, fec
from tests.kit.signals.traffic import alert, bits_of, modulate, receive, to_pcm, verdict


def one_tone_faded(bits, side, random, after_s=0):
    """Return the sound at an Eb/N0 of 12 dB, but with nothing left on one side of the centre."""
    signal = modulate(bits, "hf", random)
    hz = np.fft.fftfreq(len(signal), 1 / SAMPLE_RATE)
    left = np.fft.ifft(np.fft.fft(signal) * (side * (hz - 1700) > 0)).real
    left[: after_s * SAMPLE_RATE] = signal.real[: after_s * SAMPLE_RATE]
    return left + channels.noise(len(left), "hf", 12, random)


@pytest.mark.parametrize(
    ("b", "y", "level"),
    [
        ([90, 70, 80, 5, 5, 5, 5], [1, 1, 1, 9, 9, 9, 9], 70),
        ([9, 9, 9, 1, 1, 1, 1], [1, 1, 1, 60, 70, 90, 80], 70),
        ([90, 80, 1, 1, 1, 1, 1], [1, 1, 9, 9, 9, 9, 9], 9),  # two bits are too few
        ([90, 70, 80, 9, 1, 1, 1], [60, 60, 60, 1, 9, 9, 9], 9),  # a crash
    ],
)
def test_three_bits_of_one_tone_alone_set_the_level(b, y, level):
    assert unfaded_level(array("i", np.ravel([b, y], "F")), 7) == level


@pytest.mark.slow
@pytest.mark.parametrize("side", [-1, 1])
def test_one_tone_carries_an_alert(side):
    random = np.random.default_rng(0)
    heard = []
    for _ in range(40):
        sent = alert(random)
        sound = one_tone_faded(bits_of(sent, "hf"), side, random)
        heard += [verdict(call, sent) for call in receive(to_pcm(sound), "hf")]
    assert heard.count("ok") + heard.count("repaired") >= 30
    assert {"wrong ok", "wrong repaired"}.isdisjoint(heard)


@pytest.mark.slow
@pytest.mark.parametrize("side", [-1, 1])
def test_one_tone_carries_mode_b_once_it_has_begun(side):
    random = np.random.default_rng(0)
    text = "\r\n" + fec.bulletin(1000, random)
    got = fec.printed(one_tone_faded(fec.bits_of(text), side, random, after_s=5))
    assert fec.errors(text, "".join(got)) <= 0.03 * len(text)
