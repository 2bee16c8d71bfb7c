"""When an SDR counts as keeping a watch. The tests move the clock."""

import os
import sys

import numpy as np
import pytest

from seacall_host.iq.watch import link, plans, receiver
from tests.kit.linux.bench import wait_until

RATE = 8000
NOISE = np.random.default_rng(1).integers(100, 156, 2 * RATE, np.uint8).tobytes()


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


class Deaf:
    def __init__(self, *_):
        pass

    def feed(self, *_):
        return []

    finish = feed


@pytest.mark.parametrize(
    ("quarter_second", "fault"),
    [
        (NOISE[: RATE // 2], ""),
        (NOISE[: RATE // 4], "too slowly"),
        (NOISE[:RATE], "too fast"),
        (bytes(RATE // 2), "the same"),
    ],
    ids=["sound", "slow", "fast", "flat"],
)
def test_only_noise_at_its_full_rate_is_a_watch(tmp_path, monkeypatch, quarter_second, fault):
    monkeypatch.setattr(receiver, "Parked", Deaf)
    os.mkfifo(tmp_path / "iq")
    plan = plans.read(f"{tmp_path}/iq,frequency=8414.5,raw={RATE},format=cu8", "hf")
    plan.source.clock = clock = Clock()
    sdr = receiver.WatchReceiver(plan)
    plan.source.read(0)
    with open(tmp_path / "iq", "wb", 0) as writer:
        for step in range(24):
            assert step > 4 or sdr.fault() == receiver.STARTING
            writer.write(quarter_second)
            clock.now += 0.25
            sdr.work()
        assert fault in sdr.fault() and bool(fault) == bool(sdr.fault())
        clock.now += 5
        assert sdr.fault()  # though its thread has not come back to say so
    sdr.work()
    assert sdr.fault() == "its writer has gone"
    plan.source.close()


@pytest.mark.parametrize(
    ("real_rate", "fault"), [(250, "too fast"), (240, ""), (230, "too slowly")]
)
def test_a_rate_that_is_a_little_wrong_shows_within_two_minutes(monkeypatch, real_rate, fault):
    monkeypatch.setattr(receiver, "Parked", Deaf)
    plan = plans.read(f"no-pipe,frequency=8414.5,raw={RATE},format=cu8", "hf")
    plan.source.clock = clock = Clock()
    plan.source.fault, plan.source.read = "", lambda: (np.arange(RATE), False)
    sdr = receiver.WatchReceiver(plan)
    while clock.now < 120:
        clock.now += 240 / real_rate
        sdr.work()
    assert fault in sdr.fault() and bool(fault) == bool(sdr.fault())


def watch_whose_worker_runs(script):
    texts = [f"no-pipe-{khz},frequency={khz},raw={RATE},format=cu8" for khz in (2187.5, 8414.5)]
    watch = link.SdrWatch(plans.read_all(texts, "hf"))
    watch.clock, watch.command = Clock(), [sys.executable, "-S", "-c", script]
    return watch


@pytest.mark.parametrize("then", ["import time; time.sleep(90)", "pass"], ids=["hangs", "dies"])
def test_a_worker_that_fails_is_not_trusted_and_is_started_again(then):
    watch = watch_whose_worker_runs(f"""print('{{"faults": ["", ""]}}', flush=True); {then}""")
    try:
        for _ in range(2):
            wait_until(lambda: watch.poll() or watch.watched_hz)
            assert (watch.watched_hz, watch.fault) == ((2_187_500, 8_414_500), "")
            watch.clock.now += link.TRUST_S
            watch.poll()
            assert (watch.watched_hz, watch.fault) == ((), "SDR IS NOT WORKING")
            wait_until(lambda: watch.poll() or then != "pass" or watch._worker is None)
            watch.clock.now += link.HUNG_S
    finally:
        watch.close()


def test_an_sdr_that_never_starts_becomes_a_fault():
    report = """print('{"faults": ["", "refused"]}', flush=True)"""
    watch = watch_whose_worker_runs(f"import time\nwhile True: {report}; time.sleep(0.01)")
    try:
        for fault in ("", "1 OF 2 SDRS FAILED"):
            wait_until(lambda: watch.poll() or watch.watched_hz)
            assert (watch.watched_hz, watch.fault) == ((2_187_500,), fault)
            watch.clock.now += link.STARTING_S
    finally:
        watch.close()
