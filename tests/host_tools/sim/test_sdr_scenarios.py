"""A simulated ship with an SDR."""

import pytest

from seacall_host import api
from seacall_host.errors import InputError

ALBA = {"name": "alba", "mmsi": "200123456", "position": [50, -4]}
BRISA = {"name": "brisa", "mmsi": "200654321"}


@pytest.mark.slow
def test_it_hears_the_answer_while_the_radio_is_on_voice_until_it_stalls():
    coast = {"name": "coast", "role": "coast", "band": "vhf", "ack_seconds": 6}
    sim = api.Simulation({"station": [ALBA | {"band": "vhf", "sdr": True}, coast]})
    alba = sim.station("alba")
    sim.run(1)
    alba.guard("open")
    sim.run(1)
    alba.hold("distress", 3.5)
    sim.run_until(station="alba", event="screen", text="SPEAK ON CH 16")
    sim.expect(station="alba", event="rx", never=True)
    sim.run_until(station="alba", event="rx", kind="distress-ack", channel=70)
    sim.expect(station="alba", event="screen", text="NO DSC WATCH", after=3, never=True)
    alba.sdr("stalled")
    sim.run_until(station="alba", event="screen", text="NO DSC WATCH", timeout=3)


@pytest.mark.slow
def test_an_alert_on_another_band_is_heard_with_its_frequency():
    sim = api.Simulation({"station": [ALBA | {"watch": [12577]}, BRISA | {"sdr": True}]})
    sim.run(1)
    sim.station("alba").guard("open")
    sim.run(1)
    sim.station("alba").hold("distress", 3.5)
    sim.run_until(station="brisa", event="rx", kind="distress", khz=12577)


@pytest.mark.parametrize("sdr", ["all", [], [8412.8], [156525]])
def test_a_bad_sdr_is_refused(sdr):
    with pytest.raises(InputError, match=r"sdr must be|not a DSC frequency"):
        api.Simulation({"station": [BRISA | {"sdr": sdr}]})


def test_a_ship_with_none_cannot_have_it_stalled():
    step = {"at": 1, "station": "brisa", "sdr": "stalled"}
    with pytest.raises(InputError, match="has no SDR"):
        api.Simulation({"station": [BRISA], "step": [step]})
