"""A cheap search of hard bits for the phasing sequence (§3.2) and the dots (§3.4). It always runs.

Bits are sliced at four timings and at each mistuning of the band, and each of those is a stream.
Ten bits are a word, and one match is 14 look-ups. For each of the last 16 character periods, a
stream keeps a span: its last 20 bits, which hold the ten words that ended in that period.
"""

from array import array

from seacall.dsc.symbols import PHASING_DX, PHASING_RX, encode_symbol
from seacall.dsp.buffers import clear32, ints, shorts
from seacall.dsp.kernel import SINE, const, micropython, ptr8, ptr16, ptr32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.dsp.bands import Band
    from seacall.dsp.baseband import Baseband

DOTS = 0b0101010101  # ten of them

PHASING = bytes(
    PHASING_RX[slot // 2] if slot % 2 else PHASING_DX if slot < 12 else 0 for slot in range(16)
)
"""The symbol in each slot of the phasing, or 0 where the format specifier has begun."""

_DX_THEN_RX = list(range(0, 12, 2)) + list(range(1, 16, 2))
_PATTERN = array("i", ((slot << 10) | encode_symbol(PHASING[slot]) for slot in _DX_THEN_RX))
_LEAD_INS = array("i", [DOTS] * 4 + [encode_symbol(PHASING[slot]) for slot in (3, 2, 1, 0)])

# A word's merit is 6 less its wrong bits, and this flag if it has none.
_EXACT = const(128)
_MERIT: "ptr8" = bytes(  # type: ignore[assignment]  # only read, and as bytes it stays in flash
    max(0, 6 - bin(wrong).count("1")) if wrong else 6 + _EXACT for wrong in range(1024)
)
LIKELY = const(42)  # of 84; noise scores 17, and a call that can only just be read 52
_FAINT = const(26)  # an alert that can be read only with its repeats scores 37
_LEAD_IN_MERIT = const(15)  # of 18
_LIKELY_MISSED_B = const(21)  # of 51
_FAINT_MISSED_B = const(26)
_EXPECTED_RANK = const(6)  # added for a match that is in step with the last call
_WAIT_CHARACTERS = const(4)  # the phasing half matches itself two and four characters early

_CHARACTERS = const(14)  # in _PATTERN, each as (slot << 10) | word
_FIRST_RX = const(6)  # in _PATTERN
_WORD_MASK = const(1023)
_SLOT_MASK = const(15)
_QUARTERS = const(40)  # quarter bits in a character
_SPAN_BITS = const(20)

# A slicer, one for each mistuning.
_ANGLE = const(0)  # for B, then Y, as are the next two
_ANGLE_STEP = const(2)
_LEVEL = const(4)
_SPAN = const(6)  # at each timing, as is the next
_CONTRAST = const(10)
_WINDOW = const(14)  # for each tone: the bit's correlation, then those of its four quarters
_WINDOW_SIZE = const(10)
_SLICER = const(_WINDOW + 2 * _WINDOW_SIZE)

# The search's state.
_SLICERS = const(0)
_QUARTER_STEPS = const(1)
_MASK = const(2)
_MIN_MERIT = const(3)
_MAX_MISSED_B = const(4)
_SLOT = const(5)  # where the newest spans go
_EXPECTED_SLICER = const(6)
_EXPECTED_QUARTER = const(7)  # plus one, or 0 if there is none
_RANK = const(8)  # of the best match so far; the rest describe that match
_BEST_CONTRAST = const(9)
_BEST_SLICER = const(10)
_QUARTERS_AGO = const(11)
_THREE_RIGHT = const(12)

# The form of SINE, which dsp/kernel.py explains.
_SINE_SHIFT = const(11)
_COSINE = const(128)
_ANGLE_MASK = const(0xFFFFF)


# Slice the last character's time into hard bits, at each quarter bit and each tuning.
#   bit = |Y| > |B|, for correlations over one bit, at 16 per unit of baseband
# The bits are shifted into the spans. _CONTRAST is 64 times the running mean of ||Y| − |B||.
@micropython.viper
def _slice(state: ptr32, slicers: ptr32, spans: ptr32, ring: ptr16, sine: ptr32, head: int) -> int:
    steps = state[_QUARTER_STEPS]
    mask = state[_MASK]
    slot = (state[_SLOT] + 1) & _SLOT_MASK
    state[_SLOT] = slot
    for slicer in range(state[_SLICERS]):
        base = slicer * _SLICER
        for quarter in range(_QUARTERS):
            timing = quarter & 3
            first = 2 * ((head + (quarter - _QUARTERS) * steps) & mask)
            for tone in range(2):
                angle = slicers[base + _ANGLE + tone]
                re = im = 0
                at = first
                while at < first + 2 * steps:
                    x = ((ring[at] + 0x8000) & 0xFFFF) - 0x8000
                    y = ((ring[at + 1] + 0x8000) & 0xFFFF) - 0x8000
                    sin = sine[angle >> _SINE_SHIFT]
                    cos = sine[(angle >> _SINE_SHIFT) + _COSINE]
                    re += (x * cos + y * sin) >> 8
                    im += (y * cos - x * sin) >> 8
                    angle = (angle + slicers[base + _ANGLE_STEP + tone]) & _ANGLE_MASK
                    at += 2
                slicers[base + _ANGLE + tone] = angle
                window = base + _WINDOW + _WINDOW_SIZE * tone
                oldest = window + 2 + 2 * timing
                x = slicers[window] + re - slicers[oldest]
                y = slicers[window + 1] + im - slicers[oldest + 1]
                slicers[window] = x
                slicers[window + 1] = y
                slicers[oldest] = re
                slicers[oldest + 1] = im
                x = x if x > 0 else 0 - x
                y = y if y > 0 else 0 - y
                slicers[base + _LEVEL + tone] = x + ((3 * y) >> 3) if x > y else y + ((3 * x) >> 3)
            contrast = slicers[base + _LEVEL + 1] - slicers[base + _LEVEL]
            at = base + timing
            span = slicers[at + _SPAN] >> 1
            if contrast > 0:
                span += 1 << (_SPAN_BITS - 1)
            else:
                contrast = 0 - contrast
            slicers[at + _SPAN] = span
            slicers[at + _CONTRAST] = (
                contrast + slicers[at + _CONTRAST] - (slicers[at + _CONTRAST] >> 6)
            )
        for timing in range(4):
            spans[4 * (slot * state[_SLICERS] + slicer) + timing] = slicers[base + _SPAN + timing]
    return 0


# Score every alignment with the phasing. There is one for each tuning and quarter bit.
#   total = Σ max(0, 6 − wrong bits) over the 14 characters, + _EXACT for each with none wrong
@micropython.viper
def _total_merits(totals: ptr16, spans: ptr32, merits: ptr8, pattern: ptr32, state: ptr32) -> int:
    streams = 4 * state[_SLICERS]
    for line in range(10 * streams):
        totals[line] = 0
    for i in range(0, _CHARACTERS, 2):  # two at a time, as the loop costs as much as a look-up
        at = ((state[_SLOT] + 1 + (pattern[i] >> 10)) & _SLOT_MASK) * streams
        other_at = ((state[_SLOT] + 1 + (pattern[i + 1] >> 10)) & _SLOT_MASK) * streams
        wanted = pattern[i]
        other = pattern[i + 1]
        for stream in range(streams):
            span = spans[at + stream]
            other_span = spans[other_at + stream]
            first = (stream >> 2) * _QUARTERS + (stream & 3)
            for line in range(first, first + _QUARTERS, 4):
                span >>= 1
                other_span >>= 1
                merit = (
                    merits[(span ^ wanted) & _WORD_MASK] + merits[(other_span ^ other) & _WORD_MASK]
                )
                totals[line] = totals[line] + merit
    return 0


# Keep the best match with the phasing, and return how many quarter bits ago it ended.
#   rank = merit + 4 × the RX characters that are exactly right
# Ranks are in the units of the merit: one for each bit. Of equal ranks the higher contrast wins.
@micropython.viper
def _match(
    totals: ptr16, state: ptr32, slicers: ptr32, spans: ptr32, pattern: ptr32, merits: ptr8
) -> int:
    streams = 4 * state[_SLICERS]
    if state[_RANK] > 0:
        state[_QUARTERS_AGO] = state[_QUARTERS_AGO] + _QUARTERS
    for line in range(10 * streams):
        merit = totals[line] & (_EXACT - 1)
        if merit < state[_MIN_MERIT] and totals[line] < 3 * _EXACT:
            continue
        exact_rx = missed_b = 0
        stream = line // _QUARTERS * 4 + (line & 3)
        shift = ((line % _QUARTERS) >> 2) + 1
        for i in range(_CHARACTERS):
            wanted = pattern[i] & _WORD_MASK
            slot = (state[_SLOT] + 1 + (pattern[i] >> 10)) & _SLOT_MASK
            word = (spans[slot * streams + stream] >> shift) & _WORD_MASK
            missed_b += 6 - (merits[word & (wanted ^ _WORD_MASK)] & (_EXACT - 1))
            if i >= _FIRST_RX and word == wanted:
                exact_rx += 1
        three_right = 1 if totals[line] >= 3 * _EXACT and exact_rx > 0 else 0  # §3.3
        if three_right == 1:
            merit = 16 + (merit if merit > LIKELY else LIKELY)  # less is only chance
        elif merit < state[_MIN_MERIT] or missed_b > state[_MAX_MISSED_B]:
            continue  # the phasing is mostly Y, and so is noise after de-emphasis
        rank = merit + 4 * exact_rx
        if rank < LIKELY:  # too faint to be sure, so favour the expected timing and tuning
            quarter = state[_EXPECTED_QUARTER]
            if line // _QUARTERS != state[_EXPECTED_SLICER]:
                rank -= _EXPECTED_RANK // 2
            elif quarter > 0 and (line + (_QUARTERS + 2) - quarter) % _QUARTERS < 3:
                rank = rank + _EXPECTED_RANK if rank + _EXPECTED_RANK < LIKELY else LIKELY - 1
        contrast = slicers[line // _QUARTERS * _SLICER + _CONTRAST + (line & 3)]
        if rank > state[_RANK] or (rank == state[_RANK] and contrast > state[_BEST_CONTRAST]):
            state[_RANK] = rank
            state[_BEST_CONTRAST] = contrast
            state[_BEST_SLICER] = line // _QUARTERS
            state[_QUARTERS_AGO] = _QUARTERS - 1 - line % _QUARTERS
            state[_THREE_RIGHT] = three_right
    return state[_QUARTERS_AGO]


# Return 1 if the last four words, at any timing, are dots or the start of the phasing.
#   the newest is exact, and Σ max(0, 6 − wrong bits) over the other three ≥ _LEAD_IN_MERIT
@micropython.viper
def _leads_in(state: ptr32, spans: ptr32, lead_ins: ptr32, merits: ptr8) -> int:
    newest = state[_SLOT]
    last_dots = lead_ins[0]
    last_phasing = lead_ins[4]
    streams = 4 * state[_SLICERS]
    for stream in range(streams):
        for shift in range(1, 11):
            word = (spans[newest * streams + stream] >> shift) & _WORD_MASK
            if word == last_dots or word == last_phasing:
                first = 0 if word == last_dots else 4
                merit = 0
                for back in range(1, 4):
                    word = (
                        spans[((newest - back) & _SLOT_MASK) * streams + stream] >> shift
                    ) & _WORD_MASK
                    merit += merits[word ^ lead_ins[first + back]] & (_EXACT - 1)
                if merit >= _LEAD_IN_MERIT:
                    return 1
    return 0


def is_near(word: int, other: int) -> bool:
    """Return whether two words differ in at most three bits."""
    return _MERIT[word ^ other] >= 3


class PhasingSearch:
    """After `step` returns True, the attributes describe a likely phasing sequence."""

    def __init__(self, band: "Band", baseband: "Baseband") -> None:
        self.steps_ago = 0  # when it began
        self.offset = 0  # its mistuning, as an angle a step
        self.rank = 0  # up to 132, if every bit is right
        self.three_right = False  # it meets §3.3 by hard bits alone
        self._band = band
        self._baseband = baseband
        self._slicers = ints(_SLICER * len(band.offsets))
        self._spans = ints(4 * 16 * len(band.offsets))
        self._totals = shorts(_QUARTERS * len(band.offsets))
        self._state = ints(_THREE_RIGHT + 1)
        self._state[_SLICERS] = len(band.offsets)
        self._state[_QUARTER_STEPS] = band.steps // 4
        self._state[_MASK] = baseband.mask
        self._state[_MIN_MERIT] = _FAINT if band.probes else LIKELY
        self._state[_MAX_MISSED_B] = _FAINT_MISSED_B if band.probes else _LIKELY_MISSED_B
        self.reset()

    def reset(self) -> None:
        band = self._band
        clear32(self._spans)
        clear32(self._state, _SLOT)
        clear32(self._slicers)
        for i in range(len(band.offsets)):
            self._slicers[i * _SLICER + _ANGLE_STEP] = band.offsets[i] + band.shift // 2
            self._slicers[i * _SLICER + _ANGLE_STEP + 1] = band.offsets[i] - band.shift // 2

    def step(self) -> bool:
        """Search the last ten bits of baseband."""
        state = self._state
        baseband = self._baseband
        _slice(state, self._slicers, self._spans, baseband.ring, SINE, baseband.head)
        _total_merits(self._totals, self._spans, _MERIT, _PATTERN, state)
        quarters_ago = _match(self._totals, state, self._slicers, self._spans, _PATTERN, _MERIT)
        if quarters_ago < _QUARTERS * _WAIT_CHARACTERS:
            return False
        self.steps_ago = (16 * _QUARTERS + quarters_ago) * state[_QUARTER_STEPS]
        self.offset = self._band.offsets[state[_BEST_SLICER]]
        self.rank = state[_RANK]
        self.three_right = state[_THREE_RIGHT] == 1
        clear32(state, _RANK)
        return True

    def expect_repeat(self, steps_ago: int, offset: int) -> None:
        """Favour a phasing with the tuning and timing of the character that began `steps_ago`."""
        errors = [abs(offset - searched) for searched in self._band.offsets]
        self._state[_EXPECTED_SLICER] = errors.index(min(errors))
        self._state[_EXPECTED_QUARTER] = 40 - steps_ago // self._state[_QUARTER_STEPS] % 40

    def pending_rank(self) -> int:
        """Return the rank of a match that is waiting in case a better follows, or 0."""
        return self._state[_RANK]

    def hears_lead_in(self) -> bool:
        """Return whether a call seems to be starting: 40 dots, or four phasing characters."""
        return _leads_in(self._state, self._spans, _LEAD_INS, _MERIT) == 1
