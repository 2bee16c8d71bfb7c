"""What --sdr accepts, and where each SDR is tuned."""

from itertools import combinations

import pytest

from seacall_host.errors import InputError
from seacall_host.iq.watch import plans
from tests.kit.signals.dongle import SIX_HZ

SERVER = "rtl_tcp://127.0.0.1:1234"  # nothing here connects
PIPE = "no-such-pipe,raw=48k,format=cs16"


@pytest.mark.parametrize(
    ("text", "band", "watched"),
    [
        (SERVER, "vhf", [(156_525_000,)]),
        (SERVER, "hf", [SIX_HZ[:2], SIX_HZ[2:4], SIX_HZ[4:5], SIX_HZ[5:]]),
        (SERVER + ",raw=250000", "hf", [(hz,) for hz in SIX_HZ]),
        (SERVER + ",channel=2187.5,channel=2177,gain=20,ppm=-3", "hf", [(2_177_000, 2_187_500)]),
        (PIPE + ",frequency=8414.5", "hf", [(8_414_500,)]),
        (SERVER + ",channel=70,raw=1.2M", "vhf", [(156_525_000,)]),
        (SERVER + ",frequency=3.2M,direct-sampling", "hf", [SIX_HZ[:2]]),
        (PIPE + ",iq,frequency=8420", "hf", [(8_414_500,)]),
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
        ([SERVER + ",channel=156525"], "not a DSC frequency"),
        ([SERVER + ",channel=8412.8"], "not a DSC frequency"),
        ([SERVER + ",raw=nan"], "is not a rate"),
        ([SERVER + ",raw=24k"], "raw= must be from 48000"),
        ([SERVER + ",format=cs16"], "sends cu8"),
        ([PIPE + ",gain=20"], "is not one of"),
        ([SERVER + ",direct-sampling=no"], "is not one of"),
        ([PIPE], "needs its frequency"),
        ([PIPE + ",channel=8414.5,frequency=8000"], "leaves out"),
        ([PIPE + ",frequency=8000"], "no distress frequency"),
        (["/dev/null,frequency=8414.5,raw=48000,format=cu8"], "not a named pipe"),
        ([SERVER, PIPE + ",frequency=8414.5"], "two --sdr watch 8414.5"),
        ([SERVER + ",channel=8414.5", SERVER + ",channel=2187.5"], "given twice"),
    ],
)
def test_a_mistake_is_named(texts, cause):
    with pytest.raises(InputError, match=cause):
        plans.read_all(texts, "hf")
