"""ITU-R M.1080 Annex 1 §2.1.2: the tenth digit, X10, tells one ship's installations apart."""

import pytest

CALLER = "200987654"
ANSWER_SECONDS = {"hf": 20, "vhf": 3}  # by then an answer has been heard


@pytest.fixture
def other_stations(settings):
    """A receiver where the caller would listen for its answer."""
    return [{"name": "listener", "band": settings["band"], "watch": settings["watch"][:1]}]


def test_a_call_to_this_installation_is_answered_with_both_digits(sim, unit, call_unit, settings):
    unit.console("set answer_tests on")
    call_unit("test", sender=f"{CALLER}-7", to=f"{settings['mmsi']}-{settings['x10']}")
    sim.run(ANSWER_SECONDS[settings["band"]])
    answer = sim.expect(station="listener", event="rx", kind="test-ack", to=CALLER)
    assert (answer["from"], answer["from_x10"]) == (settings["mmsi"], settings["x10"])
    assert answer["to_x10"] == 7


def test_a_call_to_another_installation_is_not_answered(sim, unit, call_unit, settings):
    unit.console("set answer_tests on")
    start, other = sim.now, (settings["x10"] + 1) % 10
    call_unit("test", sender=f"{CALLER}-7", to=f"{settings['mmsi']}-{other}")
    sim.run(ANSWER_SECONDS[settings["band"]])
    sim.expect(station="unit", event="screen", text=CALLER)  # so it did hear the call
    sim.expect(station="unit", event="ptt", on=True, after=start, never=True)


def test_a_call_from_this_installation_has_its_digit(sim, unit, settings):
    unit.console("test 002009990")
    call = sim.run_until(station="coast", event="rx", kind="test")
    assert (call["from"], call["from_x10"]) == (settings["mmsi"], settings["x10"])
