import math
from array import array

import pytest

from seacall.dsc.framing import frame
from seacall.dsc.transmitter import Transmitter
from tests.kit.known_calls import symbols_of
from tests.kit.signals import audio

ALERT = symbols_of("sinking")
EXPANSION = [100, 56, 78, 12, 34, 127]


def drain(transmitter, block=960):
    samples = []
    buffer = array("h", bytes(2 * block))
    while transmitter.busy:
        samples += list(buffer[: transmitter.fill(buffer, 0, block)])
    return samples


def sent(band, block=960, **options):
    transmitter = Transmitter(band, **options)
    transmitter.start(ALERT, EXPANSION)
    return drain(transmitter, block)


@pytest.mark.parametrize("band, dots", [("vhf", 20), ("hf", 200)])
def test_the_waveform_is_that_of_the_standard(band, dots):
    wanted = audio.fsk(audio.bits_of(frame(ALERT, EXPANSION), dots), band, peak=16383)
    samples = sent(band)
    assert len(samples) == len(wanted)
    # The two oscillators' rounding lets them drift apart by some degrees in seconds.
    assert max(abs(a - b) for a, b in zip(samples, wanted)) < 16383 * 0.25


@pytest.mark.parametrize("block", [1, 7, 192])
def test_the_size_of_the_blocks_changes_nothing(block):
    assert sent("vhf", block) == sent("vhf")


@pytest.mark.parametrize("level", [1, 50, 100])
@pytest.mark.parametrize("pre_emphasis", [False, True])
def test_the_level_is_the_peak(level, pre_emphasis):
    samples = sent("vhf", level=level, pre_emphasis=pre_emphasis)
    assert abs(max(samples) - 327.67 * level) < 2
    assert abs(min(samples) + 327.67 * level) < 2


def test_pre_emphasis_scales_each_tone_by_its_frequency_and_keeps_the_phase():
    bits = audio.bits_of(frame(ALERT, EXPANSION))
    for n, (flat, tilted) in enumerate(zip(sent("vhf"), sent("vhf", pre_emphasis=True))):
        assert abs(tilted - flat * (1300 / 2100 if bits[n // 8] else 1)) < 3


def test_mf_hf_has_no_pre_emphasis():
    assert sent("hf", pre_emphasis=True) == sent("hf")


def test_the_phase_runs_on_from_one_alert_to_the_next():
    transmitter = Transmitter("vhf")
    samples = []
    for _ in range(5):
        transmitter.start(ALERT)
        samples += drain(transmitter)
    wanted = audio.fsk(audio.bits_of(frame(ALERT)) * 5, "vhf", peak=16383)
    assert max(abs(a - b) for a, b in zip(samples, wanted)) < 16383 * 0.1


def test_fill_writes_only_what_it_reports():
    transmitter = Transmitter("hf")
    transmitter.start_carrier(10)
    buffer = array("h", [12345] * 30)
    assert transmitter.fill(buffer, 5, 9) == 9
    assert transmitter.busy
    assert transmitter.fill(buffer, 9, 30) == 15
    assert not transmitter.busy
    assert [n for n in range(30) if buffer[n] != 12345] == list(range(5, 15))
    assert transmitter.fill(buffer, 3, 30) == 3


def test_the_carrier_is_one_steady_tone():
    transmitter = Transmitter("hf")
    transmitter.start_carrier(2000)
    samples = drain(transmitter)
    assert len(samples) == 2000
    for n, sample in enumerate(samples):
        assert abs(sample - 16383 * math.sin(2 * math.pi * (1785 * n % 9600) / 9600)) < 400


def test_stop_drops_the_rest():
    transmitter = Transmitter("vhf")
    transmitter.start(ALERT)
    transmitter.stop()
    assert not transmitter.busy
    assert transmitter.fill(array("h", [0] * 8), 0, 8) == 0


def test_a_level_or_a_span_out_of_range_is_refused():
    with pytest.raises(ValueError, match="level"):
        Transmitter("vhf", level=101)
    with pytest.raises(ValueError, match="outside"):
        Transmitter("vhf").fill(array("h", [0] * 8), 0, 9)
