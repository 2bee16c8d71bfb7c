"""Finds phasing sequences at any centre frequency, to say where a receiver is worth starting.

The difference between two tones' amplitudes is correlated with the known bits of the phasing, for
every centre at once. Unlike a look at the spectrum, that ignores carriers, voice, telex and the
shape of the noise, and its sign gives the polarity. A false candidate does no harm: it only
costs the time of a receiver that hears no call.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from seacall.core.clock import SAMPLE_RATE
from seacall.dsc import symbols as sym
from seacall_host.audio.sound_files import Sound
from seacall_host.decode.tones import Modulation, Tones

_WINDOWS_PER_BIT = 4
_STEPS_PER_SHIFT = 4  # of the centres that are tried
_FINE_STEPS = 8  # in each of those steps, once a phasing is found
_LEAST_CORRELATION = 0.45  # five standard deviations of what noise gives
_MOST_CANDIDATES = 4  # from one piece of audio
_LEAKAGE = 0.05  # a candidate this much weaker than another at the same time is its sidelobe
_ROUNDING = 1e-7  # a floor under the variance, so that rounding errors in silence match nothing
_FFT_UNIT = 256  # multiples of it are quick


def _phasing_bits() -> Sound:
    """Return the first twelve characters of every call (§3.2), Y positive, with a mean of 0."""
    symbols = [symbol for rx in sym.PHASING_RX[:6] for symbol in (sym.PHASING_DX, rx)]
    bits = [sym.encode_symbol(symbol) >> place & 1 for symbol in symbols for place in range(10)]
    return np.array(bits, np.float32) - np.float32(np.mean(bits))


_PHASING = _phasing_bits()
_WINDOWS = len(_PHASING) * _WINDOWS_PER_BIT


class Phasing(NamedTuple):
    start: int
    tones: Tones
    strength: float


class PhasingFinder:
    """Arrays have a row for each frequency, and a column for each one-bit window of audio."""

    def __init__(self, band: Modulation, centres_hz: tuple[int, int] | None = None) -> None:
        """`centres_hz` has the lowest and the highest centre to try, if not all."""
        self.band = band
        self.span = (len(_PHASING) + 2) * band.bit  # the samples in which a phasing is sure to fit
        self._hop = band.bit // _WINDOWS_PER_BIT
        self._step_hz = band.shift_hz / _STEPS_PER_SHIFT
        self._centres_hz = np.arange(*centres_hz or band.centres_hz, self._step_hz)
        steps = np.arange(len(self._centres_hz) + _STEPS_PER_SHIFT)
        self._waves = self._bit_of(self._centres_hz[0] - band.shift_hz / 2 + steps * self._step_hz)

    def candidates(self, sound: Sound, position: int = 0) -> Iterator[Phasing]:
        """Yield each likely phasing in `sound`, which begins at `position`: strongest first."""
        if len(sound) < self.span:
            return
        windows = sliding_window_view(sound, self.band.bit)[:: self._hop].T
        amplitudes = _amplitudes(self._waves, windows)
        match = _match(amplitudes[:-_STEPS_PER_SHIFT] - amplitudes[_STEPS_PER_SHIFT:])
        strength = np.abs(match)
        for _ in range(_MOST_CANDIDATES):
            step, window = divmod(int(strength.argmax()), strength.shape[1])
            if not strength[step, window]:
                return
            inverted = bool(match[step, window] < 0)
            phasing = windows[:, window : window + _WINDOWS : _WINDOWS_PER_BIT]
            centre_hz = self._fine_centre_hz(phasing, self._centres_hz[step], inverted)
            tones = Tones(self.band, centre_hz, inverted)
            yield Phasing(position + window * self._hop, tones, float(strength[step, window]))

            # One of its tones alone, or the phasing out of step, matches too, but less well.
            meanwhile = strength[:, max(0, window - _WINDOWS) : window + _WINDOWS]
            meanwhile[meanwhile < _LEAKAGE * strength[step, window]] = 0
            meanwhile[max(0, step - 2 * _STEPS_PER_SHIFT) : step + 2 * _STEPS_PER_SHIFT + 1] = 0

    def _fine_centre_hz(self, phasing: Sound, coarse_hz: float, inverted: bool) -> int:
        """Return the centre at which each known bit is strongest in the tone that it should be."""
        centres_hz = coarse_hz + np.linspace(-self._step_hz, self._step_hz, 2 * _FINE_STEPS + 1)
        low = _amplitudes(self._bit_of(centres_hz - self.band.shift_hz / 2), phasing)
        high = _amplitudes(self._bit_of(centres_hz + self.band.shift_hz / 2), phasing)
        strength = np.where((_PHASING > 0) != inverted, low, high).sum(axis=1)
        return round(float(np.clip(centres_hz[strength.argmax()], *self.band.centres_hz)))

    def _bit_of(self, tones_hz: np.ndarray) -> Sound:
        """Return one bit of each tone: all the cosines, then all the sines."""
        angles = 2 * np.pi * np.outer(tones_hz, np.arange(self.band.bit)) / SAMPLE_RATE
        return np.array((np.cos(angles), np.sin(angles)), np.float32)


def _amplitudes(waves: Sound, windows: Sound) -> Sound:
    squares = np.square(waves @ np.ascontiguousarray(windows))
    amplitudes: Sound = np.sqrt(squares[0] + squares[1])
    return amplitudes


def _match(soft_bits: Sound) -> Sound:
    """Return the covariance with the phasing from each window on; 0 where chance explains it."""
    power = _running_mean(soft_bits**2)
    variance = np.maximum(power - _running_mean(soft_bits) ** 2, _ROUNDING * power.max())
    perfect = np.sqrt(variance * len(_PHASING) * (_PHASING @ _PHASING), dtype=np.float32)
    least = np.repeat(_LEAST_CORRELATION * perfect, _WINDOWS_PER_BIT, axis=1)

    size = -(-soft_bits.shape[1] // _FFT_UNIT) * _FFT_UNIT
    pattern = np.zeros(size, np.float32)
    pattern[:_WINDOWS:_WINDOWS_PER_BIT] = _PHASING
    spectrum = np.fft.rfft(soft_bits, size) * np.fft.rfft(pattern).conj()
    covariance = np.fft.irfft(spectrum)[:, : least.shape[1]]
    return np.asarray(covariance * (np.abs(covariance) > least), np.float32)


def _running_mean(rows: Sound) -> np.ndarray:
    """Return the mean over a phasing's length, from each bit on."""
    end = rows.shape[1] - rows.shape[1] % _WINDOWS_PER_BIT
    by_bit = sum(rows[:, window:end:_WINDOWS_PER_BIT] for window in range(_WINDOWS_PER_BIT))
    sums = np.cumsum(np.pad(by_bit, ((0, 0), (1, 0))).astype(np.float64), axis=1)
    mean: np.ndarray = (sums[:, len(_PHASING) :] - sums[:, : -len(_PHASING)]) / _WINDOWS
    return mean
