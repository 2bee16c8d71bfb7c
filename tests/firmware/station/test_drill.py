"""However a drill ends, the pupil is told, and nothing real is lost."""

from seacall.core import alarm
from tests.kit.rig import Rig

OVER = "THE DRILL IS OVER."


def start_drill(rig):
    rig.press("menu", "up", "up", "up", "ok", "down", "ok")


def in_a_drill():
    rig = Rig(band="vhf", radio="manual")
    start_drill(rig)
    assert rig.shows("PRACTISE AN ALERT")
    return rig


def test_a_restart_sounds_and_says_that_the_drill_is_over_until_a_key():
    rig = in_a_drill()
    for _ in range(2):
        rig.restart()
        rig.skip(200)
        assert rig.shows(OVER) and rig.outputs.alarm == "warning"
    rig.press("ok")
    rig.run(1)
    assert not rig.shows(OVER) and rig.outputs.alarm == "off"
    rig.restart()
    assert not rig.shows(OVER) and rig.outputs.alarm == "off"


def test_a_pupil_who_carries_on_is_warned_and_can_still_send():
    rig = in_a_drill()
    rig.restart()
    rig.set("guard")
    assert rig.shows(OVER)
    rig.set("distress")
    rig.run(1)
    assert rig.shows("THIS IS NOT A DRILL")
    rig.run(2.2)
    rig.finish_sending()
    assert rig.kinds()[0] == "distress" and not rig.controller.station.notice


def test_an_unread_end_of_a_drill_outlasts_a_restart():
    rig = in_a_drill()
    rig.skip(610)
    rig.restart()
    assert rig.shows(OVER)


def test_no_drill_starts_that_a_restart_would_end_unseen():
    rig = Rig(band="vhf", radio="manual")
    rig.files.full = True
    start_drill(rig)
    assert rig.shows("NO DRILL WHILE") and not rig.controller.station.tx_inhibit
    rig.files.full = False
    rig.skip(62)
    assert not rig.controller.station.faults.texts()[1:]  # only that there is no GPS
    rig.restart()
    assert not rig.shows(OVER)


def test_real_news_ends_a_drill_and_keeps_its_alarm_and_its_place():
    rig = in_a_drill()
    station = rig.controller.station
    station.alarm.ring(alarm.URGENCY)
    station.announce("NAVTEX AD01", "SEARCH AND RESCUE", lasting=True)
    for seconds in (1, 700):
        rig.skip(seconds)
        assert rig.shows("SEARCH AND RESCUE") and not station.tx_inhibit
        assert (rig.outputs.alarm, rig.outputs.alarm_output) == ("urgency", True)
    rig.press("ok")
    assert rig.shows(OVER)
    rig.press("ok")
    assert not rig.shows("ANY KEY")


def test_a_pretend_alarm_ends_with_the_drill():
    rig = in_a_drill()
    rig.set("guard")
    rig.hold("distress", 3.2)
    rig.run(16)
    assert rig.outputs.alarm == "distress"
    rig.skip(640)
    assert rig.shows(OVER) and (rig.outputs.alarm, rig.outputs.buzzer_hz) == ("off", 0)
