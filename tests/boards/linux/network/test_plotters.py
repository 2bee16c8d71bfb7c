"""Calls to plotters over TCP and UDP, and the options that ask for the network."""

import contextlib
import socket
import sys
import threading
from contextlib import closing

import psutil
import pytest
from seacall_linux.errors import SetupError
from seacall_linux.network import address, link, plotters
from seacall_linux.network.hub import Network
from seacall_linux.options import Options

from seacall.store.settings import Settings
from seacall_host.cli import main
from tests.kit.linux.aboard import (
    SINKING,
    Aboard,
    accept,
    connect,
    hurry,
    listener,
    repeating,
    rmc,
    where,
)
from tests.kit.linux.bench import Pty, Run, free_port, wait_until
from tests.kit.nmea import line

ALERT = line("CDDSC,12,2006543210,12,05,26,1501200407,1405,,,S,")
PING = b"$PING\r\n"


def next_call(sock):
    with sock.makefile("rb", 0) as lines:
        return next(each for each in lines if each != PING)


def is_served(ship, client):
    with repeating(lambda _: ship.network.write(PING)):
        return client.recv(len(PING), socket.MSG_PEEK) == PING


def test_a_call_waits_for_a_plotter_that_is_down_and_the_loss_is_shown(monkeypatch):
    hurry(monkeypatch)
    port = free_port()
    with Aboard(nmea_out=[f"tcp://127.0.0.1:{port}"]) as ship:
        for _ in range(2):
            wait_until(ship.network.is_lost)
            ship.hear("distress", **SINKING)
            with listener(port=port) as server, accept(server) as peer:
                assert next_call(peer) == ALERT
                wait_until(lambda: not ship.network.is_lost())


def test_an_old_call_is_not_passed_off_as_new(monkeypatch):
    hurry(monkeypatch)
    monkeypatch.setattr(link, "_KEEP_S", 0)
    with listener() as server, Aboard(nmea_out=[f"tcp://{where(server)}"]) as ship:
        ship.hear("distress", **SINKING)
        with accept(server) as peer:
            peer.settimeout(0.2)
            with pytest.raises(TimeoutError):
                peer.recv(1)


def test_a_peer_that_keeps_hanging_up_is_one_outage(monkeypatch, caplog):
    monkeypatch.setattr(link, "_RETRY_S", 0)
    with listener() as server, Aboard(nmea_out=[f"tcp://{where(server)}"]) as ship:
        for _ in range(5):
            accept(server).close()
        assert ship.network.is_lost() and len(caplog.records) == 1


def test_the_watch_goes_on_while_the_networks_thread_is_stuck(monkeypatch):
    stuck, freed = threading.Event(), threading.Event()
    monkeypatch.setattr(link, "watch_for_death", lambda _: stuck.set() or freed.wait())
    with listener() as source, listener() as server:
        options = {"gps": f"tcp://{where(source)}", "nmea_out": [f"tcp://{where(server)}"]}
        with Aboard(**options) as ship:
            assert stuck.wait(60)
            ship.hear("distress", **SINKING)
            assert ship.alarms == ["distress"]
            freed.set()
            with accept(server) as peer:
                assert next_call(peer) == ALERT


def test_a_client_that_never_reads_is_dropped_and_delays_no_other():
    port = free_port()
    with Aboard(nmea_out=[f"tcp-server://:{port}"]) as ship, connect(port) as stuck:
        assert is_served(ship, stuck)
        with connect(port) as good:
            good.shutdown(socket.SHUT_WR)  # as netcat does when it has nothing to say
            assert is_served(ship, good)
            filler = b"x" * 8000
            for _ in range(2000):  # more than the kernel holds for the other
                ship.network.write(filler + b"\n")
                got = b""
                while not got.endswith(b"x\n"):
                    got += good.recv(20_000) or pytest.fail("the reader was dropped")
            ship.hear("distress", **SINKING)
            assert next_call(good) == ALERT
        while stuck.recv(1 << 20):
            pass
        assert not ship.network.is_lost()


def test_too_many_clients_are_refused_and_those_that_left_make_room(monkeypatch):
    monkeypatch.setattr(plotters, "_MAX_CLIENTS", 1)
    port = free_port()
    with Aboard(nmea_out=[f"tcp-server://:{port}"]) as ship:
        with connect(port) as first, connect(port) as second:
            assert second.recv(1) == b"" and is_served(ship, first)

        def try_another():
            with connect(port) as another:
                return is_served(ship, another)

        wait_until(try_another)


def test_with_no_host_it_listens_on_loopback_alone_and_waits_for_a_busy_port(monkeypatch):
    hurry(monkeypatch)

    def bound():
        found = psutil.Process().net_connections()
        return [each.laddr.ip for each in found if each.laddr.port == port]

    with contextlib.ExitStack() as stack:
        with listener() as holder:
            port = holder.getsockname()[1]
            options = {"gps": f"udp://:{port}", "nmea_out": [f"tcp-server://:{port}"]}
            ship = stack.enter_context(Aboard(**options))
            wait_until(ship.network.is_lost)
        wait_until(lambda: not ship.network.is_lost() and len(bound()) == 2)
        assert bound() == ["127.0.0.1"] * 2
    wait_until(lambda: not bound())


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("gpsd://", "gpsd://127.0.0.1:2947"),
        ("TCP://Plotter.local/", "tcp://plotter.local:10110"),
        ("udp://[::1]:2000", "udp://[::1]:2000"),
    ],
)
def test_an_address_may_leave_parts_out(text, meant):
    assert str(address.parse("--gps", text, address.GPS)) == meant


@pytest.mark.parametrize(
    ("options", "message"),
    [
        *(
            ({"gps": text}, "--gps takes tcp://, udp:// or gpsd://")
            for text in (
                *("tcp:a:1", "tcp://a:0", "tcp://a:65536", "tcp://a:b", "tcp://a/b", "tcp://[::1"),
                *("udp://10110", "tcp://a..b", "tcp://me@a", "tcp-server://:1", "http://a"),
            )
        ),
        ({"gps": "udp://239.192.0.1:60001"}, "multicast"),
        ({"nmea_out": ["gpsd://"]}, "--nmea-out takes"),
        ({"signalk": "localhost:3000"}, "--signalk takes ws://"),
        ({"signalk": "ws://", "signalk_token": "missing"}, "cannot read the Signal K token"),
        ({"signalk": "ws://", "signalk_token": "/dev/zero"}, "must hold a Signal K token"),
        ({"nmea2000": "nonsense:0"}, "--nmea2000 takes"),
        ({"nmea2000": ""}, "--nmea2000 takes"),
    ],
)
def test_options_that_make_no_sense(options, message):
    with pytest.raises(SetupError, match=message):
        Network(Options(**options), Settings(), str)


def test_nmea_2000_without_its_packages(monkeypatch):
    monkeypatch.setitem(sys.modules, "seacall_linux.network.can_bus", None)
    with pytest.raises(SetupError, match=r"install seacall\[nmea2000\]"):
        Network(Options(nmea2000="virtual:none"), Settings(), str)


@pytest.mark.slow
def test_seacall_run_takes_a_fix_and_tells_every_plotter_though_signal_k_is_down(tmp_path):
    call = "distress --from 200654321 --nature sinking --position 50.2,-4.1167 --utc 14:05"
    wav, heard, port = tmp_path / "alert.wav", tmp_path / "heard.raw", free_port()
    assert main(["encode", *call.split(), "--band=vhf", "--rate=9600", "-o", str(wav)]) == 0
    heard.touch()
    with (
        listener() as source,
        listener() as tcp,
        listener(socket.SOCK_DGRAM) as udp,
        socket.socket() as dead,
        closing(Pty(tmp_path / "tty")) as serial,
    ):
        dead.bind(("127.0.0.1", 0))
        outputs = f"tcp-server://:{port}", f"tcp://{where(tcp)}", f"udp://{where(udp)}", serial.path
        arguments = [f"--nmea-out={each}" for each in outputs]
        arguments += [f"--gps=tcp://{where(source)}", f"--signalk=ws://{where(dead)}"]
        with Run(tmp_path, *arguments, "--audio-in", heard, band="vhf", radio="fixed") as run:
            run.until(lambda: "Signal K" in run.err())
            with accept(source) as gps, accept(tcp) as peer, connect(port) as client:
                with repeating(lambda second: gps.sendall(rmc(second)), 0.5):
                    run.until(lambda: run.pi.shows("54°10"))
                    run.until(lambda: run.type("status") or "SIGNAL K IS LOST" in run.out())
                heard.write_bytes(wav.read_bytes().partition(b"data")[2][4:] + bytes(9600))
                got = {next_call(client), next_call(peer), udp.recv(200)}
                assert len(got) == 1 and b"DSC,12,2006543210,12,05,00,1501200407,1405" in min(got)
                run.until(lambda: serial.has_heard(min(got)))
            assert run.stop() == 0 and "Traceback" not in run.err()
