"""`seacall restore`: put a backup in the place of a unit's store."""

import argparse
from pathlib import Path

from seacall_host.device.store import add_place_arguments, find_place
from seacall_host.setup import identity, restore


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="made by `seacall backup`")
    add_place_arguments(parser)
    identity.add_argument(parser)


def run(arguments: argparse.Namespace) -> None:
    backup = restore.load(arguments.file)
    restore.put(backup, find_place(arguments, may_be_new=True), arguments.change_identity)
