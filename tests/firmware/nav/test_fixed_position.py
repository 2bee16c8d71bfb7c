"""A station ashore has a position with no GPS. Any real position displaces it."""

from tests.kit.rig import Rig

ASHORE = "33 51.0000 S 151 12.6000 E"


def test_it_never_ages_raises_no_warning_and_goes_in_an_alert():
    rig = Rig(fixed_position=ASHORE)
    rig.skip(700)
    assert rig.alarms == [] and not rig.shows("GPS")
    rig.step(90_000 * 9600)
    rig.run(1)
    assert rig.shows("33°51.00S 151°12.60E") and rig.shows("FIXED POSITION")
    rig.set("guard")
    rig.hold("distress", 4)
    call = rig.sent[0][1]
    assert (call.position.digits, call.utc) == ("2335115112", None)


def test_a_unit_that_has_had_a_fix_never_goes_back_to_it():
    rig = Rig(fixed_position=ASHORE)
    navigator = rig.controller.station.navigator
    rig.gps()
    assert navigator.position().digits == "1501200407"
    rig.step(90_000 * 9600)
    assert navigator.position() is None


def test_a_typed_position_displaces_it_for_as_long_as_that_holds():
    rig = Rig(fixed_position=ASHORE)
    navigator = rig.controller.station.navigator
    rig.type("position 5410N 00753E")
    assert navigator.position().digits == "0541000753"
    rig.step(90_000 * 9600)
    assert navigator.position().digits == "2335115112"


def test_an_alert_keeps_its_fix_over_a_restart():
    rig = Rig(fixed_position=ASHORE)
    rig.gps()
    rig.set("guard")
    rig.hold("distress", 4)
    rig.sent.clear()
    rig.restart()
    rig.skip(60)
    assert {call.position.digits for _, call, _ in rig.sent} == {"1501200407"}
