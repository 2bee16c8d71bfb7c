"""Printing the calls of a file, with a progress bar, or of live sound as they come."""

import csv
import io
import json
import signal
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from datetime import datetime

import numpy as np
from tqdm import tqdm

from seacall.core.clock import SAMPLE_RATE
from seacall_host.audio import iq_signs, sound_files
from seacall_host.audio.sound_files import Recording, Sound
from seacall_host.decode import results
from seacall_host.decode.decoder import Decoded, Decoder, decode_all
from seacall_host.decode.live import LiveDecoder
from seacall_host.errors import InputError
from seacall_host.terminal import note, printable, say

TEXT, JSON, CSV = "text", "json", "csv"

_LONG_SECONDS = 180
_BAR = "{percentage:3.0f}% {bar} {remaining} left"
_HINT_AFTER = 5 * SAMPLE_RATE  # of a pipe, which may never end


@dataclass
class Output:
    form: str
    include_bad: bool
    start: datetime | None = None  # of the recording, as the user gave it
    file: str | None = None  # the one being read, if there are several
    _has_heading: bool = False

    def begin(self) -> None:
        """Call this once the input has been accepted."""
        if self.form == CSV and not self._has_heading:
            self._has_heading = True
            say(_csv_line(results.COLUMNS), sys.stdout)

    def show(self, decoded: Decoded, utc: datetime | None) -> None:
        if self.include_bad or results.is_shown_by_default(decoded):
            with tqdm.external_write_mode():
                say(self._text(decoded, results.time_of(decoded, self.start) or utc), sys.stdout)

    def _text(self, decoded: Decoded, utc: datetime | None) -> str:
        if self.form == JSON:
            file = {"file": self.file} if self.file else {}
            return json.dumps(file | results.fields(decoded, utc))
        name = self.file and printable(self.file)
        if self.form == CSV:
            return _csv_line(results.row(decoded, utc, name))
        return (f"{name}  " if name else "") + results.log_text(decoded, utc)


def print_each(paths: Sequence[str], print_one: Callable[[str], None], output: Output) -> None:
    """Print several files, each line with its file's name. A bad file does not stop the rest."""
    failures = 0
    for path in paths:
        output.file = path
        try:
            print_one(path)
        except InputError as error:
            failures += 1
            note(printable(f"seacall: {error}"))
    if failures:
        raise InputError(f"{failures} of {len(paths)} files could not be decoded")


def print_file(decoder: Decoder, path: str, raw_rate: int | None, output: Output) -> None:
    """`path` may also name a pipe or a device, which is decoded as live sound."""
    if sound_files.is_live(path):
        print_live(decoder, nullcontext(_piped(path, raw_rate)), output)
        return
    with Recording(path, raw_rate) as recording:
        blocks = with_progress(recording.blocks(sound_files.LONG_BLOCK), recording.seconds)
        print_recorded(decoder, blocks, recording.start(), output)
        _hint_at_iq(recording, path)


def print_recorded(
    decoder: Decoder, blocks: Iterable[np.ndarray], start: datetime | None, output: Output
) -> None:
    output.begin()
    for decoded in decode_all(decoder, blocks):
        output.show(decoded, results.time_of(decoded, start))


def print_live(
    decoder: Decoder,
    source: AbstractContextManager[Iterator[np.ndarray]],
    output: Output,
    rate: float = SAMPLE_RATE,
) -> None:
    live = LiveDecoder(decoder, rate)
    with _ended_by_interrupt(live), source as sound:
        output.begin()
        for decoded in live.calls(sound):
            output.show(decoded, live.utc(decoded))


def with_progress(
    blocks: Iterator[np.ndarray],
    seconds: float | None,
    rate: float = SAMPLE_RATE,
    long_seconds: float = _LONG_SECONDS,
) -> Iterator[np.ndarray]:
    hidden = (seconds or 0) < long_seconds or not sys.stderr.isatty()
    with tqdm(total=seconds, disable=hidden, leave=False, bar_format=_BAR) as bar:
        for block in blocks:
            yield block
            # The header's length may be short, and the bar stops at its end.
            bar.update(min(block.shape[-1] / rate, (seconds or 0) - bar.n))


def _piped(path: str, raw_rate: int | None) -> Iterator[Sound]:
    with Recording(path, raw_rate) as recording:
        blocks, count = recording.blocks(None), 0
        for block in blocks:
            yield block
            if (count := count + block.shape[1]) >= _HINT_AFTER:
                break
        _hint_at_iq(recording, path)
        yield from blocks


def _hint_at_iq(recording: Recording, path: str) -> None:
    if recording.looks_like_iq():
        name = printable(sound_files.name_of(path))
        note(f"Warning: {name} looks like IQ, but was read as sound; {iq_signs.HINT}.")


def _csv_line(cells: Iterable[object]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(cells)
    return line.getvalue()


@contextmanager
def _ended_by_interrupt(live: LiveDecoder) -> Iterator[None]:
    """Let Ctrl-C end the listening with the calls in hand printed, and a second end it at once."""

    def stop(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        live.stop()

    before = signal.signal(signal.SIGINT, stop)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
