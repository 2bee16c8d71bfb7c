"""Brings a recording to a level that suits the receiver's 16-bit input."""

import numpy as np

from seacall_host.audio.sound_files import Samples, Sound, to_samples

_TARGET = 0.25  # of full scale
_QUIETEST = 1 / 64
_SILENCE = 1e-9
_DECAY = 0.5  # of the remembered peak, in a block


class GainControl:
    """The gain changes only when the peak leaves its range, so it seldom steps during a call."""

    def __init__(self) -> None:
        self.gain = 1.0
        self._peak = 0.0

    def samples(self, sound: Sound) -> Samples:
        self._peak = max(float(np.abs(sound).max()), self._peak * _DECAY, _SILENCE)
        if not _QUIETEST <= self._peak * self.gain <= 1:
            self.gain = _TARGET / self._peak
        return to_samples(sound * self.gain)
