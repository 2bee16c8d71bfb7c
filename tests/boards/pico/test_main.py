"""Starting, failing safely, and maintenance."""

import re
import subprocess
import sys

import numpy as np
import pytest
from seacall_pico import pins

from tests.kit.known_calls import CALLS
from tests.kit.pico.bench import MMSI, on_spare_pin, send_alert, switched_on, trigger
from tests.kit.pico.emulator import EmulatedPico, filesystem, image, store
from tests.kit.signals.recordings import RATE, fsk

pytestmark = pytest.mark.peer

UNKEY = b"$PICOA,90,08,TRX,RX*01\r\n"
KEYED_BY_CAT = {"radio": "icom-m802", "ptt": "cat", "watch_hz": [8_414_500]}
FAIL_WHEN_KEYED = """
from seacall.controller import Controller
def fail(self, step=Controller.step):
    if self._outputs.ptt and self.station.radio.calls_begun():
        {}
    step(self)
Controller.step = fail
"""


def key_up(pico):
    pico.type(b"test 002009990\r")
    pico.run_until(lambda: pico.radio.ptt_cat and pico.level("PTT"))
    pico.cat.clear()


def resets(pico):
    return [cause for _, cause in pico.events["reset"]]


def test_a_new_board_listens_and_says_that_it_has_no_mmsi():
    with EmulatedPico(image()) as pico:
        pico.run_until(lambda: "MMSI NOT SET" in pico.text())
        pico.run_until(lambda: "NO MMSI" in pico.text())
        assert not pico.events["reset"]


def test_old_files_do_not_shadow_the_image():
    stale = ["boot.py", "main.py", "seacall/__init__.py", "lib/seacall_pico/__init__.py"]
    files = store(mmsi=MMSI) | dict.fromkeys([*stale, "seacall_pico/main.py"], b"print('stale')")
    with switched_on(filesystem(files)) as pico:
        assert b"stale" not in pico.ask(b"status\r", MMSI.encode()) + pico.console


def test_an_exception_unkeys_the_radio_and_the_watch_goes_on():
    with switched_on(**KEYED_BY_CAT) as pico:
        pico.restart_with(FAIL_WHEN_KEYED.format("raise MemoryError"))
        key_up(pico)
        pico.run_until(lambda: not pico.level("PTT") and not pico.radio.keyed, 1)
        assert UNKEY in pico.cat
        assert b"ERROR IN BOARD" in pico.ask(b"status\r", b"IN BOARD")
        assert resets(pico) == []


def test_the_watchdog_ends_a_hang_and_the_start_unkeys_the_radio():
    with switched_on(**KEYED_BY_CAT) as pico:
        pico.restart_with(FAIL_WHEN_KEYED.format("import time; time.sleep(60)"))
        key_up(pico)
        pico.run_until(lambda: not pico.level("PTT"), 4)
        assert resets(pico) == ["watchdog"]
        pico.cat.clear()
        pico.run_until(lambda: not pico.radio.keyed, 3)
        assert pico.cat.startswith(UNKEY)


def test_an_unread_alert_rings_again_after_a_restart_and_a_read_one_does_not():
    def is_stored():
        files = pico.files()
        return [b"alerts" in files.get(f"store/unread.{copy}", b"") for copy in "ab"]

    with switched_on(band="vhf") as pico:
        pico.play(np.pad(fsk(CALLS["sinking"][0], "vhf"), RATE // 10), RATE)
        pico.run(2.5)
        assert pico.level("ALARM") and is_stored() == [True, True]
        pico.drop_uf2(image())  # a cut in the power, with no warning to the firmware
        pico.run_until_on_watch()
        pico.run(1.1)
        assert pico.level("ALARM")
        assert "200654321" in pico.text() and "HEARD BEFORE RESTART" in pico.text()
        pico.press(pins.KEY_OK)
        pico.run(0.7)
        assert not pico.level("ALARM") and is_stored() == [False, False]


def test_what_is_no_ordinary_exception_resets_the_board():
    with switched_on(**KEYED_BY_CAT) as pico:
        pico.restart_with(FAIL_WHEN_KEYED.format("raise SystemExit"))
        key_up(pico)
        pico.run_until(lambda: not pico.level("PTT"), 1)
        pico.run_until_on_watch()
        assert len(resets(pico)) == 1


def test_a_start_that_fails_is_shown_and_tried_again():
    with switched_on() as pico:
        with pytest.raises(AssertionError, match="CANNOT START"):
            pico.restart_with("import seacall.controller as c; c.Controller = None", seconds=3)
        assert b"TypeError" in pico.console
        pico.run(55, step_ms=1000)
        pico.run_until_on_watch()


def test_maintenance_is_refused_in_distress():
    with switched_on(band="vhf") as pico:
        send_alert(pico)
        assert pico.ask(b"maintenance\r", b"\n").endswith(b"error: distress in progress\r\n")
        assert pico.level("PTT")


def test_maintenance_unkeys_the_radio():
    with switched_on(**KEYED_BY_CAT) as pico:
        key_up(pico)
        assert b"maintenance\r\n" in pico.ask(b"maintenance\r\n", b">>> ")
        assert not pico.radio.keyed
        assert pico.screen()[:3] == ["SET-UP", "", "NO DSC WATCH"]


def test_maintenance_writes_the_log_first():
    hold_back = "from seacall.station.journal import Journal\nJournal.poll = lambda *_: None"
    with switched_on(band="vhf") as pico:
        pico.restart_with(hold_back)
        pico.play(np.pad(fsk(CALLS["sinking"][0], "vhf"), RATE // 10), RATE)
        pico.run_until(lambda: pico.level("ALARM"))
        assert b"received" not in b"".join(pico.files().values())
        pico.ask(b"maintenance\r", b"maintenance\r\n")
        assert b"received" in b"".join(pico.files().values())
        assert not pico.level("ALARM")


def test_maintenance_outlasts_a_soft_reset_and_ends_after_ten_minutes():
    with switched_on() as pico:
        pico.ask(b"maintenance\r", b">>> ")
        began_ms = pico.ms
        pico.ask(b"import time; time.sleep(99)\r", b"99)")
        pico.run(0.1)
        assert b"KeyboardInterrupt" in pico.ask(b"\x03", b">>> ")
        with pico.on_pty() as port:
            command = [sys.executable, "-m", "mpremote", "connect", port, "ls", "store"]
            assert b"settings.a" in subprocess.check_output(command, timeout=60)
        pico.run(595 - (pico.ms - began_ms) / 1000, step_ms=1000)
        assert resets(pico) == []
        pico.run_until_on_watch()
        assert pico.events["reset"][0][0] - began_ms == pytest.approx(600_000, abs=2000)


def test_the_boot_loader_takes_an_image_and_the_store_stays():
    with switched_on() as pico:
        pico.ask(b"maintenance\r", b">>> ")
        before = pico.files()
        pico.type(b"import machine; machine.bootloader()\r")
        pico.run_until(lambda: pico.in_bootloader, 1)
        pico.drop_uf2(image())
        pico.run_until(lambda: MMSI in pico.text())
        assert pico.files() == before


def test_each_start_has_another_seed():
    with switched_on() as pico:
        spy = (
            "from seacall.controller import Controller\n"
            "def spy(self, *given, make=Controller.__init__):\n"
            "    print('seed', given[-1]); make(self, *given)\n"
            "Controller.__init__ = spy\n"
        )
        pico.restart_with(spy)
        pico.type(b"maintenance\r")
        pico.ask(b"", b"\x04>")
        pico.type(b"seacall_pico.main.run()\x04")
        pico.run_until_on_watch()
        assert len(set(re.findall(rb"seed (\d+)", bytes(pico.console)))) == 2


def test_the_frozen_firmware_allocates_nothing_on_an_idle_watch():
    count = "used = gc.mem_alloc(); gc.collect(); print('garbage', used - gc.mem_alloc(), 'bytes')"
    with switched_on() as pico:
        pico.restart_with(on_spare_pin(count), seconds=60)
        for seconds in (7, 1):
            pico.run(seconds)
            trigger(pico)
            answer = pico.ask(b"", b" bytes")
    assert int(re.search(rb"garbage (\d+)", answer)[1]) < 200  # the probe's own
