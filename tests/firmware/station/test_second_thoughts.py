"""The operator pauses, corrects or arms again, at an awkward moment."""

from tests.kit.rig import COAST, OWN, Rig, alerting

PAUSE = ("cancel", "down", "down")


def test_a_pause_holds_when_cat_comes_back():
    rig = Rig()
    rig.radio.silent = True
    rig.send_alert()
    rig.skip(10)
    rig.press(*PAUSE, "ok")
    rig.radio.silent = False
    rig.skip(400)
    assert len(rig.sent) == 5 and rig.shows("PAUSED")


def test_an_alert_that_is_sent_again_after_a_pause_is_repeated_when_cat_comes_back():
    rig = Rig()
    rig.radio.silent = True
    rig.send_alert()
    rig.skip(10)
    rig.press(*PAUSE, "ok", "up")
    rig.skip(50)
    rig.radio.silent = False
    rig.skip(50)
    assert len(rig.sent) == 15 and rig.shows("DISTRESS SENT")


def test_a_pause_that_is_chosen_once_the_repeat_has_begun_follows_it():
    rig = alerting()
    while not rig.shows("ALERT REPEATS IN"):
        rig.skip(1)
    rig.press(*PAUSE)
    while not rig.outputs.ptt:
        rig.step()
    rig.press("ok")
    rig.skip(600)
    assert len(rig.sent) == 10 and rig.shows("PAUSED")


def test_the_guard_shows_the_armed_screen_during_a_cancellation():
    rig = alerting()
    rig.press("cancel", "down", "ok")
    rig.finish_sending()
    rig.set("guard")
    rig.press("up")
    rig.skip(20)
    assert rig.outputs.screen[0] == "DISTRESS ARMED" and rig.kinds().count("distress-cancel") == 1


def test_a_position_typed_on_the_console_corrects_one_typed_for_the_armed_button():
    rig = Rig()
    rig.type("position 6410N 00753E")
    rig.set("guard")
    rig.press("menu", "down", "ok")
    while not rig.shows("DISTRESS ARMED\nHOLD"):
        rig.press("ok")
    rig.type("position 5410N 00753E")
    rig.send_alert()
    assert rig.sent[0][1].position.digits == "0541000753"


def test_a_change_after_the_acknowledgement_promises_no_repeat():
    rig = alerting()
    rig.hear("distress-ack", sender=COAST, casualty=OWN)
    rig.press("ok", "menu", "ok", "ok", "down", "ok")
    assert rig.shows("ALERT CHANGED") and not rig.shows("REPEAT")


def test_a_microphone_that_is_held_through_the_alert_is_named():
    rig = Rig()
    rig.set("mic")
    rig.send_alert()
    assert rig.shows("LET GO MIC TO LISTEN")


def test_a_microphone_that_is_held_through_our_keying_silences_no_alarm():
    rig = Rig()
    rig.set("guard")
    rig.hold("distress", 3.2)
    rig.run(3)
    rig.set("mic")
    rig.hear("distress", sender="2006543210")
    rig.finish_sending()
    rig.run(2)
    assert rig.outputs.alarm == "distress"
