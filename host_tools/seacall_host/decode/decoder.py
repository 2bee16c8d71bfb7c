"""Runs the DSC and telex decoders that the chosen mode and band need."""

from collections.abc import Iterable, Iterator
from typing import Any, Protocol

import numpy as np

from seacall.dsc.symbols import FORMAT_ATIS
from seacall_host.audio.sound_files import Sound
from seacall_host.decode.dsc import DscDecoder
from seacall_host.decode.merger import DecodedCall
from seacall_host.decode.telex import ARQ, NAVTEX, DecodedText, TelexDecoder
from seacall_host.decode.tones import BANDS, Modulation, Origin
from seacall_host.errors import InputError

DSC, ATIS = "dsc", "atis"
MODES = (DSC, ATIS, NAVTEX, ARQ)

Decoded = DecodedCall | DecodedText


class Decoder(Protocol):
    """Takes its input in blocks, whose last axis is time."""

    def feed(self, block: Any) -> list[Decoded]: ...
    def finish(self) -> list[Decoded]: ...
    def look_ahead(self, check: str | None = None) -> list[Decoded]: ...


def decode_all(decoder: Decoder, blocks: Iterable[Any]) -> Iterator[Decoded]:
    for block in blocks:
        yield from decoder.feed(block)
    yield from decoder.finish()


class SoundDecoder:
    def __init__(self, mode: str | None, band: str | None, centre_hz: float | None) -> None:
        if mode not in (None, *MODES) or band not in (None, *BANDS):
            raise InputError(f"the modes are {', '.join(MODES)}, and the bands hf and vhf")
        if band == "vhf" and mode in (NAVTEX, ARQ):
            raise InputError(f"--mode {mode} is for the band hf")
        bands = _bands(band, centre_hz)
        centre_hz = None if centre_hz is None else round(centre_hz)
        self._modes = {mode} if mode else set(MODES)
        telex = self._modes & {NAVTEX, ARQ} if BANDS["hf"] in bands else set()
        self._calls = DscDecoder(bands, centre_hz) if self._modes & {DSC, ATIS} else None
        self._telex = TelexDecoder(telex, centre_hz) if telex else None
        self._has_channels = False
        _keep_freed_memory()

    def feed(self, block: Sound) -> list[Decoded]:
        self._has_channels |= len(block) > 1
        calls = self._calls.feed(block) if self._calls else []
        return self._results(calls, self._telex.feed(block) if self._telex else [])

    def finish(self) -> list[Decoded]:
        calls = self._calls.finish() if self._calls else []
        return self._results(calls, self._telex.finish() if self._telex else [])

    def look_ahead(self, check: str | None = None) -> list[Decoded]:
        """As `DscDecoder.look_ahead`. Telex is left out, as no squelch interrupts it."""
        return self._results(self._calls.look_ahead(check) if self._calls else [], [])

    def _results(self, calls: list[DecodedCall], texts: list[DecodedText]) -> list[Decoded]:
        found: list[Decoded] = [heard for heard in calls if mode_of(heard) in self._modes]
        found += texts
        if self._has_channels:
            for each in found:
                each.origin = Origin(audio_channel=each.channel + 1)
        return found


def _keep_freed_memory() -> None:
    """Spare each block's temporary arrays the page faults of memory that is new to the process.

    glibc gives freed memory back at once, until a larger piece has been freed (see
    M_MMAP_THRESHOLD in mallopt(3)). This piece is never touched, so it costs nothing.
    """
    np.empty(8 << 20, np.uint8)


def _bands(name: str | None, centre_hz: float | None) -> list[Modulation]:
    bands = [BANDS[name]] if name else list(BANDS.values())
    if centre_hz is None:
        return bands
    if fitting := [band for band in bands if band.centres_hz[0] <= centre_hz <= band.centres_hz[1]]:
        return fitting
    raise InputError("--centre must be from {} to {} Hz".format(*bands[0].centres_hz))


def mode_of(heard: DecodedCall) -> str:
    return ATIS if heard.reception.symbols[0] == FORMAT_ATIS else DSC
