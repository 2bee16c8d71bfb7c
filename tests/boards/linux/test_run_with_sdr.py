"""`seacall run --sdr` in real time, with an rtl_tcp server of the test's own on loopback."""

import contextlib
import select
import socket
import struct
import threading
import time

import numpy as np
import pytest

from seacall.dsc.call import Call
from seacall.dsc.layouts import encode
from seacall_host.cli import main
from tests.kit.linux.bench import Run, wait_until
from tests.kit.signals.dongle import Dongle, Station, call_bits

RATE = 48_000


class Server:
    def __init__(self, listener):
        self.dongle = Dongle(RATE, np.random.default_rng(1))
        self.is_stalled, self.connections, self.rate = False, 0, None
        threading.Thread(target=self._serve, args=(listener,), daemon=True).start()

    def _serve(self, listener):
        with contextlib.suppress(OSError):
            while True:
                with listener.accept()[0] as link, contextlib.suppress(OSError, struct.error):
                    self.connections += 1
                    link.sendall(b"RTL0" + struct.pack(">II", 5, 29))
                    self._stream(link)

    def _stream(self, link):
        origin = time.monotonic() - self.dongle.now_s
        while True:
            wait_s = max(0, origin + self.dongle.now_s - time.monotonic())
            if select.select([link], [], [], wait_s)[0]:
                code, value = struct.unpack(">BI", link.recv(5, socket.MSG_WAITALL))
                self.rate = value if code == 2 else self.rate
                if code == 1:
                    self.dongle.tune(value)
            elif (data := self.dongle.read()) and not self.is_stalled:
                link.sendall(data)


@pytest.mark.slow
def test_it_is_reconnected_after_a_stall_and_then_hears_an_alert(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        server = Server(listener)
        sdr = f"rtl_tcp://127.0.0.1:{listener.getsockname()[1]},raw={RATE}"
        with Run(tmp_path, "--audio-in", "/dev/zero", "--sdr", sdr, radio="manual") as run:
            run.until(lambda: "hopping among 6 tunings" in run.err())
            assert server.rate == RATE
            server.is_stalled = True
            run.until(lambda: run.pi.shows("NO DSC WATCH") and "no samples are" in run.err())
            server.is_stalled = False
            run.until(lambda: server.connections > 1 and not run.pi.shows("NO DSC WATCH"))

            bits = np.tile(call_bits(encode(Call("distress", sender="2006543210"))), 5)
            server.dongle.stations = [Station(12_577_000, server.dongle.now_s + 0.5, bits)]
            run.until(lambda: "received distress from 200654321 (ok)" in run.out())
            run.type("log")
            run.until(lambda: "12577" in run.out())
            (decoder,) = run.worker().children()
            assert run.stop() == 0
            wait_until(lambda: not decoder.is_running() or decoder.status() == "zombie")


def test_a_bad_source_is_refused_before_anything_starts(tmp_path, capsys):
    assert main(["run", "--store", str(tmp_path), "--sdr", str(tmp_path / "iq")]) == 2
    assert "needs its frequency, rate and format" in capsys.readouterr().err
