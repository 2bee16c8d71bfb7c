"""`seacall telex`: a teleprinter on the board's serial console."""

import argparse
import queue
import sys
import threading
from collections import deque
from pathlib import Path

from seacall_host.device.console import Console
from seacall_host.device.finder import find_port
from seacall_host.device.teleprinter import Teleprinter
from seacall_host.errors import InputError
from seacall_host.formats import telex_text
from seacall_host.formats.text_files import MB, decode_text, read_text
from seacall_host.terminal import LONGEST_LINE, has_user, note

_HELP = "Type lines to send. /over, /break, /wru, /file PATH and /end are orders; Ctrl-D ends."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = f"Work a telex link on a board. {_HELP}"
    parser.epilog = (
        "OPENING is one of: call MMSI [KHZ [TX]] [fec], by DSC first; arq MMSI KHZ [TX];"
        " standby KHZ [TX]; fec KHZ [MMSI]. With none, it joins the link that is open."
    )
    parser.add_argument("opening", metavar="OPENING", nargs="*", help="how to open the link")
    parser.add_argument("--file", type=Path, help="send this text, and then end the link")
    parser.add_argument("--port", help="the board's serial port, if there is more than one board")


def run(arguments: argparse.Namespace) -> None:
    # A file is checked whole before anything goes on the air.
    if arguments.file or not has_user():
        lines = _file_lines(arguments.file)
        typed = None
    else:
        lines, typed = [], _keyboard()
    with Console(find_port(arguments.port)) as console:
        teleprinter = Teleprinter(console, deque(("send", line) for line in lines))
        try:
            teleprinter.open(" ".join(arguments.opening))
            if typed is not None:
                note(_HELP)
            elif lines:
                teleprinter.waiting.append(("telex", "end"))
            while teleprinter.work():
                while typed is not None and not typed.empty():
                    _take(typed.get(), teleprinter)
        except KeyboardInterrupt:
            console.send("hangup")
            raise
    if typed is None and teleprinter.has_failed():
        raise InputError("the link closed before all the text was delivered")


def _file_lines(path: Path | None) -> list[str]:
    text = read_text(path, MB) if path else decode_text(sys.stdin.buffer.read(MB))
    try:
        return telex_text.sendable(text.rstrip())
    except ValueError as error:
        raise InputError(f"{path or 'the input'}: {error}") from None


def _keyboard() -> "queue.Queue[str]":
    typed: queue.Queue[str] = queue.Queue()

    def read() -> None:
        while line := sys.stdin.readline(LONGEST_LINE):
            typed.put(line.rstrip("\r\n"))
        typed.put("/end")

    threading.Thread(target=read, daemon=True).start()
    return typed


def _take(line: str, teleprinter: Teleprinter) -> None:
    try:
        match line.strip().split(maxsplit=1):
            case ["/over" | "/break" | "/wru" | "/end" as order]:
                teleprinter.waiting.append(("telex", order[1:]))
            case ["/file", path]:
                lines = _file_lines(Path(path).expanduser())
                teleprinter.waiting.extend(("send", each) for each in lines)
            case _:
                teleprinter.waiting.extend(
                    ("send", each) for each in telex_text.sendable(line + "\n")
                )
    except (ValueError, InputError, OSError) as error:
        note(f"not sent: {error}")
