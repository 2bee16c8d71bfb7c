"""Runs every connection in one thread, so that the watch never waits for any of them."""

import asyncio
import contextlib
import logging
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING

from seacall.dsc import kinds
from seacall.dsc.call import Call
from seacall.nav.nmea0183.output import is_wanted
from seacall.store.settings import Settings
from seacall_linux.errors import SetupError
from seacall_linux.network import address
from seacall_linux.network.link import Link
from seacall_linux.network.notifications import notification_for
from seacall_linux.network.plotters import PLOTTERS
from seacall_linux.network.sentences import SentenceQueue
from seacall_linux.network.signalk import STREAM, SignalK, read_token
from seacall_linux.network.sources import TcpSource, UdpSource
from seacall_linux.options import Options
from seacall_linux.ports import Port

if TYPE_CHECKING:
    from seacall.board import Casualty
    from seacall_linux.network.can_bus import CanBus


def _can_bus(name: str, settings: Settings, queue: SentenceQueue | None) -> "CanBus":
    try:
        from seacall_linux.network.can_bus import CanBus
    except ImportError as error:
        raise SetupError("--nmea2000 needs more packages: install seacall[nmea2000]") from error
    return CanBus(name, f"{settings.mmsi}-{settings.x10}", queue)


class Network(Port):
    """All that the options put on the network. As a port, it is the NMEA output to them all.

    Making one checks the options, and opens nothing. Its public methods are the watch's.
    """

    def __init__(
        self, options: Options, settings: Settings, describe: Callable[[Call], str]
    ) -> None:
        self._settings = settings
        self._describe = describe
        queue = SentenceQueue()
        self.gps: Port | None = None  # if the position comes from the network
        self._source: Link | None = None
        self._signal_k: SignalK | None = None
        self._bus: CanBus | None = None
        if options.gps and address.is_address(options.gps):
            source = address.parse("--gps", options.gps, address.GPS)
            self._source = (UdpSource if source.scheme == "udp" else TcpSource)(source, queue)
            self.gps = queue
        outputs = filter(address.is_address, options.nmea_out)
        places = dict.fromkeys(address.parse("--nmea-out", to, address.NMEA_OUT) for to in outputs)
        self._plotters = [PLOTTERS[place.scheme](place) for place in places]
        if options.signalk is not None:
            url = options.signalk.partition(STREAM)[0]  # the server publishes it with this path
            server = address.parse("--signalk", url, address.SIGNAL_K)
            token = read_token(options.signalk_token) if options.signalk_token else None
            self._signal_k = SignalK(server, token)
        if options.nmea2000 is not None:
            self._bus = _can_bus(options.nmea2000, settings, None if options.gps else queue)
            self.gps = self.gps if options.gps else queue
        self._loop: asyncio.AbstractEventLoop | None = None
        self._stop = asyncio.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)

    def start(self) -> None:
        if self._links():
            self._loop = asyncio.new_event_loop()
            self._thread.start()

    def write(self, data: bytes) -> None:
        for plotter in self._plotters:
            self._hand_over(plotter.outbox.put, data)

    def announce(self, call: Call, check: str, casualty: "Casualty | None") -> None:
        """Pass on one of `Outputs.calls`."""
        if self._bus and is_wanted(call, self._settings.nmea_out):
            self._hand_over(self._bus.announce, call)
        if self._signal_k:
            casualty = casualty if kinds.is_distress(call.kind) else None
            try:  # here, as the casualty is the watch's to change
                notification = notification_for(call, check, casualty, self._describe)
            except Exception:
                logging.exception("a call could not be passed to Signal K")
            else:
                self._hand_over(self._signal_k.notifications.add, notification)

    def is_lost(self) -> bool:
        return any(plotter.is_lost() for plotter in self._plotters)

    def fault(self) -> str:
        """Return the screen's words for a lost connection, other than a plotter's or the GPS's."""
        if self._bus and self._bus.is_lost():
            return "NMEA 2000 IS LOST"
        return "SIGNAL K IS LOST" if self._signal_k and self._signal_k.is_lost() else ""

    def close(self) -> None:
        if self._thread.is_alive():
            self._hand_over(self._stop.set)
            self._thread.join(1)

    def _links(self) -> list[Link]:
        return [each for each in (self._source, *self._plotters, self._signal_k, self._bus) if each]

    def _hand_over(self, function: Callable[..., None], *arguments: object) -> None:
        if self._loop:
            with contextlib.suppress(RuntimeError):  # it has closed
                self._loop.call_soon_threadsafe(function, *arguments)

    def _run(self) -> None:
        loop = self._loop
        assert loop is not None
        with asyncio.Runner(loop_factory=lambda: loop) as runner:
            runner.run(self._keep_all_up())

    async def _keep_all_up(self) -> None:
        tasks = [asyncio.create_task(each.keep_up()) for each in self._links()]
        await self._stop.wait()
        for task in tasks:
            task.cancel()
        await asyncio.wait(tasks)
