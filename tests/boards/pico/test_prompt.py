"""Prompt keying, with a stand-in for ARQ that runs after the real controller's step."""

from contextlib import contextmanager

import numpy as np
import pytest

from tests.kit.pico.bench import hiss, on_spare_pin, switched_on, talk_gps, trigger
from tests.kit.signals.recordings import RATE

pytestmark = pytest.mark.peer

LATENCY_MS = 30
FIRST, CYCLE, BURST = 4800, 4337, 2016  # in samples; the edges wander through the block
BURST_MS = 1000 * BURST / RATE

# It sends a steady level, changes the whole screen and makes about 30 KB of garbage a second.
STAND_IN = f"""
import array, time
from seacall.controller import Controller
now, upset = 0, ''
loud, quiet = array.array('h', [16384] * 240), array.array('h', [0] * 240)
def stand_in(self, step=Controller.step):
    global now, upset
    outputs = self._outputs
    outputs.screen = (str(now),) * 8
    bytearray(500)
    now += self._inputs.lost_samples
    start, now = now, now + 240
    if upset == 'raise':
        upset = 'end'
        raise ValueError
    if upset.isdigit():
        time.sleep_ms(int(upset))
        upset = ''
    step(self)
    outputs.prompt = upset != 'end'
    into = (start - {FIRST}) % {CYCLE} if start > {FIRST} else start - {FIRST} + {CYCLE}
    was_keyed = into < {BURST} and start > {FIRST}
    edge = min(240, ({BURST} if was_keyed else {CYCLE}) - into) if now > {FIRST} else 240
    outputs.ptt = outputs.prompt and was_keyed == (edge == 240)
    outputs.ptt_sample = edge % 240
    outputs.audio[:] = loud if was_keyed else quiet
    outputs.audio[edge:] = (quiet if was_keyed else loud)[edge:]
Controller.step = stand_in
"""
ON_AND_OFF = """
from seacall.controller import Controller
turns = [False, True, False, True]
def on_and_off(self, step=Controller.step):
    step(self)
    self._outputs.prompt = bool(turns) and turns.pop()
Controller.step = on_and_off
"""


@contextmanager
def in_contact(upset="", **settings):
    """Give a Pico, and when each burst is due. `trigger` sets off the `upset`."""
    with switched_on(**settings) as pico:
        pico.restart_with(on_spare_pin(f"global upset; upset = {upset!r}") + STAND_IN)
        pico.events["PTT"].clear()
        # What is made from the block that ends at sample 240 starts there, one latency later.
        samples = 240 + FIRST + CYCLE * np.arange(20)
        yield pico, pico.events["sampling"][-1][0] + LATENCY_MS + 1000 * samples / RATE


def spans(ms, is_on):
    return np.array(ms)[np.flatnonzero(np.diff(np.array(is_on, int), prepend=0))].reshape(-1, 2)


def keyed(pico):
    return spans(*zip(*pico.events["PTT"], strict=True))


def sounding(pico):
    ms, level = pico.audio_out()
    return spans(ms, level > 0.25)


def run_to(pico, ms):
    pico.run((ms - pico.ms) / 1000, step_ms=1)


@pytest.mark.parametrize("watch_receiver_hz", [0, 2_187_500])
def test_audio_and_ptt_keep_time_to_a_millisecond_on_a_busy_board(watch_receiver_hz):
    with in_contact(watch_receiver_hz=watch_receiver_hz) as (pico, due):
        pico.play(hiss(5), RATE)
        talk_gps(pico, 5)
        run_to(pico, due[9] - 100)
        wanted = np.column_stack((due, due + BURST_MS))[:9]
        assert keyed(pico) == pytest.approx(wanted, abs=1)
        assert sounding(pico) == pytest.approx(wanted, abs=1)


@pytest.mark.parametrize("stall_ms", [60, 1400])
def test_a_late_step_spoils_bursts_but_adds_nothing_outside_them(stall_ms):
    with in_contact(str(stall_ms)) as (pico, due):
        run_to(pico, due[0] + 50)
        trigger(pico)
        run_to(pico, due[6] - 100)
        for found in (keyed(pico), sounding(pico)):
            assert found[0, 1] < due[0] + 50 + 25 + LATENCY_MS
            for start, stop in found:
                assert any((due - 1 < start) & (stop < due + BURST_MS + 1))
            assert found[-1] == pytest.approx([due[5], due[5] + BURST_MS], abs=1)


@pytest.mark.parametrize("upset", ["raise", "end"])
def test_an_exception_or_the_end_drops_ptt_at_once(upset):
    with in_contact(upset) as (pico, due):
        run_to(pico, due[0] + 50)
        trigger(pico)
        feeds = len(pico.events["feed"])
        run_to(pico, due[2])
        ((_, stop),) = keyed(pico)
        assert stop < min(pico.events["feed"][feeds + 1][0], due[0] + 125)
        assert sounding(pico)[-1, 1] < stop + 3


@pytest.mark.parametrize("upset", ["raise", "end"])
def test_an_edge_that_was_waiting_never_comes(upset):
    with in_contact(upset) as (pico, due):
        # The eighth burst starts 119 samples into its block, so after the next step has run.
        run_to(pico, due[7] - LATENCY_MS - 1000 * 119 / RATE + 22)
        trigger(pico)
        run_to(pico, due[9])
        assert len(keyed(pico)) == len(sounding(pico)) == 7


def test_plain_keying_has_the_pin_again_afterwards():
    with switched_on(band="vhf", radio="fixed") as pico:
        pico.restart_with(ON_AND_OFF)
        pico.run(0.5)
        pico.type(b"test 002009990\r")
        pico.run_until(lambda: pico.level("PTT"))
        pico.run_until(lambda: not pico.level("PTT"))
        assert b"error" not in pico.console
