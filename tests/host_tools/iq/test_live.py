"""The live sources, against a server on loopback and real pipes. The tests move the clock."""

import os
import socket
import struct

import numpy as np
import pytest

from seacall_host.errors import InputError
from seacall_host.iq.live import RETRY_S, STALL_S, Pipe, RtlTcp
from seacall_host.iq.samples import RAW_FORMATS

GREETING = b"RTL0" + struct.pack(">II", 5, 29)


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


@pytest.fixture
def server():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(30)
        yield listener


@pytest.fixture
def client(server):
    source = RtlTcp(f"rtl_tcp://127.0.0.1:{server.getsockname()[1]}", 240_000, 156_500_000, 29.7)
    source.clock = Clock()
    yield source
    source.close()


@pytest.fixture
def pipe(tmp_path):
    os.mkfifo(tmp_path / "iq")
    source = Pipe(str(tmp_path / "iq"), 12_000, RAW_FORMATS["cs16"])
    source.clock = Clock()
    source.read(0)
    yield source
    source.close()


def accept(server, client):
    client.read(0)
    return server.accept()[0]


def commands(link, count):
    return list(struct.iter_unpack(">BI", link.recv(5 * count, socket.MSG_WAITALL)))


def test_the_server_is_set_up_and_its_greeting_is_not_taken_for_samples(server, client):
    with accept(server, client) as link:
        assert commands(link, 4) == [(2, 240_000), (3, 1), (4, 297), (1, 156_500_000)]
        link.sendall(GREETING[:3])
        assert not len(client.read(30).samples) and client.fault
        link.sendall(GREETING[3:] + bytes([255, 0, 0]))
        first = client.read(30)
        link.sendall(bytes([255]))
        second = client.read(30)
    assert np.allclose([*first.samples, *second.samples], [1 - 1j, -1 + 1j], atol=0.01)
    assert (first.follows_gap, second.follows_gap, client.fault) == (True, False, "")


@pytest.mark.parametrize("how", ["stalls", "closes"])
def test_a_server_that_fails_is_connected_again_on_the_latest_tuning(server, client, how):
    with accept(server, client) as link:
        link.sendall(GREETING + bytes(3))
        client.read(30)
        client.tune(8_000_000)
        assert commands(link, 5)[-1] == (1, 8_000_000)
        client.clock.now += STALL_S - 0.1
        client.read(0)
        assert not client.fault
        if how == "stalls":
            client.clock.now += 0.2
            client.read(0)
        else:
            link.close()
            client.read(30)
        assert ("no samples" if how == "stalls" else "closed") in client.fault
    client.clock.now += RETRY_S
    with accept(server, client) as link:
        assert commands(link, 4)[-1] == (1, 8_000_000)
        link.sendall(GREETING + bytes([255, 0]))
        piece = client.read(30)
    assert piece.follows_gap and np.allclose(piece.samples, [1 - 1j], atol=0.01)


def test_another_kind_of_server_is_named(server, client):
    with accept(server, client) as link:
        link.sendall(b"HTTP/1.1 400 Bad Request\r\n")
        assert not len(client.read(30).samples)
    assert client.fault == "it is not an rtl_tcp server"


def test_a_refused_connection_is_a_fault():
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        source = RtlTcp(f"rtl_tcp://127.0.0.1:{unheard.getsockname()[1]}", 240_000, 8_000_000)
        source.read(0)
    assert "refused" in source.fault


@pytest.mark.parametrize("rest", ["", ":1234", "sdr:port", "sdr:0", "sdr:70000", "a..b:1", "a:1/b"])
def test_a_bad_address_is_refused(rest):
    with pytest.raises(InputError, match="HOST:PORT"):
        RtlTcp("rtl_tcp://" + rest, 240_000, 8_000_000)


def test_a_new_writer_of_a_pipe_starts_on_a_whole_sample(pipe):
    for _ in range(2):
        with open(pipe.name, "wb", 0) as writer:
            writer.write(struct.pack("<3h", 16384, -16384, 1))
            piece = pipe.read(0)
        assert piece.follows_gap and list(piece.samples) == [0.5 - 0.5j]
        pipe.read(0)
        assert pipe.fault == "its writer has gone"


def test_a_stalled_pipe_keeps_its_writer(pipe):
    with open(pipe.name, "wb", 0) as writer:
        writer.write(struct.pack("<3h", 0, 0, 16384))
        pipe.read(0)
        pipe.clock.now += STALL_S
        pipe.read(0)
        assert pipe.fault == "no samples are coming"
        writer.write(struct.pack("<h", 16384))
        piece = pipe.read(0)
    assert piece.follows_gap and list(piece.samples) == [0.5 + 0.5j] and not pipe.fault


def test_a_pipe_that_is_made_anew_is_opened_anew(pipe):
    os.remove(pipe.name)
    os.mkfifo(pipe.name)
    for _ in range(2):
        pipe.clock.now += STALL_S
        pipe.read(0)
    writer = os.open(pipe.name, os.O_WRONLY | os.O_NONBLOCK)
    os.write(writer, bytes(8))
    os.close(writer)
    assert len(pipe.read(0).samples) == 2
