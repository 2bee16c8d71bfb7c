"""The display, in a thread of its own, as a write to a bad bus can take seconds."""

import logging
import threading
import time
from contextlib import ExitStack
from typing import Any

from seacall_boards.oled import SH1106, SSD1306, Oled
from seacall_linux import pins
from seacall_linux.gpio import pin
from seacall_linux.outage import Outage

STOPPED = ("SEACALL STOPPED", "", "NO DSC WATCH", "NO DISTRESS BUTTON")
CHIPS = {"ssd1306": SSD1306, "sh1106": SH1106}

_PERIOD_S = 0.05
_RESEND_S = 2.0  # a display that lost its power between two writes gives no sign of it
_LOST_AFTER_S = 3.0


class Display:
    """Shows `screen` at `brightness`, which any thread may set."""

    def __init__(self, bus: Any, chip: str) -> None:
        self.screen: tuple[str, ...] = ("SEACALL STARTING", "", "NO DSC WATCH YET")
        self.brightness = 255
        self._oled = Oled(bus, CHIPS[chip])
        self._resend_at = 0.0
        self._unanswered_since: float | None = None
        self._outage = Outage("the display")
        self._stop = threading.Event()

    def start(self, stack: ExitStack) -> None:
        """Refresh the display until `stack` closes, and then show that the watch has stopped."""
        thread = threading.Thread(target=self._run, daemon=True)
        thread.start()
        stack.callback(thread.join, 2)
        stack.callback(self._stop.set)

    def is_lost(self) -> bool:
        """Return whether no refresh has succeeded for 3 s.

        Call this often. The caller starts the timer, so a thread hung on the bus is noticed too.
        """
        since, now = self._unanswered_since, time.monotonic()
        if since is None:
            since = self._unanswered_since = now
        return now - since >= _LOST_AFTER_S

    def refresh(self) -> None:
        """Send what has changed, or everything if that is due."""
        now = time.monotonic()
        resend_all = now >= self._resend_at
        if resend_all:
            self._resend_at = now + _RESEND_S
        try:
            self._oled.update(self.screen, self.brightness, resend_all)
        except OSError as error:
            self._resend_at = 0.0
            self._outage.began(error)
        else:
            self._unanswered_since = None
            self._outage.ended()

    def _run(self) -> None:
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
