"""seacall as a device on an NMEA 2000 bus, through python-can and the library nmea2000."""

import asyncio
import contextlib
import logging
import os
import socket
import time
import zlib
from collections import deque
from collections.abc import Awaitable, Callable
from typing import Any

import can
import nmea2000
from nmea2000.device import MANAGEMENT_RECEIVE_PGNS

from seacall import __version__
from seacall.dsc.call import Call
from seacall_linux.errors import SetupError
from seacall_linux.network import dsc_pgn, link, position_pgns
from seacall_linux.network.sentences import SentenceQueue

_BITS_A_SECOND = 250_000
_RATION = 200  # frames in one turn; a full bus brings 40
_MAX_UNSENT = 100  # frames
_COMMUNICATION, _RADIOTELEPHONE = 70, 190  # the device's class and function
_WANTED = {*position_pgns.PGNS, *MANAGEMENT_RECEIVE_PGNS}


class _Transport:
    """The client that `N2KDevice` needs. The library's own neither yields nor bounds its queue."""

    state = nmea2000.State.CONNECTED

    def __init__(self, bus: can.BusABC) -> None:
        self._bus = bus
        self._encoder = nmea2000.create_encoder("python_can")
        self._decoder = nmea2000.NMEA2000Decoder()
        self._moved_at = time.monotonic()
        self.unsent: deque[can.Message] = deque()

    def set_receive_callback(self, callback: Callable[[Any], Awaitable[None]]) -> None:
        self._on_message = callback

    def set_status_callback(self, callback: Callable[[Any], Awaitable[None]]) -> None:
        self._on_status = callback

    async def connect(self) -> None:
        await self._on_status(self.state)

    async def close(self) -> None:
        await asyncio.to_thread(self._bus.shutdown)

    async def send(self, message: Any) -> None:
        if len(self.unsent) < _MAX_UNSENT:  # a flood of requests goes unanswered
            self.unsent += self._encoder.encode(message)

    async def run(self) -> None:
        pace = link.Pace()
        while True:
            self._send_some()
            await pace.rest(await self._take_ration())

    def _send_some(self) -> None:
        if not self.unsent:
            self._moved_at = time.monotonic()
        try:
            while self.unsent:
                self._bus.send(self.unsent[0], timeout=0)
                self.unsent.popleft()
                self._moved_at = time.monotonic()
        except can.CanError:  # Linux queues only ten frames, which is about one call
            if time.monotonic() - self._moved_at > link.PATIENCE_S / 2:
                raise

    async def _take_ration(self) -> bool:
        """Tell whether more frames may be waiting."""
        for _ in range(_RATION):
            frame = self._bus.recv(0)
            if frame is None:
                return False
            is_data = frame.is_extended_id and not (frame.is_error_frame or frame.is_remote_frame)
            if is_data and self._decoder.extract_header(frame.arbitration_id)[0] in _WANTED:
                with contextlib.suppress(ValueError, TypeError, OverflowError):  # a senseless one
                    if message := self._decoder.decode(frame):
                        await self._on_message(message)
        return True


class CanBus(link.Link):
    """`name` is a SocketCAN channel, or INTERFACE:CHANNEL. Positions go to `queue`, if any."""

    def __init__(self, name: str, identity: str, queue: SentenceQueue | None) -> None:
        super().__init__(f"NMEA 2000 on {name}")
        interface, colon, channel = name.partition(":")
        self._interface, self._channel = (interface, channel) if colon else ("socketcan", name)
        if self._interface not in can.VALID_INTERFACES or not self._channel:
            raise SetupError(
                f"--nmea2000 takes a channel such as can0, or one of python-can's interfaces and"
                f" its channel, such as slcan:/dev/ttyACM0, not {name!r}"
            )
        # 21 bits that stay the same, and differ between two units of one ship.
        self._unique = zlib.crc32(f"{identity} {socket.gethostname()}".encode()) >> 11
        self._queue = queue
        self._outbox = link.Outbox()
        self._calls = self._sequence = 0
        for library in ("can", "nmea2000"):  # they would log each retry, and each odd frame
            logging.getLogger(library).setLevel(logging.CRITICAL)

    def announce(self, call: Call) -> None:
        if data := dsc_pgn.payload(call, self._calls):
            self._calls += 1
            self._outbox.put(data)

    async def connect(self) -> None:
        bus = await asyncio.to_thread(
            can.Bus, self._channel, self._interface, ignore_config=True, bitrate=_BITS_A_SECOND
        )
        transport = _Transport(bus)
        device = self._make_device(transport)
        positions = position_pgns.PositionPgns(time.monotonic())

        async def take(message: Any) -> None:
            if self._queue:
                self._queue.put(positions.take(message, time.monotonic()))

        device.set_receive_callback(take)
        try:
            await device.start()
            await link.together(transport.run(), self._send_calls(device, transport))
        finally:
            await device.close()

    def _make_device(self, transport: _Transport) -> Any:
        return nmea2000.N2KDevice(
            transport,
            unique_number=self._unique,
            device_class=_COMMUNICATION,
            device_function=_RADIOTELEPHONE,
            model_id="seacall",
            model_version="DSC controller",
            software_version_code=__version__,
            transmit_pgns=[dsc_pgn.PGN],
            receive_pgns=list(position_pgns.PGNS),
            persistence_path=os.devnull,  # the address is claimed anew at each start
        )

    async def _send_calls(self, device: Any, transport: _Transport) -> None:
        async def send(data: bytes) -> None:
            await device.wait_ready()
            identifier = dsc_pgn.PRIORITY << 26 | dsc_pgn.PGN << 8 | device.address
            self._sequence += 1
            for frame in dsc_pgn.fast_packet(data, self._sequence):
                transport.unsent.append(can.Message(arbitration_id=identifier, data=frame))
            last = transport.unsent[-1]
            while any(each is last for each in transport.unsent):
                await asyncio.sleep(link.TURN_S)

        await device.wait_ready(link.PATIENCE_S)
        self.is_up()
        await self._outbox.send_all(send)
