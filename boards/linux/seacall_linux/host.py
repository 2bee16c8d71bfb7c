"""What this board needs from the program that runs it. `seacall run` supplies each part."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

from seacall.board import Inputs, Outputs
from seacall.controller import Controller
from seacall.dsc.call import Call
from seacall.dsc.reception import Reception


class WebPanel(Protocol):
    """The keys and the display as a page in a browser, for a computer that has no pins."""

    link: str

    def start(self) -> None:
        """Serve the page from another thread, until the process ends."""

    def keys(self) -> int:
        """Return the bits of `Inputs.keys`. This is called once for each block."""

    def show(self, controller: Controller, inputs: Inputs, outputs: Outputs) -> None:
        """Take the result of one block, without waiting for the browser."""


class WatchReceiver(Protocol):
    """One or more SDRs, as `Inputs.sdr` has them."""

    watched_hz: tuple[int, ...]
    calls: list[tuple[Reception, int]]
    fault: str

    def poll(self) -> None:
        """Bring those up to date without waiting. The first call starts the receiver."""

    def close(self) -> None: ...


@dataclass(frozen=True)
class Host:
    open_web_panel: Callable[[], WebPanel]
    load_portaudio: Callable[[], Any]  # returns the module sounddevice
    warm_up: Callable[[], None]  # compiles the modem, so that no call has to wait for that
    describe: Callable[[Call], str]  # puts a call into a sentence
    sdr: WatchReceiver | None = None
