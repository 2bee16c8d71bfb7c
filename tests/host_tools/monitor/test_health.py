from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import numpy as np
import pytest

from seacall_host.monitor import frequencies, health
from seacall_host.monitor.listener import Listener
from seacall_host.monitor.sources import Options
from tests.kit.web.monitor import entry

RATE = 100
NOISE = np.random.default_rng(1).normal(0, 0.1, (1, RATE)).astype(np.float32)


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


def heard(block, seconds, has_squelch=False):
    """Give it the block once a second."""
    clock = Clock()
    judged = health.Health(has_squelch, clock)
    for _ in range(seconds):
        clock.now += 1
        judged.take(block, RATE)
    return judged, clock


@pytest.mark.parametrize(("has_squelch", "state"), [(False, "stalled"), (True, "paused")])
def test_a_pause_is_a_fault_unless_there_is_a_squelch(has_squelch, state):
    judged, clock = heard(NOISE, 2, has_squelch)
    assert (judged.state(None).name, judged.levels_db) == (
        "listening",
        {0: pytest.approx(-20, abs=1)},
    )
    clock.now += 4
    assert judged.state(None).name == state
    clock.now += 100
    judged.take(NOISE, RATE)
    assert judged.state(None).name == "listening"


def test_a_dead_or_missing_audio_channel_is_told_from_its_neighbour():
    judged, _ = heard(np.vstack([NOISE, 0 * NOISE + 0.3]), 62)
    assert [judged.state(at).name for at in (None, 0, 1, 2)] == ["listening"] * 2 + ["flat"] * 2


@pytest.mark.parametrize(
    ("count", "seconds", "state"),
    [
        (50, 32, "slow"),
        (115, 32, "listening"),
        (96, 62, "slow"),
        (104, 62, "fast"),
        (99, 62, "listening"),
    ],
)
def test_a_wrong_rate_is_a_fault(count, seconds, state):
    assert heard(np.resize(NOISE, (1, count)), seconds)[0].state(None).name == state


def test_samples_that_were_only_held_up_are_no_wrong_rate():
    judged, clock = heard(NOISE, 30)
    for wait_s in [3, 0, 0] + [1] * 70:
        clock.now += wait_s
        judged.take(NOISE, RATE)
        assert judged.state(None).name == "listening"


def test_a_squelch_hides_neither_a_missing_audio_channel_nor_too_many_samples():
    assert heard(NOISE, 2, has_squelch=True)[0].state(1).name == "flat"
    assert heard(np.tile(NOISE, 2), 62, has_squelch=True)[0].state(None).name == "fast"


def test_a_day_with_no_call_is_shown(monkeypatch):
    source = SimpleNamespace(name="radio", options=Options(iq=True), error=SimpleNamespace(count=0))
    source.channels_hz = [2_187_500, 4_207_500]
    listener = Listener(source, print)
    listener.state = lambda _: health.State(health.LISTENING)
    table = frequencies.Frequencies(SimpleNamespace(query=lambda _: []))
    assert [row["is_quiet"] for row in table.of(listener)] == [False, False]
    tomorrow = datetime.now(UTC) + timedelta(hours=25)
    monkeypatch.setattr(frequencies, "datetime", SimpleNamespace(now=lambda _: tomorrow))
    table.count(entry(1, "test", -3600, start=tomorrow))
    assert [(row["calls"], row["is_quiet"]) for row in table.of(listener)] == [
        (1, False),
        (0, True),
    ]


@pytest.mark.parametrize(
    ("block", "state"), [(1e-7j * NOISE[0], "listening"), (np.full(RATE, (1 + 1j) / 256), "flat")]
)
def test_faint_iq_is_not_taken_for_dead(block, state):
    assert heard(block.astype(np.complex64), 62)[0].state(None).name == state
