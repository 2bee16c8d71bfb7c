"""The radio path: a transmitter's audio reaches every receiver that is tuned near enough."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seacall.board import BLOCK
from seacall.core.clock import SAMPLE_RATE
from seacall.radio.tuning import Tuning

Audio = NDArray[np.int16]

SIGNAL_PEAK = 16_384  # of a station at the default `tx_level`; `snr_db` refers to it
NOISE_BANDWIDTH_HZ = 3000

_SIDEBAND = {"usb": 1, "lsb": -1}
_SSB_PASSBAND_HZ = (300, 2700)
_FM_CAPTURE_HZ = 5000
_PATH_GAIN = 0.5  # leaves room for signals to add
_MAX_NOISE_RMS = 6000  # beyond this the gain falls, as a receiver's AGC would have it
_TAPS = 129
_SILENCE = np.zeros(BLOCK, np.int16)


class Dial(NamedTuple):
    """A radio's setting: "usb", "lsb" or "fm", and the frequency of the carrier."""

    mode: str
    hz: int

    @staticmethod
    def to_receive(tuning: Tuning) -> "Dial":
        mode = "usb" if tuning.channel is None else "fm"
        return Dial(mode, tuning.rx_hz - tuning.usb_offset_hz())


@dataclass(frozen=True)
class _Signal:
    dial: Dial
    audio: Audio
    earlier: Audio  # the block before, for the filter
    is_station: bool


class Air:
    """What is sent during one block is heard, whole, at the start of the next."""

    def __init__(self, snr_db: float) -> None:
        self.snr_db = snr_db
        self._sample = 0
        self._sending: dict[object, _Signal] = {}
        self._sent: dict[object, _Signal] = {}

    def send(self, source: object, dial: Dial, audio: Audio, is_station: bool = True) -> None:
        last = self._sent.get(source)
        earlier = last.audio if last else _SILENCE
        self._sending[source] = _Signal(dial, audio.copy(), earlier, is_station)

    def advance(self) -> None:
        self._sent, self._sending = self._sending, {}
        self._sample += BLOCK

    def hear(
        self, dial: Dial | None, noise: np.random.Generator, snr_db: float | None = None
    ) -> Audio:
        """Return the last block as a receiver at `dial` gives it; only noise for None.

        `snr_db` is for a frequency that is noisier than the rest.
        """
        snr_db = self.snr_db if snr_db is None else min(snr_db, self.snr_db)
        noise_rms = SIGNAL_PEAK * _PATH_GAIN * 10 ** (-snr_db / 20)
        noise_rms *= (SAMPLE_RATE / 4 / NOISE_BANDWIDTH_HZ) ** 0.5
        agc = min(1.0, _MAX_NOISE_RMS / noise_rms)
        mix = noise.normal(0, noise_rms * agc, BLOCK)
        for signal in self._sent.values():
            if dial and _reaches(signal.dial, dial):
                mix += self._demodulate(signal, dial) * (_PATH_GAIN * agc)
        return np.minimum(np.maximum(mix, -32_767), 32_767).astype(np.int16)

    def is_silent(self, dial: Dial) -> bool:
        """Tell whether `hear` would give only noise."""
        return not any(_reaches(signal.dial, dial) for signal in self._sent.values())

    def is_keyed(self, dial: Dial, but_for: object = None) -> bool:
        """Tell whether a station is transmitting there, or has just begun to."""
        return any(
            signal.is_station and source is not but_for and _reaches(signal.dial, dial)
            for source, signal in (*self._sent.items(), *self._sending.items())
        )

    def _demodulate(self, signal: _Signal, dial: Dial) -> NDArray[np.float64]:
        if dial.mode == "fm" or dial == signal.dial:
            return signal.audio.astype(np.float64)
        audio = np.concatenate((signal.earlier[1 - _TAPS :], signal.audio))
        analytic = np.convolve(audio, _filter(*_common_band_hz(signal.dial, dial)), "valid")
        # Between opposite sidebands this takes the tones below zero, which inverts them.
        shift_hz = _SIDEBAND[signal.dial.mode] * (signal.dial.hz - dial.hz)
        seconds = (self._sample % SAMPLE_RATE + np.arange(BLOCK)) / SAMPLE_RATE
        return np.asarray((analytic * np.exp(2j * np.pi * shift_hz * seconds)).real, np.float64)


def _reaches(sender: Dial, listener: Dial) -> bool:
    if sender.mode in _SIDEBAND and listener.mode in _SIDEBAND:
        low_hz, high_hz = _common_band_hz(sender, listener)
        return low_hz < high_hz
    return sender.mode == listener.mode == "fm" and abs(sender.hz - listener.hz) <= _FM_CAPTURE_HZ


@lru_cache(maxsize=4096)
def _common_band_hz(sender: Dial, listener: Dial) -> tuple[int, int]:
    """Return the part of the sender's audio that falls within the listener's passband."""
    edges_hz = [
        _SIDEBAND[sender.mode] * (listener.hz + _SIDEBAND[listener.mode] * hz - sender.hz)
        for hz in _SSB_PASSBAND_HZ
    ]
    return max(min(edges_hz), _SSB_PASSBAND_HZ[0]), min(max(edges_hz), _SSB_PASSBAND_HZ[1])


@lru_cache(maxsize=64)
def _filter(low_hz: int, high_hz: int) -> NDArray[np.complex128]:
    """Return a filter that passes this band and not its mirror image below zero."""
    seconds = (np.arange(_TAPS) - _TAPS // 2) / SAMPLE_RATE
    width_hz = high_hz - low_hz
    low_pass = 2 * width_hz / SAMPLE_RATE * np.sinc(width_hz * seconds) * np.blackman(_TAPS)
    return np.asarray(low_pass * np.exp(1j * np.pi * (low_hz + high_hz) * seconds), np.complex128)
