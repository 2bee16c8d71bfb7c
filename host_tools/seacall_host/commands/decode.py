"""`seacall decode`: the calls in a recording or on the air, from the firmware's own receiver."""

import argparse
import sys

from threadpoolctl import threadpool_limits

from seacall_host.audio import sound_input
from seacall_host.decode import printing
from seacall_host.decode.decoder import MODES, SoundDecoder
from seacall_host.decode.telex import NAVTEX
from seacall_host.decode.tones import BANDS
from seacall_host.errors import InputError
from seacall_host.terminal import say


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
    decoder = SoundDecoder(arguments.mode, arguments.band, arguments.centre)
    output = printing.Output(as_json=arguments.json, include_bad=arguments.all)
    # The matrices are small: further threads would only spin.
    with threadpool_limits(1):
        if arguments.file is None:
            printing.print_live(decoder, sound_input.record(arguments.device), output)
        else:
            printing.print_file(decoder, arguments.file, arguments.raw, output)


def _mode(text: str) -> str:
    return NAVTEX if text.lower() == "fec" else text.lower()


def _rate(text: str) -> int:
    try:
        return round(float(text.lower().replace("k", "e3")))
    except (ValueError, OverflowError):
        raise argparse.ArgumentTypeError(f"{text!r} is not a rate, like 24000 or 24k") from None
