"""Brings a recording to a level that suits the receiver's 16-bit input.

A long block is taken a piece at a time, so that its length makes no difference.
"""

import numpy as np

from seacall_host.audio.sound_files import BLOCK, FULL_SCALE, Samples, Sound
from seacall_host.compiled import compiled, compiled_in_any_order

_TARGET = 0.25  # of full scale
_QUIETEST = 1 / 64
_SILENCE = 1e-9
_DECAY = 0.5  # of the remembered peak, in a piece


class GainControl:
    """The gain changes only when the peak leaves its range, so it seldom steps during a call."""

    def __init__(self) -> None:
        self.gain = 1.0
        self._peak = 0.0

    def samples(self, sound: Sound) -> Samples:
        sound = np.ascontiguousarray(sound, np.float32)
        samples = np.empty(len(sound), np.int16)
        self._peak, self.gain = _control(sound, self._peak, self.gain, samples)
        return samples


def without_dc(block: Sound) -> Sound:
    centred = np.array(block, np.float32, order="C")
    for sound in centred:
        _subtract_means(sound)
    return centred


@compiled
def _pieces(count: int) -> list[tuple[int, int]]:
    """Return where each begins and ends. The last takes what is left over."""
    last = max(0, count // BLOCK - 1) * BLOCK
    return [(at, at + BLOCK if at < last else count) for at in range(0, last + 1, BLOCK)]


@compiled_in_any_order
def _subtract_means(sound: Sound) -> None:
    for start, stop in _pieces(len(sound)):
        piece, total = sound[start:stop], 0.0
        for i in range(len(piece)):
            total += piece[i]
        mean = np.float32(total / max(1, len(piece)))
        for i in range(len(piece)):
            piece[i] -= mean


@compiled
def _control(sound: Sound, peak: float, gain: float, samples: Samples) -> tuple[float, float]:
    """Fill in the samples, and return the new peak and gain."""
    for start, stop in _pieces(len(sound)):
        peak = max(_peak(sound[start:stop]), peak * _DECAY, _SILENCE)
        if not _QUIETEST <= peak * gain <= 1:
            gain = _TARGET / peak
        _scale(sound[start:stop], gain * FULL_SCALE, samples[start:stop])
    return peak, gain


@compiled
def _peak(sound: Sound) -> float:
    # Without its sign, a float sorts as its bits do, and integers are compared many at a time.
    bits, most = sound.view(np.int32), np.int32(0)
    for i in range(len(bits)):
        most = max(most, np.int32(bits[i] & 0x7FFFFFFF))
    return float(np.int32(most).view(np.float32))


@compiled
def _scale(sound: Sound, factor: float, samples: Samples) -> None:
    scale, least, most = np.float32(factor), np.float32(-FULL_SCALE), np.float32(FULL_SCALE - 1)
    for i in range(len(sound)):
        samples[i] = np.int32(min(max(np.rint(sound[i] * scale), least), most))
