"""The tone correlator that FEC and ARQ share: one 7-unit signal of baseband against B and Y.

It stores running sums, so that a bit's correlation is the difference of two of them, whether the
bit is taken on time, a quarter bit early or a quarter bit late. Each mode scales them its own way.
"""

from seacall.dsp.bands import BANDS
from seacall.dsp.kernel import const, micropython, ptr16, ptr32

SHIFT = BANDS["hf"].shift  # the angle that B gains on Y in a step
SLOT_STEPS = const(56)  # seven bits of eight steps
MARGIN_STEPS = const(2)  # a quarter bit is also read on either side of a slot
RUNNING_SUMS = const(4 * 31)  # re and im of B, then of Y, after each of 0 to 30 quarter bits

# The form of SINE, which dsp/kernel.py explains.
_SINE_SHIFT = const(11)
_SINE_MASK = const(511)
_COSINE = const(128)


# Store each tone's running correlation after each quarter bit q, at 64 per unit of baseband.
#   running[q][tone] = 64 × Σ z[at + n] × exp(−j (first + n × step)), for n < 2q
# `tuning` holds the step of B and of Y, then the first angle of each. `mask` wraps the ring.
@micropython.viper
def correlate(ring: ptr16, sine: ptr32, running: ptr32, tuning: ptr32, at: int, mask: int) -> int:
    for tone in range(2):
        step = tuning[tone]
        angle = tuning[2 + tone]
        re = im = 0
        for n in range(SLOT_STEPS + 2 * MARGIN_STEPS):
            place = 2 * ((at + n) & mask)
            x = ((ring[place] + 0x8000) & 0xFFFF) - 0x8000
            y = ((ring[place + 1] + 0x8000) & 0xFFFF) - 0x8000
            sin = sine[(angle >> _SINE_SHIFT) & _SINE_MASK]
            cos = sine[((angle >> _SINE_SHIFT) & _SINE_MASK) + _COSINE]
            re += (x * cos + y * sin) >> 6
            im += (y * cos - x * sin) >> 6
            angle += step
            if n & 1:
                running[2 * (n + 1 + tone)] = re
                running[2 * (n + 1 + tone) + 1] = im
    return 0
