import numpy as np
import pytest

from seacall_host.decode.phasing import PhasingFinder
from seacall_host.decode.tones import BANDS
from tests.kit.known_calls import symbols_of
from tests.kit.signals.recordings import DOTS, RATE, fsk, noise

ALERT = symbols_of("sinking")


def candidates(band, sound):
    return list(PhasingFinder(BANDS[band]).candidates((1000 * sound).astype(np.float32)))


@pytest.mark.parametrize("inverted", [False, True])
@pytest.mark.parametrize(
    ("band", "centre"), [("hf", 300), ("hf", 1013), ("hf", 4200), ("vhf", 1700), ("vhf", 2750)]
)
def test_start_centre_and_polarity(band, centre, inverted):
    start, tones, _ = candidates(band, fsk(ALERT, band, centre, inverted))[0]
    assert start == pytest.approx(DOTS * BANDS[band].bit, abs=BANDS[band].bit / 2)
    assert tones.centre_hz == pytest.approx(centre, abs=BANDS[band].baud / 20)
    assert tones.inverted == inverted


def test_a_call_too_weak_to_read_bit_by_bit_is_found_beside_a_strong_carrier():
    sigma = np.sqrt(0.125 * 48 / 10**0.4)  # Eb/N0 is 4 dB: one bit in seven is wrong
    for seed, centre in enumerate(range(500, 2400, 193)):
        call = fsk(ALERT, "hf", centre)[: 3 * RATE]
        carrier = 5 * np.sin(2 * np.pi * 3000 * np.arange(len(call)) / RATE)
        tones = candidates("hf", call + carrier + sigma * noise(len(call), seed))[0].tones
        assert tones.centre_hz == pytest.approx(centre, abs=15)


@pytest.mark.parametrize("band", BANDS)
def test_noise_seldom_gives_a_lead_and_silence_never(band):
    assert sum(len(candidates(band, noise(5 * RATE, seed))) for seed in range(12)) <= 4
    assert candidates(band, np.zeros(5 * RATE)) == []
