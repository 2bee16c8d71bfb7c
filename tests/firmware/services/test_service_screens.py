"""A service's screen is true, fits its lines, and hides no distress."""

import pytest

from seacall.board import SCREEN_COLUMNS
from seacall.dsc.frequency import Element
from seacall.dsc.words import SECOND_TELECOMMANDS
from seacall.nbdp.alphabet import END
from tests.kit.rig import COAST, OTHER, OWN, Rig

NUMBER = "0044163296000123"
DIAL = f"phone {COAST[:9]} {NUMBER}"


def until(rig, condition):
    for _ in range(3000):
        if condition():
            return
        rig.step()
    raise AssertionError(rig.outputs.screen)


def on_air(**settings):
    rig = Rig(**dict({"watch_hz": [8_436_500]}, **settings))
    rig.type(DIAL)
    until(rig, lambda: rig.sent)
    return rig


def answer(rig, kind="phone-ack", **fields):
    fields = dict({"telecommand": 109, "rx": Element.of_hf_channel(801)}, **fields)
    rig.hear(kind, sender=COAST, to=OWN, number=NUMBER, **fields)


def on_working_channel():
    rig = on_air()
    rig.finish_sending()
    answer(rig)
    rig.finish_sending()
    return rig


def fitting_lines(rig):
    """Return the lines as the view makes them, before the panel has fitted them."""
    lines = rig.controller._panel._showing.lines()
    assert len(lines) <= 7 and max(len(line) for line in lines) <= SCREEN_COLUMNS, lines
    return lines


def test_a_call_that_the_radio_refused_is_not_sent():
    rig = Rig()
    rig.radio.refuses = True
    rig.type(DIAL)
    rig.finish_sending()
    assert rig.shows("NOT SENT") and rig.shows("RADIO DID NOT SEND")


def test_a_call_during_which_the_dial_was_turned_may_not_be_out():
    rig = on_air()
    rig.run(2)
    rig.radio.values["RXF"] = rig.radio.values["TXF"] = "4.000000"
    rig.finish_sending()
    rig.run(1)
    assert rig.shows("MAY NOT BE OUT") and rig.shows("THE DIAL WAS TURNED")


def test_a_call_that_was_not_confirmed_awaits_its_answer_and_then_says_so():
    rig = on_air()
    rig.run(2)
    rig.radio.silent = True
    until(rig, lambda: rig.shows("MAY NOT BE OUT"))
    assert rig.seconds > rig.sent[0][0] + 24 and rig.shows("RADIO NOT CONFIRMED")


def test_an_answer_during_the_read_back_counts():
    rig = on_air()
    rig.run(2)
    rig.radio.silent = True
    until(rig, lambda: not rig.outputs.ptt)
    answer(rig)
    assert rig.controller.station.radio.is_keying
    rig.radio.silent = False
    until(rig, lambda: len(rig.sent) == 2)
    assert rig.sent[1][2] == 8196.7 - 1.7


def test_it_does_not_say_to_speak_where_the_dial_has_left():
    rig = on_working_channel()
    answer(rig)
    rig.run(1)
    assert "SPEAK ON" in fitting_lines(rig) and rig.shows("NO DSC WATCH")
    dial, rig.radio.values["RXF"] = rig.radio.values["RXF"], "4.000000"
    rig.run(6)
    assert not rig.shows("SPEAK") and rig.shows("TUNE RX 8719.0")
    rig.radio.values["RXF"] = dial
    rig.run(3)
    assert rig.shows("SPEAK ON")


def test_a_calling_frequency_is_not_the_watch():
    assert on_air(watch_hz=[8_414_500]).shows("NO DSC WATCH")
    assert not on_air().shows("NO DSC WATCH")


def test_every_reason_of_a_coast_station_fits():
    rig = on_working_channel()
    answer(rig, "phone-unable", telecommand=104, telecommand2=101)
    telephone = rig.controller.watch.services.get("telephone")
    for reason in SECOND_TELECOMMANDS.values():
        telephone.connection.trouble = telephone.connection.trouble[:2] + (reason.upper(),)
        assert reason.upper() in " ".join(fitting_lines(rig))


def choose(rig, label):
    for _ in range(12):
        if not rig.shows(">" + label):
            rig.press("down")
    assert rig.shows(">" + label)
    rig.press("ok")


def test_every_navtex_subject_fits():
    rig = Rig(navtex=True)
    rig.press("menu")
    choose(rig, "NAVTEX")
    choose(rig, "SUBJECTS")
    for _ in range(26):
        fitting_lines(rig)
        rig.press("down")


def test_a_long_word_of_a_navtex_message_is_shown_whole():
    word = "50-12.3N,004-07.8W/50-14.5N,004-09.1W"
    rig = Rig(navtex=True)
    rig.controller.watch.services.get("navtex").framer.feed(f"ZCZC EA01\r\n{word}\r\nNNNN\r\n{END}")
    rig.press("menu")
    for label in ("NAVTEX", "READ", "EA01"):
        choose(rig, label)
    assert word in "".join(fitting_lines(rig))


@pytest.mark.parametrize("command", ["navtex 518", "telex fec 8397", DIAL])
def test_no_service_hides_an_alert(command):
    rig = Rig(navtex=True, telex=True)
    rig.type(command)
    rig.run(0.5)
    before = rig.outputs.screen[0]
    rig.hear("distress", sender=OTHER)
    rig.press("ok", "down")
    rig.run(1)
    assert rig.shows(OTHER[:9])
    rig.press("cancel")
    assert rig.outputs.screen[0] == before


def test_a_telex_keying_does_not_log_the_last_call_again():
    rig = Rig(telex=True)
    rig.type("test " + COAST[:9])
    rig.finish_sending()
    rig.type("telex fec 8397")
    rig.type("send HELLO")
    rig.finish_sending()
    assert sum(" sent " in line for line in rig.type("log")) == 1
