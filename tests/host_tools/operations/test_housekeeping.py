"""What the panel does besides calls."""

import pytest

from seacall_host.sim import scenario as sc
from tests.kit.sea import Sea


def restart(crew):
    crew.do(sc.Power(on=False))
    crew.do(sc.Power(on=True), 2)


@pytest.mark.parametrize(
    ("typed", "answer"),
    [
        (["200123456", "200123465"], "DIFFER"),
        (["002009990"], "COAST STATION"),
        (["200123456", "200123456"], "MMSI STORED"),
    ],
)
def test_the_first_mmsi_is_typed_twice(typed, answer):
    alba = Sea("vhf", alba={"mmsi": None}).alba
    alba.shows("watch-no-mmsi")
    alba.menu("ENTER OUR MMSI")
    alba.shows("type-mmsi")
    for mmsi in typed:
        alba.enter(mmsi)
    assert answer in alba.screen.replace("\n", " ")
    restart(alba)
    stored = answer == "MMSI STORED"
    assert ("200123456" in alba.screen) == stored
    alba.press("menu")
    assert ("ENTER OUR MMSI" in alba.screen) != stored


def test_the_directory_and_the_options_are_kept():
    alba = Sea("vhf", alba={}).alba
    alba.press("menu")
    alba.shows("menu")
    alba.choose("DIRECTORY", "ADD")
    alba.enter("200654321")
    alba.enter("BEA".ljust(11))
    alba.menu("OPTIONS", "CHANGE CHANNEL")
    alba.shows("options")
    restart(alba)
    alba.menu("OPTIONS")
    assert "CHANGE CHANNEL: OFF" in alba.screen
    alba.menu("CALL")
    assert ">BEA 200654321" in alba.screen
    alba.menu("DIRECTORY", "REMOVE", "BEA")
    alba.menu("CALL")
    assert "BEA" not in alba.screen


def test_a_dimmed_display_is_bright_for_an_alarm():
    sea = Sea("vhf", alba={}, brisa={})
    sea.alba.menu("OPTIONS", "DISPLAY", "NIGHT")
    assert sea.alba.station.outputs.brightness == 1
    sea.brisa.alert()
    sea.alba.wait_for("DISTRESS ALERT")
    assert sea.alba.station.outputs.brightness == 255 and sea.alba.station.outputs.alarm_output


def test_an_alert_is_in_flash_within_2_s_of_the_channel_falling_quiet():
    sea = Sea("vhf", alba={}, brisa={})
    sea.brisa.alert()
    sea.brisa.wait_for("WAITING FOR ANSWER")
    sea.run(1.7)
    restart(sea.alba)
    assert "HEARD BEFORE RESTART" in sea.alba.screen
    sea.run(1)
    sea.alba.press("cancel", "cancel")
    sea.alba.menu("DISTRESS LOG")
    sea.alba.shows("log")
    sea.alba.press("ok")
    sea.alba.shows("log-entry")


def test_readiness_says_when_a_test_was_last_acknowledged():
    alba = Sea("hf", alba={}, coast={}).alba
    alba.type("test 002009990")
    alba.wait_for("TEST ACKNOWLEDGED")
    alba.shows("test-acknowledged")
    alba.menu("READINESS")
    assert "GPS: FIX AT 4800 BD" in alba.screen and "RADIO: CAT ANSWERS" in alba.screen
    alba.press("down")
    assert "HEARD 0 MIN AGO" in alba.screen
    restart(alba)
    alba.menu("READINESS")
    alba.press("down")
    assert "TEST OK 2026-11-10" in alba.screen and "HEARD NONE YET" in alba.screen


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "NO BYTES"),
        (bytes(range(128, 256)), "WRONG SPEED"),
        (b"$IIGLL,5012.34,N,00407.89,W,140500.250,A*36\r\n", "BAD CHECKSUMS"),
        (b"$SDDPT,12.5,0.0*61\r\n", "NO POSITION SENTENCE"),
        (b"$GPRMC,140600,V,0000.0000,N,00000.0000,E,,,101126,,,N*6E\r\n", "VOID"),
    ],
)
def test_readiness_says_why_there_is_no_fix(data, words):
    alba = Sea("hf", alba={"position": None}).alba
    alba.menu("READINESS")
    alba.do(sc.Nmea(data, 4800), 1)
    assert words in alba.screen.replace("\n", " ")
    if words == "WRONG SPEED":
        alba.sea.run(2)  # the fault at the foot waits for a second look
        alba.shows("readiness")


@pytest.mark.parametrize("band", ["hf", "vhf"])
def test_the_self_test_keys_nothing(band):
    sea = Sea(band, alba={}, brisa={})
    sea.alba.menu("SELF-TEST")
    sea.alba.shows("self-testing")
    sea.alba.wait_for("MODEM: PASSED")
    sea.alba.shows("self-test")
    assert not (sea.alba.events("ptt") or sea.alba.events("rx") or sea.brisa.events("rx"))


def test_the_skipper_takes_the_radio():
    alba = Sea("hf", alba={}).alba
    alba.press("radio")
    alba.shows("suspended")


def test_a_manual_radio_is_tuned_by_the_operator():
    alba = Sea("hf", alba={"radio": "manual"}).alba
    alba.shows("tune-by-hand")
    alba.press("ok")
    assert "NO DSC WATCH" not in alba.screen
