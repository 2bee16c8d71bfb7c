"""`seacall decode`: the calls in a recording or on the air, from the firmware's own receiver."""

import argparse
import sys
from collections.abc import Callable

from threadpoolctl import threadpool_limits

from seacall_host.audio import folders, sound_input
from seacall_host.decode import printing
from seacall_host.decode.decoder import MODES, SoundDecoder
from seacall_host.decode.telex import NAVTEX
from seacall_host.decode.tones import BANDS
from seacall_host.errors import InputError
from seacall_host.formats import tuning_text
from seacall_host.iq.samples import RAW_FORMATS
from seacall_host.terminal import say
from seacall_host.warm_up import warm_up_decoders


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Print the calls in a recording, a pipe or a sound card's input, a line each. With no"
        " options it finds the mode, the band, the centre frequency and the polarity itself."
    )
    source = parser.add_mutually_exclusive_group(required=True).add_argument
    files = "WAV, FLAC, OGG or MP3; a folder of them; - for a pipe"
    source("files", metavar="FILE", nargs="*", default=[], help=files)
    source("--device", metavar="NAME", nargs="?", const="", help="listen to a sound card")
    source("--list-devices", action="store_true", help="list the sound cards that can record")
    add = parser.add_argument
    add("--all", action="store_true", help="also print calls whose check failed")
    form = parser.add_mutually_exclusive_group().add_argument
    form("--json", action="store_true", help="print one JSON object a line")
    form("--csv", action="store_true", help="print a table for a spreadsheet")
    add_signal_arguments(parser)


def add_signal_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options that say what a source holds, which `seacall monitor` has too."""
    add = parser.add_argument
    raw = "FILE is bare 16-bit mono samples, as of rtl_fm; with --iq, bare IQ"
    add("--raw", type=typed(tuning_text.rate), metavar="RATE", help=raw)
    add("--mode", type=_mode, choices=MODES, help="listen for this only; navtex is any FEC")
    add("--band", type=str.lower, choices=BANDS, help="listen for this band only; hf is also MF")
    add("--centre", "--center", type=float, metavar="HZ", help="midway between the two tones")
    start = "when the recording began, in UTC, as 2026-06-21T12:35:00"
    add("--start", type=typed(tuning_text.start), metavar="TIME", help=start)

    add = parser.add_argument_group("IQ from a software radio").add_argument
    add("--iq", action="store_true", help="FILE is IQ: WAV with I on the left, SigMF, or --raw")
    centre = "the centre of the IQ, unless the file gives it"
    add("--frequency", type=typed(tuning_text.frequency_hz), metavar="KHZ", help=centre)
    channel = "decode this frequency, not every known one; may be repeated"
    add(
        "--channel",
        type=typed(tuning_text.channel_hz),
        action="append",
        metavar="KHZ",
        help=channel,
    )
    add("--format", type=str.lower, choices=RAW_FORMATS, help="of the samples, with --raw")
    add("--ppm", type=typed(tuning_text.ppm), help="the SDR's frequency error, to be corrected")


def run(arguments: argparse.Namespace) -> None:
    _check(arguments)
    if arguments.list_devices:
        say("\n".join(sound_input.listing()), sys.stdout)
        return
    form = printing.JSON if arguments.json else printing.CSV if arguments.csv else printing.TEXT
    output = printing.Output(form, arguments.all, arguments.start)
    # The matrices are small: further threads would only spin.
    with threadpool_limits(1):
        if not arguments.files:
            decoder = _decoder(arguments)
            sound_input.check(arguments.device)
            warm_up_decoders()  # a card cannot wait while a loop is compiled
            printing.print_live(decoder, sound_input.record(arguments.device), output)
            return
        paths, print_one = (_iq_files if arguments.iq else _sound_files)(arguments, output)
        if arguments.start and len(paths) > 1:
            raise InputError("--start gives the time of one recording, not of several")
        if len(paths) == 1 and paths[0] in arguments.files:
            print_one(paths[0])
        else:
            printing.print_each(paths, print_one, output)


def _check(arguments: argparse.Namespace) -> None:
    for name in ("frequency", "channel", "format", "ppm"):
        if getattr(arguments, name) is not None and not arguments.iq:
            raise InputError(f"--{name} describes IQ, and needs --iq")
    if not arguments.files:
        if arguments.raw is not None:
            raise InputError("--raw describes a file or a pipe, and a sound card needs none")
        if arguments.iq or arguments.start:
            raise InputError("--iq and --start are for a file or a pipe, not a sound card")
    if arguments.iq and arguments.centre is not None:
        raise InputError("--centre is for sound; give the centre of IQ with --frequency")
    if arguments.format and arguments.raw is None:
        raise InputError("--format describes bare IQ, and needs --raw RATE")


def _decoder(arguments: argparse.Namespace) -> SoundDecoder:
    return SoundDecoder(arguments.mode, arguments.band, arguments.centre)


def _sound_files(
    arguments: argparse.Namespace, output: printing.Output
) -> tuple[list[str], Callable[[str], None]]:
    _decoder(arguments)  # options that conflict are refused once, not for each file
    suffixes = folders.SOUND_SUFFIXES if arguments.raw is None else folders.RAW_SUFFIXES
    paths = folders.recordings(arguments.files, suffixes)
    return paths, lambda path: printing.print_file(_decoder(arguments), path, arguments.raw, output)


def _iq_files(
    arguments: argparse.Namespace, output: printing.Output
) -> tuple[list[str], Callable[[str], None]]:
    from seacall_host.iq import printing, recording, sigmf  # sound need not wait for these

    options = printing.Options(
        centre_hz=arguments.frequency,
        channels_hz=arguments.channel or (),
        ppm=arguments.ppm or 0,
        mode=arguments.mode,
        band=arguments.band,
        raw_rate=arguments.raw,
        raw_format=arguments.format,
    )
    suffixes = recording.SUFFIXES if arguments.raw is None else recording.RAW_SUFFIXES
    paths = sigmf.without_twins(folders.recordings(arguments.files, suffixes))
    return paths, lambda path: printing.print_file(path, options, output)


def _mode(text: str) -> str:
    return NAVTEX if text.lower() == "fec" else text.lower()


def typed(read: Callable[[str], object]) -> Callable[[str], object]:
    """Have argparse show the reader's own message for a mistake."""

    def checked(text: str) -> object:
        try:
            return read(text)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return checked
