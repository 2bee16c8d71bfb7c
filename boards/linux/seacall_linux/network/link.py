"""What every connection shares: it is made again when it fails, and its work is rationed."""

import asyncio
import socket
import time
from collections import deque
from collections.abc import Awaitable, Callable
from typing import Any

from seacall_linux.network.address import Address
from seacall_linux.outage import Outage

TURN_S = 0.02  # a reader rests this long after each ration, which leaves the processor to the watch
PATIENCE_S = 10.0  # with a peer that does not answer, or a source that says nothing

_RETRY_S = 1.0
_FLOOD_S = 3.0
_STEADY_S = 5.0  # longer than a flood is borne
_KEEP_S = 60.0
_MAX_KEPT = 200


class Link:
    """One peer. A subclass's `connect` calls `is_up`, and works until the connection fails."""

    def __init__(self, title: str) -> None:
        self._outage = Outage(title)
        self._recovery: asyncio.TimerHandle | None = None

    def is_lost(self) -> bool:
        return self._outage.is_ongoing

    async def keep_up(self) -> None:
        while True:
            try:
                await self.connect()
            except Exception as error:  # whatever a peer or a library does, try again
                self._outage.began(_cause(error))
            if self._recovery:
                self._recovery.cancel()
            self._recovery = None
            await asyncio.sleep(_RETRY_S)

    async def connect(self) -> None:
        raise NotImplementedError

    def is_up(self) -> None:
        """End the outage if this lasts. A peer that keeps hanging up must not keep ringing."""
        if self._recovery is None:
            self._recovery = asyncio.get_running_loop().call_later(_STEADY_S, self._outage.ended)


def _cause(error: BaseException) -> object:
    if isinstance(error, socket.gaierror):
        return "its name is not known"
    return "it does not answer" if isinstance(error, TimeoutError) else error


class Pace:
    """Rations a reader. One that cannot catch up would pass off old fixes as new, so it fails."""

    def __init__(self) -> None:
        self._caught_up_at = time.monotonic()
        self._was_behind = False

    async def rest(self, is_behind: bool) -> None:
        if not (is_behind and self._was_behind):
            self._caught_up_at = time.monotonic()
        elif time.monotonic() - self._caught_up_at > _FLOOD_S:
            raise ConnectionError("it sends faster than it can be read")
        self._was_behind = is_behind
        await asyncio.sleep(TURN_S)


class Outbox:
    """Keeps what is to be sent through a short outage, but never until it is old news."""

    def __init__(self) -> None:
        self._waiting: deque[tuple[float, bytes]] = deque(maxlen=_MAX_KEPT)
        self._has_more = asyncio.Event()

    def put(self, data: bytes) -> None:
        self._waiting.append((time.monotonic(), data))
        self._has_more.set()

    async def send_all(self, send: Callable[[bytes], Awaitable[object]]) -> None:
        """Send each item as it comes. One that fails stays, for the next connection."""
        while True:
            while self._waiting:
                put_at, data = first = self._waiting[0]
                if time.monotonic() - put_at < _KEEP_S:
                    async with asyncio.timeout(PATIENCE_S):
                        await send(data)
                if self._waiting[0] is first:
                    self._waiting.popleft()
            self._has_more.clear()
            await self._has_more.wait()


async def together(*jobs: Awaitable[None]) -> None:
    """Run jobs until one ends or fails, and then stop the others."""
    tasks = [asyncio.ensure_future(job) for job in jobs]
    try:
        done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        done.pop().result()
    finally:
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)


async def look_up(address: Address, kind: int) -> list[tuple[int, Any]]:
    """Return each family and socket address. IPv4 comes first, as boats' networks use it."""
    found = await asyncio.get_running_loop().getaddrinfo(address.host, address.port, type=kind)
    return sorted(((each[0], each[4]) for each in found), key=lambda each: each[0])


def new_socket(family: int, kind: int) -> socket.socket:
    sock = socket.socket(family, kind)
    sock.setblocking(False)
    return sock


async def connect_tcp(address: Address) -> socket.socket:
    failure: OSError = ConnectionError("it has no address")
    for family, place in await look_up(address, socket.SOCK_STREAM):
        sock = new_socket(family, socket.SOCK_STREAM)
        try:
            async with asyncio.timeout(PATIENCE_S):
                await asyncio.get_running_loop().sock_connect(sock, place)
            if sock.getsockname() == sock.getpeername():  # TCP can, where no one listens
                raise ConnectionError("nothing listens there")
        except BaseException as error:
            sock.close()
            if not isinstance(error, OSError):
                raise
            failure = error
        else:
            watch_for_death(sock)
            return sock
    raise failure


def watch_for_death(sock: socket.socket) -> None:
    """Have the kernel end a connection whose peer has lost its power, or has stopped reading."""
    sock.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
    for option, value in (
        (socket.TCP_KEEPIDLE, 5),
        (socket.TCP_KEEPINTVL, 5),
        (socket.TCP_USER_TIMEOUT, 15_000),
        (socket.TCP_NODELAY, 1),
    ):
        sock.setsockopt(socket.IPPROTO_TCP, option, value)
