import pytest

from seacall.radio.scan import can_scan, watched_tunings, why_no_scan
from seacall.store.settings import Settings
from tests.kit.allocation import allocated_bytes
from tests.kit.rig import Rig

SIX = [2_187_500, 4_207_500, 6_312_000, 8_414_500, 12_577_000, 16_804_500]


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ({"radio": "manual"}, "cannot scan, so it watches only 2187.5 kHz"),
        ({"radio": "rigctld"}, "cannot scan"),
        ({"radio": "icom-ic735"}, "at most 3 frequencies at 1200 Bd"),
        ({"cat_baud": 300}, "too slow to scan at 300 Bd"),
    ],
)
def test_set_up_is_told_why_a_radio_cannot_scan(values, reason):
    settings = Settings(watch_hz=SIX, **values)
    assert reason in why_no_scan(settings)
    assert not can_scan(settings) and len(watched_tunings(settings)) == 1


@pytest.mark.parametrize(
    ("values", "count"),
    [
        ({"watch_hz": SIX}, 6),
        ({"watch_hz": SIX, "band": "vhf"}, 1),
        ({"radio": "manual"}, 1),
        ({"radio": "icom-ic735", "watch_hz": SIX[:4], "watch_receiver_hz": SIX[0]}, 3),
        ({"radio": "manual", "watch_hz": SIX[:2], "watch_receiver_hz": SIX[1]}, 1),
    ],
)
def test_the_transceiver_watches_what_the_second_receiver_does_not(values, count):
    settings = Settings(**values)
    assert not why_no_scan(settings) and len(watched_tunings(settings)) == count


def test_a_scan_sets_nothing_but_the_receive_frequency():
    rig = Rig(watch_hz=SIX)
    rig.radio.heard.clear()
    rig.run(4)
    settings = [line.split(b",") for line in rig.radio.heard if line.count(b",") == 4]
    assert {fields[3] for fields in settings} == {b"RXF"}
    assert len({fields[4] for fields in settings}) == 6


@pytest.mark.micropython_only
def test_a_scan_allocates_nothing():
    rig = Rig(watch_hz=SIX)
    rig.gps()
    rig.run(12)
    step, cat, frequencies = rig.controller.step, rig.outputs.cat, set()
    for _ in range(500):
        assert allocated_bytes(step) == 0
        answers = b"".join(rig.radio.answer(line, False) for line in cat)
        while cat:
            cat.pop()
        rig.inputs.cat.data[: len(answers)] = answers
        rig.inputs.cat.count = len(answers)
        frequencies.add(rig.radio.values["RXF"])
    assert len(frequencies) == 6 and rig.shows("SCAN 6 FREQUENCIES")
