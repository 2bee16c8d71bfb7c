import gc
import json
import subprocess
import tracemalloc
import weakref

import numpy as np
import pytest
import soundfile
from threadpoolctl import threadpool_limits

from seacall_host.iq import channels
from seacall_host.iq.decoder import IqDecoder
from tests.kit.known_calls import symbols_of
from tests.kit.paths import SHARED
from tests.kit.signals import fec, iq
from tests.kit.signals.traffic import bits_of

ALERT, OTHER, ROUTINE = map(symbols_of, ("sinking", "south-east", "10 Hz steps"))
HF, VHF = 8_414_500, 156_525_000


@pytest.fixture(autouse=True)
def one_thread():
    with threadpool_limits(1):
        yield


def placed(calls):
    assert all(call["check"] == "ok" for call in calls)
    return sorted((call["khz"], call["symbols"]) for call in calls)


def at_another_rate(sound, rate, new_rate):
    """Return a real sound's analytic signal, by the FFT."""
    count = round(len(sound) * new_rate / rate)
    return np.fft.ifft(np.fft.rfft(sound), count) * (2 * count / len(sound))


@pytest.mark.slow
def test_three_calls_at_once_on_neighbouring_channels():
    calls = [(ALERT, -500, 1), (ROUTINE, 0, 5), (ALERT, 22_000 - 500, 1)]
    signal = iq.together(*(peak * iq.hf_call(call, hz, 48_000) for call, hz, peak in calls))
    found = iq.heard(iq.noisy(signal, 5, 48_000), 8_415_000, 48_000)
    assert placed(found) == [(8414.5, ALERT), (8415, ROUTINE), (8436.5, ALERT)]


@pytest.mark.parametrize("error_hz", [-790, 250])
def test_a_weak_mistuned_alert_beside_a_carrier_40_db_stronger(error_hz):
    signal = iq.noisy(iq.hf_call(ALERT, 1700 + error_hz, 12_000), -7, 12_000)
    signal += 100 * iq.tone(3700 + error_hz, len(signal), 12_000)
    (call,) = iq.heard(signal, HF - 1700, 12_000)
    assert placed([call]) == [(8414.5, ALERT)]
    assert call["offset_hz"] == pytest.approx(error_hz, abs=3)
    assert call["snr_db"] == pytest.approx(-7, abs=2)
    assert call["t"] == pytest.approx(0.2, abs=0.02)


def test_a_call_with_no_noise_and_its_mirror_image_are_one_line():
    signal = iq.hf_call(ALERT, -500, 12_000)
    assert placed(iq.heard(signal + signal.conj() / 30, HF + 500, 12_000)) == [(8414.5, ALERT)]


@pytest.mark.parametrize(
    ("rate", "offset_hz", "error_hz", "index", "snr_db"),
    [(24_000, 0, 0, 2, 25), (96_000, 20_000, -14_000, 3, 15), (96_000, -9000, 1500, 1, 15)],
)
def test_channel_70(rate, offset_hz, error_hz, index, snr_db):
    signal = iq.noisy(iq.vhf_call(ALERT, offset_hz + error_hz, rate, index), snr_db, rate)
    if offset_hz:
        signal += 100 * iq.tone(offset_hz + error_hz + 25_000, len(signal), rate)
    (call,) = iq.heard(signal, VHF - offset_hz, rate, block=999)
    assert placed([call]) == [(156_525, ALERT)]
    assert call["offset_hz"] == pytest.approx(error_hz, abs=200)
    assert call["snr_db"] == pytest.approx(snr_db, abs=2)


@pytest.mark.parametrize(("dc", "lead_in"), [(0, 0), (1, 4000)])
def test_no_part_of_a_call_on_the_centre_is_taken_for_the_false_carrier(dc, lead_in):
    signal = iq.noisy(np.pad(iq.hf_call(ALERT, 0, 8000, dots=200), (lead_in, 0)), 22, 8000) + dc
    (call,) = iq.heard(signal, HF, 8000, [HF])
    assert call["snr_db"] == pytest.approx(22, abs=1)


def test_a_weak_alert_under_the_false_carrier_at_the_centre():
    signal = iq.noisy(np.pad(iq.hf_call(ALERT, 0, 8000), 8000), -8, 8000) + (20 - 9j)
    assert placed(iq.heard(signal, HF, 8000, [HF])) == [(8414.5, ALERT)]


@pytest.mark.slow
def test_an_alert_shows_the_error_that_places_a_later_call():
    signal = np.concatenate([iq.hf_call(call, 2130, 12_000) for call in (ALERT, ROUTINE)])
    found = iq.heard(iq.noisy(signal, 10, 12_000), HF - 1700, 12_000)
    assert placed(found) == [(8414.5, ALERT), (8414.5, ROUTINE)]


@pytest.mark.slow
def test_navtex_and_dsc_side_by_side():
    text = iq.f1b(fec.bits_of("ZCZC EA39\nFOG\nNNNN\n"), 2300, 12_000)
    signal = iq.noisy(iq.together(text, iq.hf_call(ALERT, 300, 12_000)), 10, 12_000)
    call, message = sorted(iq.heard(signal, 4_207_500, 12_000), key=lambda each: each["khz"])
    assert placed([call]) == [(4207.5, ALERT)]
    assert (message["khz"], message["id"], message["text"]) == (4209.5, "EA39", "FOG")
    assert message["offset_hz"] == pytest.approx(300, abs=15)


@pytest.mark.slow
@pytest.mark.parametrize("centre_hz", [VHF, 518_000, 2_187_500])
def test_memory_stays_constant_and_noise_gives_nothing(centre_hz):
    decoder = IqDecoder(centre_hz, 12_000, channels.in_span(centre_hz, 12_000))
    random = np.random.default_rng(1)

    def held_after(seconds):
        for _ in range(seconds):
            assert decoder.feed(iq.noisy(np.zeros(12_000, np.complex64), 0, 12_000, random)) == []
        return tracemalloc.get_traced_memory()[0]

    held_after(12)
    tracemalloc.start()
    try:
        first = held_after(5)
        assert held_after(12) - first < 200_000  # one row of audio would add 230,000
    finally:
        tracemalloc.stop()


@pytest.mark.peer
def test_minimodems_signal_moved_to_radio_frequency(tmp_path):
    data = np.packbits(np.append(bits_of(ALERT, "hf"), [0] * 8), bitorder="little").tobytes()
    options = "--tx -q -8 --startbits 0 --stopbits 0 -M 1615 -S 1785 -R 48000 100 -f"
    subprocess.run(["minimodem", *options.split(), tmp_path / "a.wav"], input=data, check=True)
    signal = at_another_rate(*soundfile.read(tmp_path / "a.wav"), 96_000)
    signal *= iq.tone(-31_700, len(signal), 96_000) / signal.std()
    (call,) = iq.heard(iq.noisy(signal, 10, 96_000), 2_217_500, 96_000)
    assert placed([call]) == [(2187.5, ALERT)]
    assert (call["snr_db"], call["offset_hz"]) == pytest.approx((10, 0), abs=2)


@pytest.mark.shared
def test_off_air_navtex_moved_to_518_khz():
    entries = json.loads((SHARED / "recordings/expected.json").read_text())
    (entry,) = [each for each in entries if each["file"] == "navtex/mondolfo.wav"]
    sound, rate = soundfile.read(SHARED / "recordings" / entry["file"])
    signal = at_another_rate(sound[: 40 * rate], rate, 12_000)
    (message,) = [m for m in iq.heard(signal, 518_000 - entry["centre_hz"], 12_000) if m["id"]]
    assert message["khz"] == 518 and len(message["text"]) > 150
    assert message["text"].split()[:20] == entry["text"].split(message["id"])[1].split()[:20]


@pytest.mark.shared
def test_the_off_air_calls_of_channel_70_modulated_again():
    missed, wrong = [], []
    for entry in json.loads((SHARED / "recordings/expected.json").read_text()):
        if entry["band"] != "vhf" or not entry["calls"]:
            continue
        sound, rate = soundfile.read(SHARED / "recordings" / entry["file"])
        for call in entry["calls"][:1]:
            start = round(call["start_s"] * rate)
            audio = at_another_rate(sound[max(0, start - rate // 10) : start + rate], rate, 48_000)
            peak = np.abs(audio[6000:24_000]).mean()
            signal = np.exp(2j * audio.real / peak) * iq.tone(5700, len(audio), 48_000)
            found = iq.heard(iq.noisy(signal, 25, 48_000), VHF - 5000, 48_000)
            first = [each["symbols"] for each in found if each["t"] < 0.2]
            missed += [] if first == [call["symbols"]] else [entry["file"]]
            listed = [each["symbols"] for each in entry["calls"]]
            wrong += [f for f in found if f["check"] == "ok" and f["symbols"] not in listed]
    assert (missed, wrong) == ([], [])


def test_a_decoder_that_has_finished_leaves_nothing_for_the_cycle_collector():
    """A watch discards one at each reconnection or stop for a call, and a copy at each pause."""
    decoder = IqDecoder(8_414_500, 12_000, channels.in_span(8_414_500, 12_000))
    decoder.feed(iq.noisy(np.zeros(12_000), 0, 12_000).astype(np.complex64))
    calls = weakref.ref(decoder._listeners[0]._decoder)
    gc.disable()
    try:
        decoder.finish()
        del decoder
        assert calls() is None
    finally:
        gc.enable()
