"""A distress alert that no one has read rings again after a restart."""

import pytest

from seacall.dsc.call import Call
from seacall.dsc.layouts import encode
from seacall.dsc.position import Position
from seacall.store.records import Slot
from tests.kit.rig import COAST, OTHER, Rig

HERE, THERE = Position("1501200407"), Position("1503000420")
SINKING = {"nature": 105, "position": HERE, "utc": "1405", "mode": 100}


def ringing(**settings):
    rig = Rig(**settings)
    rig.hear("distress", sender=OTHER, **SINKING)
    return rig


def restart(rig):
    rig.run(1.6)  # nothing is written until the channel has been quiet for a second
    rig.restart()


def test_it_rings_after_each_restart_until_a_key_is_pressed():
    rig = ringing()
    before = rig.outputs.screen
    for _ in range(2):
        restart(rig)
        assert rig.outputs.alarm == "distress" and rig.outputs.screen[1:5] == before[1:5]
        assert rig.shows("AGE?") and rig.shows("HEARD BEFORE RESTART")
    rig.press("ok")
    restart(rig)
    assert rig.outputs.alarm == "off" and not rig.shows(OTHER[:9])


def test_it_is_not_logged_or_reported_again_and_the_radio_stays_on_watch():
    rig = ringing(band="vhf", radio="fixed")
    sentences = list(rig.nmea)
    restart(rig)
    assert rig.outputs.alarm == "distress" and rig.nmea == sentences
    assert rig.controller.watch.countdown.state == "idle"
    assert len(list(rig.controller.station.journal.log.entries())) == 1


def test_a_shutdown_writes_it_at_once():
    rig = Rig()
    rig.controller.station.journal.poll = lambda *_: None
    rig.hear("distress", sender=OTHER, **SINKING)
    while rig.controller.write_waiting_entry():
        pass
    rig.restart()
    assert rig.outputs.alarm == "distress"


def test_it_keeps_its_acknowledgement_and_a_relayed_position():
    rig = ringing()
    newer = dict(SINKING, position=THERE, utc="1420")
    rig.hear("distress-relay", sender=COAST, casualty=OTHER, **newer)
    rig.hear("distress-ack", sender=COAST, casualty=OTHER, **SINKING)
    before = rig.outputs.screen
    restart(rig)
    assert rig.outputs.screen[1:6] == before[1:6]
    assert rig.shows("ACK BY 002009990") and rig.shows("RELAY")


def test_a_ship_that_a_relay_placed_near_still_rings_until_a_key_is_pressed():
    rig = Rig()
    rig.type("position 5012N 00407W")
    rig.hear("distress", sender=OTHER, **dict(SINKING, position=Position("2511200407")))
    rig.hear("distress-relay", sender=COAST, casualty=OTHER, **dict(SINKING, utc="1420"))
    restart(rig)
    rig.skip(30)
    assert rig.outputs.alarm == "distress"


def test_its_relay_is_left_to_the_menu_as_it_may_be_weeks_old():
    rig = ringing()
    restart(rig)
    rig.press("ok")
    rig.skip(305)
    assert rig.outputs.alarm == "off" and rig.shows("AGE?") and not rig.shows("RELAY")
    rig.press("menu")
    assert rig.shows("RELAY")


def test_a_cancelled_alert_does_not_ring_again():
    rig = ringing()
    rig.run(1.6)
    rig.hear("distress-cancel", sender=OTHER, casualty=OTHER, **SINKING)
    restart(rig)
    assert rig.outputs.alarm == "off"


def test_the_ships_next_alert_rings_in_full_as_the_stored_one_may_be_old():
    rig = ringing()
    restart(rig)
    rig.press("ok")
    rig.hear("distress", sender=OTHER, **SINKING)
    assert rig.outputs.alarm == "distress" and not rig.shows("BEFORE RESTART")


def test_a_damaged_alert_stays_damaged():
    rig = Rig()
    symbols = encode(Call("distress", sender=OTHER, **SINKING))
    rig.hear(symbols[:8] + [None] + symbols[9:], check="bad")
    before = rig.outputs.screen
    restart(rig)
    assert rig.outputs.screen[1:5] == before[1:5] and rig.shows("DAMAGED")


def test_the_latest_four_are_kept_in_order_and_repeats_cost_no_write():
    rig = Rig()
    senders = [f"20065432{digit}0" for digit in range(6)]
    for sender in senders:
        rig.hear("distress", sender=sender, **SINKING)
    rig.run(1)  # for the six entries of the log, which are written first
    restart(rig)
    shown = [each.call.sender for each in rig.controller.watch.inbox.messages]
    assert shown == senders[:1:-1]

    rig = ringing()
    rig.run(1.6)
    del rig.files.contents["unread.a"]
    rig.hear("distress", sender=OTHER, **SINKING)
    rig.run(1.6)
    assert "unread.a" not in rig.files.contents


@pytest.mark.parametrize(
    "damage",
    [{"call": 7}, {"call": [" ", "ok"]}, {"position": ["7x ", "ok"]}, {"heard_on": ["dsc", None]}],
)
def test_a_record_of_the_wrong_shape_does_not_stop_the_start(damage):
    rig = ringing()
    rig.run(1.6)
    slot = Slot(rig.files, "unread")
    (alert,) = slot.load()["alerts"]
    slot.save({"alerts": [dict(alert, **damage), 5]})
    rig.restart()
    assert rig.outputs.alarm == "off" and slot.load() == {}
