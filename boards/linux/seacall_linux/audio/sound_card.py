"""A sound card, through PortAudio, at the card's own rate."""

import math
import queue
import threading
import time
from array import array
from typing import Any

from seacall.board import BLOCK, Inputs
from seacall.core.clock import SAMPLE_RATE
from seacall_linux.audio.blocks import BLOCK_S, NO_OUTPUT, SAMPLE_BYTES, Audio, Resampler
from seacall_linux.outage import Outage

_CARD_LATENCY_S = 0.08
_LEAD_S = 0.2  # the loop may be this late before what it sends has a gap
_MAX_BEHIND_S = 1.0  # older audio is dropped, as keys are read only now and would be mistimed
_RETRY_S = 3.0


class DuplexBuffer:
    """Passes audio both ways between PortAudio's thread and the loop.

    Each sample plays a fixed time after the input of its block. Output that the loop gives too
    late is dropped, so the latency never grows.
    """

    def __init__(self, rate: int) -> None:
        self.captured: queue.SimpleQueue[tuple[float, bytes, float]] = queue.SimpleQueue()
        """For each period of input: the seconds lost before it, its samples, and when it came."""
        self._rate = rate
        self._lock = threading.Lock()
        self._to_play = bytearray(round(_LEAD_S * rate) * SAMPLE_BYTES)
        self._missed = 0  # bytes that were due and had not come
        self._called_at = time.monotonic()

    def callback(self, heard: Any, out: Any, frames: int, times: Any, status: Any) -> None:
        now, lost_s = time.monotonic(), 0.0
        if status.input_overflow:  # PortAudio does not say by how much
            lost_s = max(now - self._called_at - frames / self._rate, 1 / SAMPLE_RATE)
        self._called_at = now
        self.captured.put((lost_s, bytes(heard), now))
        with self._lock:
            ready = self._to_play[: len(out)]
            del self._to_play[: len(out)]
            self._missed += len(out) - len(ready)
        out[:] = ready.ljust(len(out), b"\0")

    def play(self, data: bytes) -> bool:
        """Return False if any sound in `data` came too late."""
        with self._lock:
            late = min(self._missed, len(data))
            self._missed -= late
            self._to_play += data[late:]
        return not any(data[:late])


class SoundCard(Audio):
    """`name` is any part of the card's name, or None for the default. It may be plugged in late."""

    def __init__(self, portaudio: Any, name: str | None, rate: int | None, channels: int) -> None:
        super().__init__(channels)
        self._portaudio = portaudio
        self._name = name
        self._asked_rate = rate
        self._outage = Outage("the sound card")
        self._stream: Any = None
        self._captured_at = 0.0
        self._was_late = False
        self._open()

    def fill(self, inputs: Inputs) -> None:
        # A fast card would shorten the 3 s hold of DISTRESS, so its surplus is dropped then.
        if self.is_keyed or not self.is_button_down:
            self._rate_check.surplus_s = 0.0
        while self._rate_check.surplus_s >= BLOCK_S:
            self._rate_check.surplus_s -= BLOCK_S
            self._take_block(inputs)
            self.play(array("h", bytes(BLOCK * SAMPLE_BYTES)))
        super().fill(inputs)
        if self._was_late:
            inputs.lost_samples, self._was_late = max(inputs.lost_samples, 1), False

    def output_fault(self) -> str:
        if not self._stream or self._silence_until is not None:
            return NO_OUTPUT
        return "AUDIO IS TOO FAST" if self._rate_check.is_fast else ""

    def play(self, block: "array[int]") -> None:
        if self._stream and self._silence_until is None:
            self._was_late |= not self._duplex.play(self._up.convert(block.tobytes()))

    def close(self) -> None:
        stream, self._stream = self._stream, None
        if stream:
            stream.close()

    def _open(self) -> None:
        portaudio = self._portaudio
        self._retry_at = time.monotonic() + _RETRY_S
        try:
            card = portaudio.query_devices(self._name, "input")
            rate = self._asked_rate or round(card["default_samplerate"])
            self._duplex = DuplexBuffer(rate)
            self._down = Resampler(rate, SAMPLE_RATE, self._channels)
            self._up = Resampler(SAMPLE_RATE, rate)
            self._period = round(rate * BLOCK_S)
            self._period_s = self._period / rate
            self._stream = portaudio.RawStream(
                rate,
                self._period,
                self._name,
                (self._channels, 1),
                "int16",
                _CARD_LATENCY_S,
                callback=self._duplex.callback,
            )
            self._stream.start()
        except (portaudio.PortAudioError, ValueError) as error:
            self.close()
            names = ", ".join(card["name"] for card in portaudio.query_devices()) or "none"
            self._outage.began(f"{' '.join(str(error).split())} (cards found: {names})")
        else:
            self.latency_ms = math.ceil(1000 * (_LEAD_S + self._stream.latency[1] + 2 * BLOCK_S))

    def _capture(self, wait_s: float) -> None:
        if not self._stream:
            time.sleep(wait_s)
            return
        captured = self._duplex.captured
        if captured.qsize() * self._period_s > _MAX_BEHIND_S:
            while captured.qsize() > 2:
                self._lost_s += captured.get()[0] + self._period_s
                self._duplex.play(bytes(self._period * SAMPLE_BYTES))
        try:
            lost_s, data, self._captured_at = captured.get(timeout=wait_s)
        except queue.Empty:
            return
        if self._silence_until is None:  # or else that time has been counted already
            self._lost_s += lost_s
        self._captured += self._down.convert(data)
        self._outage.ended()

    def _arrival_time(self) -> float:
        return self._captured_at  # so that a late loop is not taken for a slow card

    def _recover(self) -> None:
        self._outage.began("its audio has stopped")
        if time.monotonic() >= self._retry_at:
            self.close()
            # PortAudio lists the cards only as it starts, and sounddevice has no other way to it.
            self._portaudio._terminate()
            self._portaudio._initialize()
            self._open()
