"""An alert on simulated radios that refuse a band, lose CAT, or have their dial turned."""

import pytest

from seacall_host.sim import scenario as sc
from tests.kit.scenarios import alert, coast, play, screens, select, ship, step
from tests.kit.sea import Sea

SIX = [2187.5, 4207.5, 6312, 8414.5, 12577, 16804.5]


def alerts_on(events):
    return [each["khz"] for each in select(events, "alba", "tx") if each["radiated"]]


@pytest.mark.parametrize("tuner", ["command", "rf"])
def test_a_dial_that_is_turned_while_the_tuner_runs(tuner):
    alba = ship(watch=[2187.5], tuner=tuner, tuner_seconds=2.5)
    assert set(alerts_on(play(16, alba, alert(), step(7, dial=2182.0)))) == {2187.5}


def test_a_refused_band_is_named_and_the_others_are_listened_to():
    alba = ship(watch=[8414.5, 16804.5], refuses_mhz=[16])
    events = play(60, alba, coast(ack_seconds=20), alert())
    assert len(select(events, "alba", "tx")) == 2 and alerts_on(events) == [8414.5]
    assert any(
        "DISTRESS SENT" in each and "NOT SENT ON 16804.5" in each for each in screens(events)
    )
    assert "SPEAK ON 8291.0" in screens(events)[-1]


def test_with_cat_dead_the_alert_and_the_voice_follow_the_dial_that_was_asked_for():
    dead = step(0.5, cat="silent") + step(4, dial=8412.8)
    events = play(64, ship(watch=SIX), coast(ack_seconds=2), dead, alert())
    assert alerts_on(events) == [8414.5] * 5 and "TUNE 8291.0 kHz USB" in screens(events)[-1]


@pytest.mark.parametrize("radio", ["icom-m802", "icom-ic7300", "kenwood-ts480", "yaesu-ft991"])
@pytest.mark.parametrize("ending", ["cancel", "radio", "restart"])
def test_a_tuner_is_never_left_running(radio, ending):
    sea = Sea("hf", alba={"radio": radio, "tuner": "command", "tuner_seconds": 60})
    sea.alba.type("test 002009990")
    sea.run(3)
    assert sea.alba.station.radio.tuner_busy
    if ending != "restart":
        sea.alba.press(ending)
    else:
        sea.alba.do(sc.Power(on=False))
        sea.alba.do(sc.Power(on=True))
    sea.run(1.5)
    assert not sea.alba.station.radio.tuner_busy
