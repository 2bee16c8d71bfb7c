import pytest

from seacall_host.monitor.alarm import Alarm
from tests.kit.web.monitor import entry

ALBA, BRISA, COAST = "200123456", "200654321", "002009990"


def after(*entries, alarm=None):
    alarm = alarm or Alarm()
    for each in entries:
        alarm.take(each)
    return alarm


@pytest.mark.parametrize(
    ("kind", "check", "rings"),
    [
        ("distress", "ok", True),
        ("distress", "bad", True),
        ("distress-relay", "repaired", True),
        ("distress-relay", "bad", False),
        ("distress-ack", "ok", True),
        ("distress-cancel", "ok", False),
        ("test", "ok", False),
    ],
)
def test_what_rings(kind, check, rings):
    assert bool(after(entry(1, kind, check=check)).ringing) == rings


def test_an_acknowledgement_or_a_cancellation_is_shown_but_does_not_silence():
    alarm = after(entry(1, "distress", sender=ALBA), entry(2, "distress-ack", 9, casualty=ALBA))
    assert alarm.ringing[ALBA].outcome.number == 2
    assert (
        after(entry(3, "distress-cancel", 20, sender=ALBA), alarm=alarm).ringing[ALBA].outcome[0]
        == 3
    )
    assert after(entry(4, "distress", 30, sender=ALBA), alarm=alarm).ringing[ALBA].outcome is None


@pytest.mark.parametrize(
    ("kind", "at_s", "flags", "rings"),
    [
        ("distress", 7, {"sender": ALBA}, False),
        ("distress", 7, {"sender": ALBA, "nature": "fire", "check": "bad"}, False),
        ("distress", 7, {"sender": ALBA, "nature": "fire"}, True),
        ("distress", 7, {"sender": BRISA}, True),
        ("distress", 240, {"sender": ALBA}, True),
        ("distress-ack", 90, {"casualty": ALBA}, False),
        ("distress-ack", 90, {"casualty": BRISA}, True),
        ("distress-relay", 90, {"sender": BRISA, "casualty": ALBA}, True),
    ],
)
def test_what_rings_again_after_an_alert_was_silenced(kind, at_s, flags, rings):
    alarm = after(entry(1, "distress", sender=ALBA))
    alarm.silence(1)
    assert bool(after(entry(2, kind, at_s, **flags), alarm=alarm).ringing) == rings


def test_an_alert_that_came_just_before_the_click_goes_on_ringing():
    alarm = after(entry(1, "distress", sender=ALBA), entry(2, "distress", sender=BRISA))
    alarm.silence(1)
    assert list(alarm.ringing) == [BRISA]


def test_a_garbled_repeat_rings_but_does_not_replace_a_good_reading():
    alarm = after(entry(1, "distress", sender=ALBA), entry(2, "distress", 240, "bad", sender=ALBA))
    assert (alarm.ringing[ALBA].number, alarm.ringing[ALBA].call.number) == (2, 1)
