"""MicroPython's count of milliseconds wraps after 12.4 days, and it times the board's audio."""

import numpy as np
import pytest

from tests.kit.known_calls import CALLS
from tests.kit.pico.bench import on_spare_pin, send_alert, switched_on, trigger
from tests.kit.signals.recordings import RATE, decoded, fsk, save

pytestmark = pytest.mark.peer

ERASE = on_spare_pin("rp2.Flash().ioctl(6, 300)")
# The board's own `time`, but for a count that wraps 700 ms after it is first read.
LATE_TICKS = """
import sys, time as real
class time:
    offset, last = None, 0
    def ticks_ms():
        if time.offset is None:
            time.offset = -700 - real.ticks_ms()
        before, time.last = time.last, real.ticks_add(real.ticks_ms(), time.offset)
        if time.last < before:
            print('wrapped after', real.ticks_diff(time.last, before))
        return time.last
for name in dir(real):
    if not hasattr(time, name):
        setattr(time, name, getattr(real, name))
sys.modules['time'] = time
from seacall.controller import Controller
def spy(self, step=Controller.step):
    step(self)
    if self._inputs.lost_samples or self._inputs.audio_stopped:
        print('a gap')
Controller.step = spy
"""


def test_a_stall_across_the_wrap_costs_no_call_and_the_button_sends_after_it(tmp_path, capsys):
    with switched_on(band="vhf", radio="fixed") as pico:
        pico.restart_with(ERASE + LATE_TICKS)
        pico.call("setEraseMs", 400)
        pico.play(np.pad(fsk(CALLS["sinking"][0], "vhf"), RATE // 4), RATE)
        pico.run(0.4)
        trigger(pico)
        pico.run_until(lambda: b"distress from 200654321 (ok)" in pico.console, 3)
        assert int(pico.console.split(b"wrapped after")[-1].split()[0]) >= 400
        send_alert(pico)
        pico.run_until(lambda: not pico.level("PTT"))
        assert b"a gap\r" not in pico.console
        _, level = pico.audio_out()
    calls = decoded(capsys, save(tmp_path / "out.wav", level))
    assert [(call["kind"], call["check"]) for call in calls] == [("distress", "ok")] * 5
