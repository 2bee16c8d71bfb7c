"""The panel of a real station. The server has a thread of its own, and the watch never waits."""

import asyncio
import threading
import time
from typing import Annotated

import numpy as np

from seacall.board import BLOCK, Inputs, Outputs
from seacall.controller import Controller
from seacall.radio.tuning import Tuning
from seacall_host.formats.validation import Model, Values, one_of
from seacall_host.sim.ship.contacts import KEYS, Contacts
from seacall_host.web import server, unit_view
from seacall_host.web.access import LOOPBACK, Access
from seacall_host.web.page import NOT_DONE, Backend, BrowserPage
from seacall_host.web.timeline import Timeline
from seacall_host.web.unit_view import Fields, Speaker

NAME = "This station"

_KEYS = [key for key in KEYS if key != "mic"]  # a page cannot key the radio's microphone
_STALLED_S = 2.0


class _PanelKey(Model):
    key: Annotated[str, one_of(*_KEYS)]


class _GuardCommand(Model):
    station: str = NAME
    guard: Annotated[str, one_of("open", "closed")]


class LivePanel(Backend):
    """For each block the watch reads `keys`, and then has the panel `show` the result."""

    timeout_s = 1.0  # well within the three seconds for which DISTRESS must be held

    def __init__(self, port: int, has_vox: bool = False) -> None:
        super().__init__()
        self._has_vox = has_vox
        self._transmit_fault = ""
        self.timeline = Timeline()  # it stays empty, as the unit has its own logs
        self.speakers = {NAME: Speaker()}
        self._access = Access(locked=True)
        self._listener = server.listen(LOOPBACK, port)
        self.link = server.origin(self._listener) + self._access.link()
        self._lock = threading.Lock()  # for the contacts
        self._contacts = Contacts()
        self._now = 0  # samples
        self._fields: Fields = {}
        self._shown_at = time.monotonic()

    def start(self) -> None:
        """The server ends with the process."""
        threading.Thread(target=asyncio.run, args=(self._serve(),), daemon=True).start()

    def keys(self) -> int:
        with self._lock:
            self._now += BLOCK
            # Checked here too, so that a server that has hung holds nothing down.
            if not any(map(self.is_answering, list(self.pages))):
                self._contacts = Contacts()
            return self._contacts.read(self._now)

    def show(self, controller: Controller, inputs: Inputs, outputs: Outputs) -> None:
        settings, tuning = controller.settings, controller.confirmed_tuning()
        speaker = self.speakers[NAME]
        speaker.feed(np.frombuffer(outputs.audio if outputs.ptt else inputs.audio, np.int16))
        self._transmit_fault = inputs.transmit_fault
        self._fields = unit_view.panel_fields(outputs, inputs.keys) | {
            "role": "ship",
            "band": settings.band,
            "mmsi": settings.mmsi,
            "radio": settings.radio,
            "dial": _dial_text(tuning) if tuning else "not known",
            "ptt": outputs.ptt,
        }
        self._shown_at = time.monotonic()

    def names(self) -> list[str]:
        return [NAME] if self._fields else []

    def overview(self, page: BrowserPage) -> Fields:
        return {
            "mode": "live",
            "pace": 1,
            "starting": not self._fields,
            "stalled": time.monotonic() - self._shown_at > _STALLED_S,
            "transmit_fault": self._transmit_fault,
            "vox": self._has_vox,
        }

    def station(self, name: str) -> Fields:
        return self._fields | {"spectrum": self.speakers[name].spectrum()}

    def _move_key(self, page: BrowserPage, station: str, key: str, down: bool) -> None:
        key = _PanelKey.read({"key": key}, NOT_DONE).key
        with self._lock:
            self._contacts.move(key, down, self._now)

    def _handle(self, page: BrowserPage, command: Values) -> None:
        is_open = _GuardCommand.read(command, NOT_DONE).guard == "open"
        with self._lock:
            self._contacts.guard_open = is_open

    async def _serve(self) -> None:
        async with server.serving(server.make_app(self, self._access), self._listener):
            await asyncio.Future()


def _dial_text(tuning: Tuning) -> str:
    offset_hz = tuning.usb_offset_hz()
    return unit_view.dial_text(tuning.rx_hz - offset_hz, tuning.tx_hz - offset_hz)
