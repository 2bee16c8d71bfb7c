"""Decoding live sound, which may pause, as it does when a squelch closes."""

import queue
import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from typing import NamedTuple

import numpy as np

from seacall.core.clock import SAMPLE_RATE
from seacall.dsc.reception import OK
from seacall_host.audio.sound_files import BLOCK
from seacall_host.decode.decoder import Decoded, Decoder

_PAUSE_S = 0.25
_LONG_PAUSES = 8  # until then, a call that does not verify may only have been held up part-way
_MOST_WAITING = 256  # pieces of sound
_REMEMBERED_S = 60  # longer than any call takes to be released


class _Arrival(NamedTuple):
    sound: np.ndarray
    at: float  # by the wall clock


class LiveDecoder:
    """A thread reads the source, so that its pauses show and its sound is timed as it comes."""

    def __init__(self, decoder: Decoder, rate: float = SAMPLE_RATE) -> None:
        self._decoder = decoder
        self._scale = SAMPLE_RATE / rate  # a call's start is counted at the firmware's rate
        self._arrivals: queue.Queue[_Arrival | Exception | None] = queue.Queue(_MOST_WAITING)
        self._pieces: list[np.ndarray] = []  # less than a block, and not yet fed
        self._position = 0.0
        self._times: deque[tuple[float, float]] = deque()  # where each piece ended, and when
        self._stop_at = float("inf")

    def stop(self) -> None:
        """End with the sound that has come so far. A signal handler may call this."""
        self._stop_at = time.time()

    def calls(self, source: Iterable[np.ndarray]) -> Iterator[Decoded]:
        threading.Thread(target=_read, args=[source, self._arrivals], daemon=True).start()
        pauses = 0
        arrival = None
        while True:
            try:
                arrival = self._arrivals.get(timeout=_PAUSE_S)
            except queue.Empty:
                if time.time() > self._stop_at:
                    break
                pauses += 1
                if pauses in (1, _LONG_PAUSES):
                    yield from self._feed()
                    yield from self._decoder.look_ahead(OK if pauses == 1 else None)
                continue
            if not isinstance(arrival, _Arrival) or arrival.at > self._stop_at:
                break
            pauses = 0
            yield from self._take(arrival)
        yield from self._feed()
        yield from self._decoder.finish()
        if isinstance(arrival, Exception):
            raise arrival

    def utc(self, decoded: Decoded) -> datetime:
        """Return when a call that has just been yielded began."""
        end, at = next((mark for mark in self._times if mark[0] > decoded.start), self._times[-1])
        return datetime.fromtimestamp(at - (end - decoded.start) / SAMPLE_RATE, UTC)

    def _take(self, arrival: _Arrival) -> Iterator[Decoded]:
        sound = arrival.sound
        if self._pieces and self._pieces[0].shape[:-1] != sound.shape[:-1]:  # other channels
            yield from self._feed()
        self._pieces.append(sound)
        self._position += sound.shape[-1] * self._scale
        self._times.append((self._position, arrival.at))
        while self._times[0][0] < self._position - _REMEMBERED_S * SAMPLE_RATE:
            self._times.popleft()
        if sum(piece.shape[-1] for piece in self._pieces) * self._scale >= BLOCK:
            yield from self._feed()

    def _feed(self) -> list[Decoded]:
        pieces, self._pieces = self._pieces, []
        return self._decoder.feed(np.concatenate(pieces, axis=-1)) if pieces else []


def _read(source: Iterable[np.ndarray], arrivals: queue.Queue[_Arrival | Exception | None]) -> None:
    """It holds no decoder: a stalled read outlasts the exit, and soxr would report a leak."""
    try:
        for sound in source:
            arrivals.put(_Arrival(sound, time.time()))
    except Exception as error:
        arrivals.put(error)
    else:
        arrivals.put(None)
