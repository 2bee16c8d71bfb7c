"""Byte streams that never block, and that reopen themselves after they are unplugged."""

import contextlib
import errno
import os
import queue
import select
import socket
import termios
import threading
import time
from urllib.parse import urlsplit

import serial

from seacall.board import SerialIn
from seacall_linux.errors import SetupError
from seacall_linux.outage import Outage

RIGCTLD_HOST, RIGCTLD_PORT = "127.0.0.1", 4532

_RETRY_S = 1.0
_MAX_WAITING = 4096  # bytes
_MAX_UNANSWERED = 6
_LONGEST_SILENCE_S = 10.0


class Port:
    """The base of all ports. By itself it is an unconnected one: it reads and sends nothing."""

    def read_into(self, target: SerialIn) -> None:
        target.count = 0

    def write(self, data: bytes) -> None:
        """Send all of `data`, or none of it if the port is gone or far behind."""

    def is_behind(self) -> bool:
        return False

    def is_lost(self) -> bool:
        """Tell whether it has failed, and is not yet back."""
        return False

    def close(self) -> None:
        pass


class _ReopeningPort(Port):
    """Reopens itself after a failure. Unsent bytes are dropped, as they could key the radio."""

    def __init__(self, title: str) -> None:
        self._outage = Outage(title)
        self._fd: int | None = None
        self._waiting = bytearray()
        self._retry_at = 0.0

    def read_into(self, target: SerialIn) -> None:
        target.count = 0
        try:
            if self._is_open():
                self._send()
                target.count = self._receive(target.data)
        except (OSError, termios.error) as error:
            self._disconnect(error)

    def write(self, data: bytes) -> None:
        try:
            if self._is_open() and len(self._waiting) < _MAX_WAITING:
                self._waiting += data
                self._send()
        except (OSError, termios.error) as error:
            self._disconnect(error)

    def is_behind(self) -> bool:
        return bool(self._waiting)

    def is_lost(self) -> bool:
        return self._outage.is_ongoing

    def _open(self) -> int | None:
        """Return the file descriptor, or None if it is not ready yet."""
        raise NotImplementedError

    def _is_open(self) -> bool:
        if self._fd is None and time.monotonic() >= self._retry_at:
            self._fd = self._open()
            if self._fd is not None:
                self._outage.ended()
        return self._fd is not None

    def _disconnect(self, cause: object) -> None:
        self._outage.began(cause)
        self._retry_at = time.monotonic() + _RETRY_S
        self._fd = None
        self._waiting.clear()
        self.close()

    def _send(self) -> None:
        if self._waiting and self._fd is not None:
            with contextlib.suppress(BlockingIOError):
                del self._waiting[: os.write(self._fd, self._waiting)]

    def _receive(self, buffer: bytearray) -> int:
        if self._fd is None or not select.select([self._fd], [], [], 0)[0]:
            return 0
        try:
            count = os.readv(self._fd, [buffer])
        except BlockingIOError:
            return 0
        if not count:
            raise OSError("the other end has gone")
        return count


class SerialPort(_ReopeningPort):
    """A serial port. pyserial only sets it up, as its own read and write can block."""

    def __init__(self, purpose: str, path: str, baud: int, stop_bits: int = 1) -> None:
        super().__init__(f"the {purpose} port {path}")
        self._serial = serial.Serial(baudrate=baud, stopbits=stop_bits, exclusive=True)
        self._serial.port = path
        self._lower_lines()
        self.read_into(SerialIn())

    def set_baud(self, baud: int) -> None:
        if baud != self._serial.baudrate:
            self._set("baudrate", baud)

    def set_line(self, line: str, on: bool) -> None:
        """Set "rts" or "dtr"."""
        if self._fd is not None and on != getattr(self._serial, line):
            self._set(line, on)

    def close(self) -> None:
        if self._serial.is_open:
            with contextlib.suppress(OSError, termios.error):
                self._serial.reset_output_buffer()  # or closing could wait 30 s for it
            with contextlib.suppress(OSError):
                self._serial.close()
            self._serial.is_open = False  # which pyserial forgets if closing failed
        self._lower_lines()

    def _lower_lines(self) -> None:
        # Linux raises both as a port opens, and either may key a radio. When they are set
        # beforehand, pyserial lowers them again within its `open`.
        self._serial.rts = self._serial.dtr = False

    def _set(self, name: str, value: int) -> None:
        try:
            setattr(self._serial, name, value)
        except (OSError, ValueError, termios.error) as error:
            self._disconnect(error)

    def _open(self) -> int:
        try:
            self._serial.open()
        except ValueError as error:  # a speed that this adapter lacks
            raise OSError(error) from error
        fd: int = self._serial.fileno()
        # So that the kernel lowers both lines when the port closes, however this process ends.
        modes = termios.tcgetattr(fd)
        modes[2] |= termios.HUPCL
        termios.tcsetattr(fd, termios.TCSANOW, modes)
        return fd


def rigctld_address(text: str) -> tuple[str, int]:
    """Read HOST:PORT, in which either part may be left out."""
    try:
        parts = urlsplit("//" + text)
        if parts.path:
            raise ValueError(text)
        return parts.hostname or RIGCTLD_HOST, parts.port or RIGCTLD_PORT
    except ValueError:
        raise SetupError(f"the radio is rigctld, so --cat takes HOST:PORT, not {text}") from None


class RigctldPort(_ReopeningPort):
    """A TCP connection to rigctld. The host's name is looked up only once, as that can block."""

    def __init__(self, host: str, port: int) -> None:
        super().__init__(f"rigctld at {host}:{port}")
        try:
            self._addresses = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        except (OSError, UnicodeError) as error:
            raise SetupError(f"cannot find rigctld's host {host}: {error}") from error
        self._socket: socket.socket | None = None
        self._unanswered = 0
        self._last = b""
        self._give_up_at = 0.0

    def read_into(self, target: SerialIn) -> None:
        super().read_into(target)
        answers = target.data.count(b"RPRT", 0, target.count)
        self._unanswered = max(0, self._unanswered - answers)
        if target.count or (self._fd is not None and not self._unanswered):
            self._give_up_at = time.monotonic() + _LONGEST_SILENCE_S
        elif self._socket and time.monotonic() > self._give_up_at:
            self._disconnect("it does not answer")

    def write(self, data: bytes) -> None:
        # TCP loses nothing, so a repeat would only make a slow daemon slower. With its radio
        # off, it would save up minutes of old commands.
        is_repeat = self._unanswered and data == self._last
        if not is_repeat and self._unanswered < _MAX_UNANSWERED:
            super().write(data)
            self._last = data
            self._unanswered += self._fd is not None

    def close(self) -> None:
        if self._socket:
            self._socket.close()
        self._socket = None
        self._unanswered = 0

    def _open(self) -> int | None:
        if self._socket is None:
            self._addresses.append(self._addresses.pop(0))  # the daemon may be on only one
            family, kind, protocol, _, address = self._addresses[-1]
            self._socket = socket.socket(family, kind, protocol)
            self._socket.setblocking(False)
            self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._give_up_at = time.monotonic() + _LONGEST_SILENCE_S
            code = self._socket.connect_ex(address)
            if code not in (0, errno.EINPROGRESS):
                raise OSError(os.strerror(code))
        if not select.select([], [self._socket], [], 0)[1]:
            return None
        if code := self._socket.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR):
            raise OSError(os.strerror(code))
        return self._socket.fileno()


class Terminal(Port):
    """Standard input and output. The shell shares them, so they stay blocking: a thread writes."""

    def __init__(self, input_fd: int | None, output_fd: int) -> None:
        self._input_fd = input_fd
        self._is_lost = False
        self._waiting: queue.Queue[bytes] = queue.Queue(100)
        threading.Thread(target=self._write_queued, args=(output_fd,), daemon=True).start()

    def read_into(self, target: SerialIn) -> None:
        target.count = 0
        if self._input_fd is not None:
            # An error means no input for now, as when the job is in the background.
            with contextlib.suppress(OSError):
                if select.select([self._input_fd], [], [], 0)[0]:
                    target.count = os.readv(self._input_fd, [target.data])

    def write(self, data: bytes) -> None:
        with contextlib.suppress(queue.Full):
            self._waiting.put_nowait(data.replace(b"\r\n", b"\n"))

    def is_behind(self) -> bool:
        return self._waiting.full()

    def is_lost(self) -> bool:
        return self._is_lost

    def close(self) -> None:
        """Give the reader a moment to take the last lines."""
        flushed = threading.Thread(target=self._waiting.join, daemon=True)
        flushed.start()
        flushed.join(0.5)

    def _write_queued(self, fd: int) -> None:
        while True:
            data = self._waiting.get()
            try:
                while data:
                    data = data[os.write(fd, data) :]
            except OSError as error:
                self._is_lost = not isinstance(error, BlockingIOError)
            else:
                self._is_lost = False
            self._waiting.task_done()
