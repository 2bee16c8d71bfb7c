"""A 128 x 64 OLED on I²C, with an SSD1306 or an SH1106. It may be unplugged at any time."""

from machine import I2C, Pin

from seacall.board import SCREEN_ROWS
from seacall.ui.display.pixels import PAGE_BYTES, render_page
from seacall_pico import pins

_ADDRESSES = (0x3C, 0x3D)
_TIMEOUT_US = 8000  # a page takes 3 ms
_REFRESH_POLLS = 40
_MOST_SILENCES = 3
_ALL_PAGES = (1 << SCREEN_ROWS) - 1

_COMMANDS = b"\x00"  # control bytes
_DATA = b"\x40"
# An SH1106 ignores the first line, or takes it for a column, which every page sets anew.
_SETUP = _COMMANDS + (
    b"\x8d\x14\x20\x02"  # SSD1306: charge pump on, page addressing
    b"\xd5\x80\xa8\x3f\xd3\x00\x40"  # clock, 64 rows, no offset, from line 0
    b"\xa1\xc8\xda\x12"  # upright, and the rows' wiring
    b"\xa4\xa6\xaf"  # show the RAM, not inverted, on
)
_SH1106_FIRST_COLUMN = 2  # it has 132
_CONTRAST = 0x81
_PAGE = 0xB0
_COLUMN_HIGH = 0x10


class Display:
    def __init__(self) -> None:
        self._bus = I2C(  # type: ignore[call-overload]  # the stubs lack the timeout
            1,
            sda=Pin(pins.DISPLAY_SDA),
            scl=Pin(pins.DISPLAY_SCL),
            freq=400_000,
            timeout=_TIMEOUT_US,
        )
        self._address = 0  # none has answered
        self.is_lost = False
        self._silences = 0  # refreshes in a row that found none
        self._contrast = bytearray(_COMMANDS + bytes((_CONTRAST, 255)))
        self._place = bytearray(_COMMANDS + bytes((_PAGE, 0, _COLUMN_HIGH)))
        self._pages = [bytearray(_DATA + bytes(PAGE_BYTES)) for _ in range(SCREEN_ROWS)]
        self._dots = bytearray(PAGE_BYTES)
        self._screen: tuple[str, ...] = ()
        self._unsent = 0  # a bit for each page
        self._page = 0
        self._until_refresh = 0

    def poll(self, screen: tuple[str, ...], brightness: int) -> None:
        """Bring the display nearer to `screen`, by at most one page."""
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
        """Send a whole screen now."""
        self._until_refresh = 0
        for _ in range(1 + SCREEN_ROWS):
            self.poll(screen, 255)

    def _render(self, screen: tuple[str, ...]) -> None:
        before, self._screen = self._screen, screen
        for page in range(SCREEN_ROWS):
            if not before or screen[page : page + 1] != before[page : page + 1]:
                render_page(screen, page, self._dots)
                self._pages[page][1:] = self._dots
                self._unsent |= 1 << page

    def _refresh(self, brightness: int) -> None:
        """Say everything again, bit by bit: RF or a loose plug can upset a display unnoticed."""
        self._until_refresh = _REFRESH_POLLS
        self._contrast[2] = brightness
        if not self._address:
            self._find()
        self._silences = 0 if self._address else min(self._silences + 1, _MOST_SILENCES)
        self.is_lost = self._silences == _MOST_SILENCES
        if self._address:
            self._bus.writeto(self._address, _SETUP)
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
            self._place[2] = 0 if status & 7 else _SH1106_FIRST_COLUMN
            self._address = address
            self._unsent = _ALL_PAGES
            return

    def _send_page(self) -> None:
        page = (self._page + 1) % SCREEN_ROWS
        while not self._unsent >> page & 1:
            page = (page + 1) % SCREEN_ROWS
        self._page = page
        self._place[1] = _PAGE | page
        self._bus.writeto(self._address, self._place)
        self._bus.writeto(self._address, self._pages[page])
        self._unsent &= ~(1 << page)
