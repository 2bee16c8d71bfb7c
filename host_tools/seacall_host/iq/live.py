"""IQ as it arrives, from an rtl_tcp server or a pipe. A source that fails is opened again."""

import os
import select
import socket
import stat
import struct
import time
from collections.abc import Callable
from typing import NamedTuple
from urllib.parse import urlsplit

import numpy as np

from seacall_host.errors import InputError
from seacall_host.iq.samples import IQ, RAW_FORMATS, Format

RTL_TCP = "rtl_tcp://"
RTL_TCP_PORT = 1234
STALL_S = 2.0
RETRY_S = 1.0

_WAIT_S = 0.1
_LONGEST_READ = 1 << 18  # bytes, as in one of rtl_tcp's buffers
_GREETING = b"RTL0"
_GREETING_BYTES = 12  # that, the tuner's type and its number of gains
_SET_FREQUENCY, _SET_RATE, _SET_GAIN_MODE, _SET_GAIN, _SET_DIRECT_SAMPLING = 1, 2, 3, 4, 9
_Q_BRANCH = 2
_NOTHING = np.zeros(0, np.complex64)


class Piece(NamedTuple):
    samples: IQ
    follows_gap: bool = False  # so a decoder must not join it to what came before


class LiveSource:
    """One thread calls `read` again and again. Any thread may look at `fault`."""

    def __init__(self, name: str, rate: int, form: Format) -> None:
        self.name, self.rate = name, rate
        self.fault = "no samples yet"  # why nothing comes; empty while samples do
        self.has_ended = False  # for good, as only standard input can
        self.clock: Callable[[], float] = time.monotonic
        self._form = form
        self._fd: int | None = None
        self._rest = b""  # of a sample that a read cut in two
        self._last_data_s = self._retry_s = float("-inf")

    def read(self, wait_s: float = _WAIT_S) -> Piece:
        """Return the samples that have come, which may be none. It raises no OSError.

        It waits up to `wait_s` for them, or longer while it connects.
        """
        try:
            if self._fd is None:
                if self.has_ended or self.clock() < self._retry_s:
                    time.sleep(wait_s)
                    return Piece(_NOTHING)
                self._fd = self._open()
                self._last_data_s = self.clock()
            if select.select([self._fd], [], [], wait_s)[0]:
                return self._take(self._receive(self._fd))
            if self.clock() - self._last_data_s >= STALL_S:
                self.fault = "no samples are coming"
                self._stalled(self._fd)
        except BlockingIOError:
            pass
        except OSError as error:
            self._failed(error)
        return Piece(_NOTHING)

    def close(self) -> None:
        if self._fd is not None:
            os.close(self._fd)
        self._fd, self._rest = None, b""

    def _take(self, data: bytes) -> Piece:
        data = self._rest + data
        whole = len(data) - len(data) % (2 * self._form.size)
        self._rest = data[whole:]
        if not whole:
            return Piece(_NOTHING)
        follows_gap, self.fault = bool(self.fault), ""
        self._last_data_s = self.clock()
        return Piece(self._form.convert(data[:whole]), follows_gap)

    def _failed(self, error: OSError) -> None:
        self.fault = error.strerror or str(error)
        self._retry_s = self.clock() + RETRY_S
        self.close()

    def _open(self) -> int:
        raise NotImplementedError

    def _receive(self, fd: int) -> bytes:
        raise NotImplementedError

    def _stalled(self, fd: int) -> None:
        raise NotImplementedError


class RtlTcp(LiveSource):
    """A client of `rtl_tcp`, or of another SDR's server that speaks its protocol.

    The server confirms no command, and marks no retuning in its stream.
    """

    def __init__(
        self,
        address: str,
        rate: int,
        centre_hz: int,
        gain_db: float | None = None,
        direct_sampling: bool = False,
    ) -> None:
        """`address` is rtl_tcp://HOST:PORT. With no `gain_db`, the tuner sets its own gain."""
        super().__init__(address, rate, RAW_FORMATS["cu8"])
        self.centre_hz = centre_hz
        self._address = _host_and_port(address)
        self._greeting = b""
        # Direct sampling is left alone unless it is asked for: some drivers choose it themselves.
        self._setup = [(_SET_DIRECT_SAMPLING, _Q_BRANCH)] if direct_sampling else []
        self._setup += [(_SET_RATE, rate), (_SET_GAIN_MODE, gain_db is not None)]
        self._setup += [] if gain_db is None else [(_SET_GAIN, round(10 * gain_db))]

    def tune(self, centre_hz: int) -> None:
        """Samples of the old tuning go on coming for a time. A new connection keeps the new one."""
        self.centre_hz = centre_hz
        if self._fd is not None:
            try:
                os.write(self._fd, _command(_SET_FREQUENCY, centre_hz))
            except OSError as error:
                self._failed(error)

    def _open(self) -> int:
        with socket.create_connection(self._address, STALL_S) as server:
            server.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            commands = (*self._setup, (_SET_FREQUENCY, self.centre_hz))
            server.sendall(b"".join(_command(*each) for each in commands))
            server.setblocking(False)
            self._greeting = b""
            return server.detach()

    def _receive(self, fd: int) -> bytes:
        if not (data := os.read(fd, _LONGEST_READ)):
            raise ConnectionError("the server closed the connection")
        if missing := _GREETING_BYTES - len(self._greeting):
            self._greeting, data = self._greeting + data[:missing], data[missing:]
            if not _GREETING.startswith(self._greeting[: len(_GREETING)]):
                raise ConnectionError("it is not an rtl_tcp server")
        return data

    def _stalled(self, fd: int) -> None:
        raise TimeoutError(self.fault)  # a link that has died never says so


class Pipe(LiveSource):
    """Bare IQ from a named pipe, whose writers may come and go, or from standard input for "-"."""

    def __init__(self, path: str, rate: int, form: Format) -> None:
        super().__init__("standard input" if path == "-" else path, rate, form)
        self._path = path

    def _open(self) -> int:
        if self._path == "-":
            return os.dup(0)
        if not stat.S_ISFIFO(os.stat(self._path).st_mode):
            raise OSError("it is not a named pipe")
        return os.open(self._path, os.O_RDONLY | os.O_NONBLOCK)

    def _receive(self, fd: int) -> bytes:
        if data := os.read(fd, _LONGEST_READ):
            return data
        if self._path == "-":
            self.has_ended = True
            raise OSError("it has ended")
        # It is opened again before it is closed: a writer that finds no reader is killed.
        self._fd, self._rest = self._open(), b""
        os.close(fd)
        self.fault = "its writer has gone"
        return b""

    def _stalled(self, fd: int) -> None:
        if self._path != "-" and not os.path.samestat(os.fstat(fd), os.stat(self._path)):
            raise OSError("the pipe was replaced")


def _command(code: int, value: int) -> bytes:
    return struct.pack(">BI", code, value % 2**32)


def _host_and_port(address: str) -> tuple[str, int]:
    try:
        parts = urlsplit("//" + address.removeprefix(RTL_TCP))  # it takes no scheme with a "_"
        host, port = parts.hostname or "", parts.port
        host.encode("idna")
        if host and port != 0 and parts.path in ("", "/") and not parts.query:
            return host, port or RTL_TCP_PORT
    except ValueError:
        pass
    raise InputError(f"{address} is not of the form {RTL_TCP}HOST:PORT")
