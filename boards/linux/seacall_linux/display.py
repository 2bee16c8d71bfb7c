"""An SSD1306 or SH1106 on I2C. It has its own thread, as a write to a bad bus can take seconds."""

import logging
import threading
import time
from contextlib import ExitStack
from typing import Any

from seacall.board import SCREEN_ROWS
from seacall.ui.display.pixels import PAGE_BYTES, render_page
from seacall_linux import pins
from seacall_linux.gpio import pin
from seacall_linux.trouble import Trouble

STOPPED = ("SEACALL STOPPED", "", "NO DSC WATCH", "NO DISTRESS BUTTON")

_ADDRESS = 0x3C
_COMMANDS, _DATA = b"\x00", b"\x40"  # the first byte of a write says which follows
# For each chip, its first visible column and the commands that only it has.
CHIPS = {
    "ssd1306": (0, b"\x8d\x14\x20\x02"),  # charge pump on; page addressing
    "sh1106": (2, b"\xad\x8b"),  # DC-DC converter on
}
# 64 rows from row 0, the header at the top, alternate COM pins, show the RAM, not inverted, on.
_SET_UP = b"\xa8\x3f\xd3\x00\x40\xa1\xc8\xda\x12\xa4\xa6\xaf"
_CONTRAST = 0x81
_PERIOD_S = 0.05
_RENEW_S = 2.0  # a display that lost its power between two writes gives no sign of it
_LOST_AFTER_S = 3.0


class Display:
    """Shows `screen` at `brightness`, which any thread may set."""

    def __init__(self, bus: Any, chip: str) -> None:
        self.screen: tuple[str, ...] = ("SEACALL STARTING", "", "NO DSC WATCH YET")
        self.brightness = 255
        self._bus = bus
        self._column, self._power_up = CHIPS[chip]
        self._sent: dict[int | str, bytes] = {}  # for each page, and for the set-up
        self._renew_at = 0.0
        self._unanswered_since: float | None = None
        self._trouble = Trouble("the display")
        self._stop = threading.Event()

    def start(self, stack: ExitStack) -> None:
        """Keep it fresh until `stack` closes. Its last screen must not look like a watch."""
        thread = threading.Thread(target=self._keep_fresh, daemon=True)
        thread.start()
        stack.callback(thread.join, 2)
        stack.callback(self._stop.set)

    def is_lost(self) -> bool:
        """Ask this often. It counts from the asking, so a bus that hangs is noticed too."""
        since, now = self._unanswered_since, time.monotonic()
        if since is None:
            since = self._unanswered_since = now
        return now - since >= _LOST_AFTER_S

    def refresh(self) -> None:
        """Send what has changed, a page at a time."""
        if time.monotonic() >= self._renew_at:
            self._renew_at = time.monotonic() + _RENEW_S
            self._sent.clear()
        screen, dots = self.screen, bytearray(PAGE_BYTES)
        try:
            set_up = self._power_up + bytes((_CONTRAST, self.brightness)) + _SET_UP
            self._update("set-up", b"", _COMMANDS + set_up)
            for page in range(SCREEN_ROWS):
                render_page(screen, page, dots)
                place = bytes((0xB0 | page, self._column, 0x10))
                self._update(page, _COMMANDS + place, _DATA + dots)
        except OSError as error:
            self._sent.clear()
            self._trouble.began(error)
        else:
            self._unanswered_since = None
            self._trouble.ended()

    def _update(self, part: int | str, place: bytes, content: bytes) -> None:
        if self._sent.get(part) != content:
            if place:
                self._bus.writeto(_ADDRESS, place)
            self._bus.writeto(_ADDRESS, content)
            self._sent[part] = content

    def _keep_fresh(self) -> None:
        while not self._stop.wait(_PERIOD_S):
            self.refresh()
        self.screen = STOPPED
        self.refresh()


def open_display(stack: ExitStack, chip: str) -> Display | None:
    import busio

    try:
        bus = busio.I2C(pin(pins.DISPLAY_SCL), pin(pins.DISPLAY_SDA))
    except (OSError, RuntimeError, ValueError):
        logging.warning("there is no display: turn I2C on, and put this user in the group i2c")
        return None
    bus.try_lock()  # for good: nothing else in this process uses the bus
    display = Display(bus, chip)
    display.start(stack)
    return display
