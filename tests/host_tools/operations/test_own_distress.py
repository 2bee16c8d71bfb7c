"""Our own distress, from the panel, heard by others as audio."""

import pytest

from seacall_host.sim import scenario as sc
from tests.kit.sea import Sea

CHANNEL_16, CHANNEL_70 = 156_800, 156_525


def test_from_the_guard_to_the_mayday():
    sea = Sea("hf", alba={}, coast={"ack_seconds": 20})
    alba = sea.alba
    alba.shows("watch")
    alba.do(sc.Guard(True))
    alba.press("down", "down")
    alba.shows("armed")
    alba.do(sc.Hold("distress", 3.2), 1.5)
    alba.shows("holding")
    alba.wait_for("ALERT 2 OF 5")
    alba.shows("sending")
    alba.wait_for("WAITING FOR ANSWER", 40)
    alba.shows("waiting")
    alba.wait_for("ACKNOWLEDGED", 40)
    alba.wait_for("SPEAK ON", 5)
    alba.shows("acknowledged")
    alba.press("cancel")
    alba.shows("mayday")
    assert alba.dial_khz == 8291 and {call.nature for call in alba.sent()} == {101}
    alba.press("cancel")
    alba.shows("end-distress")
    alba.choose("YES")
    alba.wait_for("WATCH 8414.5")


def test_the_button_alone_needs_no_manual():
    sea = Sea("vhf", alba={}, brisa={})
    sea.alba.do(sc.Hold("distress", 1), 1.2)
    sea.alba.shows("prompt")
    sea.alba.press("ok")
    sea.alba.do(sc.Hold("distress", 3.2), 5)
    assert sea.brisa.alarm == "distress"


def test_a_position_typed_for_an_alert_holds_against_the_gps():
    sea = Sea("vhf", alba={}, brisa={})
    alba = sea.alba
    alba.do(sc.Guard(True))
    alba.menu("TYPE THE POSITION")
    alba.shows("type-position")
    alba.enter("3351S15117E")
    alba.shows("position-time")
    alba.choose("TYPE THE UTC")
    alba.enter("1330")
    alba.do(sc.Hold("distress", 3.2), 8)
    alba.press("up")
    sea.run(4)
    heard = sea.brisa.events("rx")
    assert len(heard) == 10
    assert {(each["lat"], each["lon"], each["utc"]) for each in heard} == {
        (-33.85, 151.2833, "13:30")
    }


def test_a_typed_position_holds_until_the_next_fix():
    sea = Sea("vhf", alba={"position": None})
    alba = sea.alba
    alba.menu("TYPE OUR POSITION")
    alba.enter("9500N00407W")
    assert "LATITUDE GOES TO 90" in alba.screen
    alba.press("ok")
    alba.enter("5012N00407W")
    alba.choose("NOT KNOWN")
    sea.run(65)
    alba.shows("watch-typed")
    alba.alert()
    sea.run(4)
    alba.do(sc.Nmea(b"$GPGLL,3359.9996,S,15159.9996,E,033000,A,A*5F\r\n", 4800), 1)
    alba.press("up")
    sea.run(4)
    first, last = alba.sent()[0], alba.sent()[-1]
    assert (first.position.digits, first.utc) == ("1501200407", None)
    assert (last.position.digits, last.position.decimals) == ("2335915159", "99969996")


@pytest.mark.slow
def test_speaking_pausing_and_cancelling():
    sea = Sea("vhf", alba={}, brisa={"change_channel": False})
    alba = sea.alba
    alba.alert()
    alba.wait_for("WAITING FOR ANSWER")
    alba.press("ok")
    alba.wait_for("SPEAK ON")
    alba.shows("speaking")
    alba.wait_for("ALERT REPEATS IN", 270)
    alba.shows("repeat-announced")
    alba.press("cancel")
    alba.choose("PAUSE")
    sea.run(60)
    assert "PAUSED" in alba.screen and len(alba.sent()) == 5
    alba.press("cancel")
    alba.choose("IT WAS A FALSE ALERT")
    alba.shows("cancelling")
    alba.wait_for("SPEAK ON CH 16")
    alba.shows("cancelled")
    sea.brisa.press("ok")
    sea.brisa.shows("false-alert-heard")
    alba.press("cancel")
    sea.run(1)
    assert alba.dial_khz == CHANNEL_70


def test_a_silent_radio():
    sea = Sea("hf", alba={})
    alba = sea.alba
    alba.do(sc.Cat(silent=True), 10)
    alba.shows("watch-radio-fault")
    alba.alert()
    alba.wait_for("MAY NOT BE OUT", 50)
    alba.shows("doubtful")


def test_resuming_after_a_restart():
    sea = Sea("vhf", alba={}, brisa={"change_channel": False})
    sea.alba.alert()
    sea.run(4)
    sea.alba.do(sc.Power(on=False))
    sea.alba.do(sc.Power(on=True), 2)
    sea.alba.shows("resuming")
    sea.run(33)
    assert len(sea.brisa.events("rx")) == 10


def test_an_alert_from_hours_ago_is_only_shown():
    sea = Sea("vhf", alba={"position": None})
    alba = sea.alba
    alba.do(sc.Nmea(b"$GPGLL,3359.9996,S,15159.9996,E,033000,A,A*5F\r\n", 4800))
    alba.alert()
    alba.do(sc.Power(on=False), 1)
    sea.run(1)
    alba.do(sc.Power(on=True))
    alba.do(sc.Nmea(b"$IIGLL,5012.34,N,00407.89,W,140500.250,A*35\r\n", 4800), 1)
    sent = len(alba.sent())
    sea.run(40)
    alba.shows("expired")
    assert len(alba.sent()) == sent


def test_a_drill_is_answered_and_reaches_no_one():
    sea = Sea("vhf", alba={}, brisa={})
    alba = sea.alba
    alba.menu("DRILL", "YES")
    assert alba.alarm == "warning"
    alba.shows("drill")
    alba.alert()
    alba.type("test 200654321")
    alba.wait_for("ACKNOWLEDGED")
    alba.press("ok")
    alba.shows("drill-mayday")
    alba.press("menu")
    alba.shows("drill-over")
    alba.do(sc.Hold("distress", 4), 6)  # the guard is still open, but arms nothing now
    assert not alba.events("ptt") and not sea.brisa.events("rx") and alba.dial_khz == CHANNEL_70
    during = [each["lines"] for each in alba.events("screen")]
    first = next(i for i, lines in enumerate(during) if "PRACTISE AN ALERT" in lines)
    last = next(i for i, lines in enumerate(during) if "THE DRILL IS OVER." in lines)
    assert {lines[-1] for lines in during[first:last]} == {"DRILL! MENU KEY: EXIT"}
    alba.do(sc.Power(on=False))
    alba.do(sc.Power(on=True), 2)
    alba.shows("drill-over")  # no key has closed it yet
    alba.press("cancel")
    assert "WATCH CH 70" in alba.screen


def test_a_real_alert_ends_a_drill_and_keeps_another_from_starting():
    sea = Sea("vhf", alba={"change_channel": False}, brisa={})
    alba = sea.alba
    alba.menu("DRILL", "YES")
    alba.do(sc.Guard(True))
    sea.brisa.do(sc.Guard(True))
    sea.brisa.do(sc.Hold("distress", 3.2), 2.5)
    alba.do(sc.Hold("distress", 6), 7)  # a hold begun in the drill must not go out after it
    assert alba.alarm == "distress" and "200654321" in alba.screen and not alba.events("ptt")
    alba.press("ok")
    alba.menu("MAIN MENU", "DRILL", "YES")
    assert "NOT DURING A REAL" in alba.screen


@pytest.mark.parametrize(
    ("model", "tuner"),
    [
        ("icom-m803", "command"),
        ("icom-ic7300", "command"),
        ("kenwood-ts480", "none"),
        ("yaesu-ft817", "none"),
    ],
)
def test_a_radio_whose_answers_are_lost_is_still_keyed_by_cat_and_unkeyed(model, tuner):
    sea = Sea("hf", alba={"radio": model, "ptt": "cat", "tuner": tuner})
    radio = sea.alba.station.radio
    advance = radio.advance
    radio.advance = lambda seconds: advance(seconds)[:0]
    sea.alba.do(sc.Power(False), 1)
    sea.alba.do(sc.Power(True), 3)  # the start's unkeying is then never confirmed
    sea.alba.do(sc.Guard(True), 1)
    sea.alba.do(sc.Hold("distress", 4), 18)
    assert radio.radiating and radio.tx_hz == 8_412_800
    sea.run(38)
    assert not radio.keyed and "DISTRESS SENT" not in sea.alba.screen
