from math import inf

import pytest

from seacall.dsc.reception import BAD, OK, REPAIRED, Reception
from seacall_host.decode.merger import DecodedCall, Merger
from seacall_host.decode.tones import BANDS, Tones
from tests.kit.known_calls import symbols_of


def heard(check=OK, name="sinking", centre=1700, channel=0, start=0):
    tones = Tones(BANDS["hf"], centre)
    return DecodedCall(Reception(symbols_of(name), check), tones, channel, start, start + 50_000)


def merged(*readings):
    merger = Merger()
    for reading in readings:
        merger.add(reading)
    return [(call.reception.check, call.tones.centre_hz) for call in merger.release(inf)]


def test_the_best_reading_is_kept():
    assert merged(heard(BAD), heard(OK, centre=1730, start=40), heard(REPAIRED)) == [(OK, 1730)]


@pytest.mark.parametrize("elsewhere", [{"centre": 3400}, {"channel": 1}])
def test_a_call_elsewhere_is_another_only_if_it_reads_otherwise(elsewhere):
    assert len(merged(heard(), heard(**elsewhere))) == 1
    assert len(merged(heard(), heard(BAD, "south-east", **elsewhere))) == 2


def test_two_readings_of_one_signal_cannot_both_be_ok():
    misread = heard(centre=1730)
    misread.reception.symbols[7:9] = [14, 0]
    assert merged(heard(), misread) == [(REPAIRED, 1700)]


def test_an_alert_is_not_lost_to_a_call_close_beside_it():
    assert len(merged(heard(name="10 Hz steps"), heard(BAD, centre=1900))) == 2


def test_calls_come_out_by_their_start():
    assert merged(heard(centre=900, start=60_000), heard()) == [(OK, 1700), (OK, 900)]


def test_after_its_release_a_call_comes_again_only_if_it_is_better():
    merger = Merger()
    released = []
    for check in (REPAIRED, REPAIRED, BAD, OK):
        merger.add(heard(check))
        released += [call.reception.check for call in merger.release(inf)]
    assert released == [REPAIRED, OK]
