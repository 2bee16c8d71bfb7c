"""A screen as a picture, dot for dot what the display shows."""

import numpy as np
from PIL import Image

from seacall.board import SCREEN_ROWS
from seacall.ui.display.pixels import PAGE_BYTES, render_page


def screen_image(screen, scale=1):
    """Return lit dots as white on black, each `scale` pixels square."""
    pages = [bytearray(PAGE_BYTES) for _ in range(SCREEN_ROWS)]
    for number, page in enumerate(pages):
        render_page(screen, number, page)
    dots = np.unpackbits(np.array(pages, np.uint8), axis=0, bitorder="little")
    return Image.fromarray(dots.repeat(scale, axis=0).repeat(scale, axis=1).astype(bool))
