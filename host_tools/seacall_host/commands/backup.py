"""`seacall backup`: the settings, the directory and the logs in one ZIP file."""

import argparse
import sys
from pathlib import Path

from seacall_host.device.store import add_place_arguments, find_place
from seacall_host.setup import backup
from seacall_host.terminal import say


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        nargs="?",
        type=Path,
        default=Path(),
        metavar="FILE",
        help="a ZIP file or a folder; by default seacall-MMSI-DATE-TIME.zip, here",
    )
    add_place_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    backup.check_target(arguments.file)
    say(str(backup.save(find_place(arguments), arguments.file)), sys.stdout)
