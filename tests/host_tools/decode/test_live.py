import threading
from datetime import UTC, datetime
from types import SimpleNamespace

import numpy as np
import pytest

from seacall_host.decode import live
from seacall_host.decode.dsc import DscDecoder
from seacall_host.decode.tones import BANDS
from seacall_host.errors import InputError
from tests.kit.known_calls import numbers, symbols_of
from tests.kit.signals.recordings import RATE, both_copies, fsk, silence

ALERT, ROUTINE = symbols_of("sinking"), symbols_of("10 Hz steps")
EXPANSION = numbers("100 56 78 12 34 127")


def block(sound):
    return sound[np.newaxis].astype(np.float32)


def readings(calls):
    return [(heard.reception.check, heard.reception.symbols) for heard in calls]


@pytest.fixture
def listener():
    return DscDecoder(list(BANDS.values()))


@pytest.mark.slow
@pytest.mark.parametrize(("band", "centre"), [("vhf", 1700), ("hf", 1700), ("hf", 900)])
def test_each_burst_behind_a_squelch_gives_its_call_at_once_and_once(listener, band, centre):
    for symbols in (ALERT, ALERT, ROUTINE):
        calls = listener.feed(block(fsk(symbols, band, centre))) + listener.look_ahead("ok")
        assert readings(calls) == [("ok", symbols)]
        assert listener.look_ahead() == []
    assert listener.finish() == []


@pytest.mark.slow
@pytest.mark.parametrize("band", ["vhf", "hf"])
def test_pauses_all_through_a_call_do_not_spoil_it(listener, band):
    calls = []
    for piece in np.array_split(fsk(ALERT, band), 6):
        calls += listener.feed(block(piece)) + listener.look_ahead("ok")
    assert readings(calls + listener.finish()) == [("ok", ALERT)]


def test_an_alert_that_is_cut_off_rings_and_does_not_cost_the_next_call(listener):
    alert = fsk(ALERT, "vhf")
    listener.feed(block(alert[: len(alert) * 2 // 3]))
    assert listener.look_ahead("ok") == []
    ((check, symbols),) = readings(listener.look_ahead())
    assert (check, symbols[:6]) == ("bad", ALERT[:6])
    calls = listener.feed(block(fsk(ROUTINE, "vhf"))) + listener.look_ahead("ok")
    assert ("ok", ROUTINE) in readings(calls)


def test_an_expansion_that_comes_after_a_pause_is_not_lost(listener):
    sound, cut = fsk(ALERT, "vhf", expansion=EXPANSION), len(fsk(ALERT, "vhf"))
    calls = listener.feed(block(sound[:cut])) + listener.look_ahead("ok")
    calls += listener.feed(block(sound[cut:])) + listener.finish()
    assert [heard.reception.expansion for heard in calls] == [None, EXPANSION]


@pytest.mark.slow
def test_a_damaged_alert_comes_out_while_the_source_is_still_quiet(listener):
    printed = threading.Event()

    def source():
        yield block(fsk(ALERT, "vhf", spoil=both_copies(7) + both_copies(8) + both_copies(9)))
        assert printed.wait(60)

    calls = live.LiveDecoder(listener).calls(source())
    assert next(calls).reception.check == "bad"
    printed.set()
    assert list(calls) == []


def test_a_call_is_timed_by_the_wall_clock_across_a_pause(listener, monkeypatch):
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(live, "time", SimpleNamespace(time=lambda: clock.now))

    def source():
        for clock.now in (1000.0, 5000.0):
            for piece in np.array_split(np.concatenate([silence(1), fsk(ALERT, "hf")]), 50):
                clock.now += len(piece) / RATE
                yield block(piece)

    stream = live.LiveDecoder(listener)
    starts = [stream.utc(heard) for heard in stream.calls(source())]
    assert [start.tzinfo for start in starts] == [UTC, UTC]
    assert list(map(datetime.timestamp, starts)) == pytest.approx([1001.2, 5001.2], abs=0.05)


def test_a_source_that_fails_gives_its_last_call_first(listener):
    def source():
        yield block(fsk(ALERT, "vhf"))
        raise InputError("unplugged")

    calls = live.LiveDecoder(listener).calls(source())
    assert next(calls).reception.symbols == ALERT
    with pytest.raises(InputError, match="unplugged"):
        next(calls)
