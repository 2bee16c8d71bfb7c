"""The driver and the board's TCP port, against the real daemon."""

import os
import subprocess
import time
from contextlib import closing

import pytest
from seacall_linux.ports import RigctldPort

from seacall.board import BLOCK, SerialIn
from seacall.core.clock import Clock
from seacall.radio import plan
from seacall.radio.driver import BUSY, DONE, FAILED, MOVED
from seacall.radio.models import MODELS, make_driver
from tests.kit.linux.bench import Pty, free_port, radio_on, rigctld

pytestmark = pytest.mark.peer

HOME = plan.dsc_simplex(8_414_500)
DUPLEX = plan.hf_channel(816)


class Client:
    def __init__(self):
        self.number = free_port()
        self.port = RigctldPort("127.0.0.1", self.number)
        self.clock, self.requests = Clock(), []
        self.driver = make_driver("rigctld", self.clock, self.requests, HOME)

    def do(self, job, *arguments):
        heard = SerialIn()
        getattr(self.driver, job)(*arguments)
        while self.driver.status == BUSY:
            while self.requests:
                self.port.write(self.requests.pop(0))
            time.sleep(0.02)
            self.clock.advance(BLOCK)
            self.port.read_into(heard)
            self.driver.feed(heard.data, heard.count)
            self.driver.poll()
        return self.driver.status

    def start(self):
        """As the radio's owner does, which also tries again."""
        self.driver.key(False)
        assert DONE in (self.do("tune", HOME) for _ in range(3)), self.driver.fault

    def rigctl(self, commands):
        command = ["rigctl", "-m", "2", "-r", f"127.0.0.1:{self.number}", *commands.split()]
        return subprocess.check_output(command, text=True).split()


@pytest.fixture
def client():
    client = Client()
    with closing(client.port):
        yield client


def test_the_dummy_radio_on_both_bands_and_after_a_restart(client):
    with rigctld(client.number, "-m", "1", "-P", "RIG"):
        client.start()
        assert client.rigctl("f m")[:2] == ["8412800", "USB"]
        assert client.do("tune", plan.vhf_channel(26)) == DONE
        assert client.rigctl("f s m")[:4] == ["161900000", "1", "VFOB", "FM"]
        assert client.do("key", True) == DONE and client.rigctl("t") != ["0"]
        assert client.do("key", False) == DONE and client.rigctl("t") == ["0"]
    assert client.do("check") == FAILED
    with rigctld(client.number, "-m", "1", "-P", "RIG"):
        client.start()
        assert client.rigctl("f") == ["8412800"]


def test_a_radio_that_hamlib_cannot_key_is_still_tuned(client):
    with rigctld(client.number, "-m", "1"):
        client.start()
        assert client.do("read_transmitting") == DONE and client.driver.transmitting is None
        assert client.do("key", True) == FAILED


@pytest.mark.parametrize(
    ("name", "number"),
    [
        ("kenwood-ts480", 2028),
        ("icom-ic718", 3013),
        ("icom-ic7300", 3073),
        ("icom-m802", 30002),
        ("yaesu-ft991", 1035),
    ],
)
def test_a_real_backend(client, tmp_path, name, number):
    with (
        closing(Pty(tmp_path / "cat")) as cat,
        radio_on(cat, name) as radio,
        rigctld(client.number, "-m", str(number), "-r", os.path.realpath(cat.path)),
    ):
        client.start()
        assert client.do("tune", DUPLEX) == DONE, client.driver.fault
        assert (radio.rx_hz, radio.tx_hz) == (DUPLEX.rx_hz, DUPLEX.tx_hz)
        assert radio.tx_vfo.mode == "usb"
        assert client.do("tune", HOME) == DONE, client.driver.fault
        assert (radio.rx_hz, radio.tx_hz, radio.mode) == (8_412_800, 8_412_800, "usb")
        if MODELS[name].cat_ptt:
            assert client.do("key", True) == DONE and radio.keyed
        assert client.do("key", False) == DONE and not radio.keyed
        assert client.do("check") == DONE
        radio.turn_dial(8_294_000, 8_294_000)
        assert client.do("check") == MOVED
        assert client.do("tune", HOME) == DONE and radio.rx_hz == 8_412_800
        radio.silent = True
        assert client.do("check") == FAILED
