"""Cuts narrow streams out of wide IQ, block by block. libsoxr does the filtering."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np
import soxr

from seacall_host.iq.dc import DcRemover
from seacall_host.iq.samples import IQ

USABLE = 0.9  # the share of a stream's rate in which its spectrum is flat

_CHUNK = 1 << 15  # samples at a time, which stay in the processor's cache
_SHARED_RATE = 96_000  # of a first stage that serves several streams

_Item = TypeVar("_Item")


class Stream(NamedTuple):
    offset_hz: float  # of its centre, above that of the IQ
    rate: int


class Channeliser:
    """Takes blocks of any length, and keeps only its filters' state between them.

    Each stream's first sample is at the time of the input's first. The filters hold back up to a
    few tenths of a second, until more comes or `finish` is called.
    """

    def __init__(self, rate: float, streams: Sequence[Stream]) -> None:
        self._count = len(streams)
        self._dc = DcRemover(rate)
        self._chunk = min(_CHUNK, self._dc.window)
        # Each first stage, and the streams that it feeds: by number, with any second stage.
        self._stages: list[tuple[_Tuner, dict[int, _Tuner | None]]] = []
        widest = max(stream.rate for stream in streams)
        reach_hz = USABLE * _SHARED_RATE - widest if rate > 2 * _SHARED_RATE else 0
        for group in groups(range(len(streams)), lambda n: streams[n].offset_hz, reach_hz):
            if len(group) == 1:
                self._stages.append((_Tuner(rate, *streams[group[0]]), {group[0]: None}))
                continue
            middle_hz = (streams[group[0]].offset_hz + streams[group[-1]].offset_hz) / 2
            seconds: dict[int, _Tuner | None] = {
                n: _Tuner(_SHARED_RATE, streams[n].offset_hz - middle_hz, streams[n].rate)
                for n in group
            }
            self._stages.append((_Tuner(rate, middle_hz, _SHARED_RATE), seconds))

    def feed(self, samples: IQ) -> list[IQ]:
        """Return what is ready of each stream, in the order in which they were given."""
        chunks = [samples[at : at + self._chunk] for at in range(0, len(samples), self._chunk)]
        parts = [self._step(self._dc.feed(chunk), False) for chunk in chunks]
        if not parts:
            return [samples] * self._count
        return [np.concatenate(stream) for stream in zip(*parts, strict=True)]

    def finish(self) -> list[IQ]:
        return self._step(np.zeros(0, np.complex64), True)

    def _step(self, chunk: IQ, is_last: bool) -> list[IQ]:
        streams = {}
        for first, seconds in self._stages:
            narrow = first.feed(chunk, is_last)
            for number, second in seconds.items():
                streams[number] = second.feed(narrow, is_last) if second else narrow
        return [streams[number] for number in range(self._count)]


class _Tuner:
    """Moves one frequency to 0 Hz, and changes the rate."""

    def __init__(self, rate: float, offset_hz: float, new_rate: int) -> None:
        self._step = -offset_hz / rate  # in turns
        self._turns = 0.0
        self._wave = np.zeros(0, np.complex64)
        self._resampler = soxr.ResampleStream(rate, new_rate, 2, "float32")

    def feed(self, samples: IQ, is_last: bool) -> IQ:
        if len(samples) > len(self._wave):
            turns = self._step * np.arange(len(samples))
            self._wave = np.exp(2j * np.pi * turns).astype(np.complex64)
        mixed = samples * self._wave[: len(samples)]
        mixed *= np.complex64(np.exp(2j * np.pi * self._turns))
        self._turns = (self._turns + self._step * len(samples)) % 1
        pairs = self._resampler.resample_chunk(mixed.view(np.float32).reshape(-1, 2), is_last)
        return np.ascontiguousarray(pairs).view(np.complex64).ravel()


def groups(
    items: Iterable[_Item], hz_of: Callable[[_Item], float], width_hz: float
) -> list[list[_Item]]:
    """Part the items, in order of frequency, into groups that each span at most the width."""
    found: list[list[_Item]] = []
    for item in sorted(items, key=hz_of):
        if found and width_hz > 0 and hz_of(item) - hz_of(found[-1][0]) <= width_hz:
            found[-1].append(item)
        else:
            found.append([item])
    return found
