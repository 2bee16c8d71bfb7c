"""Finds where two tones stand 170 Hz apart, as telex has no phasing once it is under way."""

import numpy as np

from seacall.core.clock import SAMPLE_RATE
from seacall_host.audio.sound_files import Sound
from seacall_host.decode.tones import BANDS

_SIZE = 960
_WINDOW = np.hamming(_SIZE)
_BIN_HZ = SAMPLE_RATE // _SIZE
_TONE = np.hanning(11)  # a tone's width, in bins
_SIDE_BINS = 32  # from the centre to where only the noise is
_LEAST_RISE = 1.45  # of both tones over that noise; an Eb/N0 of 2 dB gives 1.8
_LEAST_SHARE = 0.003  # of the strongest signal, whose skirts are no signal


def centres(sound: Sound) -> list[tuple[float, int]]:
    """Return the strength and the centre in Hz of each likely signal, the strongest first."""
    frames = sound[: len(sound) // _SIZE * _SIZE].reshape(-1, _SIZE)
    if not len(frames):
        return []
    spectra = np.fft.rfft(frames * _WINDOW)
    power = np.mean(np.square(spectra.real) + np.square(spectra.imag), axis=0)
    tones = np.convolve(power, _TONE / _TONE.sum(), "same")
    bins = np.arange(len(tones))
    half = BANDS["hf"].shift_hz / 2 / _BIN_HZ

    def at(offset: float) -> np.ndarray:
        return np.asarray(np.interp(bins + offset, bins, tones))

    noise = np.maximum(at(-_SIDE_BINS), at(_SIDE_BINS))
    low, high = at(-half), at(half)
    strength = np.sqrt(low * high)
    strength[np.minimum(low, high) <= _LEAST_RISE * noise] = 0
    strength[strength < _LEAST_SHARE * strength.max()] = 0
    lowest, highest = BANDS["hf"].centres_hz
    found = []
    while strength[best := int(strength.argmax())]:
        if lowest <= best * _BIN_HZ <= highest:
            found.append((float(strength[best]), best * _BIN_HZ))
        strength[max(0, best - _SIDE_BINS) : best + _SIDE_BINS] = 0
    return found
