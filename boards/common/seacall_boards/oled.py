"""The driver of a 128 x 64 OLED on I²C, with an SSD1306 or an SH1106 chip.

The display is eight pages, each one row of text. Only the pages that have changed are sent. It may
be unplugged at any time, and RF or a loose plug can upset it with no error on the bus, so its
set-up and its pages are also sent again from time to time.
"""

from seacall.board import SCREEN_ROWS
from seacall.ui.display.pixels import PAGE_BYTES, render_page

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Protocol

    class Bus(Protocol):
        """The part of MicroPython's `machine.I2C` that is used. Only `Oled.poll` ever reads."""

        def writeto(self, address: int, data: bytes | bytearray) -> object: ...

        def readfrom_mem(self, address: int, register: int, count: int) -> bytes: ...


# For each chip: its first visible column, and the commands that only it has.
SSD1306 = (0, b"\x8d\x14\x20\x02")  # charge pump on, page addressing
SH1106 = (2, b"\xad\x8b")  # it has 132 columns; DC-DC converter on

_ADDRESSES = (0x3C, 0x3D)
_REFRESH_POLLS = 40
_LOST_AFTER_REFRESHES = 3
_ALL_PAGES = (1 << SCREEN_ROWS) - 1

_COMMANDS = b"\x00"  # the first byte of a write says which of these follows
_DATA = b"\x40"
_CONTRAST = 0x81
_PAGE = 0xB0
_COLUMN_HIGH = 0x10
_CLOCK = b"\xd5\x80"
_SHARED_SET_UP = (
    b"\xa8\x3f\xd3\x00\x40"  # 64 rows, no offset, from line 0
    b"\xa1\xc8\xda\x12"  # upright, and the rows' wiring
    b"\xa4\xa6\xaf"  # show the RAM, not inverted, on
)
# An SH1106 ignores the SSD1306's commands, or takes them for a column, which every page sets anew.
_EITHER_SET_UP = _COMMANDS + SSD1306[1] + _CLOCK + _SHARED_SET_UP


class Oled:
    """A display on `bus`, to be driven in one of two ways.

    A loop that must not wait calls `poll`, which finds the display's address and chip by itself.
    A thread that may wait names the `chip`, and calls `update`.
    """

    def __init__(self, bus: "Bus", chip: tuple[int, bytes] | None = None) -> None:
        self._bus = bus
        self._address = _ADDRESSES[0] if chip else 0  # 0 until a display has answered
        self._set_up = _COMMANDS + chip[1] + _SHARED_SET_UP if chip else _EITHER_SET_UP
        self.is_lost = False  # `poll` has had no answer for some seconds
        self._failed_refreshes = 0
        self._contrast = bytearray(_COMMANDS + bytes((_CONTRAST, 255)))
        self._cursor = bytearray(_COMMANDS + bytes((_PAGE, chip[0] if chip else 0, _COLUMN_HIGH)))
        self._pages = [bytearray(_DATA + bytes(PAGE_BYTES)) for _ in range(SCREEN_ROWS)]
        self._dots = bytearray(PAGE_BYTES)
        self._screen: tuple[str, ...] = ()
        self._unsent = 0  # a bit for each page
        self._page = 0  # the last that was sent
        self._until_refresh = 0

    def poll(self, screen: tuple[str, ...], brightness: int) -> None:
        """Send at most one page of `screen`. An unchanged screen allocates nothing."""
        if screen is not self._screen:
            self._render(screen)
        self._until_refresh -= 1
        try:
            if self._until_refresh <= 0 or brightness != self._contrast[2]:
                self._refresh(brightness)
            elif self._unsent and self._address:
                self._send_page()
        except OSError:
            self._address = 0

    def show(self, screen: tuple[str, ...]) -> None:
        """Poll until a whole screen is sent, as a loop's last act."""
        self._until_refresh = 0
        for _ in range(1 + SCREEN_ROWS):
            self.poll(screen, 255)

    def update(self, screen: tuple[str, ...], brightness: int, resend_all: bool) -> None:
        """Send all that has changed. After an OSError, the next call must have `resend_all`."""
        self._render(screen)
        if resend_all or brightness != self._contrast[2]:
            self._contrast[2] = brightness
            self._bus.writeto(self._address, self._set_up)
            self._bus.writeto(self._address, self._contrast)
        if resend_all:
            self._unsent = _ALL_PAGES
        while self._unsent:
            self._send_page()

    def _render(self, screen: tuple[str, ...]) -> None:
        before, self._screen = self._screen, screen
        for page in range(SCREEN_ROWS):
            if not before or screen[page : page + 1] != before[page : page + 1]:
                render_page(screen, page, self._dots)
                self._pages[page][1:] = self._dots
                self._unsent |= 1 << page

    def _refresh(self, brightness: int) -> None:
        """Look for the display if it is missing, send its set-up, and mark one page as unsent."""
        self._until_refresh = _REFRESH_POLLS
        self._contrast[2] = brightness
        if not self._address:
            self._find()
        failed = 0 if self._address else min(self._failed_refreshes + 1, _LOST_AFTER_REFRESHES)
        self._failed_refreshes = failed
        self.is_lost = failed == _LOST_AFTER_REFRESHES
        if self._address:
            self._bus.writeto(self._address, self._set_up)
            self._bus.writeto(self._address, self._contrast)
            self._unsent |= 1 << (self._page + 1) % SCREEN_ROWS

    def _find(self) -> None:
        for address in _ADDRESSES:
            try:
                self._bus.writeto(address, _COMMANDS)
            except OSError:
                continue
            try:
                status = self._bus.readfrom_mem(address, _COMMANDS[0], 1)[0]
            except OSError:  # the SSD1306's datasheet promises no read
                status = 0xFF
            # The low bits of an SH1106's status are zero. A wrong guess only shifts the picture.
            self._cursor[2] = (SSD1306 if status & 7 else SH1106)[0]
            self._address = address
            self._unsent = _ALL_PAGES
            return

    def _send_page(self) -> None:
        page = (self._page + 1) % SCREEN_ROWS
        while not self._unsent >> page & 1:
            page = (page + 1) % SCREEN_ROWS
        self._page = page
        self._cursor[1] = _PAGE | page
        self._bus.writeto(self._address, self._cursor)
        self._bus.writeto(self._address, self._pages[page])
        self._unsent &= ~(1 << page)
