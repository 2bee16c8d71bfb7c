"""Printing the calls of a file, with a progress bar, or of live sound as they come."""

import json
import signal
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from datetime import datetime
from typing import NamedTuple

from tqdm import tqdm

from seacall.core.clock import SAMPLE_RATE
from seacall_host.audio import sound_files
from seacall_host.audio.sound_files import Recording, Sound
from seacall_host.decode import results
from seacall_host.decode.decoder import Decoded, SoundDecoder
from seacall_host.decode.live import LiveDecoder
from seacall_host.terminal import say

_LONG_SECONDS = 180
_BAR = "{percentage:3.0f}% {bar} {remaining} left"


class Output(NamedTuple):
    as_json: bool
    include_bad: bool

    def show(self, decoded: Decoded, utc: datetime | None) -> None:
        if self.include_bad or results.is_shown_by_default(decoded):
            text = (
                json.dumps(results.fields(decoded, utc))
                if self.as_json
                else results.log_text(decoded, utc)
            )
            with tqdm.external_write_mode():
                say(text, sys.stdout)


def print_file(decoder: SoundDecoder, path: str, raw_rate: int | None, output: Output) -> None:
    """`path` may also name a pipe or a device, which is decoded as live sound."""
    if sound_files.is_live(path):
        print_live(decoder, nullcontext(_piped(path, raw_rate)), output)
        return
    with Recording(path, raw_rate) as recording:
        for decoded in decoder.decode(_with_progress(recording.blocks(), recording.seconds)):
            output.show(decoded, None)


def print_live(
    decoder: SoundDecoder, source: AbstractContextManager[Iterator[Sound]], output: Output
) -> None:
    live = LiveDecoder(decoder)
    with _ended_by_interrupt(live), source as sound:
        for decoded in live.calls(sound):
            output.show(decoded, live.utc(decoded))


def _piped(path: str, raw_rate: int | None) -> Iterator[Sound]:
    with Recording(path, raw_rate) as recording:
        yield from recording.blocks(None)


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


def _with_progress(blocks: Iterator[Sound], seconds: float | None) -> Iterator[Sound]:
    hidden = (seconds or 0) < _LONG_SECONDS or not sys.stderr.isatty()
    with tqdm(total=seconds, disable=hidden, leave=False, bar_format=_BAR) as bar:
        for block in blocks:
            yield block
            # The header's length may be short, and the bar stops at its end.
            bar.update(min(block.shape[1] / SAMPLE_RATE, (seconds or 0) - bar.n))
