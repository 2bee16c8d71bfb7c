"""`seacall console`: a line terminal for the board's serial console."""

import argparse

from seacall_host.device import console_terminal
from seacall_host.device.finder import find_port
from seacall_host.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = "Type commands to the board, or pipe them in. It stays on watch."
    parser.add_argument("--port", help="the board's serial port, if there is more than one board")
    parser.add_argument(
        "--wait",
        type=float,
        default=1.0,
        metavar="SECONDS",
        help="the silence that ends the answer to a piped line; default: 1",
    )


def run(arguments: argparse.Namespace) -> None:
    if not 0 <= arguments.wait <= 86_400:
        raise InputError(f"--wait must be from 0 to 86400 seconds, not {arguments.wait:g}")
    console_terminal.run(find_port(arguments.port), arguments.wait)
