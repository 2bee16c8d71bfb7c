import numpy as np
import pytest

from seacall_host.iq.channeliser import Channeliser, Stream
from seacall_host.iq.demodulators import FM_RATE, FmDemodulator, SsbDemodulator
from tests.kit.signals import iq

CUTS = [0, 1, 1, 8, 700, 5000, 40_000]


def streams_of(signal, rate, streams, cuts=()):
    channeliser = Channeliser(rate, streams)
    parts = [channeliser.feed(block) for block in np.split(signal, cuts)] + [channeliser.finish()]
    return [np.concatenate(stream) for stream in zip(*parts, strict=True)]


@pytest.mark.parametrize("rate", [250_000, 2_400_000.5, 10_000_000])
@pytest.mark.parametrize("cuts", [[], CUTS])
def test_each_stream_has_its_own_tone_in_step_with_the_input(rate, cuts):
    streams = [Stream(90_000, 9600), Stream(-100_000, 57_600), Stream(70_000, 9600)]
    tones_hz = [1000, -20_000, -3000]
    count = int(rate / 10)
    signal = sum(
        iq.tone(stream.offset_hz + hz, count, rate)
        for stream, hz in zip(streams, tones_hz, strict=True)
    )
    found = streams_of(signal, rate, streams, cuts)
    for got, stream, hz in zip(found, streams, tones_hz, strict=True):
        assert len(got) == stream.rate // 10
        middle = slice(len(got) // 4, -len(got) // 4)
        assert np.abs(got - iq.tone(hz, len(got), stream.rate))[middle].max() < 0.01


def test_a_false_carrier_that_changes_is_followed():
    signal = iq.noisy(np.repeat([1, 2j], 48_000), 50, 8000).astype(np.complex64)
    (got,) = streams_of(signal, 8000, [Stream(0, 9600)])
    assert abs(got[-5000:-200].mean()) < 0.01


def test_the_false_carrier_at_the_centre_is_removed():
    wanted = iq.tone(1000, 48_000, 48_000)
    (got,) = streams_of(wanted + np.complex64(30 - 20j), 48_000, [Stream(0, 9600)])
    assert np.abs(got - wanted[::5])[200:-200].max() < 0.01


@pytest.mark.parametrize(
    "make", [lambda: SsbDemodulator([-500, 0], 420), lambda: FmDemodulator([0, 4000])]
)
def test_the_audio_does_not_depend_on_the_blocks(make):
    signal = iq.vhf_call([112, 127], 300, FM_RATE)[FM_RATE // 10 : -FM_RATE // 10]
    demodulator = make()
    pieces = np.concatenate([demodulator.feed(block) for block in np.split(signal, CUTS)], axis=1)
    assert np.abs(pieces - make().feed(signal))[:, 50:].max() < 1e-3


@pytest.mark.parametrize(("hz", "gain_db"), [(-400, 0), (400, 0), (-750, -65), (2000, -65)])
def test_the_filter_on_mf_and_hf(hz, gain_db):
    audio = SsbDemodulator([1000], 420).feed(iq.tone(1000 + hz, 2400, 9600))[0, 200:]
    assert max(20 * np.log10(2**0.5 * audio.std()), -65) == pytest.approx(gain_db, abs=0.1)
