"""What --sdr accepts, and where each SDR is tuned."""

from itertools import combinations

import pytest

from seacall_host.errors import InputError
from seacall_host.iq.watch import plans
from tests.kit.signals.dongle import SIX_HZ

SERVER = "rtl_tcp://127.0.0.1:1234"  # nothing here connects
PIPE = "no-such-pipe,rate=48000,format=cs16"


@pytest.mark.parametrize(
    ("text", "band", "watched"),
    [
        (SERVER, "vhf", [(156_525_000,)]),
        (SERVER, "hf", [SIX_HZ[:2], SIX_HZ[2:4], SIX_HZ[4:5], SIX_HZ[5:]]),
        (SERVER + ",rate=250000", "hf", [(hz,) for hz in SIX_HZ]),
        (SERVER + ",khz=2187.5,khz=2177,gain=20,ppm=-3", "hf", [(2_177_000, 2_187_500)]),
        (PIPE + ",khz=8414.5", "hf", [(8_414_500,)]),
        (PIPE + ",centre=8420", "hf", [(8_414_500,)]),
    ],
)
def test_what_is_watched_in_each_tuning(text, band, watched):
    assert [span.watched_hz for span in plans.read(text, band).spans] == watched


@pytest.mark.parametrize("rate", [48_000, 250_000, 1_024_000, 2_048_000, 2_400_000, 3_200_000])
def test_no_frequency_has_the_place_of_another_or_of_its_mirror_image(rate):
    spans = plans.spans_for(SIX_HZ, rate)
    places = [abs(hz - span.centre_hz) for span in spans for hz in span.watched_hz]
    assert all(abs(one - other) > 2500 for one, other in combinations([0, *places], 2))
    assert max(places) < 0.45 * rate


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        (["tcp://sdr:1"], "give rtl_tcp://"),
        (["rtl_tcp://"], "HOST:PORT"),
        ([SERVER + ",khz=156525"], "not a DSC frequency"),
        ([SERVER + ",khz=8412.8"], "not a DSC frequency"),
        ([SERVER + ",rate=nan"], "rate must be a number"),
        ([SERVER + ",format=cu8"], "is not one of"),
        ([SERVER + ",direct=q"], "yes or no"),
        ([PIPE], "needs its frequency"),
        ([PIPE + ",khz=8414.5,centre=8000"], "leaves out"),
        ([PIPE + ",centre=8000"], "no distress frequency"),
        (["/dev/null,khz=8414.5,rate=48000,format=cu8"], "not a named pipe"),
        ([SERVER, PIPE + ",khz=8414.5"], "two --sdr watch 8414.5"),
        ([SERVER + ",khz=8414.5", SERVER + ",khz=2187.5"], "given twice"),
    ],
)
def test_a_mistake_is_named(texts, cause):
    with pytest.raises(InputError, match=cause):
        plans.read_all(texts, "hf")
