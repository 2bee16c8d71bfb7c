"""What `seacall run` is plugged into: ptys, a simulated radio, rigctld and a model of a Pi."""

import contextlib
import os
import select
import signal
import socket
import subprocess
import sys
import threading
import time
import tty

import psutil
from seacall_linux import pins

from seacall.radio import plan
from seacall.store.config import save_settings
from seacall.store.settings import Settings
from seacall_host.device.state_directory import DirectoryFiles
from seacall_host.sim.radios import make_radio
from tests.kit.linux.pi_model import Pi
from tests.kit.paths import ROOT

MMSI = "200123456"


def wait_until(condition, seconds=90):
    """The limit only ends a test that has failed. It allows for compiling the modem."""
    give_up = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < give_up, "it never happened"
        time.sleep(0.01)
    return result


class Pty:
    """A serial device that can be unplugged, under a name that lasts, as in /dev/serial/by-id."""

    def __init__(self, path):
        self.path = str(path)
        self.heard = b""
        self.plug_in()

    def plug_in(self):
        self.ours, self.theirs = os.openpty()
        tty.setraw(self.theirs)
        os.symlink(os.ttyname(self.theirs), self.path)

    def close(self):
        os.unlink(self.path)
        os.close(self.ours)
        os.close(self.theirs)

    def write(self, data):
        os.write(self.ours, data)

    def read(self, seconds=0):
        data = os.read(self.ours, 4096) if select.select([self.ours], [], [], seconds)[0] else b""
        self.heard += data
        return data

    def has_heard(self, text):
        self.read()
        return text in self.heard


@contextlib.contextmanager
def radio_on(pty, name):
    """Run a simulated radio in real time."""
    radio, stop = make_radio(name, home=plan.CHANNEL_70), threading.Event()

    def serve():
        before = time.monotonic()
        while not stop.is_set():
            data = pty.read(0.005)
            now = time.monotonic()
            pty.write(radio.advance(now - before))
            radio.write(data)
            before = now

    thread = threading.Thread(target=serve)
    thread.start()
    try:
        yield radio
    finally:
        stop.set()
        thread.join()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


@contextlib.contextmanager
def rigctld(port, *arguments):
    command = ["rigctld", "-T", "127.0.0.1", "-t", str(port), *arguments]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as daemon:
        try:
            sockets = psutil.Process(daemon.pid).net_connections
            wait_until(lambda: any(each.status == "LISTEN" for each in sockets()))
            yield daemon
        finally:
            daemon.kill()


class Run:
    """`seacall run` in a process of its own, on the model of a Pi unless `on_pi` is false."""

    def __init__(self, folder, *arguments, on_pi=True, environment=None, **settings):
        self.folder = folder
        self.pi = Pi(folder / "pi")
        save_settings(DirectoryFiles(folder / "store"), Settings(mmsi=MMSI, **settings))
        start = ["-m", "tests.kit.linux.pi_model", self.pi.path]
        if not on_pi:
            start = ["-c", "import sys, seacall_host.cli as cli; sys.exit(cli.main())"]
        inherited = {name: value for name, value in os.environ.items() if name != "NOTIFY_SOCKET"}
        with (folder / "out").open("wb") as out, (folder / "err").open("wb") as err:
            self.process = subprocess.Popen(
                [sys.executable, *start, "run", "--store", folder / "store", *arguments],
                cwd=ROOT,
                env=inherited | (environment or {}),
                stdin=subprocess.PIPE,
                stdout=out,
                stderr=err,
                start_new_session=True,
            )

    def __enter__(self):
        return self

    def __exit__(self, *error):
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.stdin.close()
        self.process.wait()
        print(self.out(), self.err(), *self.pi.rows(), sep="\n")

    def out(self):
        return (self.folder / "out").read_text()

    def err(self):
        return (self.folder / "err").read_text()

    def until(self, condition):
        wait_until(lambda: condition() or self.process.poll() is not None)
        assert self.process.poll() is None

    def type(self, line):
        os.write(self.process.stdin.fileno(), line.encode() + b"\n")

    def worker(self):
        (worker,) = psutil.Process(self.process.pid).children()
        return worker

    def ptt(self):
        return bool(self.pi.state["high"][pins.PTT])

    def stop(self):
        self.process.terminate()
        return self.process.wait(30)
