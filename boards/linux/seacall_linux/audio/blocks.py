"""Resamples audio and cuts it into the controller's blocks.

The controller counts time in samples, so silence is supplied whenever the audio stops.
"""

import time
from array import array

import av
import numpy as np

from seacall.board import BLOCK, Inputs
from seacall.core.clock import SAMPLE_RATE
from seacall_linux.audio.rate_check import RateCheck

BLOCK_S = BLOCK / SAMPLE_RATE
SAMPLE_BYTES = 2
NO_OUTPUT = "NO AUDIO OUTPUT"

_STOPPED_AFTER_S = 0.5


class Resampler:
    """Converts a stream of 16-bit frames, which may be cut at any byte."""

    def __init__(self, from_rate: int, to_rate: int, channels: int = 1) -> None:
        self._from_rate = from_rate
        self._layout = "mono" if channels == 1 else "stereo"
        self._frame_bytes = channels * SAMPLE_BYTES
        self._resampler = av.AudioResampler("s16", self._layout, to_rate)
        self._rest = b""

    def convert(self, data: bytes) -> bytes:
        data = self._rest + data
        whole = len(data) - len(data) % self._frame_bytes
        self._rest = data[whole:]
        if not whole:
            return b""
        samples = np.frombuffer(data[:whole], np.int16).reshape(1, -1)
        frame = av.AudioFrame.from_ndarray(samples, format="s16", layout=self._layout)
        frame.sample_rate = self._from_rate
        return b"".join(each.to_ndarray().tobytes() for each in self._resampler.resample(frame))


class Audio:
    """The base of `SoundCard` and `PipedAudio`.

    The radio is on the left channel. If there are two, the watch receiver is on the right.
    """

    latency_ms = 0
    # The board sets these. Audio that is too fast must not hurry a call or the 3 s hold.
    is_keyed = False
    is_button_down = False

    def __init__(self, channels: int) -> None:
        self._channels = channels
        self._captured = bytearray()  # at SAMPLE_RATE
        self._lost_s = 0.0
        self._silence_until: float | None = None  # while stopped, the time accounted for so far
        self._rate_check = RateCheck()

    def fill(self, inputs: Inputs) -> None:
        """Wait for the next block. If none comes, make up silence in real time."""
        self._take_block(inputs)
        inputs.audio_slow = self._rate_check.is_slow
        # Slow audio spoils any call that is sent, so it always reports at least one lost sample.
        inputs.lost_samples = max(round(self._lost_s * SAMPLE_RATE), int(inputs.audio_slow))
        self._lost_s = 0.0

    def output_fault(self) -> str:
        """Return why a call would not reach the radio, for the screen. Empty if it would."""
        raise NotImplementedError

    def play(self, block: "array[int]") -> None:
        raise NotImplementedError

    def close(self) -> None:
        raise NotImplementedError

    def _take_block(self, inputs: Inputs) -> None:
        lost_before_s = self._lost_s
        size = BLOCK * self._channels * SAMPLE_BYTES
        if self._silence_until is None:
            since, timeout_s = time.monotonic(), _STOPPED_AFTER_S
        else:
            since, timeout_s = self._silence_until, BLOCK_S
        self._wait_for(size, since + timeout_s)
        inputs.audio_stopped = len(self._captured) < size
        if inputs.audio_stopped:
            lost_blocks = max(0, int((time.monotonic() - since) / BLOCK_S) - 1)
            self._silence_until = since + (lost_blocks + 1) * BLOCK_S
            self._lost_s += lost_blocks * BLOCK_S
            frames = array("h", bytes(size))
            self._recover()
        else:
            self._silence_until = None
            frames = array("h", self._captured[:size])
            del self._captured[:size]
        inputs.audio[:] = frames[:: self._channels]
        if inputs.watch_audio is not None:
            inputs.watch_audio[:] = frames[1::2]
        arrived_at = time.monotonic() if inputs.audio_stopped else self._arrival_time()
        audio_s = BLOCK_S + self._lost_s - lost_before_s
        self._lost_s += self._rate_check.count(audio_s, arrived_at, inputs.audio_stopped)

    def _wait_for(self, size: int, until: float) -> None:
        while len(self._captured) < size:
            wait_s, had = max(0.0, until - time.monotonic()), len(self._captured)
            self._capture(wait_s)
            if not wait_s and len(self._captured) == had:  # a late loop still takes what has come
                break

    def _capture(self, wait_s: float) -> None:
        """Add to `_captured` what comes within `wait_s`, and to `_lost_s` any gap before it."""
        raise NotImplementedError

    def _arrival_time(self) -> float:
        """Return when the newest captured audio arrived."""
        return time.monotonic()

    def _recover(self) -> None:
        """Try to restart the audio. This is called for each block of silence that is supplied."""
