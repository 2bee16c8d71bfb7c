import json

import numpy as np
import pytest
import soundfile

from seacall_host import api
from tests.kit.known_calls import symbols_of
from tests.kit.paths import SHARED
from tests.kit.signals import traffic
from tests.kit.signals.recordings import RATE, both_copies, fsk, noise

ALERT = symbols_of("sinking")


def in_noise(sound, snr_db, power=None, rate=RATE):
    power = power or np.mean(sound[sound != 0] ** 2)
    return sound + noise(len(sound)) * (power * rate / 6000 / 10 ** (snr_db / 10)) ** 0.5


def measured(sound, band, **options):
    options |= {"band": band, "mode": "dsc", "centre_hz": 1700}
    return [call["snr_db"] for call in api.decode(sound, **options)]


@pytest.mark.parametrize(("band", "snr_db"), [("hf", -10), ("hf", 20), ("vhf", 0), ("vhf", 25)])
def test_a_mistuned_call_with_a_wrong_clock(band, snr_db):
    bits = traffic.bits_of(ALERT, "vhf")
    sound = traffic.modulate(bits, band, np.random.default_rng(1), 47, 1.003).real
    assert measured(in_noise(sound, snr_db), band) == pytest.approx([snr_db], abs=2)


def test_a_narrow_filter_and_swapped_tones_change_nothing():
    spectrum = np.fft.rfft(in_noise(fsk(ALERT, "hf", inverted=True), 5))
    hz = np.linspace(0, RATE / 2, len(spectrum))
    sound = np.fft.irfft(spectrum * (np.abs(hz - 1700) < 170))
    assert measured(sound, "hf") == pytest.approx([5], abs=2)


def test_an_alert_that_is_damaged_or_cut_off():
    lost = both_copies(7) + both_copies(8) + both_copies(9)
    for sound in (fsk(ALERT, "vhf", spoil=lost), fsk(ALERT, "vhf")[:2900]):
        assert measured(in_noise(sound, 12), "vhf") == pytest.approx([12], abs=2)


@pytest.mark.shared
def test_another_programs_calls_in_added_noise():
    entries = json.loads((SHARED / "recordings/expected.json").read_text())
    (entry,) = [each for each in entries if each["file"].startswith("hf_dsc")]
    sound, rate = soundfile.read(SHARED / "recordings" / entry["file"])
    start = round(entry["calls"][0]["start_s"] * rate)
    sound = in_noise(sound, 3, sound[start : start + 4 * rate].var(), rate)
    found = [call["snr_db"] for call in api.decode(sound, rate=rate, band="hf", mode="dsc")]
    assert found == pytest.approx([3, 3], abs=2)
