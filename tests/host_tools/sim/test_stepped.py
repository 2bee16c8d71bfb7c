"""`api.Simulation`."""

import numpy as np
import pytest

from seacall_host import api
from seacall_host.sim.scenario_keys import ACTIONS
from tests.kit.nmea import line
from tests.kit.paths import ROOT
from tests.kit.signals.recordings import save

ALBA = {"name": "alba", "mmsi": "200123456", "band": "vhf", "position": (54.175, 7.8875)}
BRISA = {"name": "brisa", "mmsi": "200654321", "band": "vhf"}
COAST = {"name": "coast", "role": "coast", "band": "vhf"}
EXAMPLE = ROOT / "examples/expectations.toml"


def started(*stations, **keys):
    sim = api.Simulation({"station": stations} | keys)
    return sim, sim.station("alba")


def test_each_action_does_what_its_step_does(tmp_path):
    (tmp_path / "gps.log").write_bytes(line("GPGLL,5010.00,N,00405.00,W,120001,A"))
    save(tmp_path / "call.wav", api.encode("test", band="vhf", to="002009990") / 32768)
    actions = [
        ("brisa", "join", True, {}),
        ("brisa", "nmea_file", "gps.log", {"baud": 4800}),
        ("coast", "answers", False, {}),
        ("alba", "play", "call.wav", {"channel": 70}),
        ("alba", "move", [-10, 20], {}),
        ("coast", "acknowledge", "200123456", {}),
        ("brisa", "nmea", line("GPGLL,5011.00,N,00405.00,W,120006,A").decode().strip(), {}),
        ("alba", "press", "menu", {}),
        ("alba", "key_down", "mic", {}),
        ("alba", "key_up", "mic", {}),
        ("alba", "guard", "open", {}),
        ("alba", "hold", "distress", {"seconds": 0.5}),
        ("brisa", "console", "status", {}),
        ("brisa", "dial", 16, {}),
        ("alba", "cat", "silent", {}),
        ("alba", "sdr", "stalled", {}),
        ("alba", "snr_db", 20, {}),
        ("brisa", "power", "off", {}),
        ("coast", "leave", True, {}),
    ]
    assert {action for _, action, _, _ in actions} == set(ACTIONS)
    steps = [
        {"at": at, "station": name, action: value} | others
        for at, (name, action, value, others) in enumerate(actions)
    ]
    scenario = {"station": [ALBA | {"sdr": True}, BRISA, COAST], "step": steps}
    by_steps = api.Simulation(scenario, folder=tmp_path)
    by_steps.run(len(actions))

    sim = api.Simulation(scenario | {"step": [steps[0] | {"at": 3}]}, folder=tmp_path)
    for at, (name, action, value, others) in enumerate(actions):
        getattr(sim.station(name), action)(value, **others)
        assert sim.now == at
        sim.run(1)
    assert sim.events == by_steps.events
    sim.expect(station="coast", event="tx", kind="test-ack", after=5)
    assert sim.station("brisa").screen == []


def test_check_gives_the_events_and_the_verdict_of_the_command():
    sim = api.Simulation(EXAMPLE)
    sim.check()
    assert sim.now == 10 and sim.events == list(api.simulate(EXAMPLE))
    with pytest.raises(AssertionError, match=r"(?s)^Expectation 2 .*too late"):
        api.Simulation(EXAMPLE.read_text().replace("before = 2", "before = 0.1")).check()


def test_run_until_stops_at_the_event_and_loses_none_of_its_block():
    sim = api.Simulation(str(EXAMPLE))
    heard = sim.run_until(station="brisa", event="rx", sender=200123456)
    assert sim.now == pytest.approx(heard["t"] + 0.02)
    assert sim.run_until(station=sim.station("brisa"), event="alarm", timeout=0)["t"] == heard["t"]
    assert sim.run_until(station="brisa", event="rx")["t"] > heard["t"]
    assert sim.run_until(station="brisa", event="rx", after=7.2)["t"] >= 7.2


def test_run_until_does_not_return_what_is_past():
    sim, alba = started(ALBA)
    alba.console("status")
    sim.run(1)
    with pytest.raises(TimeoutError, match=r"(?s)1 s and 3 s.*before the wait began.*WATCH CH 70"):
        sim.run_until(event="console", text="200123456", timeout=2)
    assert sim.now == 3


def test_the_rest_of_one_answer_is_not_taken_for_the_next():
    sim, alba = started(ALBA)
    alba.console("help")
    sim.run_until(event="console", text="status")
    alba.console("nonsense")
    assert sim.run_until(event="console")["line"].startswith("error")


def test_short_runs_add_up():
    sim, _ = started(ALBA)
    for _ in range(200):
        sim.run(np.float64(0.005))
    assert sim.now == 1


def test_a_ship_takes_a_settings_file_and_its_own_keys_win():
    sim, alba = started(
        {"name": "alba", "settings_file": ROOT / "examples/settings.toml", "x10": 4}
    )
    wanted = {"mmsi": "200123456", "x10": 4, "watch": [8414.5], "tuner": "command"}
    assert wanted.items() <= alba.settings.items()
    alba.console("directory")
    assert "200654321" in sim.run_until(event="console", text="sea breeze", timeout=1)["line"]


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda sim: sim.station("albaa"), "did you mean 'alba'"),
        (lambda sim: sim.station("alba").press("enter"), "press must be one of"),
        (lambda sim: sim.station("alba").hold("ok", None), "seconds is missing"),
        (lambda sim: sim.station("alba").join(), "already joined"),
        (lambda sim: sim.station("brisa").press("ok"), "not joined yet"),
        (lambda sim: sim.station("coast").guard("open"), "is a coast station"),
        (lambda sim: sim.station("coast").screen, "has no screen"),
        (lambda sim: sim.run(-1), "seconds must be a number"),
        (lambda sim: sim.run_until(event="tx", timeout=None), "timeout must be a number"),
        (lambda sim: sim.run_until(event="tx", knd="test"), "did you mean 'kind'"),
        (lambda sim: sim.run_until(event="tx", never=True), "cannot wait for never"),
        (lambda sim: sim.expect(event="tx", never=True), "nothing to check yet"),
        (lambda sim: sim.check(), "has no seconds"),
        (lambda _: started(ALBA)[0].check(), r"no \[\[expect"),
        (lambda _: started(ALBA | {"settings_file": "none.toml"}), "there is no file"),
        (lambda _: api.Simulation(5), "must be a path"),
    ],
)
def test_a_mistake_is_named(mistake, message):
    late = {"at": 9, "station": "brisa", "join": True}
    sim, _ = started(ALBA, BRISA, COAST, step=late, expect={"event": "tx"})
    with pytest.raises(api.InputError, match=message):
        mistake(sim)
