"""A typed position, through restarts and beside a GPS."""

import pytest

from seacall.store.records import pack
from tests.kit.rig import Rig

TYPED, FROM_GPS = "0541000753", "1501200407"


def tick(rig, body, count=5):
    for second in range(count):
        rig.gps(body.replace("ss", f"{second:02d}"))
        rig.run(0.8)


def fixes(hhmm, date="101126"):
    return f"GPRMC,{hhmm}ss,A,5012.3456,N,00407.8912,W,5.0,90.0,{date},,,A"


def times(hhmm, day=10):
    return f"GPZDA,{hhmm}ss,{day},11,2026,00,00"


def typed(before=None):
    rig = Rig(band="vhf", radio="manual")
    if before:
        tick(rig, before, 2)
    assert rig.type("position 5410N 00753E 1200") == ["position: 54 10'N 007 53'E"]
    return rig


def fix_of(rig):
    return rig.controller.station.navigator.fix()


def test_it_is_sent_after_a_restart_with_its_own_time():
    rig = typed()
    rig.restart()
    assert not fix_of(rig).age_is_known
    assert any(line.endswith("its age is unknown") for line in rig.type("status"))
    rig.send_alert()
    assert (rig.sent[0][1].position.digits, rig.sent[0][1].utc) == (TYPED, "1200")


@pytest.mark.parametrize("before, is_known", [(times("1210"), True), (None, False)])
def test_the_time_gives_its_age_and_the_date_makes_that_sure(before, is_known):
    rig = typed(before)
    rig.restart()
    tick(rig, times("1700"))
    assert rig.controller.station.navigator.age_s() // 60 == 300
    assert fix_of(rig).age_is_known == is_known


def test_it_has_expired_if_the_power_was_off_for_days():
    rig = typed(times("1210"))
    rig.restart()
    tick(rig, times("1215", day=13))
    assert fix_of(rig) is None


def test_the_age_that_it_reached_outlasts_a_restart():
    rig = typed()
    rig.skip(5 * 3600 + 600)
    rig.restart()
    assert rig.controller.station.navigator.age_s() // 3600 == 5


@pytest.mark.parametrize("count, wait_s", [(5, 1), (1, 12)])
def test_it_is_gone_once_a_fix_has_replaced_it(count, wait_s):
    rig = typed()
    tick(rig, fixes("1205"), count)
    assert fix_of(rig).position.digits == FROM_GPS
    rig.skip(wait_s)
    rig.restart()
    assert fix_of(rig) is None


def test_a_frozen_source_does_not_replace_it_after_a_restart():
    rig = typed()
    for _ in range(2):
        rig.restart()
        tick(rig, fixes("0800").replace("ss", "00"))
        assert fix_of(rig).position.digits == TYPED
        assert rig.controller.station.navigator.age_s() < 60


def test_the_age_of_a_fix_that_was_only_ever_frozen_is_unknown():
    rig = Rig(band="vhf", radio="manual")
    tick(rig, fixes("0800").replace("ss", "00"))
    assert (fix_of(rig).utc, fix_of(rig).age_is_known) == ("0800", False)


def test_a_failed_write_is_told_and_tried_again():
    rig = Rig(band="vhf", radio="manual")
    rig.files.full = True
    assert rig.type("position 5410N 00753E")[1].startswith("warning: it is not stored")
    assert rig.shows("CANNOT WRITE FLASH") and fix_of(rig).position.digits == TYPED
    rig.files.full = False
    rig.skip(65)
    assert not rig.shows("CANNOT WRITE FLASH")
    rig.restart()
    assert fix_of(rig).position.digits == TYPED


@pytest.mark.parametrize(
    "wrong", [{"position": 5}, {"position": ["12", ""]}, {"utc": 7}, {"age_s": "x"}, {"taken": [1]}]
)
def test_a_stored_position_that_makes_no_sense_is_not_used(wrong):
    rig = Rig(band="vhf", radio="manual")
    record = {"position": [TYPED, ""], "utc": "1200", "age_s": 0, "taken": None}
    rig.files.contents["position.a"] = pack(dict(record, **wrong))
    rig.restart()
    assert fix_of(rig) is None
