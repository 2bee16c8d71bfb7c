"""The monitor's sources: how each is checked at the start, opened, and opened again."""

import os
import threading
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

import numpy as np

from seacall.core.clock import SAMPLE_RATE
from seacall_host.audio import iq_signs, sound_files, sound_input
from seacall_host.decode.decoder import Decoder, SoundDecoder
from seacall_host.decode.tones import BANDS
from seacall_host.errors import InputError
from seacall_host.iq import channels, live
from seacall_host.iq.decoder import IqDecoder
from seacall_host.iq.recording import HIGHEST_RATE, LOWEST_RATE, IqRecording
from seacall_host.iq.samples import RAW_FORMATS
from seacall_host.monitor.named_pipes import is_named_pipe, open_with_writer
from seacall_host.terminal import note, printable

_RTL_RATES = (240_000, 1_200_000, 2_400_000)  # the lowest that fits costs the least
_CLEAR_OF_CENTRE_HZ = 50_000  # a dongle has a spike at its centre
_OFF_MIDDLE_HZ = 10_000  # so that neither of a pair lies on the other's mirror image
_USABLE = 0.45  # of the rate, on each side of the centre
_HINT_AFTER = 5 * SAMPLE_RATE
_PORTAUDIO = threading.Lock()  # it cannot open or close two streams at once


@dataclass
class Options:
    """Each has the name of its flag."""

    raw: int | None = None
    mode: str | None = None
    band: str | None = None
    centre: float | None = None
    start: datetime | None = None
    iq: bool = False
    frequency: int | None = None
    channel: Sequence[int] | None = None
    format: str | None = None
    ppm: float | None = None
    gain: float | None = None
    direct_sampling: bool = False
    squelch: bool = False


class Stream(NamedTuple):
    decoder: Decoder
    blocks: Iterator[np.ndarray]
    rate: float = SAMPLE_RATE
    start: datetime | None = None  # of a recording


class Source(ABC):
    """Making one refuses what can be known to be wrong. `open` may then wait, or fail."""

    is_live = True
    can_reopen = True

    def __init__(self, name: str, options: Options) -> None:
        self.name = printable(name)
        self.options = options
        # With sound, these say what each audio channel's radio is tuned to.
        self.channels_hz: Sequence[float] = options.channel or ()
        self.error = channels.FrequencyError()

    @abstractmethod
    def open(self) -> AbstractContextManager[Stream]: ...

    def fault(self) -> str:
        """Return why no samples come, if an open source knows."""
        return ""

    def _sound_decoder(self) -> SoundDecoder:
        options = self.options
        decoder = SoundDecoder(options.mode, options.band, options.centre)
        # The page would say that it listens to a frequency on which no call can be decoded.
        for hz in self.channels_hz:
            band = channels.Channel(hz, frozenset()).band
            low_hz, high_hz = BANDS[band].centres_hz
            if options.band not in (None, band):
                option = f"--band {options.band}"
            elif options.centre is not None and not low_hz <= options.centre <= high_hz:
                option = f"--centre {options.centre:g}"
            else:
                continue
            raise InputError(f"{self.name}: {option} hears no call on {hz / 1000:.10g} kHz")
        return decoder

    def _iq_decoder(self, centre_hz: float | None, rate: float) -> IqDecoder:
        options = self.options
        centre_hz = centre_hz if options.frequency is None else options.frequency
        if centre_hz is None:
            raise InputError(f"{self.name} does not say its centre: give --frequency KHZ")
        try:
            wanted = channels.in_span(
                centre_hz, rate, options.channel or (), options.mode, options.band
            )
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None
        self.channels_hz = [each.hz for each in wanted]
        decoder = IqDecoder(centre_hz, rate, wanted, options.ppm or 0)
        decoder.error = self.error  # what earlier connections found still holds
        return decoder


class Card(Source):
    def __init__(self, name: str, options: Options) -> None:
        super().__init__(f"sound card {name}".strip(), options)
        self._card = name
        self._sound_decoder()
        sound_input.check(name)

    @contextmanager
    def open(self) -> Iterator[Stream]:
        stack = ExitStack()
        with _PORTAUDIO:
            sound = stack.enter_context(sound_input.record(self._card))
        try:
            yield Stream(self._sound_decoder(), sound)
        finally:
            with _PORTAUDIO:
                stack.close()


class _File(Source):
    """A file or a pipe, of sound or of IQ. A named pipe's writers may come and go."""

    def __init__(self, path: str, options: Options) -> None:
        super().__init__(sound_files.name_of(path), options)
        self._path = path
        self.is_live = sound_files.is_live(path)
        self.can_reopen = is_named_pipe(path)
        if not options.iq:
            self._sound_decoder()
        # Standard input can be read only once, and a pipe may not have a writer yet.
        if path == sound_files.STREAM:
            sound_files.open_input(path).close()
        elif not self.is_live:
            with self.open():
                pass

    @contextmanager
    def open(self) -> Iterator[Stream]:
        options, opener = self.options, open_with_writer if self.can_reopen else None
        if options.iq:
            with IqRecording(self._path, options.raw, options.format, opener) as iq:
                decoder = self._iq_decoder(iq.notes.centre_hz, iq.rate)
                blocks = iq.pieces() if self.is_live else iq.blocks()
                yield Stream(decoder, blocks, iq.rate, iq.notes.start)
        else:
            with sound_files.Recording(self._path, options.raw, opener) as sound:
                yield Stream(self._sound_decoder(), self._blocks(sound), start=sound.start())

    def _blocks(self, sound: sound_files.Recording) -> Iterator[np.ndarray]:
        blocks, count = sound.blocks(None if self.is_live else sound_files.BLOCK), 0
        for block in blocks:
            yield block
            if (count := count + block.shape[1]) >= _HINT_AFTER:
                break
        if sound.looks_like_iq():
            note(f"Warning: {self.name} looks like IQ, but is read as sound; {iq_signs.HINT}.")
        yield from blocks


class _Sdr(Source):
    """An rtl_tcp server, or bare IQ in a named pipe. Each opens itself again."""

    def __init__(self, sdr: live.LiveSource, centre_hz: int | None, options: Options) -> None:
        super().__init__(sdr.name, options)
        self._sdr = sdr
        self._centre_hz = centre_hz
        if not LOWEST_RATE <= sdr.rate <= HIGHEST_RATE:
            raise InputError(f"{self.name}: --raw must be from {LOWEST_RATE} to {HIGHEST_RATE}")
        self._iq_decoder(centre_hz, sdr.rate)

    def fault(self) -> str:
        return self._sdr.fault

    @contextmanager
    def open(self) -> Iterator[Stream]:
        rate = self._sdr.rate
        yield Stream(self._iq_decoder(self._centre_hz, rate), self._blocks(), rate)

    def _blocks(self) -> Iterator[np.ndarray]:
        """End when a connection does. A pipe that has paused may go on with the same call."""
        has_begun = False
        while not (has_begun and self._sdr.fault and isinstance(self._sdr, live.RtlTcp)):
            samples = self._sdr.read().samples
            if samples.size:
                has_begun = True
                yield samples


def at(place: str, options: Options) -> Source:
    """Return the source for a path, "-" or an rtl_tcp address."""
    if place.startswith(live.RTL_TCP):
        rate, centre_hz = _tuning(place, options)
        server = live.RtlTcp(place, rate, centre_hz, options.gain, options.direct_sampling)
        return _Sdr(server, centre_hz, options)
    if "://" in place and not os.path.exists(place):
        raise InputError(f"{place} is not a file, or an address like {live.RTL_TCP}HOST:PORT")
    if options.raw and options.format and options.frequency is not None and is_named_pipe(place):
        return _Sdr(live.Pipe(place, options.raw, RAW_FORMATS[options.format]), None, options)
    return _File(place, options)


def _tuning(address: str, options: Options) -> tuple[int, int]:
    """Return the rate and the centre: as they were given, or else to suit the channels."""
    wanted = options.channel or ()
    centre_hz = options.frequency
    if centre_hz is None:
        if not wanted:
            raise InputError(f"{address} needs a --channel KHZ, or a --frequency KHZ to tune to")
        centre_hz = (min(wanted) + max(wanted)) // 2
        is_near = any(abs(hz - centre_hz) < _CLEAR_OF_CENTRE_HZ for hz in wanted)
        centre_hz += _CLEAR_OF_CENTRE_HZ if is_near else _OFF_MIDDLE_HZ
    reach_hz = max((abs(hz - centre_hz) for hz in wanted), default=float("inf"))
    fitting = (rate for rate in _RTL_RATES if reach_hz <= _USABLE * rate)
    return (next(fitting, _RTL_RATES[-1]) if options.raw is None else options.raw), centre_hz
