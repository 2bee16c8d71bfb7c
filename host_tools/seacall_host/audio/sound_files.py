"""Recordings in and WAV files out, at the firmware's sample rate.

FFmpeg (as PyAV) reads all but plain samples. Unlike the smaller libraries, it reads every format
from a pipe, and goes on to the end of the data whatever length a header gives.
"""

import io
import os
import stat
import sys
import wave
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, suppress
from datetime import datetime
from itertools import groupby
from pathlib import Path
from typing import Any, BinaryIO, Self, cast

import av
import numpy as np
from av.container import InputContainer
from numpy.typing import ArrayLike, NDArray

from seacall.core.clock import SAMPLE_RATE
from seacall_host.audio import iq_signs, pcm, recorders
from seacall_host.errors import STANDARD_OUTPUT, InputError, writing
from seacall_host.formats.output_files import whole_file

STREAM = "-"
LOWEST_RATE = 8_000
HIGHEST_RATE = 768_000
MOST_CHANNELS = 8
FULL_SCALE = 32768
BLOCK = SAMPLE_RATE // 4
LONG_BLOCK = 8 * BLOCK  # quicker to decode, where no one is waiting for each call
MOST_WAV_SAMPLES = (2**32 - 38) // 2  # the header's lengths have 32 bits

Samples = NDArray[np.int16]
Sound = NDArray[np.float32]  # full scale is 1
Opener = Callable[[str | Path], io.FileIO]

_READING = {
    "ignore_length": "1",  # a recorder that was cut off leaves a wrong length in a WAV header
    "analyzeduration": "1",  # these two start on a live stream at once
    "max_probe_packets": "1",
    # Formats that hold sound themselves: a playlist would have FFmpeg open what it names.
    "format_whitelist": "wav,w64,flac,ogg,mp3,aiff,au,caf,aac,mov,matroska",
}


class Recording:
    """A file, or standard input for "-", to be read once inside a `with` block.

    With `raw_rate` it has no header, and is mono, 16-bit and little-endian.
    """

    def __init__(
        self, path: str | Path, raw_rate: int | None = None, opener: Opener | None = None
    ) -> None:
        self._path = path
        self._open = opener or open_input
        self._raw_rate = raw_rate
        self._name = name_of(path)
        self._chunks: dict[bytes, bytes] = {}
        self._quadrature = iq_signs.QuadratureMeter()
        self._channels = 0
        self.seconds: float | None = None  # as the header suggests: good enough for a progress bar

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            file = stack.enter_context(self._open(self._path))
            if self._raw_rate is not None:
                self._frames = self._plain_frames(file, file.read, pcm.Form(self._raw_rate))
            elif (header := pcm.Header(file.read)).form:
                self._chunks = header.chunks
                self._frames = self._plain_frames(file, header.samples(), header.form)
            elif header.is_big_endian:
                raise InputError(f"{self._name} is big-endian WAV (RIFX), compressed or damaged")
            else:
                container = stack.enter_context(self._container(file, header))
                self.seconds = container.duration / av.time_base if container.duration else None
                self._frames = self._decoded_frames(container)
            self._close = stack.pop_all().close
        return self

    def __exit__(self, *error: object) -> None:
        self._close()

    def blocks(self, block: int | None = BLOCK) -> Iterator[Sound]:
        """Yield the sound as `convert` does."""
        return convert(self._metered_frames(), block)

    def start(self) -> datetime | None:
        """Return when the recording began, if its recorder has noted that."""
        return recorders.notes(self._path, self._chunks.get(b"auxi", b"")).start

    def looks_like_iq(self) -> bool:
        """Judge by the name, the header and the sound that has been read so far."""
        if self._raw_rate is not None:
            return iq_signs.has_iq_suffix(self._path)
        is_marked = iq_signs.is_named_as_iq(self._path) or self._chunks.keys() & {b"auxi", b"kiwi"}
        return self._channels == 2 and (bool(is_marked) or self._quadrature.looks_like_iq())

    def _metered_frames(self) -> Iterator[av.AudioFrame]:
        for frame in self._frames:
            self._quadrature.feed(frame)
            yield frame

    def _container(self, file: io.FileIO, header: pcm.Header) -> InputContainer:
        source: str | BinaryIO = cast(BinaryIO, header)  # FFmpeg needs only its `read`
        options = _READING
        if file.seekable():
            # FFmpeg gets the descriptor: it would take some names for addresses, and lose a
            # Ctrl-C that came while it read through Python.
            file.seek(0)
            source, options = "fd:", _READING | {"fd": str(file.fileno())}
        try:
            return av.open(source, "r", container_options=options, metadata_errors="replace")
        except (av.FFmpegError, OSError):
            hint = "`seacall decode --raw RATE` reads bare samples"
            hint = iq_signs.HINT if iq_signs.is_named_as_iq(self._path) else hint
            raise InputError(f"{self._name} is not WAV, FLAC, OGG or MP3 audio; {hint}") from None

    def _plain_frames(
        self, file: io.FileIO, read: pcm.Read, form: pcm.Form
    ) -> Iterator[av.AudioFrame]:
        self._check(form.rate, form.channels)
        size = os.fstat(file.fileno()).st_size
        self.seconds = size / (form.rate * form.channels * form.sample_bytes)
        return pcm.frames(read, form)

    def _decoded_frames(self, container: InputContainer) -> Iterator[av.AudioFrame]:
        if not container.streams.audio:
            raise InputError(f"{self._name} holds no audio")
        decoded = damaged = False
        try:
            for packet in container.demux(container.streams.audio[0]):
                try:
                    frames = packet.decode()
                except av.FFmpegError:
                    damaged = True  # a spoiled or cut-off frame must not cost the rest
                    continue
                for frame in frames:
                    self._check(frame.sample_rate, frame.layout.nb_channels)
                    decoded, frame.pts = True, None
                    yield frame
        except av.FFmpegError as error:
            raise InputError(f"cannot read {self._name} to its end: {error.strerror}") from None
        if damaged and not decoded:
            raise InputError(f"{self._name} holds no audio that can be decoded")

    def _check(self, rate: int, channels: int) -> None:
        self._channels = channels
        if not LOWEST_RATE <= rate <= HIGHEST_RATE:
            limits = f"{LOWEST_RATE} to {HIGHEST_RATE} Hz"
            limits += f" as sound, and {iq_signs.HINT}" if rate > HIGHEST_RATE else ""
            raise InputError(f"{self._name} has a sample rate of {rate} Hz; seacall reads {limits}")
        if channels > MOST_CHANNELS:
            limit = f"seacall reads up to {MOST_CHANNELS}"
            raise InputError(f"{self._name} has {channels} channels; {limit}")


def name_of(path: str | Path) -> str:
    return "standard input" if path == STREAM else str(path)


def open_input(path: str | Path) -> io.FileIO:
    """Open a file, or standard input for "-". A read returns as soon as there is anything."""
    if path == STREAM:
        if sys.stdin is None or sys.stdin.isatty():
            raise InputError("`-` reads audio from a pipe, but nothing is piped in")
        return io.FileIO(sys.stdin.fileno(), closefd=False)
    try:
        return io.FileIO(path)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def is_live(path: str) -> bool:
    """Tell a pipe or a device, which gives its sound as it happens, from a file."""
    try:
        mode = os.stat(0 if path == STREAM else path).st_mode
    except OSError:
        return False
    return not stat.S_ISREG(mode)


def convert(frames: Iterable[av.AudioFrame], block: int | None) -> Iterator[Sound]:
    """Yield sound at 9600 Hz with a row for each channel: in blocks, or with None as it comes."""
    # Files that were joined end to end may change their form part-way.
    for (_, layout, _), alike in groupby(frames, _form):
        resampler = av.AudioResampler("flt", layout, SAMPLE_RATE, frame_size=block)
        for frame in _resampled(alike, resampler):
            data = cast(bytes, frame.planes[0])  # `to_ndarray` would copy it
            sound = np.frombuffer(data, np.float32, frame.samples * layout.nb_channels)
            sound = sound.reshape(-1, layout.nb_channels).T
            if not np.isfinite(sound).all():
                sound = np.nan_to_num(sound, posinf=0, neginf=0)
            # A pipe's backlog comes at once, and the decoders search only between blocks.
            most = block or LONG_BLOCK
            yield from (sound[:, at : at + most] for at in range(0, sound.shape[1], most))


def blocks_of(samples: NDArray[Any], rate: int) -> Iterator[Sound]:
    """Yield mono samples, of any scale, as `convert` does."""
    if samples.ndim != 1 or samples.dtype.kind not in "iuf":
        raise InputError("the samples must be numbers, in one dimension")
    if not LOWEST_RATE <= rate <= HIGHEST_RATE:
        raise InputError(f"the rate must be from {LOWEST_RATE} to {HIGHEST_RATE} Hz")

    def frames() -> Iterator[av.AudioFrame]:
        for at in range(0, len(samples), rate):
            second = samples[np.newaxis, at : at + rate].astype(np.float32)
            frame = av.AudioFrame.from_ndarray(second, "flt", "mono")
            frame.sample_rate = rate
            yield frame

    return convert(frames(), LONG_BLOCK)


def _form(frame: av.AudioFrame) -> tuple[int, av.AudioLayout, str]:
    return frame.sample_rate, frame.layout, frame.format.name


def _resampled(
    frames: Iterable[av.AudioFrame], resampler: av.AudioResampler
) -> Iterator[av.AudioFrame]:
    for frame in frames:
        yield from resampler.resample(frame)
    yield from resampler.resample(None)


def to_samples(sound: Sound) -> Samples:
    scaled: Sound = np.rint(sound.clip(-1, 1) * FULL_SCALE)
    return scaled.clip(max=FULL_SCALE - 1).astype(np.int16)


def read_blocks(path: str | Path) -> Iterator[Samples]:
    """Yield a recording as mono at 9600 Hz, at the level at which it was made."""
    with Recording(path) as recording:
        signs = np.ones(MOST_CHANNELS, np.float32)
        for sound in recording.blocks():
            # A channel in antiphase with the first would cancel it, so it is turned over.
            centred = sound - sound.mean(axis=1, keepdims=True, dtype=np.float64)
            likeness = centred @ centred[0]
            used = signs[: len(sound)]
            clear = np.abs(likeness) > likeness[0] / 4
            used[clear] = np.sign(likeness[clear])
            yield to_samples(used @ sound / len(sound))


def resample(blocks: Iterable[Samples], rate: int, count: int) -> Iterator[Samples]:
    """Yield audio that the firmware made, as exactly `count` samples at another rate."""

    def frames() -> Iterator[av.AudioFrame]:
        for samples in blocks:
            frame = av.AudioFrame.from_ndarray(samples[np.newaxis], "s16", "mono")
            frame.sample_rate = SAMPLE_RATE
            yield frame

    for frame in _resampled(frames(), av.AudioResampler("s16", "mono", rate)):
        samples = cast(Samples, frame.to_ndarray())[0, :count]
        count -= len(samples)
        yield samples
    yield np.zeros(count, np.int16)


class WavWriter:
    """Mono 16-bit PCM. The file appears only when the `with` block ends without an error.

    A pipe, such as "-", needs the `count` of samples: its header cannot be put right afterwards.
    """

    def __init__(self, path: str | Path, rate: int = SAMPLE_RATE, count: int = 0) -> None:
        self._path = path
        self._rate = rate
        self._count = count
        self.name = STANDARD_OUTPUT if path == STREAM else str(path)

    def __enter__(self) -> Self:
        if self._count > MOST_WAV_SAMPLES:
            size = f"{2 * self._count / 1e9:.1f} GB"
            raise InputError(f"{self.name} would get {size}, and the limit of WAV is 4.29 GB")
        if self._path == STREAM and sys.stdout.isatty():
            raise InputError("`-` writes audio to a pipe, but standard output is a terminal")
        with ExitStack() as stack:
            is_stream = self._path == STREAM
            file = sys.stdout.buffer if is_stream else stack.enter_context(whole_file(self._path))
            self._wave = wave.Wave_write(file)
            self._wave.setparams((1, 2, self._rate, self._count, "NONE", ""))
            stack.push(self._close)
            self._stack = stack.pop_all()
        return self

    def write(self, samples: ArrayLike) -> None:
        with writing(self.name):
            self._wave.writeframesraw(np.asarray(samples, np.int16).tobytes())

    def __exit__(self, *error: Any) -> None:
        self._stack.__exit__(*error)

    def _close(self, failure: type[BaseException] | None, *_: object) -> None:
        # Closing writes the header again, and a second error must not hide the first.
        with suppress(OSError, AssertionError) if failure else writing(self.name):
            self._wave.close()
