"""A synchronous detector for channel 70, which has no threshold as a discriminator has.

The signal is phase modulation (M.493 §1.3.2). Each of its first two sidebands is the FSK itself,
and they are mirror images about the carrier. Added in phase, they are audio that holds two thirds
of the power in plain white noise, which the firmware's receiver matches a character at a time.

The carrier is too weak to follow, and vanishes at an index of 2.4. But the product of two mirrored
frequencies has twice the carrier's phase whatever was sent, so the sum of those products peaks at
the carrier's frequency and gives its phase.
"""

from collections import deque
from collections.abc import Iterable
from statistics import median
from typing import NamedTuple

import numpy as np

from seacall.core.clock import SAMPLE_RATE
from seacall_host.audio.sound_files import Sound
from seacall_host.iq.demodulators import FM_RATE, Windows
from seacall_host.iq.samples import IQ

_FRAME = 1536  # 27 ms: a longer one loses a drifting carrier, and a shorter one a weak carrier
_HOP = _FRAME // 2
_AUDIO_HOP = _HOP * SAMPLE_RATE // FM_RATE
_WINDOW = (np.sin(np.pi * np.arange(_FRAME) / _FRAME) ** 2).astype(np.float32)  # overlaps add to 1

# The spectrum has twice as many bins as the frame has samples, so that two of the frame's own
# frequencies always have a bin half-way between them.
_BINS = 2 * _FRAME
_BIN_HZ = FM_RATE / _BINS
_SIDEBAND_HZ = (1200, 2200)  # from the carrier
_SIDEBAND_BINS = range(round(_SIDEBAND_HZ[0] / _BIN_HZ), round(_SIDEBAND_HZ[1] / _BIN_HZ) + 1, 2)
_AUDIO_BINS = 2 * np.arange(round(300 / _BIN_HZ / 2), round(3400 / _BIN_HZ / 2))

_LOUDEST = 3  # a bin's size in the search, in medians, so that a spur counts for little
_NEIGHBOURS = 6  # frames to either side that help to place the carrier
_DRIFT_BINS = 5  # from one frame to the next, at most
_DRIFT_KEEPS = 0.96  # of a path's score, for each bin that it moves
_STEADY = 2.2  # random phases pass about once in exp(2.2²), which is 130 times
_REMEMBERED_FRAMES = 4 * FM_RATE // _HOP  # longer than any call and the wait for its decision


class _Carrier(NamedTuple):
    hz: float
    doubled_phase: float  # in the middle of its frame, in radians


class SynchronousDetector:
    """Follows the clearest signal whose carrier is within `reach_hz` of the stream's centre.

    The audio's first sample is at the time of the stream's first. About a tenth of a second is
    held back, until more comes or `finish` is called.
    """

    def __init__(self, reach_hz: float, span_hz: tuple[float, float]) -> None:
        """`span_hz` is the part of the stream that the SDR's own span covers."""
        room_hz = _SIDEBAND_HZ[1]
        carriers_hz = np.clip([span_hz[0] + room_hz, span_hz[1] - room_hz], -reach_hz, reach_hz)
        low, high = (_BINS // 2 + round(hz / _BIN_HZ) for hz in carriers_hz)
        self._searched = slice(low, high + 1)
        self._frames = Windows(_FRAME, _HOP, _FRAME - 1)
        self._waiting: deque[tuple[IQ, IQ]] = deque()  # each frame's spectrum and its symmetry
        silence = np.zeros(high + 1 - low, np.float32)
        self._scores = deque([silence] * _NEIGHBOURS, maxlen=2 * _NEIGHBOURS + 1)
        self._overlap = np.zeros(_AUDIO_HOP, np.float32)
        self._carriers: deque[_Carrier] = deque(maxlen=_REMEMBERED_FRAMES)
        self._detected = 0  # frames

    def feed(self, samples: IQ) -> Sound:
        spectra = np.fft.fft(self._frames(samples) * _WINDOW, _BINS).astype(np.complex64)
        spectra = np.fft.fftshift(spectra, axes=1)
        audio = [np.zeros(0, np.float32)]
        for spectrum, symmetry in zip(spectra, self._symmetry(spectra), strict=True):
            self._waiting.append((spectrum, symmetry))
            self._scores.append(np.abs(symmetry))
            if len(self._waiting) > _NEIGHBOURS:
                audio.append(self._detect(*self._waiting.popleft()))
        return np.concatenate(audio)

    def finish(self) -> Sound:
        """Return the rest of the audio, and a little silence."""
        return self.feed(np.zeros(_FRAME + _NEIGHBOURS * _HOP, np.complex64))

    def carrier_hz(self, start: int, end: int) -> float:
        """Return where the carrier was between two recent samples of the audio."""
        return median(carrier.hz for carrier in self._between(start, end))

    def was_steady(self, start: int, end: int) -> bool:
        """Tell whether the carrier kept its phase from frame to frame, but for an even drift.

        Without pre-emphasis it jumps at each change of tone, and the audio is distorted.
        """
        bends = np.diff([carrier.doubled_phase for carrier in self._between(start, end)], 2)
        return bool(abs(np.exp(1j * bends).sum()) > _STEADY * len(bends) ** 0.5)

    def _between(self, start: int, end: int) -> list[_Carrier]:
        oldest = self._detected - len(self._carriers)
        first, last = (max(0, at // _AUDIO_HOP - oldest) for at in (start, end))
        return list(self._carriers)[first : last + 1]

    def _symmetry(self, spectra: IQ) -> IQ:
        """Return Σ X[c + m] × X[c − m] over the sideband's m, for each frame and each carrier c."""
        low, high = self._searched.start, self._searched.stop
        sizes = np.abs(spectra)
        loudest = _LOUDEST * np.median(sizes[:, low:high:2], axis=1, keepdims=True)
        limited = spectra * (1 / np.maximum(sizes, loudest + np.finfo(np.float32).tiny))
        total = np.zeros((len(spectra), high - low), np.complex64)
        for m in _SIDEBAND_BINS:
            total += limited[:, low + m : high + m] * limited[:, low - m : high - m]
        return total

    def _detect(self, spectrum: IQ, symmetry: IQ) -> Sound:
        """Return the audio of the first half of the frame that is in the middle of the scores."""
        scores = list(self._scores)
        before, own, after = scores[:_NEIGHBOURS], scores[_NEIGHBOURS], scores[_NEIGHBOURS + 1 :]
        best = int(np.argmax(_best_paths(before) + own + _best_paths(reversed(after))))
        carrier = self._searched.start + best
        doubled_phase = float(np.angle(symmetry[best]))  # at the frame's start
        hz = (carrier - _BINS // 2) * _BIN_HZ
        self._carriers.append(_Carrier(hz, doubled_phase + np.pi * (carrier % 2)))
        self._detected += 1

        # Each sideband is moved to audio, less the carrier's phase, and the lower is turned over.
        turn = np.exp(-0.5j * doubled_phase)
        upper, lower = (turn * spectrum[carrier + side * _AUDIO_BINS] for side in (1, -1))
        folded = np.zeros(_AUDIO_HOP + 1, np.complex64)
        folded[_AUDIO_BINS // 2] = upper + lower.conj()
        first, second = np.split(np.fft.irfft(folded).astype(np.float32), 2)
        # Halving the phase leaves the sign in doubt, so it is made to agree with the last frame.
        sign = -1 if first @ self._overlap < 0 else 1
        audio, self._overlap = self._overlap + sign * first, sign * second
        return audio


def _best_paths(scores: Iterable[np.ndarray]) -> np.ndarray:
    """Return for each bin the highest total of a carrier that drifts through the frames to it."""
    total = np.zeros(1, np.float32)
    for score in scores:
        total = total + score
        for _ in range(_DRIFT_BINS):
            moved = _DRIFT_KEEPS * total
            total[1:] = np.maximum(total[1:], moved[:-1])
            total[:-1] = np.maximum(total[:-1], moved[1:])
    return total
