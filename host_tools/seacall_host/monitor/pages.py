"""The monitor's addresses, behind the access rules of the simulator's server."""

import asyncio
import contextlib
import re

from aiohttp import web

from seacall_host.errors import InputError
from seacall_host.monitor.watch import Watch
from seacall_host.web import server
from seacall_host.web.access import Access

_STATUS_S = 0.5
_PING_S = 20
_MOST_PAGES = 100
_MOST_MESSAGE_BYTES = 1000


def make_app(watch: Watch, access: Access) -> web.Application:
    pages = _Pages(watch, access)
    app = server.guarded_app()
    app.add_routes(
        [
            web.get("/", pages.index),
            web.get("/stream", pages.stream),
            web.get("/calls", pages.calls),
            web.get("/calls.csv", pages.csv, allow_head=False),
            web.post("/silence", pages.silence),
        ]
    )
    return app


class _Pages:
    def __init__(self, watch: Watch, access: Access) -> None:
        self._watch = watch
        self._check = access.require_instructor  # there is one key, and it allows everything
        self._open = 0

    async def index(self, request: web.Request) -> web.FileResponse:
        self._check(request)
        return web.FileResponse(server.STATIC / "monitor" / "index.html")

    async def stream(self, request: web.Request) -> web.WebSocketResponse:
        """The status is sent and not fetched, as a browser slows the timers of a hidden tab."""
        self._check(request)
        if self._open >= _MOST_PAGES:
            raise web.HTTPServiceUnavailable(text=f"{_MOST_PAGES} pages are open. Close one first.")
        link = web.WebSocketResponse(
            heartbeat=_PING_S, max_msg_size=_MOST_MESSAGE_BYTES, compress=False
        )
        await link.prepare(request)
        self._open += 1
        sender = asyncio.create_task(self._send_status(link))
        try:
            async for _ in link:
                pass
        finally:
            sender.cancel()
            self._open -= 1
        return link

    async def calls(self, request: web.Request) -> web.Response:
        self._check(request)
        return web.json_response(await asyncio.to_thread(self._watch.views.table, request.query))

    async def csv(self, request: web.Request) -> web.StreamResponse:
        self._check(request)
        pieces = self._watch.views.csv(request.query)
        response = web.StreamResponse(
            headers={
                "Content-Type": "text/csv; charset=utf-8",
                "Content-Disposition": 'attachment; filename="calls.csv"',
            }
        )
        await response.prepare(request)
        try:
            while piece := await asyncio.to_thread(next, pieces, b""):
                await response.write(piece)
        except (ConnectionError, InputError):
            if request.transport:
                request.transport.abort()  # so that a browser does not take the file for whole
        return response

    async def silence(self, request: web.Request) -> web.Response:
        self._check(request)
        number = request.query.get("through", "")
        if not re.fullmatch("[0-9]{1,15}", number):
            raise InputError("give `through`, the number of the last entry to silence")
        self._watch.silence(int(number))
        return web.Response(status=204)

    async def _send_status(self, link: web.WebSocketResponse) -> None:
        with contextlib.suppress(ConnectionError):
            while True:
                await link.send_json(self._watch.status())
                await asyncio.sleep(_STATUS_S)
