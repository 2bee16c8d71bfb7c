"""Several sources on one line, all with one talker ID. Each is told by its latitude."""

import pytest

from tests.kit.allocation import allocated_bytes
from tests.kit.nmea import Bench, line

LIVE, OTHER = "54", "50"
HOUR = 3600
NOON, MIDNIGHT = 12 * HOUR, 24 * HOUR - 8


def clock_text(time_s):
    return f"{time_s // HOUR % 24:02d}{time_s // 60 % 60:02d}{time_s % 60:02d}"


def gll(degrees, time_s):
    return f"GPGLL,{degrees}00.000,N,00100.000,W,{clock_text(time_s)},A,A"


def rmc(degrees, time_s):
    date = f"{10 + time_s // (24 * HOUR)}1126"
    return f"GPRMC,{clock_text(time_s)},A,{degrees}00.000,N,00100.000,W,5.0,90.0,{date},,,A"


def state(bench):
    """Return whose fix is used, its age and the time."""
    return bench.fix()[0][1:3], bench.gps.age_s(), bench.gps.utc_s()


def other_time(kind, start, second, behind):
    return start - behind + (second if kind == "late" else 0)


OTHERS = [("frozen", behind) for behind in (1, 5, 30, 4 * HOUR, 13 * HOUR, 23 * HOUR)]
OTHERS += [("late", behind) for behind in (2, 5, 30, 90, 4 * HOUR)]


@pytest.mark.parametrize("start", [NOON, MIDNIGHT])
@pytest.mark.parametrize("kind, behind", OTHERS)
def test_a_frozen_or_late_source_never_displaces_a_live_one(start, kind, behind):
    bench = Bench()
    for second in range(30):
        bench.wait(1).say(gll(LIVE, start + second))
        if second >= 4:
            bench.say(gll(OTHER, other_time(kind, start, second, behind)))
        assert state(bench) == (LIVE, 0, (start + second) % 86_400)


@pytest.mark.parametrize("start", [NOON, MIDNIGHT])
@pytest.mark.parametrize("alone_s", [0, 1, 20])
@pytest.mark.parametrize("kind, behind", OTHERS)
def test_a_live_source_takes_over_from_one_that_was_heard_first(start, alone_s, kind, behind):
    bench = Bench()
    for second in range(40):
        bench.wait(1).say(gll(OTHER, other_time(kind, start, second, behind)))
        if second >= alone_s:
            bench.say(gll(LIVE, start + second))
        if second >= alone_s + 3:
            assert state(bench) == (LIVE, 0, (start + second) % 86_400)


@pytest.mark.parametrize("kind, behind", [each for each in OTHERS if each[1] > 60])
def test_an_older_fix_is_not_taken_when_the_live_source_stops(kind, behind):
    bench = Bench()
    for second in range(60):
        bench.wait(1)
        if second < 10:
            bench.say(gll(LIVE, NOON + second))
        bench.say(gll(OTHER, other_time(kind, NOON, second, behind)))
    assert state(bench) == (LIVE, 50, NOON + 59)
    assert bench.gps.diagnosis() == "no fix"


def test_a_late_source_is_used_with_its_true_age_once_its_fix_is_the_newest():
    bench = Bench()
    for second in range(60):
        bench.wait(1)
        if second < 10:
            bench.say(gll(LIVE, NOON + second))
        bench.say(gll(OTHER, NOON + second - 30))
        if second >= 9:
            wanted = (LIVE, second - 9) if second < 40 else (OTHER, 30)
            assert state(bench) == wanted + (NOON + second,)


@pytest.mark.parametrize("behind", [4 * HOUR, 13 * HOUR])
def test_a_frozen_source_that_starts_after_the_live_one_stopped_is_not_kept(behind):
    bench = Bench()
    for second in range(10):
        bench.wait(1).say(gll(LIVE, NOON + second))
    bench.wait(100)
    for _ in range(4):
        bench.wait(1).say(gll(OTHER, NOON - behind))
    assert state(bench) == (LIVE, 104, NOON + 113)


def test_a_frozen_time_is_not_new_when_the_clock_comes_round_to_it():
    bench = Bench()
    for second in range(-20, 20):
        bench.wait(1).say(gll(OTHER, NOON))
        assert second < -15 or state(bench)[0] == LIVE
        bench.say(gll(LIVE, NOON + second))
        assert second < -15 or state(bench)[0] == LIVE


def test_dates_tell_a_source_that_is_most_of_a_day_late():
    bench = Bench()
    for second in range(20):
        bench.wait(1).say(rmc(OTHER, NOON + second), rmc(LIVE, NOON + 20 * HOUR + second))
        assert second < 3 or state(bench) == (LIVE, 0, 8 * HOUR + second)


def test_a_slow_live_source_is_not_displaced_between_its_fixes():
    bench = Bench()
    for second in range(200):
        bench.wait(1)
        if second % 30 == 0:
            bench.say(gll(LIVE, NOON + second))
        bench.say(gll(OTHER, NOON - HOUR + second))
        assert second < 30 or state(bench) == (LIVE, second % 30, NOON + second)


@pytest.mark.parametrize("echo_s", [0, 5, 30])
@pytest.mark.parametrize("step_s", [-1, -18, -90, -HOUR, -13 * HOUR, HOUR])
def test_a_receiver_whose_time_steps_for_good_is_followed(step_s, echo_s):
    def report(second):
        return gll(OTHER, NOON + second) if second < 50 else gll(LIVE, NOON + second + step_s)

    bench = Bench()
    for second in range(120):
        bench.wait(1).say(report(second), report(second - echo_s))
        if second >= 60 + (echo_s if -60 < step_s < 0 else 0):
            whose, age_s, time_s = state(bench)
            assert (whose, time_s) == (LIVE, (NOON + second + step_s) % 86_400), second
            assert age_s <= 2  # its last time before the step, and its echo, count as repeats


def test_one_sentence_with_a_wild_time_changes_nothing():
    bench = Bench()
    for second in range(40):
        bench.wait(1).say(gll(LIVE, NOON + second))
        if second > 3:
            bench.say(gll(OTHER, NOON + 2000 * second))
        assert state(bench) == (LIVE, 0, NOON + second)


@pytest.mark.micropython_only
def test_choosing_allocates_nothing():
    bench = Bench().wait(10 * 365 * 86_400)
    cycles = [
        bytearray(line(rmc(OTHER, 5)) + line(rmc(OTHER, at - 99)) + line(rmc(LIVE, at)))
        for at in range(MIDNIGHT, MIDNIGHT + 20)
    ]

    def watch():
        for data in cycles:
            bench.clock.seconds += 1
            bench.gps.feed(data, len(data))

    assert allocated_bytes(watch) == 0
