"""From a call's symbols to audio."""

from seacall.dsc.framing import dot_count, frame
from seacall.dsc.symbols import encode_symbol
from seacall.dsp.bands import BANDS, CENTRE_HZ
from seacall.dsp.modulator import Modulator

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

_TEN_DOTS = 0b0101010101


class Transmitter:
    """Sends one call at a time. The phase runs on from each call to the next (§11.1)."""

    def __init__(self, band: str, level: int = 50, pre_emphasis: bool = False) -> None:
        """`level` is the peak, in per cent of full scale. Only VHF has pre-emphasis."""
        if not 0 <= level <= 100:
            raise ValueError("the level must be from 0 to 100 per cent")
        self._band = band
        half_shift_hz = BANDS[band].shift_hz // 2
        b_hz, y_hz = CENTRE_HZ + half_shift_hz, CENTRE_HZ - half_shift_hz
        b_peak = y_peak = 32767 * level // 100
        if pre_emphasis and band == "vhf":
            # §1.3.2: 6 dB/octave is a derivative, and that scales each tone by its frequency.
            y_peak = b_peak * y_hz // b_hz
        self._modulator = Modulator(b_hz, y_hz, b_peak, y_peak)

    @property
    def busy(self) -> bool:
        return self._modulator.busy()

    def start(self, symbols: list[int], expansion: list[int] | None = None) -> None:
        """Begin a call, with its dots. The arguments are those of `framing.frame`."""
        words = [_TEN_DOTS] * (dot_count(symbols, self._band) // 10)
        words += [encode_symbol(symbol) for symbol in frame(symbols, expansion)]
        self._modulator.start(words, 10 * len(words), BANDS[self._band].bit_samples)

    def start_carrier(self, samples: int) -> None:
        """Begin a steady tone, for an antenna tuner."""
        self._modulator.start([0], 1 if samples > 0 else 0, samples)

    def fill(self, audio: "array[int]", start: int, stop: int) -> int:
        """Write from `start`, and return where that ended: before `stop` only if the call did."""
        if start < 0 or stop > len(audio):
            raise ValueError("the samples lie outside the buffer")
        return self._modulator.fill(audio, start, stop)

    def stop(self) -> None:
        self._modulator.stop()
