"""The serial ports, USB, the keys and the display."""

import numpy as np
import pytest
from seacall_pico import pins

from seacall import board
from tests.kit.known_calls import CALLS
from tests.kit.pico.bench import (
    MMSI,
    lags_ms,
    on_spare_pin,
    send_alert,
    switched_on,
    talk_gps,
    trigger,
)
from tests.kit.pico.emulator import CAT, GPS
from tests.kit.signals.recordings import RATE, fsk

pytestmark = pytest.mark.peer


def uart_bytes(edges, baud):
    """Read 8N1 from the times at which a line changed."""
    times, levels = map(np.array, zip(*edges, strict=True))
    data, free_ms = bytearray(), times[levels][0]
    for start_ms in times[~levels]:
        if start_ms > free_ms:
            middles = start_ms + (np.arange(10) + 0.5) * 1000 / baud
            bits = levels[np.searchsorted(times, middles) - 1]
            assert bits[9], "no stop bit"
            data += np.packbits(bits[1:9], bitorder="little").tobytes()
            free_ms = middles[9]
    return bytes(data)


@pytest.mark.parametrize("baud", [4800, 38_400])
def test_an_alert_goes_to_the_plotter(baud):
    with switched_on(band="vhf", nmea_out_baud=baud) as pico:
        pico.play(np.pad(fsk(CALLS["sinking"][0], "vhf"), RATE // 10), RATE)
        pico.run(1.5)
        sentence = b"$CDDSC,12,2006543210,12,05,09,1501200407,1405,,,S,*21\r\n"
        assert uart_bytes(pico.events["NMEA_TX"], baud) == sentence


@pytest.mark.parametrize(
    ("settings", "baud", "stop_bits"),
    [({"radio": "yaesu-ft857"}, 4800, 2), ({"radio": "icom-ic7300", "cat_baud": 9600}, 9600, 1)],
)
def test_cat_has_the_speed_and_stop_bits_of_the_radio(settings, baud, stop_bits):
    with switched_on(**settings) as pico:
        expected = {"baud": pytest.approx(baud, rel=0.01), "stopBits": stop_bits}
        assert pico.call("serialFormat", CAT) == expected
        pico.run(1.5)
        assert b"tuning done" in pico.ask(b"status\r", b"position")


def test_it_finds_a_gps_at_another_speed():
    with switched_on() as pico:
        talk_gps(pico, 15, baud=9600)
        pico.run_until(lambda: "50°12.34N" in pico.text(), 15)
        assert pico.call("serialFormat", GPS)["baud"] == pytest.approx(9600, rel=0.01)


def test_a_console_that_is_not_read_holds_nothing_up_and_keeps_only_the_latest():
    with switched_on() as pico:
        pico.call("setUsbReading", False)
        for line in [b"help\r"] * 20 + [b"status\r"]:
            pico.type(line)
            pico.run(0.15)
        assert max(lags_ms(pico)) < 100
        assert len(pico.console) < 500
        pico.call("setUsbReading", True)
        answer = pico.ask(b"", b"position: unknown")
        assert 0 < answer.count(b"show this list") < 10


def test_a_suspended_port_holds_nothing_up_and_loses_no_line():
    # The patch to MicroPython would only drop the bytes, so this proves what .mpy files rely on.
    lines = [f"line {number:02} of a report that overfills the buffer" for number in range(20)]
    spy = (
        "from seacall.controller import Controller\n"
        "def spy(self, step=Controller.step):\n"
        "    step(self)\n"
        "    while lines: self._outputs.console.append(lines.pop(0))\n"
        "lines, Controller.step = [], spy\n"
    )
    with switched_on() as pico:
        pico.restart_with(on_spare_pin(f"lines.extend({lines})") + spy)
        for was_read in (True, False):  # if not, the buffer is already full as the host stops
            pico.console.clear()
            pico.call("setUsbReading", was_read)
            trigger(pico)
            pico.run(0.05 if was_read else 0.3)
            pico.call("setUsbAwake", False)
            pico.run(0.6)
            assert pico.ms - pico.events["feed"][-1][0] < 100 and max(lags_ms(pico)) < 100
            pico.call("setUsbReading", True)
            pico.call("setUsbAwake", True)
            pico.ask(b"", lines[-1].encode(), 1)
            assert "\r\n".join(lines).encode() in pico.console


def test_a_suspended_port_does_not_hang_the_images_prompt():
    with switched_on() as pico:
        pico.ask(b"maintenance\r", b">>> ")
        pico.ask(b"import time; time.sleep(0.1); print('x' * 999); time.sleep(9)\r", b"(9)")
        pico.call("setUsbAwake", False)
        pico.run(2.2)
        assert pico.ms - pico.events["feed"][-1][0] < 1100  # the timer of maintenance still runs


def test_no_stray_bytes_stop_the_watch():
    with switched_on() as pico:
        answer = pico.ask(b"\x03\x03\x04" + bytes(range(256)) + b"x" * 600 + b"\rstatus\r", b"mmsi")
        assert b"too long" in answer
        assert b">>>" not in pico.console
        assert not pico.events["reset"]


def test_each_contact_sets_its_own_bit():
    spy = (
        "from seacall.controller import Controller\n"
        "Controller.step = lambda self: print('keys', self._inputs.keys, '.')"
    )
    with switched_on() as pico:
        pico.restart_with(spy)
        for name in [name for name in vars(board) if name.startswith(("KEY_", "GUARD_"))]:
            pico.contact(getattr(pins, name), True)
            pico.ask(b"", f"keys {getattr(board, name)} .".encode(), 0.1)
            pico.contact(getattr(pins, name), False)
        assert pico.ask(b"", b"keys 0 .", 0.1)


@pytest.mark.parametrize("model", ["ssd1306", "sh1106"])
def test_a_display_may_be_plugged_in_late_and_come_loose(model):
    with switched_on(display=None) as pico:
        pico.run(0.2)
        for loose_s in (1.1, 0):  # the second time, nothing that is sent goes unanswered
            pico.call("plugDisplay", model)
            pico.run_until(lambda: MMSI in pico.text() and "\ufffd" not in pico.text())
            pico.call("plugDisplay", None)
            pico.run(loose_s)
        pico.call("plugDisplay", model)
        pico.run_until(lambda: pico.screen(), 1.1)
        assert max(lags_ms(pico)) < 100
        assert not pico.events["reset"]


def test_a_lost_display_is_reported_and_the_button_still_sends():
    with switched_on() as pico:
        pico.call("plugDisplay", None)
        pico.run(5)
        assert b"NO DISPLAY" in pico.ask(b"status\r", b"DISPLAY")
        send_alert(pico)
        pico.run(1)
        assert b"used_hz" in pico.files()["store/alert.a"]


def test_the_display_follows_the_brightness():
    spy = (
        "from seacall.controller import Controller\n"
        "Controller.step = lambda self: setattr(self._outputs, 'brightness', 17)"
    )
    with switched_on() as pico:
        assert pico.call("picture")["contrast"] == 255
        pico.restart_with(spy)
        pico.run(0.1)
        assert pico.call("picture")["contrast"] == 17
