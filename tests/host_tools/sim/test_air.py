import numpy as np
import pytest

from seacall.board import BLOCK
from seacall.core.clock import SAMPLE_RATE
from seacall_host.sim.air import SIGNAL_PEAK, Air, Dial

DIAL_HZ = 2_185_800
USB = Dial("usb", DIAL_HZ)
CHANNEL_70 = Dial("fm", 156_525_000)


def listen(dial, tones, snr_db=100):
    """Return one second of what `dial` hears of steady tones, given as (dial, Hz)."""
    air, noise, heard = Air(snr_db), np.random.default_rng(0), []
    for start in range(-BLOCK, SAMPLE_RATE, BLOCK):
        seconds = (start + np.arange(BLOCK)) / SAMPLE_RATE
        for source, (sender, hz) in enumerate(tones):
            audio = SIGNAL_PEAK * np.sin(2 * np.pi * hz * seconds)
            air.send(source, sender, audio.astype(np.int16))
        air.advance()
        heard.append(air.hear(dial, noise))
    return np.concatenate(heard[1:])


def pitches(audio):
    """Return each whole Hz at which there is more than a thousandth of a station's amplitude."""
    amplitudes = np.abs(np.fft.rfft(audio)) * 2 / len(audio)
    return list(np.flatnonzero(amplitudes > SIGNAL_PEAK / 1000))


@pytest.mark.parametrize(
    ("sender", "listener", "expected"),
    [
        (USB, USB, [1615]),
        (Dial("usb", DIAL_HZ + 37), USB, [1652]),
        (USB, Dial("usb", DIAL_HZ + 400), [1215]),
        (Dial("usb", DIAL_HZ + 1700), USB, []),
        (USB, Dial("usb", DIAL_HZ + 1700), []),
        (USB, Dial("usb", 8_412_800), []),
        (Dial("lsb", DIAL_HZ), USB, []),
        (Dial("lsb", DIAL_HZ + 3400), USB, [1785]),
        (USB, Dial("lsb", DIAL_HZ + 3400), [1785]),
        (Dial("lsb", DIAL_HZ + 50), Dial("lsb", DIAL_HZ), [1565]),
        (Dial("fm", DIAL_HZ), USB, []),
        (CHANNEL_70, CHANNEL_70, [1615]),
        (CHANNEL_70, Dial("fm", 156_550_000), []),
        (USB, None, []),
    ],
)
def test_a_tone_comes_out_where_the_two_dials_put_it(sender, listener, expected):
    assert pitches(listen(listener, [(sender, 1615)])) == expected


def test_a_shift_keeps_the_level():
    shifted = listen(Dial("usb", DIAL_HZ + 20), [(USB, 1700)])
    assert shifted.std() == pytest.approx(listen(USB, [(USB, 1700)]).std(), rel=0.01)


def test_overlapping_signals_add():
    assert pitches(listen(USB, [(USB, 1615), (USB, 1785)])) == [1615, 1785]


def test_too_many_signals_clip_and_do_not_wrap():
    one, many = listen(USB, [(USB, 1000)]), listen(USB, [(USB, 1000)] * 10)
    assert np.corrcoef(one, many)[0, 1] > 0.9


@pytest.mark.parametrize("snr_db", [-15, 0, 40])
def test_snr_is_measured_in_3_khz(snr_db):
    power = np.abs(np.fft.rfft(listen(USB, [(USB, 1700)], snr_db))) ** 2
    noise_in_3_khz = 3000 * np.delete(power, 1700).mean()
    assert 10 * np.log10(power[1700] / noise_in_3_khz) == pytest.approx(snr_db, abs=1.5)
