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
from seacall_host.compiled import compiled_in_any_order
from seacall_host.decode.tones import Modulation, Tones

_WINDOWS_PER_BIT = 4
_STEPS_PER_SHIFT = 4  # of the centres that are tried
_FINE_STEPS = 8  # in each of those steps, once a phasing is found
_LEAST_CORRELATION = 0.45  # five standard deviations of what noise gives
_MOST_CANDIDATES = 8  # from one piece of audio
_LEAKAGE = 0.05  # a candidate this much weaker than another at the same time is its sidelobe
_ROUNDING = 1e-7  # a floor under the variance, so that rounding errors in silence match nothing


def _phasing_bits() -> Sound:
    """Return the first twelve characters of every call (§3.2), Y positive, with a mean of 0."""
    symbols = [symbol for rx in sym.PHASING_RX[:6] for symbol in (sym.PHASING_DX, rx)]
    bits = [sym.encode_symbol(symbol) >> place & 1 for symbol in symbols for place in range(10)]
    return np.array(bits, np.float32) - np.float32(np.mean(bits))


_PHASING = _phasing_bits()
_CHARACTERS = len(_PHASING) // 10
_WINDOWS = len(_PHASING) * _WINDOWS_PER_BIT
# For soft bits whose variance is 1.
_LEAST_COVARIANCE = np.float32(_LEAST_CORRELATION * np.sqrt(len(_PHASING) * (_PHASING @ _PHASING)))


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
        waves = self._bit_of(self._centres_hz[0] - band.shift_hz / 2 + steps * self._step_hz)
        # Windows overlap, so each quarter of a bit is correlated once, and turned to fit each.
        self._quarter_waves = waves[..., : self._hop].copy()
        self._turns = waves[..., :: self._hop].copy()

    def candidates(self, sound: Sound, position: int = 0) -> Iterator[Phasing]:
        """Yield each likely phasing in `sound`, which begins at `position`: strongest first."""
        if len(sound) < self.span:
            return
        quarters = sound[: len(sound) - len(sound) % self._hop].reshape(-1, self._hop)
        match = _match(self._quarter_waves @ quarters.T.astype(np.float32), self._turns)
        if not match.any():
            return
        windows = sliding_window_view(sound, self.band.bit)[:: self._hop].T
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


def _match(parts: Sound, turns: Sound) -> Sound:
    """Return the covariance with the phasing from each window on; 0 where chance explains it.

    `parts` has each tone's correlations with the quarters of a bit, as `_bit_of` lays them out.
    """
    rows, windows = parts.shape[1] - _STEPS_PER_SHIFT, parts.shape[2] - _WINDOWS_PER_BIT + 1
    starts = windows // _WINDOWS_PER_BIT - len(_PHASING) + 1  # in bits
    match = np.empty((rows, starts * _WINDOWS_PER_BIT), np.float32)
    variance = np.empty((rows, starts), np.float32)
    most_power = _correlate(parts, turns, match, variance)
    _drop_chance(match, variance, _ROUNDING * most_power)
    return match


# These loops run along one row at a time, which stays in the processor's cache.
@compiled_in_any_order
def _correlate(parts: Sound, turns: Sound, match: Sound, variance: Sound) -> float:
    """Fill in the covariance and the variance of the soft bits, and return their highest power."""
    windows = parts.shape[2] - _WINDOWS_PER_BIT + 1
    amplitudes = np.empty((_STEPS_PER_SHIFT + 1, windows), np.float32)  # of the latest tones
    soft_bits = np.empty(windows, np.float32)
    most_power = 0.0
    for tone in range(parts.shape[1]):
        high = amplitudes[tone % len(amplitudes)]
        _join_quarters(parts[0, tone], parts[1, tone], turns[0, tone], turns[1, tone], high)
        if tone >= _STEPS_PER_SHIFT:
            row = tone - _STEPS_PER_SHIFT
            low = amplitudes[row % len(amplitudes)]
            for i in range(windows):
                soft_bits[i] = low[i] - high[i]
            _covariance(soft_bits, match[row])
            most_power = max(most_power, _variance(soft_bits, variance[row]))
    return most_power


@compiled_in_any_order
def _join_quarters(re: Sound, im: Sound, cos: Sound, sin: Sound, amplitudes: Sound) -> None:
    """amplitudes[i] = |Σ (re + j im)[i + q] × (cos + j sin)[q]|, over the quarters of a bit."""
    cos_1, sin_1, cos_2, sin_2 = cos[1], sin[1], cos[2], sin[2]
    for i in range(len(amplitudes)):
        late_re = re[i + 2] + re[i + 3] * cos_1 - im[i + 3] * sin_1
        late_im = im[i + 2] + im[i + 3] * cos_1 + re[i + 3] * sin_1
        x = re[i] + re[i + 1] * cos_1 - im[i + 1] * sin_1 + late_re * cos_2 - late_im * sin_2
        y = im[i] + im[i + 1] * cos_1 + re[i + 1] * sin_1 + late_im * cos_2 + late_re * sin_2
        amplitudes[i] = np.sqrt(x * x + y * y)


@compiled_in_any_order
def _covariance(soft_bits: Sound, covariance: Sound) -> None:
    """The DX characters are all alike, so their soft bits are added up before they are weighed."""
    count, character = len(covariance), 10 * _WINDOWS_PER_BIT
    dx = np.empty(count + character - _WINDOWS_PER_BIT, np.float32)
    for i in range(len(dx)):
        total = np.float32(0)
        for slot in range(0, _CHARACTERS, 2):
            total += soft_bits[i + slot * character]
        dx[i] = total
    _weigh(dx, _PHASING[:10], covariance, False)
    for slot in range(1, _CHARACTERS, 2):
        _weigh(soft_bits[slot * character :], _PHASING[10 * slot :], covariance, True)


@compiled_in_any_order
def _weigh(soft_bits: Sound, weights: Sound, totals: Sound, adds: bool) -> None:
    """Correlate with one character."""
    for i in range(len(totals)):
        total = totals[i] if adds else np.float32(0)
        for bit in range(10):
            total += weights[bit] * soft_bits[i + bit * _WINDOWS_PER_BIT]
        totals[i] = total


@compiled_in_any_order
def _variance(soft_bits: Sound, variance: Sound) -> float:
    """Fill in the variance over a phasing's length from each bit on. Return the highest power."""
    bits = len(variance) + len(_PHASING) - 1
    sums, squares = np.empty(bits, np.float32), np.empty(bits, np.float32)
    for bit in range(bits):
        total = square = np.float32(0)
        for window in range(_WINDOWS_PER_BIT):
            soft_bit = soft_bits[bit * _WINDOWS_PER_BIT + window]
            total += soft_bit
            square += soft_bit * soft_bit
        sums[bit], squares[bit] = total, square
    mean = power = most_power = 0.0
    share = 1 / _WINDOWS
    for bit in range(len(_PHASING) - 1):
        mean += share * sums[bit]
        power += share * squares[bit]
    for start in range(len(variance)):
        mean += share * sums[start + len(_PHASING) - 1]
        power += share * squares[start + len(_PHASING) - 1]
        variance[start] = power - mean * mean
        most_power = max(most_power, power)
        mean -= share * sums[start]
        power -= share * squares[start]
    return most_power


@compiled_in_any_order
def _drop_chance(match: Sound, variance: Sound, least_variance: float) -> None:
    covariances, variances = match.reshape(-1), variance.reshape(-1)
    floor = np.float32(least_variance)
    for bit in range(len(variances)):
        least = _LEAST_COVARIANCE * np.sqrt(max(variances[bit], floor))
        for window in range(_WINDOWS_PER_BIT):
            at = bit * _WINDOWS_PER_BIT + window
            covariances[at] = covariances[at] if abs(covariances[at]) > least else np.float32(0)
