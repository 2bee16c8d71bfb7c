"""`seacall image`: one UF2 file that holds MicroPython and the firmware."""

import argparse
import sys
from pathlib import Path

from seacall import __version__
from seacall_host.build.image import BOARDS, build_image
from seacall_host.build.micropython_source import VERSION
from seacall_host.errors import InputError
from seacall_host.formats.output_files import write_whole
from seacall_host.terminal import say


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--board", choices=BOARDS, default="pico", help="default: pico")
    parser.add_argument(
        "--micropython",
        metavar="CHECKOUT",
        type=Path,
        help=f"a checkout of MicroPython {VERSION} with its submodules; default: Debian's source",
    )
    parser.add_argument(
        "-o", "--output", metavar="FILE", type=Path, help="default: seacall-VERSION-BOARD.uf2"
    )


def run(arguments: argparse.Namespace) -> None:
    output = arguments.output or Path(f"seacall-{__version__}-{arguments.board}.uf2")
    if output.is_dir() or not output.parent.is_dir():
        raise InputError(f"cannot write {output}: name a file in a folder that exists")
    image = build_image(
        arguments.board, arguments.micropython, lambda line: print(line, file=sys.stderr)
    )
    write_whole(output, image.read_bytes())
    say(str(output), sys.stdout)
