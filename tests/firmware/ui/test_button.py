"""An alert takes two separate actions, and always follows them (M.493 §11.2)."""

import pytest

from tests.kit.rig import KEYS, Rig


def is_alerting(rig):
    rig.run(2)
    return rig.kinds()[:1] == ["distress"]


def test_the_guard_and_a_hold_send_an_alert_after_a_countdown():
    rig = Rig()
    rig.set("guard")
    assert rig.shows("DISTRESS ARMED")
    rig.set("distress")
    for left in (3, 2, 1):
        rig.run(0.2)
        assert rig.shows(f"DISTRESS IN {left} S") and rig.outputs.alarm == "warning"
        assert not rig.outputs.ptt
        rig.run(0.8)
    assert is_alerting(rig)


def test_short_holds_do_not_add_up():
    rig = Rig()
    rig.set("guard")
    for _ in range(3):
        rig.hold("distress", 2.9)
    assert not is_alerting(rig)
    assert rig.outputs.alarm == "off"


def test_unarmed_the_button_says_how_to_arm_it():
    rig = Rig()
    rig.hold("distress", 5)
    assert not is_alerting(rig)
    assert rig.shows("PRESS OK, THEN HOLD") and "warning" in rig.alarms
    rig.press("ok")
    rig.hold("distress", 3.1)
    assert is_alerting(rig)


def test_the_menu_arms_it_and_a_nature_can_be_chosen():
    rig = Rig()
    rig.press("menu", "ok", "down", "down")
    assert rig.shows("FLOODING")
    rig.hold("distress", 3.1)
    assert is_alerting(rig)
    assert rig.sent[0][1].nature == 101


@pytest.mark.parametrize("arm", ["guard", "ok"])
def test_a_button_that_was_already_down_sends_nothing(arm):
    rig = Rig()
    rig.set("distress")
    rig.set(arm)
    rig.run(4)
    assert not is_alerting(rig)
    assert rig.shows("LET GO, THEN HOLD")


def test_one_fault_that_makes_both_contacts_sends_nothing():
    rig = Rig()
    rig.inputs.keys = KEYS["guard"] | KEYS["distress"]
    rig.run(4)
    assert not is_alerting(rig)


def test_a_guard_found_open_at_start_arms_nothing():
    rig = Rig(keys=KEYS["guard"])
    rig.hold("distress", 4)
    assert not is_alerting(rig)


def test_a_stuck_button_is_shown():
    rig = Rig(keys=KEYS["distress"])
    rig.skip(25)
    assert rig.shows("DISTRESS KEY STUCK")


@pytest.mark.parametrize("during_the_hold", [False, True])
@pytest.mark.parametrize("how", ["guard", "cancel"])
def test_closing_the_guard_or_cancel_disarms(how, during_the_hold):
    rig = Rig()
    rig.set("guard")
    rig.set("distress", down=during_the_hold)
    rig.set(how, down=how == "cancel")
    rig.hold("distress", 4)
    assert not is_alerting(rig)


@pytest.mark.parametrize(("wait_s", "sends"), [(590, True), (610, False)])
def test_arming_lasts_ten_minutes(wait_s, sends):
    rig = Rig()
    rig.set("guard")
    rig.skip(wait_s)
    assert rig.shows("DISTRESS ARMED") == sends
    rig.hold("distress", 3.1)
    assert is_alerting(rig) == sends


def test_a_bounce_does_not_break_the_hold():
    rig = Rig()
    rig.set("guard")
    rig.set("distress")
    for block in range(160):
        rig.inputs.keys = KEYS["guard"] | (0 if block % 20 == 0 else KEYS["distress"])
        rig.step()
    assert is_alerting(rig)


def test_with_no_mmsi_nothing_is_sent_and_the_screen_says_so():
    rig = Rig(mmsi="")
    assert rig.shows("NO MMSI: RECEIVE ONLY")
    rig.set("guard")
    rig.hold("distress", 3.1)
    assert rig.shows("ALERT NOT SENT")
    assert rig.type("call 200654321") == ["error: no mmsi: cannot send"]
    rig.run(3)
    assert not rig.sent
