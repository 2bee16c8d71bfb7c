"""A dial that cannot be read is in doubt once a screen has asked for the alert's frequency."""

import pytest

from seacall.dsc.frequency import Element
from tests.kit.rig import COAST, OTHER, OWN, Rig

NUMBER = "0044163296000123"


def lift_and_close_the_guard(rig):
    rig.set("guard")
    assert rig.shows("DISTRESS ARMED") and rig.shows("TUNE ")
    rig.set("guard", down=False)


def calling():
    rig = Rig(radio="manual", watch_hz=[2_177_000])
    rig.press("ok")
    rig.type("call 200654321")
    return rig


@pytest.mark.parametrize("radio", ["manual", "fixed"])
@pytest.mark.parametrize("lapses", [False, True])
def test_after_the_arming_has_asked_for_another_frequency_no_watch_is_claimed(radio, lapses):
    rig = Rig(radio=radio, watch_hz=[2_177_000])
    if radio == "manual":
        rig.press("ok")
    assert rig.shows("WATCH 2177.0")
    rig.set("guard")
    assert rig.shows("TUNE 2185.8")
    rig.hear("polling", sender=OTHER, to=OWN)
    rig.skip(610 if lapses else 5)
    rig.set("guard", down=False)
    rig.skip(130)
    assert not rig.sent and rig.shows("NO DSC WATCH") and not rig.shows("WATCH 2177.0")


@pytest.mark.parametrize("after_s", [1, 20])
def test_a_call_that_had_the_radio_during_such_an_arming_leaves_the_dial_in_doubt(after_s):
    rig = calling()
    rig.run(after_s)
    lift_and_close_the_guard(rig)
    rig.run(20)
    rig.type("call 200654321")
    rig.run(5)
    assert len(rig.sent) == 1 and rig.shows("TUNE 2175.3")
    rig.press("ok")
    rig.run(5)
    assert len(rig.sent) == 2


def test_an_arming_that_asks_for_no_tuning_leaves_the_watch_alone():
    rig = Rig(radio="manual")
    rig.press("ok")
    rig.set("guard")
    rig.set("guard", down=False)
    assert rig.shows("WATCH 8414.5") and not rig.shows("NO DSC WATCH")


def test_a_call_that_waits_for_the_channel_waits_for_the_dial_too():
    rig = calling()
    assert rig.shows("WAITING FOR CHANNEL")
    lift_and_close_the_guard(rig)
    rig.run(10)
    assert not rig.sent and rig.shows("TUNE 2175.3 kHz USB\nTHEN PRESS OK")
    rig.press("ok")
    rig.run(15)
    assert rig.kinds() == ["individual"] and rig.shows("AWAITING ANSWER")
    assert not rig.shows("MAY NOT BE OUT")


def test_a_relay_that_is_ordered_while_armed_asks_for_its_own_frequency():
    rig = Rig(radio="fixed", watch_hz=[2_187_500], alert_frequencies_hz=[8_414_500])
    rig.set("guard")
    rig.hear("distress", sender=OTHER)
    rig.run(1)
    rig.press("up")
    watch = rig.controller.watch
    watch.relays.relay(watch.inbox.messages[0], COAST)
    rig.press("down")
    assert rig.shows("TUNE 2185.8") and rig.shows("DISTRESS ARMED")
    rig.press("ok")
    rig.run(15)
    assert rig.kinds() == ["distress-relay"]
    assert rig.shows("HOLD DISTRESS FOR 3 S") and rig.shows("TUNE 8412.8")


def test_arming_comes_in_front_of_a_relay_that_already_waits_for_the_dial():
    rig = Rig(radio="manual", watch_hz=[2_187_500], alert_frequencies_hz=[8_414_500])
    rig.press("ok")
    rig.hear("distress", sender=OTHER)
    rig.run(1)
    rig.press("up", "radio")
    watch = rig.controller.watch
    watch.relays.relay(watch.inbox.messages[0], COAST)
    rig.run(1)
    assert rig.shows("TUNE 2185.8")
    rig.set("guard")
    rig.press("down")
    assert rig.shows("FIRE OR EXPLOSION") and rig.shows("TUNE 8412.8")
    rig.press("cancel")
    assert rig.shows("RELAY") and rig.shows("TUNE 2185.8")


def test_a_telephone_call_asks_for_its_channel_again():
    rig = Rig(radio="manual", watch_hz=[8_436_500])
    rig.press("ok")
    rig.type(f"phone {COAST[:9]} {NUMBER}")
    for _ in range(2):
        rig.run(1)
        if rig.shows("THEN PRESS OK"):
            rig.press("ok")
        rig.finish_sending()
        channel = Element.of_hf_channel(801)
        rig.hear("phone-ack", sender=COAST, to=OWN, number=NUMBER, telecommand=109, rx=channel)
    rig.run(1)
    assert rig.shows("SPEAK ON")
    lift_and_close_the_guard(rig)
    rig.run(1)
    assert rig.shows("TUNE RX 8719.0") and not rig.shows("SPEAK ON")
    rig.press("ok")
    assert rig.shows("SPEAK ON")


def test_the_words_stay_for_an_operator_who_speaks_on_when_the_repeat_is_due():
    rig = Rig(radio="manual")
    rig.press("ok")
    rig.send_alert()
    rig.press("ok", "ok")
    for _ in range(270):
        if not rig.shows("TUNE 8412.8"):
            rig.skip(1)
    rig.set("mic")
    rig.skip(12)
    assert rig.shows("LET GO MIC FOR REPEAT") and rig.shows("MAYDAY x3")
    rig.press("ok", "down")
    assert rig.shows("TUNE 8291.0") and not rig.shows("SPEAK ON")


def test_putting_off_a_repeat_that_asked_for_dsc_asks_for_voice_again():
    rig = Rig(radio="manual")
    rig.press("ok")
    rig.send_alert()
    rig.press("ok", "ok")
    assert rig.shows("SPEAK ON 8291.0")
    for _ in range(270):
        if not rig.shows("TUNE 8412.8"):
            rig.skip(1)
    rig.press("down")
    assert rig.shows("TUNE 8291.0") and not rig.shows("SPEAK ON")
    rig.press("ok")
    assert rig.shows("SPEAK ON 8291.0")
