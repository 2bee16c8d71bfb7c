"""Positions by NMEA 0183 over TCP and UDP, and from gpsd."""

import asyncio
import contextlib
import ipaddress
import logging
import socket

from seacall_linux.network import gpsd, link
from seacall_linux.network.address import Address
from seacall_linux.network.sentences import SentenceQueue, Splitter

_RATION = 16_384  # bytes in one turn: some 200 times what a line at 38400 Bd brings
_DATAGRAMS = 64  # in one turn
_SENDERS = 16


class TcpSource(link.Link):
    def __init__(self, address: Address, queue: SentenceQueue) -> None:
        super().__init__(f"the GPS at {address}")
        self._address = address
        self._queue = queue

    async def connect(self) -> None:
        loop, pace, splitter = asyncio.get_running_loop(), link.Pace(), Splitter()
        with await link.connect_tcp(self._address) as sock:
            if self._address.scheme == "gpsd":
                splitter = gpsd.GpsdSplitter()
                await loop.sock_sendall(sock, gpsd.WATCH)
            while True:
                # After a long stall, TCP would deliver the old fixes. A new connection has none.
                async with asyncio.timeout(link.PATIENCE_S):
                    data = await loop.sock_recv(sock, _RATION)
                if not data:
                    raise ConnectionError("the other end has gone")
                if sentences := splitter.split(data):
                    self._queue.put(sentences)
                    self.is_up()
                await pace.rest(len(data) == _RATION)


class UdpSource(link.Link):
    def __init__(self, address: Address, queue: SentenceQueue) -> None:
        super().__init__(f"the GPS input {address}")
        self._address = address
        self._queue = queue
        self._splitters: dict[object, Splitter] = {}

    async def connect(self) -> None:
        (family, place), *_ = await link.look_up(self._address, socket.SOCK_DGRAM)
        is_open = not ipaddress.ip_address(place[0]).is_loopback
        with link.new_socket(family, socket.SOCK_DGRAM) as sock:
            # A chart program on this computer may want the same broadcasts.
            sock.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, is_open)
            sock.bind(place)
            if is_open:
                logging.warning("anyone who can reach %s can give the position", self._address)
            self.is_up()
            while True:  # the kernel keeps so few datagrams that none grows old
                self._take_ration(sock)
                await asyncio.sleep(link.TURN_S)

    def _take_ration(self, sock: socket.socket) -> None:
        sentences: list[bytes] = []
        taken = 0
        with contextlib.suppress(BlockingIOError):
            while taken < _RATION:
                data, sender = sock.recvfrom(_RATION)
                taken += max(len(data), _RATION // _DATAGRAMS)
                splitter = self._splitters.pop(sender, None) or Splitter()
                self._splitters[sender] = splitter
                if len(self._splitters) > _SENDERS:
                    del self._splitters[next(iter(self._splitters))]
                sentences += splitter.split(data)
        self._queue.put(sentences)
