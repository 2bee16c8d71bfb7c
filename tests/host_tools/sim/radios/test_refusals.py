"""A simulated radio that refuses a band, or whose antenna tuner fails."""

from pathlib import Path

import pytest

from seacall.radio import plan
from seacall.radio.models import MODELS
from seacall_host import api
from seacall_host.errors import InputError
from seacall_host.sim import scenario_file
from seacall_host.sim.radios import make_radio
from tests.kit.radio_bench import fail_tuner

HOME = plan.dsc_simplex(8_414_500)
SCENARIO = """
seconds = 25
step = [
    { at = 1, station = "alba", guard = "open" },
    { at = 2, station = "alba", hold = "distress", seconds = 3.5 },
]
[[station]]
name = "alba"
mmsi = "200123456"
watch = [16804.5]
refuses_mhz = %s
"""


def radiates_on(radio, hz):
    radio.turn_dial(hz, hz)
    radio.ptt_wire = True
    radio.advance(3)
    return radio.radiating


@pytest.mark.parametrize("name", MODELS)
def test_a_running_radio_refuses_just_the_band_named(name):
    radio = make_radio(name, home=HOME)
    assert radiates_on(radio, 16_802_800)
    radio.refuses_mhz.add(16)
    assert not radio.transmitting
    dials = (16_000_000, 16_999_900, 17_000_000, 8_412_800)
    assert [radiates_on(radio, hz) for hz in dials] == [False, False, True, True]


@pytest.mark.parametrize(("bands", "radiated"), [("[4, 16]", False), ("[8]", True), ("[]", True)])
def test_a_scenario_refuses_bands(tmp_path, bands, radiated):
    path = tmp_path / "scenario.toml"
    path.write_text(SCENARIO % bands)
    assert {e["radiated"] for e in api.simulate(path) if e["event"] == "tx"} == {radiated}


@pytest.mark.parametrize("bands", ["16", '"16"', '["16"]', "[16.8]", "[true]", "[-1]", "[16804]"])
def test_anything_but_a_list_of_whole_megahertz_is_refused(bands):
    with pytest.raises(InputError, match="refuses_mhz must"):
        scenario_file.loads(SCENARIO % bands, Path())


@pytest.mark.parametrize("is_running", [False, True])
def test_a_failed_tuner_runs_until_it_is_stopped(is_running):
    radio = make_radio("kenwood-ts480", home=HOME, tuner="command")
    if not is_running:
        fail_tuner(radio)
    radio.write(b"AC111;")
    radio.advance(0.5)
    if is_running:
        fail_tuner(radio)
    radio.advance(600)
    assert radio.tuner_busy
    radio.write(b"AC000;")
    radio.advance(0.5)
    assert not radio.tuner_busy


def test_a_failed_tuner_that_rf_starts_lets_nothing_out():
    radio = make_radio("icom-m803", home=HOME, tuner="rf")
    assert radiates_on(radio, 8_412_800)
    fail_tuner(radio)
    assert not radiates_on(radio, 8_412_800)
