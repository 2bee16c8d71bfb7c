"""Viper inlines only its own module's constants, so each kernel module repeats those of SINE."""

import re

from seacall.dsp import kernel
from tests.kit.paths import ROOT

PLACES = 512  # in a turn
EXPECTED = {
    "_SINE_BITS": max(kernel.SINE).bit_length() - 1,
    "_SINE_SHIFT": (kernel.TURN // PLACES).bit_length() - 1,
    "_SINE_MASK": PLACES - 1,
    "_COSINE": len(kernel.SINE) - PLACES,
    "_ANGLE_MASK": kernel.TURN - 1,
}


def test_every_copy_describes_the_sine_table():
    copies = {
        (name, int(value, 0))
        for path in (ROOT / "firmware/seacall").rglob("*.py")
        for name, value in re.findall(r"^(\w+) = const\((\w+)\)", path.read_text("utf-8"), re.M)
        if name in EXPECTED
    }
    assert copies == set(EXPECTED.items())
