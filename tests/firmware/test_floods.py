"""No flood of calls pushes distress traffic out of the log, fills the heap, or holds PTT."""

import gc

import pytest

from seacall.dsc.layouts import decode
from seacall.dsc.reception import Reception
from seacall.store.log import DISTRESS_ENTRIES, OTHER_ENTRIES
from tests.kit import floods
from tests.kit.rig import COAST, OTHER, OWN, Rig

VHF = {"band": "vhf", "radio": "fixed"}


def flood(rig, kinds, numbers):
    for number in numbers:
        rig.controller.hear(Reception(floods.call(kinds[number % len(kinds)], number), "ok"))
        rig.step(lost_samples=9600)


def logged(rig, distress=True):
    entries = rig.controller.station.journal.log.entries_of(distress)
    calls = [(entry["what"], decode(entry["symbols"], None)) for entry in entries]
    return [(what, call.kind, call.in_distress()) for what, call in calls]


def after_two_distresses():
    rig = Rig(answer_tests=False, answer_polling=False, **VHF)
    rig.hear("distress", sender=OTHER)
    rig.send_alert()
    rig.hear("distress-ack", sender=COAST, casualty=OWN)
    rig.press("ok", "cancel", "down", "ok")
    assert not rig.controller.watch.is_in_distress()
    return rig


OURS = [("sent", "distress", OWN), ("received", "distress-ack", OWN)]
BOTH = [("received", "distress", OTHER)] + OURS


def test_a_flood_of_every_kind_leaves_the_distresses_before_it_and_its_own_latest():
    rig = after_two_distresses()
    flood(rig, floods.KINDS, range(800))
    rig.run(2)
    rig.restart()
    kept = logged(rig)
    assert kept[:3] == BOTH and len(kept) < 3 * DISTRESS_ENTRIES
    latest = [floods.ship(n) for n in range(800) if floods.KINDS[n % 8] in floods.DISTRESS]
    assert [who for _, _, who in kept[-DISTRESS_ENTRIES:]] == latest[-DISTRESS_ENTRIES:]
    assert OTHER_ENTRIES <= len(logged(rig, distress=False)) <= 2 * OTHER_ENTRIES


def test_our_own_distress_outlasts_any_number_of_others_and_of_answers_to_it():
    rig = after_two_distresses()
    for number in range(2 * DISTRESS_ENTRIES + 10):
        rig.step(lost_samples=3600 * 9600)
        rig.hear("distress-ack", sender=floods.ship(number), casualty=OWN)
    assert logged(rig)[:2] == OURS


def test_with_a_full_flash_our_own_distress_is_the_last_to_be_dropped():
    rig = Rig(**VHF)
    rig.files.full = True
    rig.send_alert()
    flood(rig, floods.KINDS, range(80))
    assert rig.controller.station.journal.log.waiting() <= 24
    assert logged(rig)[0] == OURS[0]


@pytest.mark.parametrize("check, entries", [("ok", 2), ("repaired", 10)])
def test_two_attempts_are_heard_out_before_a_write_but_a_longer_run_is_written(check, entries):
    rig = Rig(**VHF)
    log = rig.controller.station.journal.log
    for sender in [OTHER, floods.ship(1)] * 5:
        rig.hear("distress", check, sender=sender)
    assert log.waiting() == len(logged(rig)) == entries
    for number in range(2, 22):
        rig.hear("distress", sender=floods.ship(number))
    rig.restart()
    assert len(logged(rig)) >= entries + 20 - 11


def test_a_flood_gets_12_short_answers_an_hour_and_the_button_still_sends():
    rig = Rig(answer_position=True, **VHF)
    for number in range(160):  # for under two hours
        rig.hear(floods.call(floods.KINDS[number % 8], number))
        rig.skip(2)
        rig.type("hangup")
        rig.step(lost_samples=40 * 9600)
    assert rig.seconds < 7200 and len(rig.sent) == 24
    assert set(rig.kinds()) == {"test-ack", "polling-ack", "position-ack"}
    rig.send_alert()
    assert rig.kinds()[24:] == ["distress"] * 5


@pytest.mark.micropython_only
@pytest.mark.parametrize("full", [False, True])
def test_a_flood_does_not_grow_the_heap(full):
    rig, used = Rig(**VHF), []
    rig.files.full = full
    rig.files.append = rig.files.write = rig.files.write if full else lambda name, data: None
    for start in (0, 200, 400, 600):
        flood(rig, floods.KINDS, range(start, start + 200))
        rig.console, rig.nmea, rig.alarms, rig.sent = [], [], [], []
        gc.collect()
        used.append(gc.mem_alloc())
    assert used[3] - used[1] < 512
