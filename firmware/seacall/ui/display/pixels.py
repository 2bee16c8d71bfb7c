"""Text to dots, in the page format of the SSD1306 and SH1106: a byte a column, bit 0 on top."""

from seacall.dsp.kernel import const, micropython, ptr8
from seacall.ui.display.font import GLYPHS

PAGE_BYTES = const(128)

_GLYPH_WIDTH = const(5)
_CELL_WIDTH = const(6)
_QUESTION_MARK = const(31)  # places in the font
_DEGREE_SIGN = const(95)


def render_page(screen: tuple[str, ...], page: int, out: bytearray) -> None:
    """Fill `out`, of PAGE_BYTES, with one row of the screen. Row 0, the title, is inverted."""
    if len(out) < PAGE_BYTES:
        raise ValueError("a page is 128 bytes")  # the kernel does not check
    text = screen[page].encode() if page < len(screen) else b""
    _draw(text, len(text), GLYPHS, out, 0 if page else 0xFF)  # type: ignore[arg-type]


@micropython.viper
def _draw(utf8: ptr8, count: int, glyphs: ptr8, out: ptr8, ground: int) -> int:
    """Draw `count` bytes of text. A column of dots is (glyph << drop) XOR `ground`, 0 or 0xFF."""
    for column in range(PAGE_BYTES):
        out[column] = ground
    drop = 0 if ground else 1  # so that the first row does not touch the title's bar
    left = 1
    at = 0
    while at < count and left + _CELL_WIDTH <= PAGE_BYTES:
        code = int(utf8[at])
        at += 1
        if (code & 0xC0) == 0x80:
            continue  # the rest of a character that has had its cell
        glyph = _QUESTION_MARK
        if code >= 0x20 and code < 0x7F:
            glyph = code - 0x20
        elif code == 0xC2 and utf8[at] == 0xB0:
            glyph = _DEGREE_SIGN
        for column in range(_GLYPH_WIDTH):
            out[left + column] = (glyphs[glyph * _GLYPH_WIDTH + column] << drop) ^ ground
        left += _CELL_WIDTH
    return 0
