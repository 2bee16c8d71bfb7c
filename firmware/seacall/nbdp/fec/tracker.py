"""Reads a mode B signal slot by slot, and follows its timing, frequency, phase and noise."""

from seacall.dsp.buffers import ints
from seacall.dsp.kernel import SINE, TURN, angle_of, const
from seacall.nbdp.code import INVERSION
from seacall.nbdp.correlator import MARGIN_STEPS, SHIFT, SLOT_STEPS
from seacall.nbdp.fec.scores import (
    B_SUM,
    BIT_ROTATION,
    LEVEL_SUM,
    NAT,
    NOISE_POWER,
    STRONGER,
    WEAKER_POWER,
    Y_SUM,
    FecCorrelator,
    FecScorer,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.dsp.baseband import Baseband

_DX_ROWS = const(3)  # the scorer's row after them is for RX
_STEP = const(4096)  # timing is in these parts of a step
_MAX_DRIFT = const(1400)  # in a slot: a clock error of 0.6 %
_MAX_OFFSET = SHIFT * 2 // 3  # 113 Hz
_MIN_NOISE = const(1024)  # the power that one tone leaks into the other
_PENALTY = const(48)  # of the non-coherent fit, while the phase is steady
# The loops' gains fall as slots are heard, up to this many.
_MEMORY = const(30)
_TIMING_GAIN = const(50)
_FREQUENCY_GAIN = const(30)


class _Angle:
    """The angle of a running mean of complex numbers."""

    def __init__(self, memory: int) -> None:
        self.angle = 0
        self.weight = 0
        self._memory = memory
        self._sum = ints(2)

    def add(self, re: int, im: int) -> int:
        """Take in a number that has been derotated by `angle`, and return the angle's change."""
        total = self._sum
        total[0] = re + self.weight
        total[1] = im
        change = angle_of(total, 0)
        self.angle = (self.angle + change) & (TURN - 1)
        self.weight = max(total[0], 0) * (self._memory - 1) // self._memory
        return change


class FecTracker:
    def __init__(self, baseband: "Baseband") -> None:
        self._baseband = baseband
        self._correlator = FecCorrelator(baseband)
        self.scorer = FecScorer(self._correlator)
        self._phase = _Angle(3)  # of the B bits
        self._tone_phase = _Angle(8)  # from them to the Y bits
        self._rotation = _Angle(10)  # from slot to slot: the same for all, as each has four B
        self._sum = ints(2)
        self.start_at(0, 0, False)

    def start_at(self, steps_ago: int, offset: int, inverted: bool) -> None:
        """Start afresh, at a DX slot that began this many steps before the baseband's head."""
        self.offset = offset  # the mistuning, as an angle for each step
        self.inverted = inverted
        self.scorer.flip = INVERSION if inverted else 0
        self._start = (self._baseband.head - steps_ago) & self._baseband.mask
        self._slot = 0  # counts round the three DX rows, from 6 on once they are full
        self._heard = 0  # slots that held a signal, up to the loops' memory
        self._late = self._drift = 0
        self._noise = self._level = 0  # the usual, on the scale of the last slot
        self._unit = 1
        self._coherence_loss = _PENALTY // 2  # the mean by which the coherent fit trails the other
        self._last_error = 0
        self._phase.weight = self._tone_phase.weight = self._rotation.weight = 0

    def steps_ago(self) -> int:
        """Return how long before the baseband's head the last RX slot that was read ended."""
        return self._unread() + (self._slot & 1) * SLOT_STEPS

    def nudge(self, steps: int) -> None:
        """Move a little towards a timing that is this many steps later."""
        self._late += steps * _STEP // 16

    def ready(self) -> bool:
        return self._unread() >= SLOT_STEPS + MARGIN_STEPS

    def read(self) -> bool:
        """Read a slot. Return whether it completed a pair, which the scorer then describes."""
        scorer, slot = self.scorer, self._slot
        self._correlator.take(self._start, self.offset)
        phase = self._phase
        scorer.fit(phase.angle, phase.angle + self._tone_phase.angle, phase.weight)
        gain = self._gain()
        penalty = max(0, min(_PENALTY, 3 * (_PENALTY - self._coherence_loss)))
        index = scorer.signal_costs(_DX_ROWS if slot & 1 else slot // 2 % _DX_ROWS, gain, penalty)
        is_pair = bool(slot & 1) and slot >= 5
        if is_pair:
            index = scorer.add_copies((slot - 5) // 2 % _DX_ROWS, _DX_ROWS)
        word = scorer.compare(index)
        self._noise += (scorer.sums[NOISE_POWER] // 7 - self._noise) >> 3
        steps = 0
        if gain:
            self._heard = min(self._heard + 1, _MEMORY)
            loss = ((scorer.sums[LEVEL_SUM] - scorer.coherent) * gain) >> 8
            self._coherence_loss += (min(loss, 2 * _PENALTY) - self._coherence_loss + 4) >> 3
            self._follow_frequency()
            self._follow_timing(word)
        self._follow_phase()
        self._late += self._drift
        if abs(self._late) > _STEP * 5 // 8:
            steps = 1 if self._late > 0 else -1
            self._late -= steps * _STEP
            phase.angle += steps * (self.offset + SHIFT // 2)
            self._tone_phase.angle -= steps * SHIFT
        self._start = (self._start + SLOT_STEPS + steps) & self._baseband.mask
        self._slot = slot + 1 if slot < 11 else 6
        return is_pair

    def _unread(self) -> int:
        return (self._baseband.head - self._start) & self._baseband.mask

    def _gain(self) -> int:
        """Return 256 times the cost of a unit of magnitude in this slot: 0 if it is only noise."""
        levels, unit = self._correlator.levels, self._correlator.unit
        ratio = min(self._unit * 64 // unit, 256)
        self._unit = unit
        least = max(levels[WEAKER_POWER] // 7, _MIN_NOISE)
        usual = (((self._noise * ratio) >> 6) * ratio) >> 6
        self._noise = min(usual, 4 * least) if usual else least * 3 // 2
        noise = max(self._noise, least)
        level = levels[STRONGER] // 7
        usual = min((self._level * ratio) >> 6, level * 3 // 2)
        self._level = level = (level + usual) // 2 if usual else level
        if not level:
            return 0
        amplitude = level - 3 * noise // (4 * level)
        if 4 * amplitude < level:
            return 0
        return 2 * NAT * 256 * amplitude // noise

    def _follow_frequency(self) -> None:
        offset = self.offset + _FREQUENCY_GAIN * self.scorer.sums[BIT_ROTATION] // (self._heard + 4)
        self.offset = max(-_MAX_OFFSET, min(offset, _MAX_OFFSET))

    def _follow_timing(self, word: int) -> None:
        early_late = max(-1024, min(self._correlator.early_late(word), 1024))
        self._late += _TIMING_GAIN * early_late // (self._heard + 4)
        self._drift = max(-_MAX_DRIFT, min(self._drift + ((early_late + 4) >> 3), _MAX_DRIFT))

    def _follow_phase(self) -> None:
        sums, total = self.scorer.sums, self._sum
        b_re, b_im, y_re, y_im = sums[B_SUM], sums[B_SUM + 1], sums[Y_SUM], sums[Y_SUM + 1]
        self._tone_phase.add((y_re * b_re + y_im * b_im) >> 8, (y_im * b_re - y_re * b_im) >> 8)
        total[0], total[1] = b_re + y_re, b_im + y_im
        error = angle_of(total, 0)
        at = ((error - self._last_error) >> 11) & 511
        self._rotation.add(SINE[at + 128], SINE[at])
        self._last_error = error - self._phase.add(total[0], total[1])
        self._phase.angle = (self._phase.angle + self._rotation.angle) & (TURN - 1)
