"""`seacall flash`: put seacall on a board, or upgrade it."""

import argparse
from pathlib import Path

from seacall_host.build.image import build_image
from seacall_host.device import finder, mpy, uf2, upgrade
from seacall_host.errors import InputError
from seacall_host.setup import procedure
from seacall_host.terminal import has_user, note


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Back up the board's store, write seacall, verify it, and start set-up."
        " If it is interrupted, run it again."
    )
    how = parser.add_mutually_exclusive_group()
    how.add_argument(
        "image", nargs="?", type=Path, metavar="IMAGE.uf2", help="by default, one is built"
    )
    how.add_argument(
        "--mpy", action="store_true", help="copy .mpy files onto a Pico 2's stock MicroPython"
    )
    add = parser.add_argument
    add("--port", help="the board's serial port, if there is more than one board")
    add("--drive", type=Path, metavar="DIR", help="where its BOOTSEL drive is, or will be")
    add("--no-setup", action="store_true", help="do not start set-up afterwards")


def run(arguments: argparse.Namespace) -> None:
    image = uf2.read(arguments.image) if arguments.image else None
    board = finder.find_board(arguments.port, arguments.drive)
    if not arguments.mpy:
        image = image or _built(upgrade.chip_of(board))
        port = upgrade.write_image(image, board, arguments.port, arguments.drive)
    elif isinstance(board, finder.BoardPort):
        mpy.install(port := board)
    else:
        raise InputError(
            f"--mpy needs MicroPython on the board: copy its UF2 to {board.path} first"
        )
    note("The board is on watch.")
    if has_user() and not arguments.no_setup:
        procedure.by_dialogue(port)
    else:
        note("`seacall setup` gives it its MMSI and its radio, or changes them.")


def _built(chip: str) -> uf2.Image:
    try:
        return uf2.read(build_image(uf2.BOARD_OF_CHIP[chip], say=note))
    except InputError as error:
        other_way = ", or use --mpy" if chip == "RP2350" else ""
        raise InputError(f"{error}; or name an image that was built elsewhere{other_way}") from None
