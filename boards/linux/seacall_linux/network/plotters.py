"""NMEA 0183 to chart plotters, over TCP and UDP. Whatever a plotter sends is thrown away."""

import asyncio
import contextlib
import socket

from seacall_linux.network import link
from seacall_linux.network.address import Address

_MAX_CLIENTS = 32
_DISCARD_BYTES, _DISCARD_S = 65_536, 0.1


class Plotter(link.Link):
    def __init__(self, address: Address) -> None:
        super().__init__(f"the NMEA output {address}")
        self._address = address
        self.outbox = link.Outbox()


async def _discard_until_closed(sock: socket.socket) -> None:
    while await asyncio.get_running_loop().sock_recv(sock, _DISCARD_BYTES):
        await asyncio.sleep(_DISCARD_S)


class UdpPlotter(Plotter):
    async def connect(self) -> None:
        loop = asyncio.get_running_loop()
        (family, place), *_ = await link.look_up(self._address, socket.SOCK_DGRAM)
        with link.new_socket(family, socket.SOCK_DGRAM) as sock:
            sock.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
            self.is_up()
            await self.outbox.send_all(lambda line: loop.sock_sendto(sock, line, place))


class TcpPlotter(Plotter):
    async def connect(self) -> None:
        loop = asyncio.get_running_loop()
        with await link.connect_tcp(self._address) as sock:
            self.is_up()
            sending = self.outbox.send_all(lambda line: loop.sock_sendall(sock, line))
            await link.together(sending, _discard_until_closed(sock))
        raise ConnectionError("the other end has gone")


class PlotterServer(Plotter):
    """Plotters connect to it. One that falls behind is dropped, and never delays another."""

    def __init__(self, address: Address) -> None:
        super().__init__(address)
        self._clients: dict[socket.socket, asyncio.Task[None]] = {}

    async def connect(self) -> None:
        (family, place), *_ = await link.look_up(self._address, socket.SOCK_STREAM)
        with socket.create_server(place, family=socket.AddressFamily(family)) as server:
            server.setblocking(False)
            self.is_up()
            try:
                await link.together(self._accept(server), self.outbox.send_all(self._send))
            finally:
                for client in list(self._clients):
                    await self._drop(client)

    async def _accept(self, server: socket.socket) -> None:
        while True:
            client, _ = await asyncio.get_running_loop().sock_accept(server)
            # One that has stopped sending may still listen, so it stays until its place is needed.
            silent = [each for each, reader in self._clients.items() if reader.done()]
            if silent and len(self._clients) >= _MAX_CLIENTS:
                await self._drop(silent[-1])
            if len(self._clients) < _MAX_CLIENTS:
                link.watch_for_death(client)
                self._clients[client] = asyncio.create_task(self._read(client))
            else:
                client.close()
            await asyncio.sleep(link.TURN_S)

    async def _read(self, client: socket.socket) -> None:
        with contextlib.suppress(OSError):
            await _discard_until_closed(client)

    async def _send(self, line: bytes) -> None:
        for client in list(self._clients):
            with contextlib.suppress(OSError):
                if client.send(line) == len(line):
                    continue
            await self._drop(client)

    async def _drop(self, client: socket.socket) -> None:
        if reader := self._clients.pop(client, None):
            with client:  # only once the loop has stopped watching it
                reader.cancel()
                await asyncio.wait([reader])


PLOTTERS = {"udp": UdpPlotter, "tcp": TcpPlotter, "tcp-server": PlotterServer}
