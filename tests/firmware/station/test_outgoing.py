"""What the screen says of our calls, and whether they get out, when something fails."""

import pytest

from seacall.dsc.position import Position
from tests.kit.panel import choose
from tests.kit.rig import COAST, OTHER, OWN, Rig
from tests.kit.signals.audio import bits_of, blocks, fsk

DISTRESS = {"casualty": OTHER, "nature": 105, "position": Position("1500000400"), "utc": "1400"}


def alerted(**settings):
    rig = Rig(equipment_class="A", **settings)
    rig.hear("distress", sender=OTHER, **DISTRESS)
    rig.press("ok", "down")  # the second key lets other screens in front, as a menu would
    return rig


def relay(rig, to=COAST):
    watch = rig.controller.watch
    watch.relays.relay(watch.inbox.messages[0], to)


def until_keyed(rig):
    for _ in range(1000):
        rig.step()
        if rig.outputs.ptt:
            return
    raise AssertionError("it was never keyed")


def send(rig):
    until_keyed(rig)
    rig.finish_sending()
    rig.skip(5)


def relayed_through_dead_cat(to=COAST, **settings):
    rig = alerted(**settings)
    rig.radio.silent = True
    relay(rig, to)
    send(rig)
    assert rig.shows("CALL MAY NOT BE OUT") and rig.shows("OK: SEND AGAIN")
    return rig


def test_one_who_obeys_the_screen_is_not_sent_round_for_ever():
    rig = relayed_through_dead_cat()
    rig.press("ok")
    send(rig)
    assert rig.shows("MAY NOT BE OUT") and rig.shows("AWAITING ANSWER") and len(rig.sent) == 2
    assert not rig.shows("SEND AGAIN")


def test_a_doubtful_relay_takes_its_answer_and_gives_the_words():
    rig = relayed_through_dead_cat()
    rig.hear("distress-relay-ack", sender=COAST, to=OWN, **dict(DISTRESS, casualty="2007777770"))
    assert rig.shows("200777777")
    rig.press("ok", "cancel")
    assert rig.shows("CALL MAY NOT BE OUT") and rig.shows("DOWN: AWAIT ANSWER")
    rig.hear("distress-relay-ack", sender=COAST, to=OWN, **DISTRESS)
    assert rig.shows("RELAY ACKNOWLEDGED")
    rig.radio.silent = False
    rig.press("ok")
    rig.skip(5)
    assert rig.outputs.screen[:6] == (
        "SPEAK ON 8291.0 kHz",
        "MAYDAY RELAY x3",
        "THIS IS 200123456",
        "MAYDAY 200654321",
        "50°00N 004°00W",
        "SINKING",
    )


@pytest.mark.parametrize(("wait_s", "sent"), [(20, 2), (3600, 1)])
def test_when_cat_returns_a_relay_is_repeated_unless_it_is_stale(wait_s, sent):
    rig = relayed_through_dead_cat()
    rig.skip(wait_s)
    rig.radio.silent = False
    rig.skip(20)
    assert len(rig.sent) == sent
    assert rig.shows("AWAITING ANSWER" if sent == 2 else "MAY NOT BE OUT TO")


def test_cat_that_comes_and_goes_makes_only_one_repeat():
    rig = relayed_through_dead_cat()
    rig.radio.silent = False
    until_keyed(rig)
    rig.radio.silent = True
    rig.skip(20)
    rig.radio.silent = False
    rig.skip(30)
    assert len(rig.sent) == 2 and rig.shows("OK: SEND AGAIN")


@pytest.mark.parametrize(
    ("kind", "sender", "why"),
    [("distress-cancel", OTHER, "CANCELLED BY THE SHIP"), ("distress-ack", COAST, "ACK BY 0020")],
)
def test_a_waiting_relay_is_dropped_when_its_reason_has_gone(kind, sender, why):
    rig = relayed_through_dead_cat()
    rig.hear(kind, sender=sender, **DISTRESS)
    assert rig.shows("OUR CALL IS DROPPED") and rig.shows(why)
    rig.radio.silent = False
    rig.skip(130)
    assert len(rig.sent) == 1 and rig.shows(why)


def test_a_relay_waits_for_the_operator_when_the_radio_was_left_on_voice():
    rig = alerted()
    rig.press("ok")
    rig.run(1)
    rig.radio.silent = True
    relay(rig)
    rig.skip(30)
    assert not rig.sent and rig.shows("TUNE 8412.8 kHz USB\nTHEN PRESS OK")
    rig.press("ok")
    send(rig)
    assert len(rig.sent) == 1 and rig.shows("MAY NOT BE OUT\nAWAITING ANSWER")


def test_a_relay_is_repeated_if_the_dial_was_turned_under_it():
    rig = alerted()
    relay(rig)
    until_keyed(rig)
    rig.radio.values["RXF"] = rig.radio.values["TXF"] = "6.224000"
    rig.skip(30)
    assert len(rig.sent) == 2 and rig.sent[1][2] == 8412.8 and rig.shows("\nSENT 0:")


def test_a_relay_that_the_radio_refuses_is_tried_on_another_band_and_then_given_up():
    rig = alerted(watch_hz=[8_414_500, 2_187_500])
    rig.radio.refuses = True
    relay(rig)
    for _ in range(2):
        assert not rig.shows("NOT SENT TO")
        send(rig)
        rig.press(*["ok"] * rig.shows("CALL NOT SENT"))
    assert sorted(khz for _, _, khz in rig.sent) == [2185.8, 8412.8] and rig.shows("NOT SENT TO")


def test_a_routine_call_that_may_be_out_still_awaits_its_answer():
    rig = Rig()
    rig.type("call 200654321")
    until_keyed(rig)
    rig.run(1)
    rig.radio.silent = True
    rig.skip(15)
    assert rig.shows("MAY NOT BE OUT\nAWAITING ANSWER")
    rig.hear("unable", sender=OTHER, to=OWN, telecommand2=102)
    assert rig.shows("BUSY")


def test_a_call_is_dropped_when_the_radio_has_not_been_tuned_in_two_minutes():
    rig = Rig()
    rig.radio.silent = True
    rig.type("call 200654321")
    rig.skip(115)
    assert not rig.shows("NOT SENT TO")
    rig.skip(10)
    assert rig.shows("NOT SENT TO\n200654321\nRADIO NOT TUNED")
    rig.radio.silent = False
    rig.skip(60)
    assert not rig.sent


@pytest.mark.parametrize(("busy_s", "sent"), [(115, 1), (125, 0)])
def test_a_call_is_dropped_when_the_channel_has_not_cleared_in_two_minutes(busy_s, sent):
    rig = Rig()
    rig.type("call 200654321")
    traffic = list(blocks(fsk(bits_of([20, 6, 126, 127, 0, 54], dots=0), "hf")))
    for block in range(busy_s * 50):
        rig.inputs.audio[:] = traffic[block % len(traffic)]
        rig.step()
    assert not rig.sent
    rig.hiss(200)
    rig.skip(30)
    assert len(rig.sent) == sent
    assert rig.shows("AWAITING ANSWER" if sent else "NOT SENT TO\n200654321\nCHANNEL NOT CLEAR")


def test_an_answer_during_the_read_back_counts():
    rig = Rig()
    rig.controller.watch.calls.ask("test", COAST)
    until_keyed(rig)
    while rig.outputs.ptt:
        rig.step()
    assert rig.controller.watch.calling.state == "sending"
    rig.hear("test-ack", sender=COAST, to=OWN)
    assert rig.shows("TEST ACKNOWLEDGED")


@pytest.mark.parametrize(
    ("settings", "warns"),
    [({"watch_hz": [2_187_500, 8_414_500]}, True), ({"band": "vhf", "radio": "fixed"}, False)],
)
def test_a_call_that_keeps_the_receiver_from_distress_says_so(settings, warns):
    rig = Rig(**settings)
    rig.type("call 200654321")
    send(rig)
    assert rig.shows("AWAITING ANSWER") and rig.shows("NO DISTRESS WATCH") == warns


@pytest.mark.parametrize(("category", "signal"), [(110, "PAN PAN x3"), (108, "SECURITE x3")])
def test_an_urgency_or_safety_call_gives_the_words(category, signal):
    rig = Rig(name="ALBA")
    rig.gps()
    rig.controller.watch.calls.voice_call(None, category)
    send(rig)
    assert rig.shows(f"{signal}\nALL STATIONS, THIS IS\nALBA 200123456\n50°12.34N 004°07.89W")


def test_a_relay_to_no_station_is_refused():
    rig = alerted()
    with pytest.raises(ValueError):
        relay(rig, "0000000000")
    rig.press("menu", "down", "ok", "ok", *["ok"] * 9)
    assert rig.shows("NOT DONE") and rig.shows("000000000") and not rig.sent


def test_a_cancellation_that_comes_during_the_question_stops_the_relay():
    rig = alerted()
    rig.type("add 002009990 ROCK")
    rig.press("menu", "down", "ok", "ok", "down")
    rig.hear("distress-cancel", sender=OTHER, **DISTRESS)
    rig.press("ok")
    rig.run(3)
    assert rig.shows("CANCELLED") and not rig.sent


def test_a_coast_station_may_answer_our_relay_by_acknowledging_the_alert():
    rig = alerted()
    relay(rig)
    send(rig)
    rig.hear("distress-ack", sender=COAST, **DISTRESS)
    assert rig.shows("ACK BY 002009990")
    rig.skip(310)
    assert not rig.shows("NO ANSWER")


def test_after_an_unanswered_relay_a_radio_with_no_cat_is_asked_for_its_dial():
    rig = alerted(band="vhf", radio="fixed", change_channel=False)
    relay(rig)
    send(rig)
    rig.skip(310)
    relay(rig)
    rig.run(3)
    assert rig.shows("TUNE RADIO TO CH 70") and len(rig.sent) == 1


def test_a_relay_that_is_sent_again_has_the_newest_position():
    rig = alerted()
    relay(rig)
    rig.finish_sending()
    rig.skip(70)
    rig.hear(
        "distress", sender=OTHER, **dict(DISTRESS, position=Position("1511200407"), utc="1500")
    )
    rig.press("down")
    choose(rig, "SEND IT AGAIN")
    rig.finish_sending()
    assert (rig.sent[1][1].position.digits, rig.sent[1][1].utc) == ("1511200407", "1500")
