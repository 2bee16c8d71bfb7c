"""The connection to a Signal K server, by the WebSocket of its streaming API."""

import asyncio
import re
import secrets
from pathlib import Path
from typing import Any

import aiohttp

from seacall_linux.errors import SetupError
from seacall_linux.network import link
from seacall_linux.network.address import Address
from seacall_linux.network.notifications import ROOT, Notifications

STREAM = "/signalk/v1/stream"

_PROBE = ROOT + ".connection"
_LONGEST_TOKEN = 4096
_LONGEST_MESSAGE = 65_536
_SEND_EVERY_S = 0.1
_REFUSED = "it takes no notifications; give --signalk-token a token that may read and write"


def read_token(path: str) -> str:
    try:
        with Path(path).open(encoding="utf-8-sig", errors="replace") as file:
            token = file.read(_LONGEST_TOKEN + 1).strip()
    except OSError as error:
        raise SetupError(f"cannot read the Signal K token {path}: {error.strerror}") from error
    if not re.fullmatch(rf"[!-~]{{1,{_LONGEST_TOKEN - 2}}}", token):
        raise SetupError(f"{path} must hold a Signal K token, and nothing else")
    return token


def _delta(path: str, value: dict[str, Any]) -> dict[str, Any]:
    """Displays sound the notifications of their own vessel, so other ships' distress goes there."""
    update = {"$source": "seacall", "values": [{"path": path, "value": value}]}
    return {"context": "vessels.self", "updates": [update]}


class SignalK(link.Link):
    def __init__(self, address: Address, token: str | None) -> None:
        super().__init__(f"Signal K at {address}")
        self._url = f"{address}{STREAM}?subscribe=none"
        self._headers = {"Authorization": f"Bearer {token}"} if token else {}
        self.notifications = Notifications()

    async def connect(self) -> None:
        async with aiohttp.ClientSession(headers=self._headers) as session:
            try:
                async with asyncio.timeout(link.PATIENCE_S):
                    stream = await session.ws_connect(
                        self._url,
                        heartbeat=link.PATIENCE_S,
                        autoping=False,  # or a flood of pings would not be rationed
                        max_msg_size=_LONGEST_MESSAGE,
                    )
            except aiohttp.WSServerHandshakeError as error:
                cause = f"it answers with HTTP status {error.status}"
                raise ConnectionError(_REFUSED if error.status in (401, 403) else cause) from error
            except aiohttp.ClientSSLError as error:
                raise ConnectionError("TLS fails, or its certificate is not trusted") from error
            except aiohttp.ClientConnectorError as error:
                raise error.os_error from error
            # A server drops what we may not write, and says nothing. So one value must come back.
            mark = secrets.token_hex(8)
            await link.together(self._send(stream, mark), self._read(stream, mark))
        raise ConnectionError("the other end has gone")

    async def _send(self, stream: aiohttp.ClientWebSocketResponse, mark: str) -> None:
        await stream.send_json({"context": "vessels.self", "subscribe": [{"path": _PROBE}]})
        hello = {"state": "normal", "method": [], "message": "seacall has connected", "mark": mark}
        await stream.send_json(_delta(_PROBE, hello))
        self.notifications.resend_all()
        while True:
            for path, value in self.notifications.take_due():
                async with asyncio.timeout(link.PATIENCE_S):
                    await stream.send_json(_delta(path, value))
            await asyncio.sleep(_SEND_EVERY_S)

    async def _read(self, stream: aiohttp.ClientWebSocketResponse, mark: str) -> None:
        try:
            async with asyncio.timeout(link.PATIENCE_S) as limit:
                async for message in stream:
                    if message.type == aiohttp.WSMsgType.PING:
                        await stream.pong(message.data)
                    elif message.type == aiohttp.WSMsgType.TEXT and mark in message.data:
                        limit.reschedule(None)
                        self.is_up()
                    await asyncio.sleep(link.TURN_S)
        except TimeoutError:
            raise ConnectionError(_REFUSED) from None
