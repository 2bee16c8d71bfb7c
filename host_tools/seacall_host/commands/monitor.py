"""`seacall monitor`: a receive-only watch on several sources, with a log and a page."""

import argparse
import dataclasses
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NoReturn

from platformdirs import user_state_path

from seacall.dsc.position import Position
from seacall_host.audio import folders
from seacall_host.commands import decode
from seacall_host.errors import InputError
from seacall_host.formats import call_fields, tuning_text
from seacall_host.iq import recording, sigmf
from seacall_host.iq.live import RTL_TCP
from seacall_host.monitor import launch, sources
from seacall_host.monitor.names import Names
from seacall_host.monitor.sources import Options, Source

_FILE, _IQ_FILE, _CARD, _SERVER = "a sound file or pipe", "--iq", "a sound card", "rtl_tcp"
_ANY = {"mode", "band", "channel"}
_IQ = {"iq", "raw", "frequency", "format", "ppm"}
_TAKES = {
    _FILE: _ANY | {"raw", "centre", "start", "squelch"},
    _IQ_FILE: _ANY | _IQ | {"start"},
    _CARD: _ANY | {"centre", "squelch"},
    _SERVER: _ANY | _IQ | {"gain", "direct_sampling"},
}
_OPTIONS = [field.name for field in dataclasses.fields(Options)]
_OWN_OPTION = re.compile(r"[a-z-]+=.*|iq|squelch|direct-sampling")
_MOST_SOURCES = 500


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Listen to several sources at once, log every call, and serve a page with a distress alarm."
        " An option such as --raw applies to each source that it suits. To give it to one source,"
        " write it after a comma: mf.pipe,raw=12k,channel=2187.5. With sound, --channel says what"
        " the radio is tuned to."
    )
    add = parser.add_argument
    places = f"a recording, a folder, a named pipe, - or {RTL_TCP}HOST:PORT"
    add("places", metavar="SOURCE", nargs="*", help=places)
    card = "listen to a sound card; may be repeated"
    add("--device", metavar="NAME", nargs="?", const="", action="append", default=[], help=card)
    add("--store", type=Path, metavar="DIR", help="the folder of the log")
    add("--port", type=int, metavar="N", help=f"default: {launch.USUAL_PORT}, or any that is free")
    add("--address", metavar="IP", help="serve this computer's network too, with a key in the link")
    here = "for ranges and bearings: 54.175,7.8875 or '54 10.5 N 7 53.25 E'"
    add("--position", type=decode.typed(_position), metavar="WORDS", help=here)
    add("--names", type=Path, metavar="FILE.csv", help="a column of names and one of MMSIs")
    add("--json", action="store_true", help="print each call as a line of JSON")
    add("--all", action="store_true", help="also keep calls whose check failed")
    add("--until-end", action="store_true", help="exit once every source has ended")
    add("--export", metavar="FILE.csv", help="only write the log as CSV; - is standard output")
    _add_source_options(parser)
    # Otherwise argparse takes "-33.9,18.4" and "-,raw=24k" for options.
    parser._negative_number_matcher = re.compile(r"-[.,\d]")


def _add_source_options(parser: argparse.ArgumentParser) -> None:
    decode.add_signal_arguments(parser)
    add = parser.add_argument_group("live sources").add_argument
    add(
        "--squelch", action="store_true", help="silence is usual, and is not to be shown as a fault"
    )
    add(
        "--gain",
        type=decode.typed(tuning_text.gain_db),
        metavar="DB",
        help="for rtl_tcp; default: automatic",
    )
    add("--direct-sampling", action="store_true", help="for rtl_tcp: MF/HF through the Q branch")


def run(arguments: argparse.Namespace) -> None:
    has_sources = bool(arguments.places or arguments.device)
    if arguments.export is not None and has_sources:
        raise InputError("--export reads the log, and takes no source")
    if arguments.until_end and not has_sources:
        raise InputError("--until-end needs a source")
    found = _sources(arguments)
    settings = launch.Settings(
        store=arguments.store or _usual_store(),
        names=Names(arguments.names),
        position=arguments.position,
        port=arguments.port,
        address=arguments.address,
        as_json=arguments.json,
        include_bad=arguments.all,
        until_end=arguments.until_end,
    )
    if arguments.export is None:
        launch.run(found, settings)
    else:
        launch.export(settings, arguments.export)


def _usual_store() -> Path:
    service = os.environ.get("STATE_DIRECTORY")
    return Path(service.split(":")[0]) if service else user_state_path("seacall") / "monitor"


def _sources(arguments: argparse.Namespace) -> list[Source]:
    shared = _given(arguments)
    unused = set(shared)
    wanted: list[tuple[str, str, Options]] = []
    named = [(text, False) for text in arguments.places] + [
        (text, True) for text in arguments.device
    ]
    for text, is_card in named:
        place, own = _split(text)
        sort = _IQ_FILE if (shared | own).get("iq") else _FILE
        sort = _CARD if is_card else _SERVER if place.startswith(RTL_TCP) else sort
        if stray := sorted(own.keys() - _TAKES[sort]):
            raise InputError(f"{text}: {_misplaced(stray[0])}")
        unused -= _TAKES[sort]
        taken = {name: value for name, value in (shared | own).items() if name in _TAKES[sort]}
        options = Options(**taken | {"iq": sort in (_IQ_FILE, _SERVER)})  # type: ignore[arg-type]
        _check(place, sort, options)
        wanted += [(each, sort, options) for each in _expanded(place, sort, options)]
    if unused:
        raise InputError(_misplaced(min(unused)))
    if len(wanted) > _MOST_SOURCES:
        raise InputError(f"that is {len(wanted)} sources, and the limit is {_MOST_SOURCES}")
    found = [
        sources.Card(place, options) if sort == _CARD else sources.at(place, options)
        for place, sort, options in wanted
    ]
    names = [source.name for source in found]
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise InputError(f"{twice} is given twice")
    return found


def _given(arguments: argparse.Namespace) -> dict[str, object]:
    values = {name: getattr(arguments, name) for name in _OPTIONS}
    return {name: each for name, each in values.items() if each is not None and each is not False}


def _split(text: str) -> tuple[str, dict[str, object]]:
    """Part a source from the options after its commas. A card's name may have commas too."""

    class Parser(argparse.ArgumentParser):
        def error(self, message: str) -> NoReturn:
            raise InputError(f"{text}: {message}")

    parts = [text] if os.path.exists(text) else text.split(",")
    flags: list[str] = []
    while len(parts) > 1 and _OWN_OPTION.fullmatch(parts[-1]):
        flags.insert(0, "--" + parts.pop())
    parser = Parser(add_help=False, allow_abbrev=False)
    _add_source_options(parser)
    return ",".join(parts), _given(parser.parse_args(flags))


def _misplaced(name: str) -> str:
    sorts = " or ".join(sort for sort, names in _TAKES.items() if name in names)
    return f"--{name.replace('_', '-')} is only for a source with {sorts}"


def _check(place: str, sort: str, options: Options) -> None:
    if sort == _SERVER and options.format not in (None, "cu8"):
        raise InputError(f"{place}: rtl_tcp sends cu8, not {options.format}")
    if sort == _IQ_FILE and options.format and options.raw is None:
        raise InputError("--format describes bare IQ, and needs --raw RATE")


def _expanded(place: str, sort: str, options: Options) -> Iterator[str]:
    """Replace a folder by its recordings."""
    is_raw = options.raw is not None
    if sort == _FILE:
        yield from folders.recordings(
            [place], folders.RAW_SUFFIXES if is_raw else folders.SOUND_SUFFIXES
        )
    elif sort == _IQ_FILE:
        suffixes = recording.RAW_SUFFIXES if is_raw else recording.SUFFIXES
        yield from sigmf.without_twins(folders.recordings([place], suffixes))
    else:
        yield place


def _position(text: str) -> Position:
    position = call_fields.position(text)
    if position.lat_lon() is None:
        raise ValueError("leave it out if the position is not known")
    return position
