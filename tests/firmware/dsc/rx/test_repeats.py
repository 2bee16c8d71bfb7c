"""Alerts that can be read only together. Each here has lost two symbols of its MMSI or position."""

import pytest

from seacall.dsc.framing import frame
from seacall.dsc.rx.receiver import Receiver
from tests.kit.known_calls import symbols_of
from tests.kit.signals.audio import SILENT, bits_of, blocks, fsk, receive, silence

ALERT = symbols_of("sinking")
NEIGHBOUR = ALERT[:3] + [13, 77] + ALERT[5:11] + [41] + ALERT[12:]


def damaged(symbols, lost, band="vhf", **options):
    characters = list(frame(symbols))
    for index in lost:
        characters[14 + 2 * index] = characters[19 + 2 * index] = SILENT
    return fsk(bits_of(characters), band, **options)


def decided(calls):
    return [(call.symbols, call.check) for call in calls if call.check != "bad"]


@pytest.mark.parametrize("band", ["vhf", "hf"])
def test_each_alert_from_the_one_that_completes_the_sum_is_repaired(band):
    samples = damaged(ALERT, (2, 8), band) + damaged(ALERT, (3, 9), band) * 2
    assert decided(receive(samples, band)) == [(ALERT, "repaired")] * 2


def test_two_ships_are_not_added_up():
    assert decided(receive(damaged(ALERT, (2, 8)) + damaged(NEIGHBOUR, (3, 9)), "vhf")) == []


def test_earlier_alerts_do_not_hide_a_neighbour():
    calls = receive(damaged(ALERT, ()) * 4 + damaged(NEIGHBOUR, (4,)), "vhf")
    assert decided(calls)[4:] == [(NEIGHBOUR, "repaired")]


def test_nor_is_a_neighbour_taken_for_one_more_of_them():
    calls = receive(damaged(ALERT, ()) * 4 + damaged(NEIGHBOUR, (8, 9)), "vhf")
    assert [call.check for call in calls] == ["ok"] * 4 + ["bad"]
    assert calls[4].symbols[:6] == NEIGHBOUR[:6]


def test_alerts_far_apart_in_time_are_not_added_up():
    samples = damaged(ALERT, (2, 8)) + silence(2500, "vhf") + damaged(ALERT, (3, 9))
    assert decided(receive(samples, "vhf")) == []


def test_alerts_apart_in_frequency_are_not_added_up():
    samples = damaged(ALERT, (2, 8), "hf") + damaged(ALERT, (3, 9), "hf", centre_hz=1720)
    assert decided(receive(samples, "hf")) == []


def test_reset_forgets_the_alerts_so_far():
    receiver = Receiver("vhf")
    for lost in ((2, 8), (3, 9)):
        for block in blocks(damaged(ALERT, lost) + silence(200, "vhf")):
            receiver.feed(block, len(block))
        receiver.reset()
    assert [call.check for call in receiver.calls] == ["bad"] * 2


@pytest.mark.parametrize("specifier", [-1, 0])
def test_the_sum_needs_both_format_specifiers(specifier):
    samples = damaged(ALERT, (specifier, 2, 8)) + damaged(ALERT, (specifier, 3, 9))
    assert decided(receive(samples, "vhf")) == []
