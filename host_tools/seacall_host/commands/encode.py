"""`seacall encode`: the audio of a call, from the firmware's own transmitter."""

import argparse
import re
import sys
import textwrap
from pathlib import Path

from seacall.core.clock import SAMPLE_RATE
from seacall.dsc import layouts
from seacall_host.audio import sound_files, synthesis
from seacall_host.audio.synthesis import MODE_B, Transmission
from seacall_host.errors import InputError
from seacall_host.formats import call_fields, compose, report
from seacall_host.terminal import say

_RAW = "symbols"
_MOST_REPEATS = 100
_OTHER_FORMATS = (".mp3", ".flac", ".ogg", ".opus", ".m4a")
_WARNING = "Never play a distress call into a transmitter: it starts a real rescue."

# flag: (what it takes, help). The help is ASCII, for any terminal.
_FIELDS = {
    "from": ("MMSI", "the sender; a tenth digit is X10"),
    "to": ("MMSI", "the station or group called; `all` for a relay to all ships"),
    "area": ("WORDS", "north-west corner, height and width in degrees: 55N,3E,5,8"),
    "category": ("WORD", "routine, safety, urgency or distress"),
    "casualty": ("MMSI", "the ship in distress, or `unknown`"),
    "nature": ("WORDS", "fire, flooding, collision, grounding, sinking, adrift, mob, ..."),
    "position": ("WORDS", "54.175,-7.8875 or 54 10.5 N 7 53.25 W, with or without marks"),
    "utc": ("HH:MM", "the time of the position, or `now`"),
    "mode": ("WORD", "how to go on: fm, duplex, ssb, fec, arq, data, none, ..."),
    "khz": ("KHZ", "the working frequency; with --tx-khz, the receive frequency"),
    "tx-khz": ("KHZ", "the called (or acknowledging) station's transmit frequency"),
    "channel": ("N", "the working channel"),
    "reason": ("WORDS", "why the station cannot comply: busy, queued, channel, mode, ..."),
    "telecommand2": ("WORDS", "medical, neutral, pay phone, ..."),
    "number": ("DIGITS", "the telephone number"),
    "duration": ("MM:SS", "the length of the telephone call"),
    "id": ("ID", "a NAVTEX message's station, subject and number: EA39"),
    "text": ("WORDS", "its text; \\n starts a line"),
    "file": ("FILE", "or a file that has the text"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s KIND [fields] --band hf|vhf -o FILE"
    parser.description = f"Write the audio that the firmware would send.\n\n{_WARNING}"
    parser.epilog = _kinds_help()
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    # argparse would take -33.85,151.28 for an option, and has no public way to say otherwise.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    add = parser.add_argument
    add(
        "kind",
        metavar="KIND",
        type=str.lower,
        choices=[*compose.KINDS, *MODE_B, _RAW],
        help="see below",
    )
    add("symbols", metavar="SYMBOLS", nargs="*", help="after `symbols`: 120,20,6,...,117")
    add("--band", type=str.lower, choices=("hf", "vhf"), help="hf is also MF")
    add("-o", "--output", required=True, metavar="FILE", help="a WAV file, or - for a pipe")
    add("--repeat", type=int, default=1, metavar="N", help="copies; a distress attempt is 5")
    add("--pre-emphasis", action="store_true", help="6 dB an octave, for a flat VHF input")
    add("--rate", type=int, default=SAMPLE_RATE, metavar="HZ", help="default: %(default)s")
    fields = parser.add_argument_group("fields")
    for flag, (metavar, text) in _FIELDS.items():
        count: int | str = "+" if metavar == "WORDS" else 1  # so that these need no quotes
        fields.add_argument("--" + flag, dest=flag, nargs=count, metavar=metavar, help=text)


def _kinds_help() -> str:
    rows = {kind: " ".join(compose.flags_of(kind)) for kind in compose.KINDS}
    rows |= {kind: " ".join(flags) for kind, flags in MODE_B.items()}
    rows[_RAW] = "(none: the symbols from the format specifier, once, to the EOS)"
    lines = [
        textwrap.fill(flags, 79, initial_indent=f"  {kind:20}", subsequent_indent=" " * 22)
        for kind, flags in rows.items()
    ]
    return "\n".join(["kinds, and the fields that each takes:", *lines])


def run(arguments: argparse.Namespace) -> None:
    kind, band = arguments.kind, synthesis.band_for(arguments.kind, arguments.band)
    arguments.band = band
    _check_output(arguments)
    if arguments.symbols and kind != _RAW:
        raise InputError(f"{arguments.symbols[0]!r} needs a flag before it, such as --to")
    if kind in MODE_B:
        _write(synthesis.of_kind(kind, band, _given(arguments)), arguments)
        return
    symbols, expansion = _call_symbols(arguments)
    options = (arguments.band, arguments.repeat, arguments.pre_emphasis)
    _write(synthesis.call(symbols, expansion, *options), arguments)
    call = layouts.decode(symbols, expansion)
    say(report.sentence(call), sys.stderr)
    if call.is_distress_traffic():
        say(_WARNING, sys.stderr)


def _write(audio: Transmission, arguments: argparse.Namespace) -> None:
    rate, seconds = arguments.rate, audio.length / SAMPLE_RATE
    count = -(-audio.length * rate // SAMPLE_RATE)
    blocks = (
        audio.blocks if rate == SAMPLE_RATE else sound_files.resample(audio.blocks, rate, count)
    )
    with sound_files.WavWriter(arguments.output, rate, count) as writer:
        for block in blocks:
            writer.write(block)
    copies = f", {arguments.repeat} copies" if arguments.repeat > 1 else ""
    say(f"Wrote {writer.name} ({arguments.band.upper()}, {seconds:.2f} s{copies})", sys.stderr)


def _given(arguments: argparse.Namespace) -> dict[str, str]:
    return {flag: " ".join(text) for flag in _FIELDS if (text := getattr(arguments, flag))}


def _check_output(arguments: argparse.Namespace) -> None:
    lowest, highest = sound_files.LOWEST_RATE, sound_files.HIGHEST_RATE
    if not lowest <= arguments.rate <= highest:
        raise InputError(f"--rate must be from {lowest} to {highest} Hz")
    if not 1 <= arguments.repeat <= _MOST_REPEATS:
        raise InputError(f"--repeat must be from 1 to {_MOST_REPEATS}")
    if arguments.repeat > 1 and arguments.kind in MODE_B:
        raise InputError(f"--repeat is for calls, and not for {arguments.kind}")
    if arguments.pre_emphasis and arguments.band != "vhf":
        raise InputError("--pre-emphasis is for VHF only")
    if Path(arguments.output).suffix.lower() in _OTHER_FORMATS:
        raise InputError(f"encode writes WAV only, so it will not name a file {arguments.output}")


def _call_symbols(arguments: argparse.Namespace) -> tuple[list[int], list[int] | None]:
    given = _given(arguments)
    if arguments.kind != _RAW:
        return synthesis.symbols_of(arguments.kind, arguments.band, given)
    if given:
        raise InputError(f"raw symbols leave no place for --{next(iter(given))}")
    try:
        return call_fields.symbols(" ".join(arguments.symbols)), None
    except ValueError as error:
        raise InputError(str(error)) from None
