import contextlib
import fcntl
import os
import socket
import struct
import termios
from contextlib import ExitStack, closing

import pytest
from seacall_linux import ports
from seacall_linux.errors import SetupError
from seacall_linux.gpio import NoGpio, require
from seacall_linux.options import Options
from seacall_linux.ports import RigctldPort, SerialPort, Terminal, rigctld_address
from seacall_linux.radio_lines import RadioLines

from seacall.board import SerialIn
from seacall.store.settings import Settings
from tests.kit.linux.bench import Pty, wait_until


@pytest.fixture(autouse=True)
def retry_at_once(monkeypatch):
    monkeypatch.setattr(ports, "_RETRY_S", 0)


@pytest.fixture
def pty(tmp_path):
    with closing(Pty(tmp_path / "tty")) as pty:
        yield pty


@pytest.fixture
def lines(monkeypatch):
    """A pty has no RTS or DTR, so record what the kernel is asked to do with them."""
    changes, ioctl = [], fcntl.ioctl

    def record(fd, request, argument):
        if request not in (termios.TIOCMBIS, termios.TIOCMBIC):
            return ioctl(fd, request, argument)
        name = {termios.TIOCM_RTS: "rts", termios.TIOCM_DTR: "dtr"}[struct.unpack("I", argument)[0]]
        changes.append((name, request == termios.TIOCMBIS))

    monkeypatch.setattr(fcntl, "ioctl", record)
    return changes


def read(port):
    target = SerialIn()
    port.read_into(target)
    return bytes(target.data[: target.count])


def test_an_adapter_is_reopened_and_old_commands_are_forgotten(pty, caplog):
    with closing(SerialPort("CAT", pty.path, 4800)) as port:
        assert read(port) == b""
        pty.close()
        for _ in range(3):
            assert read(port) == b""
            port.write(b"TX;")
        port.set_baud(9600)
        pty.plug_in()
        port.write(b"RX;")
        pty.write(b"ID020;")
        assert wait_until(pty.read) == b"RX;" and wait_until(lambda: read(port)) == b"ID020;"
        assert termios.tcgetattr(pty.theirs)[4] == termios.B9600
    assert [" not " in message for message in caplog.messages] == [True, False]


def test_a_port_that_nobody_reads_drops_whole_lines(pty):
    line = b"$CDDSC," + b"0" * 60 + b"\r\n"
    with closing(SerialPort("NMEA", pty.path, 4800)) as port:
        for _ in range(10_000):
            port.write(line)
        assert port.is_behind()
        while pty.read(0.2):
            read(port)
    count = pty.heard.count(line)
    assert pty.heard == line * count and 0 < count < 10_000


def test_a_terminal_that_nobody_reads_does_not_block():
    (typed, keyboard), (screen, printed) = os.pipe(), os.pipe()
    terminal = Terminal(typed, printed)
    for _ in range(1000):
        terminal.write(bytes(10_000))
    assert terminal.is_behind() and read(terminal) == b""
    os.write(keyboard, b"status\n")
    os.close(keyboard)
    assert [read(terminal), read(terminal)] == [b"status\n", b""]
    os.close(screen)
    wait_until(lambda: not terminal.is_behind())


@pytest.mark.parametrize(("baud", "speed"), [(0, termios.B4800), (38_400, termios.B38400)])
def test_cat_has_the_models_framing_and_never_raises_rts_or_dtr(pty, lines, baud, speed):
    settings = Settings(radio="yaesu-ft991", cat_baud=baud)
    with ExitStack() as stack:
        RadioLines(stack, Options(cat=pty.path), settings, NoGpio()).set_ptt(True)
        _, _, control, _, actual, *_ = termios.tcgetattr(pty.theirs)
    assert actual == speed and control & termios.CSTOPB and control & termios.HUPCL
    assert sorted(lines) == [("dtr", False), ("rts", False)]


@pytest.mark.parametrize(("line", "port"), [("rts", "cat"), ("dtr", "ptt_port")])
def test_ptt_by_a_line_is_off_after_an_exception_and_after_an_unplugging(pty, lines, line, port):
    options = Options(ptt=line, **{port: pty.path})
    with contextlib.suppress(ZeroDivisionError), ExitStack() as stack:
        radio = RadioLines(stack, options, Settings(radio="kenwood-ts480"), NoGpio())
        radio.set_ptt(True)
        assert lines[2:] == [(line, True)]
        pty.close()
        read(radio.cat)
        radio.set_ptt(True)
        pty.plug_in()
        read(radio.cat)
        radio.set_ptt(False)
        assert sorted(lines[3:]) == [("dtr", False), ("rts", False)]
        radio.set_ptt(True)
        raise ZeroDivisionError
    assert lines[5:] == [(line, True), (line, False)]


def test_ptt_by_a_line_needs_a_port():
    with ExitStack() as stack, pytest.raises(SetupError, match="--ptt-port"):
        RadioLines(stack, Options(ptt="rts"), Settings(radio="fixed"), NoGpio())


def test_a_missing_library_names_the_extra():
    with pytest.raises(SetupError, match=r"needed for GPIO.*\[linux\]"):
        require("seacall_linux.absent", "GPIO")


@pytest.mark.parametrize(
    ("text", "address"),
    [
        ("", ("127.0.0.1", 4532)),
        (":4600", ("127.0.0.1", 4600)),
        ("radio.local", ("radio.local", 4532)),
        ("[::1]:4600", ("::1", 4600)),
    ],
)
def test_reading_the_address_of_rigctld(text, address):
    assert rigctld_address(text) == address


@pytest.mark.parametrize("text", ["/dev/ttyUSB0", "radio:x", ":70000"])
def test_what_is_not_an_address(text):
    with pytest.raises(SetupError, match="HOST:PORT"):
        rigctld_address(text)


def test_a_daemon_that_does_not_answer_is_not_flooded_and_then_is_dialled_again(monkeypatch):
    monkeypatch.setattr(ports, "_LONGEST_SILENCE_S", 0.5)
    with (
        socket.create_server(("127.0.0.1", 0)) as server,
        closing(RigctldPort(*server.getsockname())) as port,
    ):
        server.settimeout(10)
        read(port)
        with server.accept()[0] as first:
            for number in range(50):
                port.write(b"%d\n" % (number // 3))
            wait_until(lambda: read(port) or port._socket is None)
            assert first.makefile().read().split() == list("012345")
        read(port)
        with server.accept()[0] as second:
            port.write(b"new\n")
            assert second.recv(99) == b"new\n"
