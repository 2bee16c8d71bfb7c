from array import array

import pytest

from seacall.dsc.rx.dots import NONE, SURE, DotDetector
from seacall.dsc.transmitter import Transmitter
from seacall.dsp.bands import BANDS, CENTRE_HZ
from seacall.dsp.baseband import Baseband

ALERT = [112, 20, 6, 54, 32, 10, 101, 5, 1, 20, 4, 7, 14, 5, 109, 127]


@pytest.mark.parametrize("level", [1, 100])
@pytest.mark.parametrize("ms", [160, 480, 5000])
def test_dots_are_heard_at_any_level_and_a_carrier_is_not(level, ms):
    baseband, transmitter = Baseband(BANDS["hf"], CENTRE_HZ, False), Transmitter("hf", level)
    dots, audio = DotDetector(baseband), array("h", bytes(2 * 4850))

    def verdict():
        transmitter.fill(audio, 0, len(audio))
        baseband.feed(audio, 0, len(audio))
        return dots.heard_in(ms)

    assert verdict() == NONE
    transmitter.start(ALERT)
    assert verdict() == SURE
    transmitter.start_carrier(len(audio))
    assert verdict() == NONE
