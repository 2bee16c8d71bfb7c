"""What a restart keeps of our alert, our position and a dial that cannot be read."""

import pytest

from tests.kit.rig import COAST, OWN, Rig, alerting

FROZEN = "IIGLL,5000.0000,N,00100.0000,W,100000,A,A"


def fix_at(hhmmss, place="5012.3456,N,00407.8912,W"):
    return f"GPRMC,{hhmmss:06d},A,{place},5.0,90.0,101126,,,A"


def feed(rig, *bodies):
    for body in bodies:
        rig.gps(body)
        rig.run(0.8)


def test_a_frozen_talker_with_no_date_does_not_make_our_alert_old():
    rig = alerting()
    rig.restart()
    feed(rig, FROZEN, *[fix_at(140_600 + second) for second in range(5)])
    assert rig.shows("DISTRESS RESUMES")
    rig.skip(35)
    assert len(rig.sent) > 5


UNDATED = "GPGGA,140500,5012.3456,N,00407.8912,W,1,08,1.0,3.0,M,45.0,M,,"


def restarted_with_no_date():
    rig = Rig()
    rig.gps(UNDATED)
    rig.send_alert()
    rig.restart()
    return rig


@pytest.mark.parametrize("stale", [100_000, 140_300])
@pytest.mark.parametrize("live_fixes", [0, 5])
def test_a_stale_talker_with_a_date_does_not_make_an_undated_alert_old(stale, live_fixes):
    rig = restarted_with_no_date()
    feed(rig, *[fix_at(stale)] * 6)
    feed(rig, *[fix_at(140_600 + second) for second in range(live_fixes)])
    assert rig.shows("DISTRESS RESUMES")
    rig.skip(35)
    assert len(rig.sent) > 5


@pytest.mark.parametrize("first_fix", [UNDATED, fix_at(140_500)])
def test_a_stale_talker_between_two_restarts_does_not_make_our_alert_old(first_fix):
    rig = Rig()
    rig.gps(first_fix)
    rig.send_alert()
    rig.restart()
    feed(rig, *[fix_at(100_000)] * 6)
    rig.skip(35)
    rig.restart()
    feed(rig, *[fix_at(140_700 + second) for second in range(5)])
    assert rig.shows("DISTRESS RESUMES")


def test_a_live_talker_still_shows_that_an_undated_alert_is_old():
    rig = restarted_with_no_date()
    feed(rig, *[fix_at(160_000 + second) for second in range(3)])
    rig.skip(35)
    assert rig.shows("OLD ALERT, NO ANSWER") and len(rig.sent) == 5


def test_a_resumed_alert_prefers_its_own_position_to_a_frozen_talkers():
    rig = alerting()
    rig.restart()
    feed(rig, *[FROZEN] * 6)
    rig.skip(35)
    assert len(rig.sent) > 5 and {call.position.digits for _, call, _ in rig.sent} == {"1501200407"}


def test_a_frozen_talker_does_not_erase_a_typed_position():
    rig = Rig()
    rig.type("position 5410N 00753E 1400")
    feed(rig, *[FROZEN] * 6)
    rig.skip(60)
    rig.restart()
    assert rig.shows("54°10N 007°53E")


@pytest.mark.parametrize(("time", "nature"), [(141_000, 100), (200_000, 107)])
def test_only_a_recent_stopped_alert_lends_its_nature_to_the_next(time, nature):
    rig = Rig()
    rig.gps()
    rig.set("guard")
    rig.press("down")
    rig.send_alert()
    rig.restart()
    rig.press("cancel")
    rig.restart()
    rig.gps(fix_at(time))
    rig.send_alert()
    assert (rig.sent[0][1].nature, rig.sent[-1][1].nature) == (100, nature)


def test_two_hasty_cancels_do_not_discard_a_standing_alert():
    rig = alerting()
    rig.restart()
    rig.press("cancel", "cancel", "ok")
    assert rig.shows("OK: SEND CANCELLATION")


def test_no_menu_opens_behind_a_resuming_alert():
    rig = alerting()
    rig.restart()
    rig.press("menu")
    rig.skip(33)
    assert rig.shows("SENDING DISTRESS")


@pytest.mark.parametrize(
    ("time", "shown"), [(160_700, "OK: GO TO 8291.0"), (190_000, "NOW CLOSED")]
)
def test_an_answered_distress_is_old_only_by_the_time_without_power(time, shown):
    rig = alerting()
    rig.hear("distress-ack", sender=COAST, casualty=OWN)
    rig.press("ok")
    rig.skip(7200)
    rig.restart()
    rig.gps(fix_at(time))
    assert rig.shows(shown)


def test_a_fixed_radio_that_was_sent_to_voice_is_asked_back_after_a_restart():
    rig = alerting(band="vhf", radio="fixed")
    rig.press("cancel", "down", "ok")
    rig.finish_sending()
    rig.press("ok")
    assert rig.shows("SPEAK ON CH 16")
    rig.restart()
    assert rig.shows("TUNE RADIO TO CH 70") and rig.shows("NO DSC WATCH")
    rig.press("ok")
    rig.restart()
    assert rig.shows("WATCH CH 70")


def test_a_cancellation_waits_for_a_dial_that_was_never_confirmed():
    rig = alerting(band="vhf", radio="manual")
    rig.restart()
    rig.press("cancel", "ok")
    rig.run(3)
    assert rig.shows("TUNE RADIO TO CH 70") and "distress-cancel" not in rig.kinds()
    rig.press("ok")
    rig.run(3)
    assert rig.kinds()[-1] == "distress-cancel"


def test_ok_on_a_cancellation_that_was_cut_off_is_no_word_for_the_dial():
    rig = alerting(band="vhf", radio="fixed")
    rig.press("ok", "ok", "cancel", "down", "ok")
    rig.skip(310)
    assert rig.shows("CANCELLING CUT OFF")
    rig.press("ok")
    rig.run(3)
    assert rig.shows("TUNE RADIO TO CH 70") and "distress-cancel" not in rig.kinds()
