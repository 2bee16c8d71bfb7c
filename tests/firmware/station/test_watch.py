import pytest

from seacall.dsc.layouts import encode
from seacall.dsc.position import Area
from seacall.dsc.symbols import check_character
from tests.kit.rig import COAST, FIX, OTHER, OWN, Rig, sentence

SINKING = [112, 20, 6, 54, 32, 10, 105, 15, 1, 20, 4, 7, 14, 5, 109, 127]
RELAY = [116, 112, 0, 20, 9, 99, 0, 112] + SINKING[1:]
CANCEL = [116, 112, 20, 6, 54, 32, 10, 110] + SINKING[1:]


def changed(symbols, index, symbol):
    return symbols[:index] + [symbol] + symbols[index + 1 :]


def silenced():
    rig = Rig()
    rig.hear(SINKING)
    rig.press("ok")
    return rig


def test_an_alert_rings_until_a_key_is_pressed_and_changes_nothing_else():
    rig = Rig(mmsi="")
    rig.hear(SINKING)
    rig.skip(500)
    tones = set()
    for _ in range(50):
        rig.step()
        tones.add(rig.outputs.buzzer_hz)
    assert rig.alarms == ["distress"] and tones == {2200, 1300}
    rig.press("cancel")
    assert rig.outputs.alarm == "off" and rig.outputs.buzzer_hz == 0
    for words in ("DISTRESS ALERT", "200654321", "SINKING", "50°12N 004°07W", "14:05"):
        assert rig.shows(words)
    assert rig.radio.dial_khz()[0] == 8412.8


def test_five_copies_make_one_alarm_and_one_entry_with_the_best_of_them():
    rig = Rig()
    rig.hear(changed(SINKING, 8, None), "bad")
    assert rig.shows("5?°?2N 004°07W") and rig.outputs.alarm == "distress"
    rig.press("ok")
    rig.run(2)
    rig.hear(SINKING, "repaired")
    rig.hear(SINKING)
    rig.hear(SINKING, expansion=[100, 34, 56, 89, 12, 127])
    rig.hear(changed(SINKING, 9, None), "bad")
    assert rig.alarms == ["distress", "off"] and rig.shows("50°12.34N 004°07.89W")
    rig.run(2)
    rig.restart()
    entry, _ = rig.type("log")
    assert "200654321" in entry and "50 12.3456'N" in entry and entry.endswith("(ok)")


def test_two_attempts_that_overlap_make_one_entry_each():
    rig = Rig()
    for _ in range(5):
        rig.hear(SINKING)
        rig.hear(changed(SINKING, 4, 33))
    first, second, _ = rig.type("log")
    assert ("200654321" in first) != ("200654321" in second)


def test_an_alert_that_follows_its_own_cancellation_has_an_entry_of_its_own():
    rig = Rig()
    rig.hear(SINKING)
    rig.hear("distress-cancel", sender="2006543210", casualty="2006543210")
    rig.hear(SINKING)
    *entries, _ = rig.type("log")
    assert ["cancel" in entry for entry in entries] == [False, True, False]


def test_an_alert_with_a_misread_mmsi_hides_no_second_cancellation():
    rig = Rig()
    rig.hear("distress-cancel", sender="2006543210", casualty="2006543210")
    rig.hear(changed(SINKING, 3, 55), "bad")
    rig.hear("distress-cancel", sender="2006543210", casualty="2006543210")
    *entries, _ = rig.type("log")
    assert ["cancel" in entry for entry in entries] == [True, False, True]


def test_repeats_and_relays_only_beep():
    rig = silenced()
    for wait_s, symbols in ((240, changed(SINKING, 9, 30)), (30, RELAY)):
        rig.skip(wait_s)
        rig.hear(symbols)
    assert rig.alarms == ["distress", "off", "warning", "off", "warning"]
    assert rig.shows("RELAYED BY 002009990") and rig.shows("50°13N")


@pytest.mark.parametrize(
    "calls", [[changed(SINKING, 6, 108)], [CANCEL, SINKING], [changed(SINKING, 4, 33)]]
)
def test_a_new_nature_a_new_start_or_another_ship_rings_in_full(calls):
    rig = silenced()
    for symbols in calls:
        assert rig.outputs.alarm != "distress"
        rig.hear(symbols)
    assert rig.outputs.alarm == "distress"


def test_an_impossible_position_still_rings():
    rig = Rig()
    rig.hear(changed(SINKING, 7, 29)[:8] + [50] + SINKING[9:])
    assert rig.outputs.alarm == "distress" and rig.shows("POSITION INVALID")


def test_a_lesser_call_does_not_displace_a_distress_alarm():
    rig = Rig()
    rig.hear(SINKING)
    rig.hear("individual", sender=COAST, to=OWN)
    rig.skip(200)
    assert rig.alarms == ["distress"] and rig.shows("DISTRESS ALERT")


def test_our_own_alert_does_not_ring_but_one_from_another_set_aboard_does():
    ours = [112, 20, 1, 23, 45, 60, 107, 99, 99, 99, 99, 99, 88, 88, 109, 127]
    rig = Rig()
    rig.send_alert()
    rig.hear(ours)
    assert "distress" not in rig.alarms
    rig = Rig(x10=1)
    rig.hear(ours)
    assert rig.outputs.alarm == "distress"


def test_a_call_between_others_is_only_noted():
    rig = Rig()
    rig.hear([120, 0, 20, 9, 99, 0, 108, 0, 20, 9, 99, 0, 118] + [126] * 7 + [127])
    rig.run(3)
    assert not rig.alarms and not rig.sent and rig.shows("002009990")


@pytest.mark.parametrize(("north", "alarms"), [(55, ["urgency"]), (45, [])])
def test_an_area_call_rings_only_inside_the_area(north, alarms):
    rig = Rig()
    rig.gps()
    rig.hear("area", sender=OTHER, category=110, area=Area.at(north, -10, 10, 10))
    assert rig.alarms == alarms


@pytest.mark.parametrize("how", ["dial", "key"])
def test_the_skipper_can_take_the_radio(how):
    rig = Rig()
    if how == "key":
        rig.press("radio")
    rig.radio.values["RXF"] = rig.radio.values["TXF"] = "6.224000"
    rig.skip(20)
    rig.hear("test", sender=COAST, to=OWN)
    rig.press("cancel")
    rig.alarms.clear()
    rig.gps()
    rig.skip(590)
    rig.gps("GPGLL,5012.34,N,00407.89,W,141500,A")
    rig.skip(320)
    assert rig.alarms == ["warning", "off"] and rig.shows("NO DSC WATCH")
    assert rig.radio.dial_khz()[0] == 6224.0 and not rig.sent
    rig.press("radio")
    rig.run(1)
    assert rig.radio.dial_khz()[0] == 8412.8 and not rig.shows("NO DSC WATCH")


def test_the_watch_can_return_by_itself():
    rig = Rig(return_to_watch_min=5)
    rig.press("radio")
    rig.skip(200)
    rig.press("mic")
    rig.skip(290)
    assert rig.shows("NO DSC WATCH")
    rig.skip(20)
    assert not rig.shows("NO DSC WATCH")


def test_a_radio_that_stops_answering_is_shown_until_it_is_back():
    rig = Rig()
    rig.radio.silent = True
    rig.skip(10)
    assert rig.shows("NO DSC WATCH") and "warning" in rig.alarms
    rig.radio.silent = False
    rig.skip(10)
    assert not rig.shows("NO DSC WATCH")


def test_a_silent_receiver_and_a_day_without_calls_are_told_apart():
    rig = Rig()
    rig.hiss(0)
    rig.skip(55)
    assert not rig.shows("RECEIVER IS SILENT")
    rig.skip(10)
    assert rig.shows("RECEIVER IS SILENT") and "warning" in rig.alarms
    rig.hiss(200)
    rig.skip(86_000)
    assert not rig.shows("RECEIVER IS SILENT") and not rig.shows("NO CALL HEARD")
    rig.skip(600)
    assert rig.shows("NO CALL HEARD IN 24 H")
    rig.hear("test", sender=COAST, to=OTHER)
    rig.run(1)
    assert not rig.shows("NO CALL HEARD")


def test_what_was_doubtful_in_an_alert_is_relayed_as_unknown():
    rig = Rig()
    rig.hear(changed(changed(SINKING, 8, None), 13, None), "bad")
    watch = rig.controller.watch
    watch.relays.relay(watch.inbox.messages[0], COAST)
    rig.finish_sending()
    assert encode(rig.sent[0][1])[13:-2] == SINKING[1:7] + [99] * 5 + [88, 88]


def test_a_relay_names_the_ship_in_distress():
    rig = silenced()
    watch = rig.controller.watch
    watch.relays.relay(watch.inbox.messages[0], COAST)
    rig.finish_sending()
    symbols = encode(rig.sent[0][1])
    assert symbols == [120, 0, 20, 9, 99, 0, 112, 20, 1, 23, 45, 60, 112] + SINKING[1:-1] + [117]
    assert check_character(symbols) == 120


def test_a_drill_ends_by_itself():
    rig = Rig()
    rig.press("menu", "up", "up", "up", "ok", "down", "ok")
    rig.skip(590)
    assert rig.shows("DRILL!")
    rig.skip(20)
    assert rig.shows("THE DRILL IS OVER")
    rig.send_alert()
    assert len(rig.sent) == 5


def test_half_a_sentence_is_no_fault():
    rig = Rig()
    first, rest = sentence(FIX)[:20], sentence(FIX)[20:]
    for part in (first, rest):
        rig.inputs.gps.data[: len(part)], rig.inputs.gps.count = part, len(part)
        for _ in range(45):
            rig.step()
            assert not rig.shows("UNREADABLE")
    rig.run(1)
    assert rig.shows("GPS FIX NOW")
