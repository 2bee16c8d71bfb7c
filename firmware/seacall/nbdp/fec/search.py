"""Finds a mode B signal's timing, tuning and polarity, from its phasing or from its traffic.

At every quarter bit and each of five tunings, the last seven bits and those five slots before are
taken for the RX and DX copies of one signal (M.625 §4.2). A cell keeps the running mean of how
well they fit, for one tuning, one polarity and one place in the cycle of two slots.
"""

from seacall.dsp.bands import BANDS
from seacall.dsp.buffers import clear16, clear32, ints, shorts
from seacall.dsp.kernel import SINE, const, micropython, ptr8, ptr16, ptr32
from seacall.nbdp.code import ALPHA, RQ

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.dsp.baseband import Baseband

_TUNINGS = const(5)
_TONES = const(10)  # B, then Y, for each tuning
_SPACING = BANDS["hf"].shift // 6  # 28 Hz
_PLACES = const(56)  # quarter bits in two slots
_CELLS = const(560)
_LAG = const(140)  # quarter bits from DX to RX
_KEPT = const(168)  # and to the end of RX
_BIAS = const(128)  # a soft bit is stored plus this
_MIN_FIT = const(-512)
_NOISE_SCORE = const(512)  # a cell holds its score plus this, so that a cleared one is like noise

# The state: these, then for each tone its angle, step, magnitude and last four complex quarters.
_AT = const(0)  # in the baseband's ring
_MASK = const(1)
_QUARTER = const(2)  # counts up to _KEPT
_USUAL = const(3)  # the strongest tone's magnitude, times 32
_PHASING = const(4)  # its DX signal, and its RX signal seven bits up
_FIRST_TONE = const(5)
_TONE_SIZE = const(11)

# The form of SINE, which dsp/kernel.py explains.
_SINE_SHIFT = const(11)
_SINE_MASK = const(511)
_COSINE = const(128)
_ANGLE_MASK = const(0xFFFFF)


# Take two steps of baseband, and store a soft bit for each tuning. B and Y are correlations over
# the last bit, at 16 per unit of baseband.
#   soft = _BIAS + 64 × (|Y| − |B|) / max(running mean of the peak, 3/4 × this peak)
@micropython.viper
def _demodulate_quarter(state: ptr32, ring: ptr16, sine: ptr32, soft: ptr8) -> int:
    quarter = (state[_QUARTER] + 1) % _KEPT
    state[_QUARTER] = quarter
    at = 2 * state[_AT]
    state[_AT] = (state[_AT] + 2) & state[_MASK]
    x0 = ((ring[at] + 0x8000) & 0xFFFF) - 0x8000
    y0 = ((ring[at + 1] + 0x8000) & 0xFFFF) - 0x8000
    x1 = ((ring[at + 2] + 0x8000) & 0xFFFF) - 0x8000
    y1 = ((ring[at + 3] + 0x8000) & 0xFFFF) - 0x8000
    peak = 0
    for tone in range(_TONES):
        at = _FIRST_TONE + _TONE_SIZE * tone
        first = state[at] >> _SINE_SHIFT
        second = ((state[at] + state[at + 1]) >> _SINE_SHIFT) & _SINE_MASK
        state[at] = (state[at] + 2 * state[at + 1]) & _ANGLE_MASK
        re = (
            x0 * sine[first + _COSINE]
            + y0 * sine[first]
            + x1 * sine[second + _COSINE]
            + y1 * sine[second]
        )
        im = (
            y0 * sine[first + _COSINE]
            - x0 * sine[first]
            + y1 * sine[second + _COSINE]
            - x1 * sine[second]
        )
        state[at + 3 + (quarter & 3)] = re >> 8
        state[at + 7 + (quarter & 3)] = im >> 8
        re = state[at + 3] + state[at + 4] + state[at + 5] + state[at + 6]
        im = state[at + 7] + state[at + 8] + state[at + 9] + state[at + 10]
        re = re if re > 0 else 0 - re
        im = im if im > 0 else 0 - im
        size = re + ((3 * im) >> 3) if re > im else im + ((3 * re) >> 3)
        state[at + 2] = size
        if size > peak:
            peak = size
    state[_USUAL] = state[_USUAL] + peak - (state[_USUAL] >> 5)
    scale = state[_USUAL] >> 5
    if 3 * peak > 4 * scale:  # a crash counts for little more than any other bit
        scale = (3 * peak) >> 2
    for tuning in range(_TUNINGS):
        at = _FIRST_TONE + 2 * _TONE_SIZE * tuning + 2
        contrast = 64 * (state[at + _TONE_SIZE] - state[at]) + (scale >> 1)
        soft[_KEPT * tuning + quarter] = _BIAS + contrast // (scale + 1)
    return 0


# Update the cells whose RX slot has just ended. Over the 14 soft bits of both copies:
#   match = the larger Σ ±soft, for the best signal with a 4:3 ratio or for the phasing
#   fit = 16 × match − 12 × Σ |soft| + _NOISE_SCORE
#   cell += (fit − cell) / 8
@micropython.viper
def _score_quarter(state: ptr32, soft: ptr8, cells: ptr16) -> int:
    quarter = state[_QUARTER]
    place = quarter % _PLACES
    for tuning in range(_TUNINGS):
        row = _KEPT * tuning
        total = size = phasing = 0
        first = second = third = fourth = _MIN_FIT  # the four highest of dx + rx
        pattern = state[_PHASING]
        dx_at = quarter + 4
        for _ in range(7):
            dx_at = dx_at - _KEPT if dx_at >= _KEPT else dx_at
            rx_at = dx_at + _LAG - _KEPT if dx_at + _LAG >= _KEPT else dx_at + _LAG
            dx = (soft[row + dx_at] & 255) - _BIAS
            rx = (soft[row + rx_at] & 255) - _BIAS
            dx_at += 4
            size += (dx if dx > 0 else 0 - dx) + (rx if rx > 0 else 0 - rx)
            phasing += (dx if pattern & 1 else 0 - dx) + (rx if pattern & 128 else 0 - rx)
            pattern >>= 1
            both = dx + rx
            total += both
            if both > third:
                fourth = third
                if both > second:
                    third = second
                    second = first if both > first else both
                    first = both if both > first else first
                else:
                    third = both
            elif both > fourth:
                fourth = both
        traffic = 2 * (first + second + third) - total
        for inverted in range(2):
            # Noise fits two thirds of its size, and a weak signal nine tenths.
            fit = 16 * (traffic if traffic > phasing else phasing) - 12 * size + _NOISE_SCORE
            cell = (2 * tuning + inverted) * _PLACES + place
            mean = ((cells[cell] + 0x8000) & 0xFFFF) - 0x8000
            cells[cell] = mean + (((fit if fit > _MIN_FIT else _MIN_FIT) - mean) >> 3)
            traffic += 2 * fourth
            phasing = 0 - phasing
    return 0


# Return the index of the highest cell. Adding 0x8000 orders signed values as unsigned ones.
@micropython.viper
def _best_cell(cells: ptr16) -> int:
    best = most = 0
    for cell in range(_CELLS):
        mean = (cells[cell] + 0x8000) & 0xFFFF
        if mean > most:
            best = cell
            most = mean
    return best


class FecSearch:
    """After each `step`, the attributes describe the cell that fits best."""

    def __init__(self, baseband: "Baseband") -> None:
        self.score = 0  # about -500 in noise, 1000 for a weak signal and 3000 for a clean one
        self.offset = 0  # the mistuning, as an angle for each step
        self.inverted = False  # three B and four Y
        self.steps_ago = 0  # since the end of an RX slot
        self._baseband = baseband
        self._soft = bytearray(_TUNINGS * _KEPT)
        self._cells = shorts(_CELLS)
        self._state = ints(_FIRST_TONE + _TONES * _TONE_SIZE)
        self.reset()

    def reset(self) -> None:
        """Forget the signal so far."""
        state = self._state
        clear32(state)
        clear16(self._cells)
        for at in range(len(self._soft)):
            self._soft[at] = _BIAS
        state[_AT] = self._baseband.head
        state[_MASK] = self._baseband.mask
        state[_PHASING] = RQ | (ALPHA << 7)
        for tone in range(_TONES):
            step = (tone // 2 - _TUNINGS // 2 + (-3 if tone & 1 else 3)) * _SPACING
            state[_FIRST_TONE + _TONE_SIZE * tone + 1] = step

    def step(self) -> None:
        """Take in the baseband up to its head, which must be a whole number of quarter bits on."""
        state, soft, cells = self._state, self._soft, self._cells
        ring, head = self._baseband.ring, self._baseband.head
        while state[_AT] != head:
            _demodulate_quarter(state, ring, SINE, soft)
            _score_quarter(state, soft, cells)
        cell = _best_cell(cells)
        self.score = cells[cell] - _NOISE_SCORE
        self.offset = (cell // (2 * _PLACES) - _TUNINGS // 2) * _SPACING
        self.inverted = bool((cell // _PLACES) & 1)
        self.steps_ago = 2 * ((state[_QUARTER] - cell) % _PLACES)

    def score_of(self, steps_ago: int, offset: int, inverted: bool) -> int:
        """Return the best score of the cells about a signal that is being followed."""
        tuning = min(max((offset + _SPACING // 2) // _SPACING + _TUNINGS // 2, 0), _TUNINGS - 1)
        row = (2 * tuning + inverted) * _PLACES
        place = self._state[_QUARTER] - steps_ago // 2
        best = self._cells[row + place % _PLACES]
        best = max(best, self._cells[row + (place - 1) % _PLACES])
        return max(best, self._cells[row + (place + 1) % _PLACES]) - _NOISE_SCORE
