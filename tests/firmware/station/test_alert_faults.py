"""Our alert and its cancellation when the dial, CAT, the flash or the power fails."""

import pytest

from seacall.dsc.position import Position
from seacall.store.records import Slot
from tests.kit.rig import COAST, OTHER, OWN, Rig, alerting

FIXED = {"band": "vhf", "radio": "fixed"}
MARCH = "GPRMC,120010,A,5410.500,N,00753.250,E,0.0,0.0,010326,,,A"
JUNE = "GPRMC,090010,A,5410.500,N,00753.250,E,0.0,0.0,010626,,,A"


def hold_the_button(rig):
    rig.set("guard")
    rig.hold("distress", 3.2)


def until(rig, text, seconds=300):
    end = rig.seconds + seconds
    while not rig.shows(text):
        assert rig.seconds < end, rig.outputs.screen
        rig.skip(1)


def turn_dial(rig, mhz):
    rig.radio.values["RXF"] = rig.radio.values["TXF"] = mhz


def starts(rig):
    return [seconds for seconds, _, _ in rig.sent[::5]]


def cancel_as_false(rig):
    rig.press("cancel")
    while not rig.shows(">IT WAS A FALSE"):
        rig.press("down")
    rig.press("ok")


def test_a_dial_that_is_turned_in_every_keying_costs_one_repeat_at_once():
    rig = Rig()
    hold_the_button(rig)
    for count in (1, 6):
        while len(rig.sent) < count:
            rig.step()
        turn_dial(rig, "2.182000")
    until(rig, "ALERT MAY NOT BE OUT")
    assert rig.shows("THE DIAL WAS TURNED") and rig.sent[5][2] == 8412.8
    until(rig, "DISTRESS SENT")
    first, second, third = starts(rig)
    assert second - first < 45 and third - second >= 210


def test_cat_that_is_lost_during_the_keying_is_no_confirmation():
    rig = Rig()
    hold_the_button(rig)
    rig.run(5)
    rig.radio.silent = True
    until(rig, "ALERT MAY NOT BE OUT")
    assert "(unconfirmed)" in rig.type("log")[0]


@pytest.mark.parametrize("presses", [0, 1])
def test_cat_that_comes_and_goes_brings_one_repeat_at_once_and_ok_brings_no_more(presses):
    rig = Rig()
    rig.radio.silent = True
    hold_the_button(rig)
    for _ in range(220):
        rig.radio.silent = not rig.shows("ALERT MAY NOT BE OUT")
        if presses and len(starts(rig)) == 2 and rig.shows("OK: SEND AGAIN"):
            rig.press("ok")
        rig.skip(1)
    assert len(starts(rig)) == 2 + presses and rig.shows("ALERT MAY NOT BE OUT")


def test_cat_that_fails_during_each_keying_brings_only_one_repeat_at_once():
    rig = Rig()
    rig.radio.silent = True
    hold_the_button(rig)
    for _ in range(150):
        rig.radio.silent = rig.outputs.ptt or not rig.sent
        rig.skip(1)
    assert len(starts(rig)) == 2


def test_cat_that_comes_and_goes_does_not_keep_the_operator_sending():
    rig = Rig()
    hold_the_button(rig)
    for _ in range(220):
        rig.radio.silent = not rig.shows("ALERT MAY NOT BE OUT")
        if rig.shows("OK: SEND AGAIN"):
            rig.press("ok")
        rig.skip(1)
    assert len(starts(rig)) <= 4 and rig.shows("LISTENING FOR ANSWER")


def test_the_operators_word_ends_the_asking_but_is_no_confirmation():
    rig = Rig()
    rig.radio.silent = True
    hold_the_button(rig)
    until(rig, "OK: SEND AGAIN")
    rig.press("ok")
    until(rig, "LISTENING FOR ANSWER")
    assert rig.shows("ALERT MAY NOT BE OUT") and not rig.shows("SEND AGAIN")


def test_a_radio_that_stops_sending_midway():
    rig = Rig()
    hold_the_button(rig)
    rig.run(5)
    rig.radio.refuses = True
    until(rig, "RADIO STOPPED SENDING")


def test_a_board_that_cannot_transmit_says_so_before_and_after():
    rig = Rig(**FIXED)
    rig.inputs.transmit_fault = "NO AUDIO OUTPUT"
    rig.set("guard")
    assert rig.shows("CANNOT TRANSMIT:\nNO AUDIO OUTPUT")
    rig.send_alert()
    assert rig.shows("ALERT MAY NOT BE OUT\nNO AUDIO OUTPUT")


def test_a_dial_that_is_turned_during_the_mayday():
    rig = Rig()
    rig.send_alert()
    rig.hear("distress-ack", sender=COAST, casualty=OWN)
    rig.run(1)
    rig.press("mic")  # the screen says "any key"
    assert rig.shows("SPEAK ON 8291.0 kHz\nMAYDAY")
    turn_dial(rig, "8.294000")
    rig.skip(7)
    assert rig.shows("TUNE 8291.0 kHz USB\nMAYDAY") and rig.alarms.count("warning") == 2
    turn_dial(rig, "8.291000")
    until(rig, "SPEAK ON 8291.0", 10)


def speaking_on_16():
    rig = Rig(**FIXED)
    rig.send_alert()
    rig.press("ok", "ok")
    assert rig.shows("SPEAK ON CH 16")
    return rig


def test_a_cancellation_waits_for_the_dial_to_be_turned_back():
    rig = speaking_on_16()
    cancel_as_false(rig)
    rig.skip(60)
    assert rig.shows("TUNE RADIO TO CH 70\nTHEN PRESS OK") and rig.kinds() == ["distress"] * 5
    rig.press("ok")
    until(rig, "TUNE RADIO TO CH 16")
    assert rig.kinds()[5:] == ["distress-cancel"]


def test_a_cancellation_does_not_wait_for_ever():
    rig = Rig()
    rig.send_alert()
    rig.press("ok")
    rig.radio.silent = True
    cancel_as_false(rig)
    rig.skip(310)
    rig.radio.silent = False
    rig.skip(20)
    assert rig.shows("CANCELLING CUT OFF") and rig.kinds() == ["distress"] * 5


@pytest.mark.parametrize("key", ["", "up"])
def test_a_repeat_asks_for_the_dial_to_be_turned_back(key):
    rig = speaking_on_16()
    rig.press(*key.split())
    until(rig, "TUNE RADIO TO CH 70\nTHEN PRESS OK")
    assert len(rig.sent) == 5
    rig.press("ok")
    until(rig, "DISTRESS SENT", 10)


def test_a_fixed_set_that_was_sent_to_voice_is_doubted_after_a_restart():
    rig = speaking_on_16()
    rig.restart()
    assert rig.shows("DISTRESS RESUMES") and rig.shows("TUNE RADIO TO CH 70")
    until(rig, "ALERT MAY NOT BE OUT", 40)


def test_a_fixed_set_that_the_skipper_has_taken_is_not_said_to_have_sent_the_alert():
    rig = Rig(**FIXED)
    rig.press("radio")
    hold_the_button(rig)
    until(rig, "ALERT MAY NOT BE OUT", 20)
    assert rig.shows("TUNE RADIO TO CH 70") and len(rig.sent) == 5
    rig.press("ok")
    until(rig, "DISTRESS SENT", 10)


def test_an_alert_is_stored_before_the_radio_is_tuned():
    rig = Rig()
    rig.radio.silent = True
    hold_the_button(rig)
    rig.restart()
    assert rig.shows("DISTRESS RESUMES") and not rig.sent


def test_a_loop_of_restarts_is_bounded():
    rig = Rig(**FIXED)
    hold_the_button(rig)
    while rig.seconds < 600:
        if rig.outputs.ptt:
            rig.run(0.3)
            rig.restart()
        rig.skip(1)
    times = [seconds for seconds, _, _ in rig.sent]
    gaps = [later - earlier for earlier, later in zip(times, times[1:]) if later - earlier > 5]
    assert [gap < 40 for gap in gaps] == [True, True, False, False] and min(gaps[2:]) >= 210


def test_an_alert_from_before_the_first_fix_is_dated_by_that_fix():
    rig = Rig(**FIXED)
    rig.send_alert()
    rig.gps(MARCH)
    rig.restart()
    rig.gps(JUNE)
    rig.skip(60)
    assert rig.shows("OLD ALERT") and len(rig.sent) == 5


@pytest.mark.parametrize("frozen", [MARCH, JUNE.replace("090010", "050010")])
def test_an_alert_that_a_frozen_source_dated_is_dated_again_by_a_live_one(frozen):
    rig = Rig(**FIXED)
    rig.send_alert()
    rig.gps(frozen)
    for second in range(10, 15):
        rig.gps(JUNE.replace("090010", f"0900{second}"))
        rig.run(0.8)
    rig.restart()
    rig.gps(JUNE.replace("090010", "090020"))
    rig.skip(60)
    assert rig.shows("DISTRESS SENT") and len(rig.sent) == 10


def test_sources_that_disagree_on_the_date_cost_few_writes_and_the_alert_resumes():
    rig = Rig(**FIXED)
    rig.gps(JUNE)
    rig.send_alert()
    writes = rig.files.writes
    for second in range(25, 30):
        rig.gps(f"GPZDA,0900{second},02,06,2026,,")
        rig.gps(JUNE.replace("090010", f"0900{second}"))
        rig.run(0.6)
    assert rig.files.writes - writes <= 2
    rig.restart()
    rig.gps(JUNE.replace("090010", "090040"))
    rig.gps("GPZDA,090040,02,06,2026,,")
    assert rig.shows("DISTRESS RESUMES")


def test_a_date_that_was_ahead_is_put_back_in_time():
    rig = Rig(**FIXED)
    rig.gps(JUNE)
    rig.send_alert()
    rig.restart()
    rig.gps(JUNE)
    rig.press("cancel")
    rig.gps("GPZDA,090011,01,06,2036,,")
    rig.gps(JUNE.replace("090010", "090012"))
    rig.skip(1210)
    assert Slot(rig.files, "alert").load()["day"] == rig.controller.station.gps.day()


@pytest.mark.parametrize("is_stopped", [True, False])
def test_an_old_alert_that_is_sent_again_by_hand_is_no_longer_old(is_stopped):
    rig = Rig(**FIXED)
    rig.gps(MARCH)
    rig.send_alert()
    rig.restart()
    if is_stopped:
        rig.press("cancel")
        rig.send_alert()
    else:
        rig.skip(60)
        rig.press("up")
        rig.finish_sending()
    rig.restart()
    rig.gps(JUNE)
    before = len(rig.sent)
    rig.skip(60)
    assert rig.shows("DISTRESS SENT") and len(rig.sent) == before + 5


def test_a_key_that_only_silences_the_countdown_leaves_an_old_alert_old():
    rig = Rig(**FIXED)
    rig.gps(MARCH)
    rig.send_alert()
    rig.restart()
    rig.press("down")
    rig.skip(60)
    rig.restart()
    rig.gps(JUNE)
    rig.skip(60)
    assert rig.shows("OLD ALERT") and len(rig.sent) == 10


def hear_a_far_alert(rig):
    rig.type("position 5410N 00753E")
    position = Position("2511200407")
    rig.hear("distress", sender=OTHER, nature=107, position=position, mode=109)


@pytest.mark.parametrize("keys", [(), ("down",)])
def test_the_end_of_our_old_alert_does_not_silence_another_ships(keys):
    rig = alerting()
    rig.restart()
    rig.press(*keys)
    hear_a_far_alert(rig)
    rig.gps(JUNE.replace("010626", "010627"))
    rig.run(5)
    assert any(line.startswith("old alert") for line in rig.console)
    assert rig.outputs.alarm == "distress"


def test_a_far_alert_does_not_shorten_the_alarm_of_our_countdown():
    rig = alerting()
    rig.restart()
    hear_a_far_alert(rig)
    rig.run(25)
    assert rig.outputs.alarm == "distress"


@pytest.mark.parametrize(("keys", "attempts"), [((), 2), (("menu", "cancel"), 3)])
def test_a_late_fix_stops_an_old_alert_that_no_one_attends(keys, attempts):
    rig = Rig(**FIXED)
    rig.gps(MARCH)
    rig.send_alert()
    rig.restart()
    rig.skip(40)
    rig.press(*keys)
    rig.gps(JUNE)
    rig.skip(270)
    assert len(starts(rig)) == attempts and rig.shows("OVER 1 HOUR OLD") == (not keys)


def test_a_cancelled_alert_does_not_resume_from_a_flash_that_missed_the_cancellation():
    rig = Rig(**FIXED)
    rig.send_alert()
    rig.files.full = True
    cancel_as_false(rig)
    rig.run(2)
    rig.restart()
    rig.skip(300)
    assert rig.kinds()[5:] == ["distress-cancel"]
    assert rig.shows("THE FLASH HAS FAILED") and rig.outputs.alarm == "distress"
    rig.set("guard")
    rig.send_alert()
    assert rig.kinds()[6:] == ["distress"] * 5


def test_an_alert_that_is_stopped_after_a_restart_can_be_cancelled():
    rig = Rig(**FIXED)
    rig.send_alert()
    rig.restart()
    rig.press("cancel")
    rig.restart()
    rig.skip(300)
    assert rig.shows("OK: SEND CANCELLATION")
    rig.press("ok")
    rig.run(2)
    assert rig.kinds()[5:] == ["distress-cancel"]


def test_the_voice_frequency_of_an_answered_alert_outlasts_a_restart():
    rig = Rig()
    rig.send_alert()
    rig.hear("distress-ack", sender=COAST, casualty=OWN)
    rig.restart()
    assert rig.shows("ANSWER FROM 002009990") and rig.radio.dial_khz()[0] == 8412.8
    rig.press("ok")
    until(rig, "SPEAK ON 8291.0", 5)
    rig.press("cancel", "down", "ok")
    rig.restart()
    assert rig.shows("WATCH 8414.5") and len(rig.sent) == 5


def test_an_acknowledgement_from_before_the_first_keying_is_not_for_this_alert():
    rig = Rig()
    rig.radio.silent = True
    hold_the_button(rig)
    rig.hear("distress-ack", sender=COAST, casualty=OWN)
    rig.skip(45)
    assert len(rig.sent) == 5 and not rig.shows("DISTRESS ACKNOWLEDGED")


def test_a_cancellation_from_another_set_aboard_is_told_but_stops_nothing():
    rig = Rig(**FIXED)
    rig.send_alert()
    rig.hear("distress-cancel", sender=OWN, casualty=OWN)
    assert rig.shows("ANOTHER SET ABOARD") and rig.outputs.alarm == "warning"
    rig.skip(270)
    assert len(rig.sent) == 10 and rig.shows("STILL IN DISTRESS?")
    rig.press("ok")
    assert rig.shows("DISTRESS SENT")


def test_a_position_typed_after_a_restart_corrects_an_answered_alert():
    rig = Rig(**FIXED)
    rig.set("guard")
    rig.press("menu", "down", "ok", "up", *["ok"] * 12)
    rig.send_alert()
    rig.hear("distress-ack", sender=COAST, casualty=OWN, nature=107, mode=100)
    rig.restart()
    rig.type("position 5410N 00753E")
    rig.press("ok")
    rig.run(1)
    assert rig.shows("MAYDAY") and rig.shows("54°10N")
    assert rig.sent[0][1].position.digits == "0100000000"


def test_the_button_does_not_undo_a_corrected_position():
    rig = Rig(**FIXED)
    rig.type("position 5410N 00753E")
    rig.send_alert()
    rig.press("menu", "ok", "down", "ok", "up", *["ok"] * 13)
    rig.type("position 5410N 00753E")
    rig.send_alert()
    assert [call.position.digits[1:3] for _, call, _ in rig.sent[::5]] == ["54", "54"]


def test_leaving_the_armed_screens_menu_keeps_the_arming_and_the_nature():
    rig = Rig(**FIXED)
    rig.set("guard")
    rig.press("down", "down", "menu", "cancel")
    assert rig.shows("DISTRESS ARMED") and rig.shows("FLOODING")
    rig.press("cancel")
    assert not rig.shows("ARMED")


@pytest.mark.parametrize("key", ["cancel", "ok", "menu", "radio", "mic"])
def test_keys_that_were_meant_for_a_menu_do_not_end_an_alarm(key):
    rig = Rig(**FIXED)
    rig.press("menu")
    rig.hear("distress", sender=OTHER)
    for _ in range(8):
        rig.hold(key, 0.2)
    assert rig.outputs.alarm == "distress" and rig.shows("200654321")
    rig.run(1)
    rig.hold(key, 0.2)
    assert rig.outputs.alarm == "off"


def test_a_line_that_is_too_long_is_reported_and_not_cut():
    rig = Rig(**FIXED)
    rig.errors_expected = True
    rig.gps()
    rig.controller.station.remark = "A LONG REMARK 200654321"
    rig.run(3)
    assert rig.shows("200654321") and rig.shows("ERROR IN SCREEN")
