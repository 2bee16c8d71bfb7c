"""`seacall log`: the calls that a unit has sent and received. It stays on watch."""

import argparse
import csv
import io
import json
import sys
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from seacall_host.device import call_log
from seacall_host.device.damage import WRONG_SHAPE
from seacall_host.device.store import add_place_arguments, find_place
from seacall_host.formats import log_report
from seacall_host.terminal import note, printable, say

_Shown = TypeVar("_Shown")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--csv", action="store_true", help="print a table for a spreadsheet")
    add_place_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    entries = call_log.read(find_place(arguments))
    if arguments.csv:
        text = io.StringIO()
        writer = csv.DictWriter(text, log_report.COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(_readable(log_report.row, entries))
        # In ASCII, as spreadsheets guess other encodings wrongly.
        say(text.getvalue().replace("°", "d").encode("ascii", "replace").decode()[:-1], sys.stdout)
    else:
        for line in _readable(log_report.line, entries):
            say(printable(line), sys.stdout)


def _readable(
    show: Callable[[dict[str, Any]], _Shown], entries: list[dict[str, Any]]
) -> Iterator[_Shown]:
    """One entry that makes no sense must not hide the rest."""
    for entry in entries:
        try:
            yield show(entry)
        except WRONG_SHAPE:
            note(f"Warning: this entry is damaged: {json.dumps(entry)}")
