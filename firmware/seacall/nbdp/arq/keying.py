"""An ARQ station's bursts as audio and PTT edges.

Times are in samples, from the moment at which the next block of output leaves the board.
"""

from seacall.dsp.buffers import clear16
from seacall.dsp.modulator import Modulator
from seacall.nbdp.arq.search import pattern_of
from seacall.nbdp.arq.timing import BIT, HALF_SHIFT_HZ, SIGNAL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array


class BurstKeyer:
    def __init__(self, key: int, level: int, centre_hz: int, inverted: bool) -> None:
        """`key` is the radio's time from PTT to audio, and `level` in per cent of full scale."""
        if not 0 <= level <= 100:
            raise ValueError("the level must be from 0 to 100 per cent")
        self.ptt = False
        self.ptt_sample = 0
        self._key = key
        half_hz = -HALF_SHIFT_HZ if inverted else HALF_SHIFT_HZ
        peak = 32767 * level // 100
        self._modulator = Modulator(centre_hz + half_hz, centre_hz - half_hz, peak, peak)
        self._start = self._end = 0  # of the current burst

    def is_busy(self) -> bool:
        return self._end > 0

    def send(self, signals: bytes, start: int) -> bool:
        """Begin a burst at `start`, unless it is too late to send all of it. Return which."""
        if not signals or start < (0 if self.ptt else self._key):
            return False
        bits = pattern_of(signals)
        self._modulator.start([bits & 1023, (bits >> 10) & 1023, bits >> 20], 7 * len(signals), BIT)
        self._start, self._end = start, start + len(signals) * SIGNAL
        return True

    def skip(self, samples: int) -> None:
        """Let time pass with no output. A burst that this touches is given up."""
        if self._start - self._key < samples:
            self.cancel()
        else:
            self._start -= samples
            self._end -= samples

    def cancel(self) -> None:
        self._end = 0

    def fill(self, audio: "array[int]", count: int, next_start: int) -> None:
        """Make a block. PTT rises in time for a burst at `next_start`, unless that is negative."""
        clear16(audio)
        self.ptt_sample = 0
        if self._end > 0:
            if self._start < count:
                self._modulator.fill(audio, max(0, self._start), count)
            if not self.ptt:
                self._rise(self._start - self._key, count)
            elif self._start - self._key >= count:  # it rose for a longer burst
                self.ptt = False
            elif self._end < count:
                self.ptt, self.ptt_sample = False, self._end
            self._start -= count
            self._end -= count
        elif self.ptt:
            self.ptt = 0 <= next_start < self._key + count
        else:
            self._rise(next_start - self._key, count)

    def _rise(self, at: int, count: int) -> None:
        if 0 <= at < count:
            self.ptt, self.ptt_sample = True, at
