"""Starting the simulator's server, for one computer or for a classroom."""

import asyncio
import contextlib
import ipaddress
import os
import signal
import socket
import sys
import tempfile
import threading
import webbrowser
from pathlib import Path

import psutil
from aiohttp import web

from seacall_host.errors import InputError
from seacall_host.warm_up import warm_up
from seacall_host.web import server
from seacall_host.web.access import LOOPBACK
from seacall_host.web.simulator.backend import Simulator
from seacall_host.web.simulator.file_transfer import FileTransfer

USUAL_PORT = 8493


def serve(port: int | None, is_classroom: bool, address: str | None) -> None:
    """Serve until Ctrl-C."""
    simulator = Simulator(is_classroom)
    address = _classroom_address(address) if is_classroom else LOOPBACK
    listener = server.listen_at_usual(address, port, USUAL_PORT)
    with listener, tempfile.TemporaryDirectory() as folder:
        link = server.origin(listener) + simulator.access.link()
        print(link, flush=True)
        whose = "That link is the instructor's; its page has the pupils'. " if is_classroom else ""
        print(f"seacall: {whose}Ctrl-C stops the simulator.", file=sys.stderr)
        # Other users of this computer could read a key in the browser's command line.
        if sys.stdout.isatty() and _has_desktop() and not is_classroom:
            threading.Thread(target=webbrowser.open, args=(link,), daemon=True).start()
        with contextlib.suppress(KeyboardInterrupt, asyncio.CancelledError):
            asyncio.run(_run(simulator, make_app(simulator, Path(folder)), listener))
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


def make_app(simulator: Simulator, folder: Path) -> web.Application:
    app = server.make_app(simulator, simulator.access)
    app.add_routes(FileTransfer(simulator, folder).routes())
    return app


async def _run(simulator: Simulator, app: web.Application, listener: socket.socket) -> None:
    loop, task = asyncio.get_running_loop(), asyncio.current_task()
    assert task
    # SIGTERM ends it as Ctrl-C does, so that the recordings are removed.
    signal.signal(signal.SIGTERM, lambda *_: loop.call_soon_threadsafe(task.cancel))
    async with server.serving(app, listener):
        await asyncio.to_thread(warm_up, False)  # the page says meanwhile that it is starting
        await simulator.keep_time()


def _has_desktop() -> bool:
    """Without one, Python would start a text browser on the terminal."""
    return sys.platform != "linux" or bool({"DISPLAY", "WAYLAND_DISPLAY"} & set(os.environ))


def _classroom_address(given: str | None) -> str:
    if given is not None:
        return server.own_address(given)
    up = {name for name, link in psutil.net_if_stats().items() if link.isup}
    addresses = [
        ipaddress.IPv4Address(each.address)
        for name, found in psutil.net_if_addrs().items()
        for each in found
        if name in up and each.family == socket.AF_INET
    ]
    local = [each for each in addresses if each.is_private and not each.is_loopback]
    if len(local) != 1:
        choice = " or ".join(map(str, local)) or "none was found"
        raise InputError(f"give --address, this computer's on the classroom's network: {choice}")
    return str(local[0])
