"""Running the monitor until it is stopped, and telling the terminal what changes."""

import asyncio
import contextlib
import gc
import re
import secrets
import signal
import socket
import sys
import threading
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple, TextIO, cast

from filelock import FileLock, Timeout
from threadpoolctl import threadpool_limits

from seacall.dsc.position import Position
from seacall_host.errors import STANDARD_OUTPUT, InputError, writing
from seacall_host.formats.output_files import whole_file
from seacall_host.monitor import pages
from seacall_host.monitor.entry import Fields
from seacall_host.monitor.log import FILE, Log
from seacall_host.monitor.names import Names
from seacall_host.monitor.outlet import Outlet
from seacall_host.monitor.sources import Source
from seacall_host.monitor.views import Views
from seacall_host.monitor.watch import Watch
from seacall_host.terminal import note, printable
from seacall_host.warm_up import warm_up_decoders
from seacall_host.web import server
from seacall_host.web.access import LOOPBACK, Access

USUAL_PORT = 8495

_LOOK_EVERY_S = 0.5


class Settings(NamedTuple):
    store: Path
    names: Names
    position: Position | None
    port: int | None
    address: str | None
    as_json: bool
    include_bad: bool
    until_end: bool


def export(settings: Settings, path: str) -> None:
    """Write the whole log as CSV. A monitor may be running on it meanwhile."""
    if not (settings.store / FILE).is_file():
        raise InputError(f"there is no log in {settings.store}")
    with contextlib.closing(Log(settings.store)) as log, contextlib.ExitStack() as stack:
        if path != "-" and Path(path).exists() and log.path.samefile(path):
            raise InputError(f"{path} is the log itself: give --export another name")
        file = sys.stdout.buffer if path == "-" else stack.enter_context(whole_file(path))
        for piece in Views(log, settings.names, settings.position).csv({}):
            with writing(STANDARD_OUTPUT if path == "-" else path):
                file.write(piece)


def run(sources: Sequence[Source], settings: Settings) -> None:
    """Keep the watch until Ctrl-C or SIGTERM."""
    address = LOOPBACK if settings.address is None else server.own_address(settings.address)
    with (
        _locked(settings.store),
        server.listen_at_usual(address, settings.port, USUAL_PORT) as listener,
        contextlib.closing(Log(settings.store)) as log,
        _outlet(sys.stdout) as output,
        _outlet(sys.stderr) as messages,
        contextlib.redirect_stderr(cast(TextIO, messages)),
        threadpool_limits(1),  # the matrices are small: further threads would only spin
    ):
        is_locked = settings.address is not None
        access = Access(is_locked, _lasting_key(settings.store) if is_locked else None)
        views = Views(log, settings.names, settings.position)
        watch = Watch(sources, log, views, output, settings.as_json, settings.include_bad)
        try:
            asyncio.run(_serve(watch, access, listener, settings))
        finally:
            watch.stop()
        if log.fault:
            raise InputError(f"cannot write {log.path}: {log.fault}; calls lost: {log.waiting}")
    if failures := [
        each for each in watch.listeners if each.failure and not each.source.can_reopen
    ]:
        raise InputError(failures[0].failure)


async def _serve(watch: Watch, access: Access, listener: socket.socket, settings: Settings) -> None:
    stopping = threading.Event()

    def stop(number: int, _: object) -> None:
        signal.signal(number, signal.SIG_DFL)  # a second one ends it at once
        stopping.set()

    with contextlib.ExitStack() as stack:
        for number in (signal.SIGINT, signal.SIGTERM):
            stack.callback(signal.signal, number, signal.signal(number, stop))
        async with server.serving(pages.make_app(watch, access), listener):
            note(f"The page is at {server.origin(listener)}{access.link()}")
            note(printable(f"The log is {settings.store / FILE}. Ctrl-C ends the watch."))
            if watch.listeners:
                await asyncio.to_thread(warm_up_decoders)  # the page says that it is starting
                gc.freeze()  # numba's many objects would make each listener's collection slow
            else:
                note("No source was given, so nothing is being watched.")
            watch.start()
            told: dict[str, str] = {}
            while not stopping.is_set() and not _is_over(watch, settings.until_end):
                told = _tell(watch.status(), told)
                await asyncio.sleep(_LOOK_EVERY_S)


def _is_over(watch: Watch, until_end: bool) -> bool:
    """The page and its alarm outlast the sources, unless none of them could ever be read."""
    listeners = watch.listeners
    if not (listeners and all(each.has_ended for each in listeners)):
        return False
    return until_end or all(each.failure and not each.health.has_had_samples for each in listeners)


def _tell(status: Fields, told: dict[str, str]) -> dict[str, str]:
    """Print each fault as it begins, changes and ends. Return those that stand."""
    faults = dict(status["faults"])
    for row in status["frequencies"]:
        if row["is_fault"]:
            faults[row["source"]] = f"No watch from {row['source']}: {row['reason']}"
    for name, text in faults.items():
        if told.get(name) != text:
            note(printable(f"{status['now']} {text}"))
    for name in told.keys() - faults.keys():
        note(f"{status['now']} Working again: {name}")
    if status["ringing"] and sys.stderr.isatty():
        sys.stderr.write("\a")
    return faults


@contextlib.contextmanager
def _locked(store: Path) -> Iterator[None]:
    """Keep a second monitor out. The lock ends with the process, however that ends."""
    try:
        store.mkdir(parents=True, exist_ok=True)
        lock = FileLock(store / "monitor.lock", timeout=0).acquire()
    except Timeout:
        raise InputError(f"another monitor is using {store}: stop it, or give --store") from None
    except OSError as error:
        raise InputError(f"cannot use {store} as the store: {error.strerror}") from None
    with lock:
        yield


@contextlib.contextmanager
def _outlet(stream: TextIO) -> Iterator[Outlet]:
    outlet = Outlet(stream)
    try:
        yield outlet
    finally:
        outlet.drain()


def _lasting_key(store: Path) -> str:
    """Keep the key from run to run, so that an open page rings again after a restart."""
    path = store / "monitor.key"
    with contextlib.suppress(OSError, ValueError):
        if re.fullmatch("[0-9a-f]{32}", key := path.read_text("ascii")):
            return key
    key = secrets.token_hex(16)
    try:
        path.unlink(missing_ok=True)
        path.touch(0o600, exist_ok=False)
        path.write_text(key, "ascii")
    except OSError as error:
        note(printable(f"Warning: the link lasts for this run only: {path}: {error.strerror}"))
    return key
