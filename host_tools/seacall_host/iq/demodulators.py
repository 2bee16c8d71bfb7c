"""From a stream of IQ to the audio that a row of radios, tuned side by side, would give."""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from seacall.core.clock import SAMPLE_RATE
from seacall.dsp.bands import CENTRE_HZ
from seacall_host.audio.sound_files import Sound
from seacall_host.iq.samples import IQ

SSB_RATE = SAMPLE_RATE
FM_RATE = 6 * SAMPLE_RATE

_STOP_DB = 70
_SSB_SKIRT_HZ = 300
_IF_RATE = 2 * SAMPLE_RATE
_IF_HALF_HZ = 5000  # it passes the first two sidebands of each tone, and most of the third
_IF_SKIRT_HZ = 3000
_AUDIO_HZ = 3000
_AUDIO_SKIRT_HZ = 1500


class SsbDemodulator:
    """Gives a row for each offset, which passes `half_hz` to either side and puts it at 1700 Hz."""

    def __init__(self, offsets_hz: Sequence[float], half_hz: float) -> None:
        taps = _low_pass(half_hz, _SSB_SKIRT_HZ, SSB_RATE)
        self._bank = _FilterBank(taps, SSB_RATE, offsets_hz, CENTRE_HZ, 1)

    def feed(self, samples: IQ) -> Sound:
        return np.ascontiguousarray(self._bank.feed(samples).real)


class FmDemodulator:
    """Gives a row for each offset: an IF filter, a discriminator and an audio filter.

    There is no de-emphasis, which would draw each click out over several bits.
    """

    def __init__(self, offsets_hz: Sequence[float]) -> None:
        taps = _low_pass(_IF_HALF_HZ, _IF_SKIRT_HZ, FM_RATE)
        self._bank = _FilterBank(taps, FM_RATE, offsets_hz, 0, FM_RATE // _IF_RATE)
        self._last = np.zeros((len(offsets_hz), 1), np.complex64)
        taps = _low_pass(_AUDIO_HZ, _AUDIO_SKIRT_HZ, _IF_RATE)
        self._taps = taps.astype(np.float32)
        self._audio = Windows(len(self._taps), _IF_RATE // SAMPLE_RATE, len(taps) // 2)

    def feed(self, samples: IQ) -> Sound:
        narrow = np.concatenate((self._last, self._bank.feed(samples)), axis=1)
        self._last = narrow[:, -1:]
        frequency = np.angle(narrow[:, 1:] * narrow[:, :-1].conj())
        return np.array([np.ascontiguousarray(row) @ self._taps for row in self._audio(frequency)])


def _low_pass(pass_hz: float, skirt_hz: float, rate: int) -> np.ndarray:
    """Return a filter's taps, by Kaiser's formulas for his window."""
    half = round((_STOP_DB - 8) / (2.285 * 2 * np.pi * skirt_hz / rate) / 2)
    taps = np.sinc((2 * pass_hz + skirt_hz) / rate * np.arange(-half, half + 1))
    taps *= np.kaiser(len(taps), 0.1102 * (_STOP_DB - 8.7))
    return np.asarray(taps / taps.sum())


class Windows:
    """Cuts a stream into overlapping windows. The first ends `ahead` samples after its start."""

    def __init__(self, size: int, step: int, ahead: int) -> None:
        self._size, self._step, self._ahead = size, step, ahead
        self._rest: np.ndarray | None = None

    def __call__(self, samples: np.ndarray) -> np.ndarray:
        rows = samples.shape[:-1]
        if self._rest is None:
            self._rest = np.zeros((*rows, self._size - 1 - self._ahead), samples.dtype)
        self._rest = joined = np.concatenate((self._rest, samples), axis=-1)
        if joined.shape[-1] < self._size:
            return np.zeros((*rows, 0, self._size), samples.dtype)
        windows = sliding_window_view(joined, self._size, axis=-1)[..., :: self._step, :]
        self._rest = joined[..., windows.shape[-2] * self._step :]
        return windows


class _FilterBank:
    """Filters about each offset, moves that to `to_hz`, and keeps one sample in `step`."""

    def __init__(
        self, taps: np.ndarray, rate: int, offsets_hz: Sequence[float], to_hz: int, step: int
    ) -> None:
        offsets = np.array(offsets_hz) / rate
        waves = np.exp(-2j * np.pi * np.outer(offsets, np.arange(len(taps))))
        self._taps = (taps * waves).astype(np.complex64)
        self._windows = Windows(len(taps), step, len(taps) // 2)
        self._steps = (step * (to_hz / rate - offsets))[:, np.newaxis]  # in turns
        self._turns = np.zeros_like(self._steps)
        self._waves = np.zeros((len(offsets), 0), np.complex64)

    def feed(self, samples: IQ) -> IQ:
        rows: IQ = self._taps @ np.ascontiguousarray(self._windows(samples)).T
        count = rows.shape[1]
        if count > self._waves.shape[1]:
            self._waves = np.exp(2j * np.pi * self._steps * np.arange(count)).astype(np.complex64)
        rows *= self._waves[:, :count]
        rows *= np.exp(2j * np.pi * self._turns).astype(np.complex64)
        self._turns = (self._turns + self._steps * count) % 1
        return rows
