"""The web server: the page's files, and a WebSocket for each open page."""

import asyncio
import contextlib
import ipaddress
import json
import os
import socket
import time
from collections.abc import AsyncIterator
from pathlib import Path

from aiohttp import WSMsgType, web
from aiohttp.typedefs import Handler

from seacall_host.errors import InputError
from seacall_host.formats.validation import Values
from seacall_host.web import access
from seacall_host.web.page import Backend, BrowserPage

FRAME_S = 0.05
STATIC = Path(__file__).with_name("static")

_MOST_UNANSWERED = 10  # frames; a slow page is sent fewer, and so never falls far behind
_MOST_COMMAND_CHARACTERS = 2000  # besides the text of a telex
_MOST_MESSAGE_BYTES = 128_000  # the longest telex, however JSON spells it
# Each link has its own allowance, so that no one's pages lock out another's.
_MOST_INSTRUCTORS_PAGES = 100
_MOST_PUPILS_PAGES = 5
_PING_S = 20
_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def listen(address: str, port: int) -> socket.socket:
    """Port 0 is any that is free."""
    if not 0 <= port <= 65_535:
        raise InputError("--port must be from 0 to 65535")
    try:
        return socket.create_server((address, port))
    except OSError as error:
        raise InputError(
            f"cannot serve on {address}:{port}: {os.strerror(error.errno or 0)}"
        ) from None


def listen_at_usual(address: str, port: int | None, usual_port: int) -> socket.socket:
    """With no port given, take the usual one, or else any that is free."""
    if port is None:
        with contextlib.suppress(InputError):
            return listen(address, usual_port)
    return listen(address, port or 0)


def own_address(given: str) -> str:
    """Check the value of --address."""
    with contextlib.suppress(ValueError):
        if not ipaddress.IPv4Address(given).is_unspecified:
            return given
    raise InputError(f"--address must be this computer's, like 192.168.1.20, not {given!r}")


def origin(listener: socket.socket) -> str:
    return "http://{}:{}".format(*listener.getsockname())


def make_app(backend: Backend, keys: access.Access) -> web.Application:
    async def index(request: web.Request) -> web.FileResponse:
        _check_room(backend, keys.role(request))
        return web.FileResponse(STATIC / "index.html")

    async def stream(request: web.Request) -> web.WebSocketResponse:
        return await _serve_socket(
            backend, BrowserPage(keys.role(request), request.query.get("station")), request
        )

    app = guarded_app()
    app.add_routes([web.get("/", index), web.get("/stream", stream)])
    return app


def guarded_app() -> web.Application:
    """Return an application with the access rules and the static files, but no page yet."""
    app = web.Application(middlewares=[access.guard, _report_input_errors])
    app.on_response_prepare.append(access.add_headers)
    app.add_routes(_file_route(path) for path in STATIC.rglob("*") if path.suffix in _TYPES)
    return app


@contextlib.asynccontextmanager
async def serving(app: web.Application, listener: socket.socket) -> AsyncIterator[None]:
    runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.1)
    await runner.setup()
    try:
        await web.SockSite(runner, listener).start()
        yield
    finally:
        await runner.cleanup()


def _file_route(path: Path) -> web.RouteDef:
    """The type is ours to give: Windows may have `.js` down as plain text."""

    async def send(_: web.Request) -> web.FileResponse:
        return web.FileResponse(path, headers={"Content-Type": _TYPES[path.suffix]})

    return web.get("/" + path.relative_to(STATIC.parent).as_posix(), send)


@web.middleware
async def _report_input_errors(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        return await handler(request)
    except InputError as error:
        raise web.HTTPBadRequest(text=str(error)) from None


def _check_room(backend: Backend, role: access.Role) -> None:
    most = _MOST_INSTRUCTORS_PAGES if role.is_instructor else _MOST_PUPILS_PAGES
    if sum(page.role == role for page in backend.pages) >= most:
        raise web.HTTPServiceUnavailable(text=f"This link has {most} pages open. Close one first.")


async def _serve_socket(
    backend: Backend, page: BrowserPage, request: web.Request
) -> web.WebSocketResponse:
    _check_room(backend, page.role)
    link = web.WebSocketResponse(
        heartbeat=_PING_S, max_msg_size=_MOST_MESSAGE_BYTES, compress=False
    )
    await link.prepare(request)
    backend.pages.add(page)
    sender = asyncio.create_task(_send_frames(backend, page, link))
    watchdog = asyncio.create_task(_release_when_silent(backend, page))
    try:
        async for message in link:
            if message.type != WSMsgType.TEXT:
                break
            page.heard_at = time.monotonic()
            if not message.data:
                page.unanswered = max(0, page.unanswered - 1)
                continue
            if reply := _obey(backend, page, message.data):
                await link.send_json(reply)
    finally:
        sender.cancel()
        watchdog.cancel()
        backend.release(page)
        backend.pages.discard(page)
    return link


def _obey(backend: Backend, page: BrowserPage, text: str) -> Values:
    """Return the reply. A command gets one if it is refused, or if it has an `id` to repeat."""
    reply = {}
    try:
        command = _command(text)
        if "id" in command:
            reply["id"] = command.pop("id")
        if "telex" not in command and len(text) > _MOST_COMMAND_CHARACTERS:
            raise InputError("that is too long")
        backend.handle(page, command)
    except InputError as error:
        reply["refusal"] = str(error)
    return reply


def _command(text: str) -> Values:
    with contextlib.suppress(ValueError, RecursionError):
        command = json.loads(text)
        # This raises for half a surrogate pair, which JSON allows and a saved run's TOML does not.
        json.dumps(command, ensure_ascii=False).encode()
        if isinstance(command, dict):
            return command
    raise InputError("a command is a JSON object")


async def _send_frames(backend: Backend, page: BrowserPage, link: web.WebSocketResponse) -> None:
    with contextlib.suppress(ConnectionError):
        while True:
            if page.unanswered < _MOST_UNANSWERED:
                page.unanswered += 1
                await link.send_json(page.frame(backend))
            await asyncio.sleep(FRAME_S)


async def _release_when_silent(backend: Backend, page: BrowserPage) -> None:
    """A task of its own, as sending to a dead link can wait for minutes."""
    while True:
        await asyncio.sleep(FRAME_S)
        if not backend.is_answering(page):
            backend.release(page)
