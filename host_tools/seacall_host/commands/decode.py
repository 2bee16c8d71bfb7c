"""`seacall decode`: the calls in a recording or on the air, from the firmware's own receiver."""

import argparse
import json
import signal
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from datetime import datetime

from threadpoolctl import threadpool_limits
from tqdm import tqdm

from seacall.core.clock import SAMPLE_RATE
from seacall_host.audio import sound_files, sound_input
from seacall_host.audio.sound_files import Recording, Sound
from seacall_host.decode import results
from seacall_host.decode.live import Live
from seacall_host.decode.modes import MODES, Found, Modes
from seacall_host.decode.telex import NAVTEX
from seacall_host.decode.tones import BANDS
from seacall_host.errors import InputError
from seacall_host.terminal import say

_LONG_SECONDS = 180
_BAR = "{percentage:3.0f}% {bar} {remaining} left"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Print the calls in a recording, a pipe or a sound card's input, a line each. With no"
        " options it finds the mode, the band, the centre frequency and the polarity itself."
    )
    source = parser.add_mutually_exclusive_group(required=True).add_argument
    source("file", metavar="FILE", nargs="?", help="WAV, FLAC, OGG or MP3; - for a pipe")
    source("--device", metavar="NAME", nargs="?", const="", help="listen to a sound card")
    source("--list-devices", action="store_true", help="list the sound cards that can record")
    add = parser.add_argument
    add("--raw", type=_rate, metavar="RATE", help="FILE is bare 16-bit mono samples, as of rtl_fm")
    add("--mode", type=_mode, choices=MODES, help="listen for this only; navtex is any FEC")
    add("--band", type=str.lower, choices=BANDS, help="listen for this band only; hf is also MF")
    add("--centre", "--center", type=float, metavar="HZ", help="midway between the two tones")
    add("--json", action="store_true", help="print one JSON object a line")
    add("--all", action="store_true", help="also print calls whose check failed")


def run(arguments: argparse.Namespace) -> None:
    if arguments.raw is not None and arguments.file is None:
        raise InputError("--raw describes a file or a pipe, and a sound card needs none")
    if arguments.list_devices:
        say("\n".join(sound_input.listing()), sys.stdout)
        return
    listener = Modes(arguments.mode, arguments.band, arguments.centre)
    is_live = arguments.file is None or sound_files.is_live(arguments.file)
    # The matrices are small: further threads would only spin.
    with threadpool_limits(1):
        (_decode_live if is_live else _decode_file)(listener, arguments)


def _decode_file(listener: Modes, arguments: argparse.Namespace) -> None:
    with Recording(arguments.file, arguments.raw) as recording:
        for heard in listener.found(_with_progress(recording.blocks(), recording.seconds)):
            _print(heard, None, arguments)


def _decode_live(listener: Modes, arguments: argparse.Namespace) -> None:
    live = Live(listener)
    source: AbstractContextManager[Iterator[Sound]]
    if arguments.file is None:
        source = sound_input.record(arguments.device)
    else:
        source = nullcontext(_piped(arguments.file, arguments.raw))
    with _ended_by_interrupt(live), source as sound:
        for heard in live.calls(sound):
            _print(heard, live.utc(heard), arguments)


def _piped(path: str, raw_rate: int | None) -> Iterator[Sound]:
    with Recording(path, raw_rate) as recording:
        yield from recording.blocks(None)


def _print(heard: Found, utc: datetime | None, arguments: argparse.Namespace) -> None:
    if arguments.all or results.is_worth_printing(heard):
        text = (
            json.dumps(results.fields(heard, utc))
            if arguments.json
            else results.log_text(heard, utc)
        )
        with tqdm.external_write_mode():
            say(text, sys.stdout)


def _mode(text: str) -> str:
    return NAVTEX if text.lower() == "fec" else text.lower()


def _rate(text: str) -> int:
    try:
        return round(float(text.lower().replace("k", "e3")))
    except (ValueError, OverflowError):
        raise argparse.ArgumentTypeError(f"{text!r} is not a rate, like 24000 or 24k") from None


@contextmanager
def _ended_by_interrupt(live: Live) -> Iterator[None]:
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
