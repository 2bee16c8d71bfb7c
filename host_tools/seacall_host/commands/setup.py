"""`seacall setup`: the MMSI, the radio and the other settings."""

import argparse
import sys
from pathlib import Path

from seacall.store.settings import Settings
from seacall_host.device.store import add_place_arguments, find_place
from seacall_host.errors import InputError
from seacall_host.formats import settings_file
from seacall_host.setup import directory_file, identity, procedure, stored
from seacall_host.terminal import has_user, say


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = "Ask for the settings, or take them from a file. The board restarts."
    group = parser.add_mutually_exclusive_group()
    group.add_argument(
        "file", nargs="?", type=Path, metavar="FILE.toml", help="a key left out keeps its value"
    )
    group.add_argument(
        "--directory", type=Path, metavar="FILE.csv", help="replace the directory from a table"
    )
    group.add_argument("--show", action="store_true", help="print the settings, as such a file")
    add_place_arguments(parser)
    identity.add_argument(parser)


def run(arguments: argparse.Namespace) -> None:
    given = _given(arguments)
    if not (arguments.show or given or has_user()):
        raise InputError("the dialogue needs a terminal: give a file, `seacall setup FILE.toml`")
    place = find_place(arguments, may_be_new=not arguments.show)
    if arguments.show:
        present = stored.read(place)
        say(settings_file.dumps(Settings(**present.values), present.directory).rstrip(), sys.stdout)
    elif given:
        procedure.from_file(place, given, arguments.change_identity)
    else:
        procedure.by_dialogue(place, arguments.change_identity)


def _given(arguments: argparse.Namespace) -> settings_file.SettingsFile | None:
    if arguments.directory:
        return directory_file.load(arguments.directory)
    if arguments.file and arguments.file.suffix.lower() in (".csv", ".tsv"):
        raise InputError(f"give a directory as `seacall setup --directory {arguments.file}`")
    return settings_file.load(arguments.file) if arguments.file else None
