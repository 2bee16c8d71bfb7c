"""Channel 70 below a discriminator's threshold."""

import numpy as np
import pytest
from threadpoolctl import threadpool_limits

from seacall.core.clock import SAMPLE_RATE
from seacall_host.iq import channels
from seacall_host.iq.decoder import IqDecoder
from seacall_host.iq.demodulators import FM_RATE
from seacall_host.iq.synchronous import SynchronousDetector
from tests.kit.known_calls import symbols_of
from tests.kit.signals import iq, off_air
from tests.kit.signals.traffic import alert

ALERT = symbols_of("sinking")
VHF, RATE = 156_525_000, 24_000
EB_N0_OVER_SNR_DB = 4


@pytest.fixture(autouse=True)
def one_thread():
    with threadpool_limits(1):
        yield


def weak(signal, eb_n0_db, rate=RATE, random=None):
    return iq.noisy(signal, eb_n0_db - EB_N0_OVER_SNR_DB, rate, random).astype(np.complex64)


def read(signal, rate=RATE):
    return [call["symbols"] for call in iq.heard(signal, VHF, rate) if call["check"] != "bad"]


def detected(signal, block):
    detector = SynchronousDetector(16_000, (-25_000, 25_000))
    parts = [detector.feed(signal[at : at + block]) for at in range(0, len(signal), block)]
    return np.concatenate((*parts, detector.finish()))


def test_the_audio_is_what_was_sent_and_on_time_whatever_the_blocks():
    sent = iq.tone(1300, FM_RATE // 4, FM_RATE).real
    signal = weak(iq.transmitted(sent, -7777, FM_RATE), 30, FM_RATE)
    audio = detected(signal, len(signal))
    expected = sent[:: FM_RATE // SAMPLE_RATE]
    assert abs(np.corrcoef(audio[: len(expected)], expected)[0, 1]) > 0.98
    assert detected(signal, 500) == pytest.approx(audio, abs=1e-3)


def test_silence_gives_silence():
    assert not detected(np.zeros(FM_RATE // 10, np.complex64), 999).any()


@pytest.mark.parametrize(("rate", "error_hz"), [(8000, 1500), (48_000, -14_000)])
def test_a_weak_alert_is_read_and_measured(rate, error_hz):
    (call,) = iq.heard(weak(iq.vhf_call(ALERT, error_hz, rate), 6, rate), VHF, rate)
    assert (call["symbols"], call["check"]) == (ALERT, "ok")
    assert call["offset_hz"] == pytest.approx(error_hz, abs=20)
    assert call["snr_db"] == pytest.approx(6 - EB_N0_OVER_SNR_DB, abs=2)
    assert call["t"] == pytest.approx(0.1 + 20 / 1200, abs=0.01)


@pytest.mark.parametrize(
    ("eb_n0_db", "transmitter"),
    [
        (8, {"index": 1}),
        (6, {"index": 2.405}),  # no carrier is left
        (7, {"settling_hz": 1000}),
        (7, {"drift_hz_s": -2000}),
        (7, {"corner_hz": 300}),
        (15, {"corner_hz": np.inf}),
        (60, {"index": 3.832}),  # no first sidebands are left
    ],
)
def test_a_transmitter_that_is_not_as_the_standard_has_it(eb_n0_db, transmitter):
    assert read(weak(iq.vhf_call(ALERT, 700, RATE, **transmitter), eb_n0_db)) == [ALERT]


@pytest.mark.parametrize(("corner_hz", "check"), [(0, "ok"), (1000, "repaired")])
def test_a_weak_call_is_ok_only_if_its_carrier_keeps_its_phase(corner_hz, check):
    (call,) = iq.heard(weak(iq.vhf_call(ALERT, 0, RATE, corner_hz=corner_hz), 8), VHF, RATE)
    assert (call["symbols"], call["check"]) == (ALERT, check)


@pytest.mark.slow
def test_distorted_audio_gives_no_doubtful_calls():
    random = np.random.default_rng(4)
    for _ in range(30):
        sent = alert(random)
        signal = weak(iq.vhf_call(sent, 0, RATE, corner_hz=np.inf), 8, RATE, random)
        assert [call["symbols"] for call in iq.heard(signal, VHF, RATE)] in ([], [sent])


def snr_errors(signal, snr_db, random=None):
    calls = iq.heard(iq.noisy(signal, snr_db, RATE, random), VHF, RATE)
    return [call["snr_db"] - snr_db for call in calls if call["check"] != "bad"]


@pytest.mark.slow
@pytest.mark.parametrize(("index", "eb_n0_db", "tries"), [(2, 3, 60), (1, 6, 10), (3, 9, 20)])
def test_the_snr_of_the_weakest_calls_is_within_2_db(index, eb_n0_db, tries):
    errors = []
    for seed in range(tries):
        random = np.random.default_rng([5, seed, eb_n0_db])
        signal = iq.vhf_call(alert(random), random.uniform(-1500, 1500), RATE, index)
        errors += snr_errors(signal, eb_n0_db - EB_N0_OVER_SNR_DB, random)
    assert len(errors) > 5 and np.abs(errors).max() <= 2


def test_neither_fading_nor_ignition_noise_spoils_the_snr_of_a_strong_call():
    signal = iq.vhf_call(ALERT, 700, RATE)
    faded = iq.faded(signal, 10, RATE, np.random.default_rng(1), direct=2)
    assert snr_errors(faded, 22) == [pytest.approx(0, abs=1)]
    signal[:: RATE // 50] += 20
    assert snr_errors(signal, 22) == [pytest.approx(0, abs=2)]


def test_the_snr_of_a_weak_call_just_after_a_strong_one():
    call = iq.vhf_call(ALERT, 500, RATE)
    signal = iq.together(100 * call, np.pad(call, (15_000, 0)))
    assert snr_errors(signal, 3)[1] == pytest.approx(0, abs=1)


def test_a_stronger_spur_in_the_channel_does_not_capture_it():
    signal = weak(iq.vhf_call(ALERT, 0, RATE), 7)
    assert read(signal + 10 * iq.tone(4500, len(signal), RATE)) == [ALERT]


def test_a_weak_alert_just_before_a_pause_is_not_held_back():
    decoder = IqDecoder(VHF, 96_000, channels.in_span(VHF, 96_000))
    assert decoder.feed(weak(iq.vhf_call(ALERT, 0, 96_000), 7, 96_000)) == []
    assert [heard.reception.symbols for heard in decoder.look_ahead()] == [ALERT]
    assert decoder.finish() == []


@pytest.mark.slow
@pytest.mark.parametrize(("eb_n0_db", "repeats", "tries"), [(5, 1, 30), (3, 5, 10)])
def test_nine_alerts_in_ten_are_read(eb_n0_db, repeats, tries):
    random = np.random.default_rng(2)
    right = 0
    for _ in range(tries):
        sent = alert(random)
        signal = iq.vhf_calls([sent] * repeats, random.uniform(-1500, 1500), RATE)
        right += sent in read(weak(signal[random.integers(1000) :], eb_n0_db, RATE, random))
    assert right >= 0.9 * tries


@pytest.mark.shared
def test_the_off_air_calls_modulated_again_at_7_db():
    random = np.random.default_rng(3)
    right = [
        sent in read(weak(np.pad(iq.transmitted(sound, -900, RATE), 2400), 7, RATE, random))
        for sent, sound in off_air.calls(RATE)
    ]
    assert sum(right) >= 0.9 * len(right) > 0
