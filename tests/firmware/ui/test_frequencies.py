"""Choosing where a call is sent, and what is watched (M.493-16 Annex 3 §5.3, §12.8)."""

import pytest

from seacall.dsc.position import DEGREE, Area
from tests.kit.panel import choose, enter, menu
from tests.kit.rig import Rig

PAIR = {"dsc_pairs_hz": [[2_159_500, 1_624_500]]}


def sent_on(rig):
    """Return the assigned frequency in kHz, which is 1.7 above the dial."""
    rig.finish_sending()
    return round(10 * rig.sent[-1][2] + 17)


def form(mmsi="200654321", **settings):
    rig = Rig(**settings)
    rig.type(f"add {mmsi} them")
    rig.press("ok", "ok")
    return rig


@pytest.mark.parametrize(
    "row, khz", [("SEND ROUTINE", "2177.0"), ("SEND TEST", "8414.5"), ("ASK THEIR", "8414.5")]
)
def test_the_form_shows_the_frequency_that_the_marked_row_will_use(row, khz):
    rig = form()
    while not rig.shows(">" + row):
        rig.press("down")
    assert rig.shows(f"\nON {khz} kHz")
    assert rig.shows("MUST WATCH THERE") == (khz == "2177.0")
    rig.press("ok")
    assert sent_on(rig) == int(khz.replace(".", ""))


@pytest.mark.parametrize(
    "mmsi, keys, tenths",
    [
        ("200654321", "DSC,8436.5,SEND ROUTINE", 84365),
        ("002009990", "DSC,8415.0,SEND ROUTINE", 84150),
        ("002009990", "DSC,2159.5,SEND ROUTINE", 21595),
        ("002009990", "TEST ON,12577.0,SEND TEST", 125770),
        ("002009990", "TEST ON,12577.0,SEND ROUTINE", 21895),
    ],
)
def test_the_frequency_is_chosen_on_the_panel(mmsi, keys, tenths):
    rig = form(mmsi, **PAIR)
    choose(rig, *keys.split(","))
    assert sent_on(rig) == tenths


def test_a_frequency_can_be_typed_but_a_routine_call_keeps_off_distress():
    rig = form()
    choose(rig, "DSC", "TYPE")
    enter(rig, "084145")
    assert rig.shows("NOT DONE") and rig.shows("DISTRESS")
    rig.press("ok")
    enter(rig, "083765")
    choose(rig, "SEND ROUTINE")
    assert sent_on(rig) == 83765


@pytest.mark.parametrize(
    "line, tenths",
    [
        ("call 200654321 on 4219.5", 42195),
        ("call 200654321 4149 on 4219.5", 42195),
        ("call 002009990 on 4219.5", 42080),
        ("call 002009990 ON 1624.5", 21595),
        ("test 002009990 on 4207.5", 42075),
        ("test 002009990 2187.5", 21875),
        ("where 200654321 on 2177", 21770),
    ],
)
def test_the_frequency_is_chosen_on_the_console(line, tenths):
    rig = Rig(**PAIR)
    assert rig.type(line)[-1].startswith(f"on {tenths // 10}.{tenths % 10} kHz")
    assert sent_on(rig) == tenths


@pytest.mark.parametrize(
    "line, why",
    [
        ("call 200654321 on 8414.5", "kept for distress"),
        ("poll 200654321 on 2187.5", "kept for distress"),
        ("call 200654321 on 8414.4", "too near"),
        ("test 200654321 on 2182", "too near"),
        ("test 200654321 on 7000", "not a marine"),
        ("test 200654321 on", "not a marine"),
        ("test 200654321 at 2177", "type on"),
        ("call 200654321 4146 2177", "type call"),
        ("watch 2187.5 2187.5", "twice"),
        ("watch 70", "not a marine"),
    ],
)
def test_a_bad_frequency_is_refused_with_the_reason(line, why):
    rig = Rig()
    (answer,) = rig.type(line)
    assert answer.startswith("error: ") and why in answer
    rig.run(2)
    assert not rig.sent and rig.shows("WATCH 8414.5")


def test_the_watch_is_changed_from_the_panel_and_kept():
    rig = Rig()
    menu(rig, "CHANGE THE WATCH", "[X] 8414.5", "[ ] 2177.0", "DONE")
    assert rig.shows("NO DISTRESS FREQUENCY")
    rig.press("ok")
    rig.run(1)
    assert rig.shows("WATCH 2177.0") and rig.radio.dial_khz()[0] == 2175.3
    rig.restart()
    assert rig.shows("WATCH 2177.0")


def test_an_empty_watch_is_refused():
    rig = Rig()
    menu(rig, "CHANGE THE WATCH", "[X] 8414.5", "DONE")
    assert rig.shows("NOT DONE") and rig.controller.settings.watch_hz == [8_414_500]


def test_a_changed_watch_is_scanned_and_the_alert_follows_it():
    rig = Rig(cat_baud=38_400)
    assert "4207.5" in rig.type("watch 4207.5, 2177")[-1]
    dials = set()
    for _ in range(20):
        rig.run(0.1)
        dials.add(rig.radio.dial_khz()[0])
    assert dials == {4205.8, 2175.3}
    rig.send_alert()
    assert {khz for _, _, khz in rig.sent} == {4205.8}
    assert rig.type("watch 8414.5") == ["error: distress in progress"]


def test_the_watch_screen_says_when_calls_do_not_change_the_channel():
    rig = Rig()
    assert not rig.shows("AUTO CHANNEL")
    rig.type("set change_channel off")
    assert rig.shows("AUTO CHANNEL IS OFF")


def test_an_area_is_typed_as_a_centre_and_a_range():
    rig = Rig()
    rig.gps()
    menu(rig, "SAFETY", "AN AREA")
    assert rig.shows(">500 MILES") and rig.shows("OF 50°12N 004°07W")
    choose(rig, "ANOTHER CENTRE")
    enter(rig, "3330S15130E")
    choose(rig, "TYPE A RANGE")
    enter(rig, "0060")
    choose(rig, "SEND")
    rig.finish_sending()
    assert rig.sent[0][1].area.sides() == (-32, 150, 3, 3)


@pytest.mark.parametrize(
    "lat, lon, miles, sides",
    [
        (0, 0, 500, (9, -9, 18, 18)),
        (60, 10, 500, (69, -7, 18, 34)),  # asin(sin 8°20' / cos 60°) is 16.85°
        (-45, 179, 100, (-43, 176, 4, 6)),
        (85, 0, 500, (90, -49, 14, 98)),
    ],
)
def test_an_area_is_the_smallest_that_holds_its_circle(lat, lon, miles, sides):
    assert Area.around(lat * DEGREE, lon * DEGREE, miles).sides() == sides


@pytest.mark.parametrize("alert_hz, tenths", [([], 84145), ([2_187_500, 8_414_500], 21875)])
def test_a_relay_of_what_was_seen_goes_on_2_mhz_if_the_station_uses_mf(alert_hz, tenths):
    rig = Rig(equipment_class="A", alert_frequencies_hz=alert_hz)
    rig.type("add 002009990 coast")
    menu(rig, "RELAY", "", "", "", "", "COAST", "SEND")
    assert sent_on(rig) == tenths


def test_a_relay_is_not_offered_a_frequency_that_it_would_not_use():
    rig = Rig(equipment_class="A", watch_hz=[2_187_500])
    menu(rig, "RELAY A MAYDAY", "MMSI NOT KNOWN", "FIRE", "NOT KNOWN", "ALL SHIPS", "DSC", "TYPE")
    enter(rig, "021770")
    assert rig.shows("2177.0 KHZ IS NOT A\nDISTRESS FREQUENCY")


def test_the_watch_screen_follows_a_change_that_keeps_the_main_frequency():
    rig = Rig(watch_hz=[8_414_500, 2_187_500])
    rig.type("watch 8414.5 2187.5 4207.5")
    rig.run(1)
    assert rig.shows("SCAN 3 FREQUENCIES")


def test_a_relay_of_what_was_seen_can_be_checked_before_it_is_sent():
    rig = Rig(equipment_class="A")
    rig.type("add 002009990 coast")
    menu(rig, "RELAY", "MMSI NOT KNOWN", "FIRE", "TYPE IT")
    enter(rig, "5010N00400W")
    assert rig.shows("AN AREA") and not rig.shows("ALL SHIPS")  # never on HF
    choose(rig, "ONE STATION", "COAST", "CHECK")
    assert rig.shows("UNKNOWN SHIP\nFIRE OR EXPLOSION\n50°10N 004°00W")


def test_a_new_watch_names_only_the_frequency_that_a_hand_tuned_alert_uses():
    rig = Rig(radio="manual")
    assert "Our alert follows the watch: 2187.5." in rig.type("watch 2187.5 4207.5")
