import pytest

from seacall.dsc.call import Call
from seacall.dsc.frequency import Element
from seacall.dsc.layouts import encode
from tests.kit.rig import COAST, OTHER, OWN, Rig

SSB = {"telecommand": 109}


def khz(rx, tx=None):
    return {"rx": Element.of_hz(rx * 1000), "tx": Element.of_hz((tx or rx) * 1000)}


def calling(to, **settings):
    rig = Rig(**settings)
    rig.type("call " + to)
    rig.finish_sending()
    return rig


def test_a_call_to_a_ship_proposes_a_frequency_and_moves_to_the_one_agreed():
    rig = calling("200654321 4149")
    expected = [120, 20, 6, 54, 32, 10, 100, 20, 1, 23, 45, 60, 109, 126, 4, 14, 90, 4, 14, 90, 117]
    assert encode(rig.sent[0][1]) == expected
    assert rig.radio.dial_khz() == (2175.3, 2175.3)
    rig.hear("individual-ack", sender=OTHER, to=OWN, **dict(SSB, **khz(4146)))
    rig.run(1)
    assert rig.radio.dial_khz() == (4146.0, 4146.0) and rig.shows("NO DSC WATCH")
    rig.press("cancel")
    rig.run(1)
    assert rig.radio.dial_khz()[0] == 8412.8


@pytest.mark.parametrize(
    ("named", "dials"),
    [(khz(4101, 4393), (4393.0, 4101.0)), ({"rx": Element.of_hf_channel(816)}, (8764.0, 8240.0))],
)
def test_a_coast_station_is_called_on_the_pair_and_names_a_duplex_channel(named, dials):
    rig = calling("002009990")
    assert rig.sent[0][1].rx is None and rig.radio.dial_khz() == (2175.3, 2187.8)
    rig.hear("individual-ack", sender=COAST, to=OWN, **dict(SSB, **named))
    rig.run(1)
    assert rig.radio.dial_khz() == dials


@pytest.mark.parametrize(
    ("check", "fields"),
    [
        ("repaired", khz(4146)),
        ("ok", dict(khz(4146), sender=COAST)),
        ("ok", dict(khz(4146), to=OWN[:9] + "2")),
        ("ok", khz(14200)),
        ("ok", khz(8414)),
    ],
)
def test_a_doubtful_answer_does_not_move_the_radio_to_voice(check, fields):
    rig = calling("200654321")
    rig.hear("individual-ack", check, **dict(dict(SSB, sender=OTHER, to=OWN), **fields))
    rig.run(1)
    assert rig.radio.dial_khz()[0] in (2175.3, 8412.8)


def test_a_refusal_is_shown_with_its_reason():
    rig = calling("200654321")
    rig.hear("unable", sender=OTHER, to=OWN, telecommand2=102)
    rig.run(1)
    assert rig.shows("BUSY") and rig.radio.dial_khz()[0] == 8412.8


def test_with_no_answer_the_radio_returns_to_the_watch():
    rig = calling("200654321")
    rig.skip(305)
    assert rig.shows("NO ANSWER") and rig.radio.dial_khz()[0] == 8412.8
    assert len(rig.sent) == 1


def test_a_call_waits_for_the_radio_to_confirm():
    rig = Rig()
    rig.radio.silent = True
    rig.type("call 200654321")
    rig.skip(30)
    assert not rig.sent
    rig.radio.silent = False
    rig.finish_sending()
    assert rig.sent[0][2] == 2175.3


def test_a_call_waits_for_the_operator_of_a_manual_radio():
    rig = Rig(radio="manual")
    rig.type("call 200654321")
    rig.skip(30)
    assert not rig.sent and rig.shows("TUNE 2175.3 kHz USB")
    rig.press("ok")
    rig.finish_sending()
    assert rig.kinds() == ["individual"]


@pytest.mark.parametrize("answer", ["key", "console"])
def test_a_call_rings_and_is_answered_only_by_the_operator(answer):
    rig = Rig(watch_hz=[2_177_000])
    rig.hear("individual", sender=OTHER[:9] + "7", to=OWN, **dict(SSB, **khz(4146, 4149)))
    rig.run(5)
    assert rig.outputs.alarm == "routine" and rig.shows("200654321-7") and not rig.sent
    rig.press("ok") if answer == "key" else rig.type("ack")
    rig.finish_sending()
    expected = [120, 20, 6, 54, 32, 17, 100, 20, 1, 23, 45, 60, 109, 126, 4, 14, 60, 4, 14, 90, 122]
    assert encode(rig.sent[0][1]) == expected
    assert rig.radio.dial_khz() == (4146.0, 4149.0) and rig.outputs.alarm == "off"


def test_a_routine_answer_never_goes_on_a_distress_frequency():
    rig = Rig()
    rig.hear("individual", sender=OTHER, to=OWN, **dict(SSB, **khz(4146)))
    rig.type("ack")
    rig.finish_sending()
    assert rig.sent[0][2] == 8434.8


def test_a_call_for_telex_is_refused():
    rig = Rig(watch_hz=[2_177_000])
    rig.hear("individual", sender=OTHER, to=OWN, telecommand=115, **khz(4203))
    rig.type("ack")
    rig.finish_sending()
    assert (rig.kinds(), rig.sent[0][1].telecommand2) == (["unable"], 109)


def test_the_console_cannot_answer_an_urgency_call():
    rig = Rig()
    rig.hear("individual", sender=OTHER, to=OWN, category=110, **dict(SSB, **khz(8291)))
    assert rig.type("ack") == ["error: answer that call from the panel"]
    rig.press("ok", "ok")
    rig.finish_sending()
    assert rig.sent[0][1].category == 110


@pytest.mark.parametrize("called", [0, 1, 2])
@pytest.mark.parametrize("x10", [0, 1])
def test_each_installation_answers_only_its_own_calls(x10, called):
    rig = Rig(x10=x10)
    rig.hear("test", sender=COAST, to=OWN[:9] + str(called))
    rig.run(3)
    assert [call.sender for _, call, _ in rig.sent] == [OWN[:9] + str(x10)] * (x10 == called)
    rig.hear("individual", sender=COAST, to=OWN[:9] + str(called))
    assert (rig.outputs.alarm == "routine") == (x10 == called)


def test_an_old_station_may_answer_with_x10_zero():
    caller, primary = calling("2006543215", x10=2), Rig()
    assert (caller.sent[0][1].sender, caller.sent[0][1].to) == ("2001234562", "2006543215")
    for rig in (caller, primary):
        rig.hear("individual-ack", sender=OTHER, to=OWN, **dict(SSB, **khz(4146)))
        rig.run(1)
    assert caller.radio.dial_khz()[0] == 4146.0
    assert primary.radio.dial_khz()[0] == 8412.8 and not primary.alarms


@pytest.mark.parametrize(("check", "answer_tests"), [("repaired", True), ("ok", False)])
def test_a_test_call_is_answered_automatically_only_if_sure_and_allowed(check, answer_tests):
    rig = Rig(answer_tests=answer_tests)
    rig.hear("test", check, sender=COAST, to=OWN)
    rig.run(5)
    assert not rig.sent and rig.shows("TEST CALL")


def test_a_flood_of_test_calls_gets_a_bounded_number_of_answers():
    rig = Rig(band="vhf", radio="fixed")
    for _ in range(20):
        rig.hear("test", sender=COAST, to=OWN)
        rig.run(1.2)
    assert len(rig.sent) == 12


@pytest.mark.parametrize(("check", "dial_khz"), [("ok", 8291.0), ("repaired", 8412.8)])
def test_only_a_sure_call_takes_the_radio_to_the_frequency_that_it_names(check, dial_khz):
    rig = Rig(change_channel=True)
    rig.hear("all-ships", check, sender=COAST, category=110, **dict(SSB, **khz(8291)))
    rig.skip(130)
    assert rig.radio.dial_khz()[0] == dial_khz


def test_the_radios_own_controls_are_given_back_on_voice_and_at_the_radio_key():
    rig = calling("200654321 4149")
    rig.radio.values["REMOTE"] = "ON"
    rig.hear("individual-ack", sender=OTHER, to=OWN, **dict(SSB, **khz(4146)))
    rig.run(1)
    assert rig.radio.values["REMOTE"] == "OFF"
    rig.press("cancel")
    rig.run(1)
    rig.radio.values["REMOTE"] = "ON"
    rig.press("radio")
    rig.run(1)
    assert rig.radio.values["REMOTE"] == "OFF"


def test_a_call_whose_sender_is_no_number_cannot_be_acknowledged():
    rig = Rig()
    symbols = encode(Call("test", sender=OTHER, to=OWN, category=108))
    symbols[8] = 110
    rig.hear(symbols)
    rig.press("ok", "ok", "ok")
    rig.run(10)
    assert not rig.sent


def test_ok_sends_no_answer_while_another_calls_countdown_hides_the_offer():
    rig = Rig()
    rig.hear("individual", sender=OTHER, to=OWN, **SSB, **khz(8294))
    rig.press("up")
    rig.hear("all-ships", sender=COAST, category=108, **SSB, **khz(8291))
    rig.press("up")
    for _ in range(2):
        if not rig.shows(OTHER[:9]):
            rig.press("down")
    assert rig.shows(OTHER[:9]) and rig.shows("STAY HERE") and not rig.shows("OK:")
    rig.press("ok")
    rig.run(3)
    assert not rig.sent
    rig.press("cancel")
    assert rig.shows("OK: ACKNOWLEDGE")
    rig.press("ok")
    rig.run(5)
    assert rig.kinds() == ["individual-ack"]
