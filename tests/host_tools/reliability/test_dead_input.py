"""A dead audio input is told from a quiet receiver, through a converter as noisy as the Pico's."""

from array import array

import numpy as np
import pytest

from seacall.board import BLOCK, Inputs
from tests.kit.rig import Rig
from tests.kit.signals.recordings import RATE

STEP = 16  # of 12 bits
PROPER_RMS = 0.3 / 3.3 * 65536  # docs/installer/bring-up.md sets a steady signal to 0.3 V
# In steps rms. The first two were measured on a Pico, by pico-adc.markomo.me.
# The last two are what other owners report, with GP23 high and low.
ADC_NOISES = (0.97, 1.36, 37 / STEP, 150 / STEP)
WORDS = {"audio": "RECEIVER IS SILENT", "watch_audio": "2ND RECEIVER SILENT"}
SECONDS = 600


@pytest.fixture(autouse=True)
def _noisy_adc(monkeypatch):
    monkeypatch.setattr(Inputs, "has_noisy_adc", True)


def hiss(random, db, low_hz, high_hz):
    """Return a block for each second."""
    hz = np.fft.rfftfreq(SECONDS * BLOCK, 1 / RATE)
    spectrum = np.fft.rfft(random.standard_normal(SECONDS * BLOCK))
    sound = np.fft.irfft(spectrum * ((low_hz <= hz) & (hz <= high_hz)))
    return (sound / sound.std() * PROPER_RMS * 10 ** (db / 20)).reshape(SECONDS, BLOCK)


def seconds_shown(name, sound, adc_noise, random):
    rig = Rig(watch_receiver_hz=2_187_500)
    rig.inputs.watch_audio = rig.inputs.audio
    converted = STEP * np.round(sound / STEP + random.normal(0, adc_noise, sound.shape))
    shown = 0
    for block in converted.astype(np.int16):
        setattr(rig.inputs, name, array("h", block.tobytes()))
        rig.step(lost_samples=RATE - BLOCK)
        shown += rig.shows(WORDS[name])
    return shown


@pytest.mark.parametrize("name", WORDS)
@pytest.mark.parametrize("adc_noise", ADC_NOISES)
@pytest.mark.parametrize("click", [0, 5000])
def test_a_dead_input_is_shown_from_the_first_minute_on(name, adc_noise, click):
    sound = np.zeros((SECONDS, BLOCK))
    sound[::20, 7] = click  # a pump, or the ignition
    assert seconds_shown(name, sound, adc_noise, np.random.default_rng(1)) >= SECONDS - 61


@pytest.mark.parametrize(
    ("name", "db", "adc_noise"),
    [("audio", -40, 0), ("watch_audio", -40, 0), ("audio", -40, 37), ("audio", -34, 150)],
)
@pytest.mark.parametrize("passband_hz", [(300, 2700), (1550, 1850)])
def test_a_receiver_whose_hiss_is_far_below_its_signals_is_live(name, db, adc_noise, passband_hz):
    random = np.random.default_rng(1)
    assert seconds_shown(name, hiss(random, db, *passband_hz), adc_noise / STEP, random) == 0
