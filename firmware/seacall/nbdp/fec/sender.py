"""From text to the signals and the audio of a mode B transmission (M.625 §4)."""

from seacall.dsp.bands import BANDS, CENTRE_HZ
from seacall.dsp.modulator import Modulator
from seacall.nbdp.alphabet import Encoder
from seacall.nbdp.code import ALPHA, BETA, CR, FIGS, INVERSION, LF, LTRS, RQ, SIGNAL_BITS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

PAIR_MS = 140  # a DX slot and an RX slot
MIN_PHASING = 16  # pairs (§4.4.2)

_CALLS = 6  # §4.5.1
_RUN = 6  # phasing pairs in traffic: the last four also have α in their RX slots (§4.6.2)
_BETWEEN_RUNS = 90  # signals, so that any 100 hold a whole run
_ENDING = 17  # pairs: two for the last RX copies, then 2 s of α (§4.6.7.1)
_MIN_TEXT = 8  # signals that each keying has room for


class FecSender:
    """Takes text as it comes, and sends it in as many keyings as it needs.

    Each keying is a whole transmission, from phasing to α. With `called`, it is selective.
    """

    def __init__(self, called: bytes = b"", level: int = 50) -> None:
        """`level` is the audio's peak, in per cent of full scale."""
        if not 0 <= level <= 100:
            raise ValueError("the level must be from 0 to 100 per cent")
        half_shift_hz, peak = BANDS["hf"].shift_hz // 2, 32767 * level // 100
        self._modulator = Modulator(
            CENTRE_HZ + half_shift_hz, CENTRE_HZ - half_shift_hz, peak, peak
        )
        self._call = (called + bytes((BETA,))) * _CALLS if called else b""
        self._flip = INVERSION if called else 0
        self._encoder = Encoder()
        self._text = bytearray()  # signals, of which the first `_taken` have gone
        self._taken = 0
        self._shift = 0  # the last that was sent
        self._opening = b""  # DX signals that go before any more text
        self._copies = bytearray(2)  # for the next two RX slots
        self._pairs_left = 0  # of this keying
        self._phasing = 0  # pairs that are due
        self._since_run = self._in_run = 0
        self._is_finishing = False

    @property
    def busy(self) -> bool:
        """Tell whether a keying is under way."""
        return self._pairs_left > 0 or self._modulator.busy()

    def waiting(self) -> int:
        """Return the number of signals of text that have not yet been sent."""
        return len(self._text) - self._taken

    def has_room(self, signals: int) -> bool:
        """Tell whether this many more would go in the present keying."""
        due = self._phasing + len(self._opening) + self.waiting() + signals + _RUN + _ENDING
        return due <= self._pairs_left and not self._is_finishing

    def write(self, text: str) -> None:
        """Queue text. A character outside the alphabet raises ValueError, and none is queued."""
        self._text = self._text[self._taken :] + self._encoder.encode(text)
        self._taken = 0

    def start(self, limit_ms: int | None = None, phasing: int = MIN_PHASING) -> None:
        """Begin a keying, which ends within `limit_ms`. Text that is left waits for the next."""
        # §4.6.1. The shift is sent again, as a receiver starts each transmission afresh.
        opening = self._call + bytes((CR, LF, self._shift) if self._shift else (CR, LF))
        phasing = max(phasing, MIN_PHASING)
        least = phasing + len(opening) + _MIN_TEXT + _ENDING
        if limit_ms is not None and limit_ms < least * PAIR_MS:
            raise ValueError(f"a keying needs at least {least * PAIR_MS} ms")
        self._pairs_left = (1 << 29) if limit_ms is None else limit_ms // PAIR_MS
        self._opening = opening
        self._phasing = phasing
        self._copies[0] = self._copies[1] = ALPHA
        self._since_run = self._in_run = 0
        self._is_finishing = False

    def finish(self) -> None:
        """End this keying once the text has gone. Until then, gaps are filled."""
        self._is_finishing = True

    def stop(self) -> None:
        """Break off at once."""
        self._pairs_left = 0
        self._modulator.stop()

    def next_pair(self) -> "tuple[int, int] | None":
        """Return the signals of the next DX and RX slots as sent, or None after the last."""
        if not self._pairs_left:
            return None
        signal = self._next_signal()
        self._pairs_left -= 1
        copies = self._copies
        pair = signal, copies[0]
        copies[0], copies[1] = copies[1], ALPHA if signal == RQ else signal
        return pair

    def fill(self, audio: "array[int]", start: int, stop: int) -> int:
        """Write from `start`, and return where that ended: before `stop` only if the keying did."""
        if start < 0 or stop > len(audio):
            raise ValueError("the samples lie outside the buffer")
        modulator = self._modulator
        start = modulator.fill(audio, start, stop)
        while start < stop and (pair := self.next_pair()):
            bits = pair[0] | (pair[1] << SIGNAL_BITS)
            modulator.start([bits & 1023, bits >> 10], 2 * SIGNAL_BITS, BANDS["hf"].bit_samples)
            start = modulator.fill(audio, start, stop)
        return start

    def _next_signal(self) -> int:
        if self._phasing:
            self._phasing -= 1
            return RQ
        if self._opening:
            signal, self._opening = self._opening[0], self._opening[1:]
            self._since_run += 1
            return signal ^ self._flip
        if self._is_finishing and not self.waiting():
            self._pairs_left = min(self._pairs_left, _ENDING)
        if self._pairs_left <= _ENDING:
            return ALPHA ^ self._flip
        if not self._flip and self._since_run + self._in_run >= _BETWEEN_RUNS:
            return self._idle()
        if not self.waiting():
            return BETA ^ INVERSION if self._flip else self._idle()  # §4.6.2, §4.6.3
        signal = self._text[self._taken]
        self._taken += 1
        self._since_run += 1 + self._in_run
        self._in_run = 0
        if signal == LTRS or signal == FIGS:
            self._shift = signal
        return signal ^ self._flip

    def _idle(self) -> int:
        self._in_run += 1
        if self._in_run == _RUN:
            self._since_run = self._in_run = 0
        return RQ
