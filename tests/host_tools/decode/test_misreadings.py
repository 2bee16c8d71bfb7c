"""The inside of a call may read as a phasing in the other polarity."""

from math import inf

import numpy as np
import pytest

from seacall.dsc.reception import BAD, OK, Reception
from seacall_host import api
from seacall_host.decode.merger import DecodedCall, Merger
from seacall_host.decode.tones import BANDS, Tones
from tests.kit.known_calls import symbols_of

CHARACTER = BANDS["hf"].character


@pytest.mark.parametrize("band", ["hf", "vhf"])
def test_a_clean_call_is_one_line(band):
    audio = np.pad(api.encode("all-ships", band=band, sender=691702021), (1197, 9600))
    assert [call["check"] for call in api.decode(audio, mode="dsc", include_bad=True)] == ["ok"]


def sound(at=0):
    start = at * CHARACTER
    return DecodedCall(Reception(symbols_of("sinking"), OK), Tones(BANDS["hf"]), 0, start, start)


def bad(at, centre=1700, inverted=True, symbols=(None, 1, 1, 1, 0, 104)):
    tones, start = Tones(BANDS["hf"], centre, inverted), at * CHARACTER
    return DecodedCall(Reception(list(symbols), BAD), tones, 0, start, start)


def checks(*readings):
    merger = Merger()
    for reading in readings:
        merger.add(reading)
    return [call.reception.check for call in merger.release(inf)]


def test_it_is_dropped_whenever_it_is_decided():
    assert checks(sound(), bad(25)) == checks(bad(25), sound()) == [OK]
    merger = Merger()
    merger.add(sound())
    merger.release(inf)
    merger.add(bad(25))
    assert not merger.waiting


def test_it_does_not_join_two_copies_of_an_alert():
    assert checks(sound(), sound(54), bad(45)) == [OK, OK]


@pytest.mark.parametrize(
    "other",
    [
        bad(54),
        bad(25, inverted=False),
        bad(25, centre=2400),
        bad(25, centre=1900, symbols=symbols_of("sinking")),
    ],
)
def test_what_may_be_another_station_is_kept(other):
    assert checks(sound(), other) == [OK, BAD]
