"""`seacall run`: keep a DSC watch on this computer.

This is the only module that joins the Linux board to the host's tools.
"""

import argparse
import dataclasses
import os
import sys
from contextlib import ExitStack
from pathlib import Path

from seacall_linux.board import LinuxBoard, make_safe
from seacall_linux.display import CHIPS
from seacall_linux.errors import SetupError
from seacall_linux.host import Host
from seacall_linux.network.address import is_address
from seacall_linux.network.hub import Network
from seacall_linux.options import Options
from seacall_linux.ports import RIGCTLD_HOST, RIGCTLD_PORT
from seacall_linux.radio_lines import VOX
from seacall_linux.supervisor import Heartbeat, supervise

from seacall_boards.settings import stored_settings
from seacall_host.audio.sound_input import load_portaudio
from seacall_host.device import state_directory
from seacall_host.errors import InputError
from seacall_host.formats import report
from seacall_host.iq.watch import plans
from seacall_host.iq.watch.link import SdrWatch
from seacall_host.warm_up import warm_up
from seacall_host.web.live import LivePanel

_RANGES = {"rate": (8000, 96_000), "latency_ms": (0, 2000), "port": (0, 65_535)}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--store",
        type=Path,
        metavar="DIR",
        default=state_directory.default(),
        help="the settings and the log (default: %(default)s)",
    )
    add = parser.add_argument_group("serial ports").add_argument
    add("--gps", metavar="PORT", help="NMEA in; or tcp://, udp:// or gpsd://HOST:PORT")
    add(
        "--cat",
        metavar="PORT",
        help=f"the radio; for rigctld, HOST:PORT (default: {RIGCTLD_HOST}:{RIGCTLD_PORT})",
    )
    add(
        "--nmea-out",
        action="append",
        default=[],
        metavar="PORT",
        help="to a plotter; or tcp://, udp:// or tcp-server://HOST:PORT; may be repeated",
    )
    add("--console", metavar="PORT", help="at 115200 Bd (default: this terminal)")
    add("--ptt", choices=("rts", "dtr", VOX), help="key the radio by this line too, or by its VOX")
    add("--ptt-port", metavar="PORT", help="the port that has that line (default: --cat)")

    add = parser.add_argument_group(
        "network", "An address with no HOST is this computer alone; 0.0.0.0 listens to all."
    ).add_argument
    add(
        "--nmea2000", metavar="CHANNEL", help="such as can0: calls out, and with no --gps, fixes in"
    )
    add("--signalk", metavar="URL", help="ws://HOST:PORT of a server, to notify it of calls")
    add("--signalk-token", metavar="FILE", help="holds a token that may read and write there")

    parser.add_argument_group("watch receiver").add_argument(
        "--sdr",
        action="append",
        default=[],
        metavar="SOURCE",
        help="rtl_tcp://HOST:PORT, or PIPE,frequency=KHZ,raw=RATE,format=cs16; may be repeated",
    )

    add = parser.add_argument_group("panel").add_argument
    add("--no-gpio", action="store_true", help="use no pins, and serve the panel to a browser")
    add("--port", type=int, default=0, metavar="N", help="of that page (default: any free)")
    add("--no-page", action="store_true", help="with no pins, have no panel at all")
    add("--display", choices=(*CHIPS, "none"), default=Options.display, help="default: %(default)s")

    add = parser.add_argument_group("audio").add_argument
    add("--sound-card", metavar="NAME", help="any part of its name (default: the system's)")
    add("--audio-in", metavar="PIPE", help="raw 16-bit audio in place of a card; - for stdin")
    add("--audio-out", metavar="PIPE", help="where the calls' raw audio then goes")
    add("--rate", type=int, metavar="HZ", help="default: the card's own, or 9600 for a pipe")
    add(
        "--latency-ms",
        type=int,
        metavar="MS",
        default=Options.latency_ms,
        help="the longest delay from --audio-out to the radio (default: %(default)s)",
    )


def _options(arguments: argparse.Namespace) -> Options:
    given = vars(arguments)
    options = Options(**{field.name: given[field.name] for field in dataclasses.fields(Options)})
    for name, (low, high) in _RANGES.items():
        if given[name] is not None and not low <= given[name] <= high:
            raise InputError(f"--{name.replace('_', '-')} must be from {low} to {high}")
    if options.audio_in and options.sound_card:
        raise InputError("give --sound-card or --audio-in, not both")
    if options.audio_out and not options.audio_in:
        raise InputError("--audio-out needs --audio-in")
    if options.audio_out == "-":
        raise InputError("standard output is the console's: give --audio-out a named pipe")
    if options.ptt_port and options.ptt in (None, VOX):
        raise InputError("--ptt-port needs --ptt rts or --ptt dtr")
    if options.signalk_token and not options.signalk:
        raise InputError("--signalk-token needs --signalk")
    paths = (
        *(path for path in (options.gps, *options.nmea_out) if path and not is_address(path)),
        options.console,
        options.audio_in,
        options.audio_out,
        *filter(None, map(plans.pipe_of, arguments.sdr)),
    )
    radio = {os.path.realpath(path) for path in (options.cat, options.ptt_port) if path}
    used = [*radio, *(os.path.realpath(path) for path in paths if path)]
    for path in used:
        if used.count(path) > 1 and path != os.devnull:
            raise InputError(f"{path} is given for two purposes; only CAT and PTT can share")
    return options


def _fill_closed_streams() -> None:
    """Or the next file to be opened, such as the radio's port, would get the console's lines."""
    while (fd := os.open(os.devnull, os.O_RDWR)) <= 2:
        pass
    os.close(fd)
    sys.stdout = sys.stdout or os.fdopen(1, "w")  # Python leaves it None if it was closed


def run(arguments: argparse.Namespace) -> None:
    _fill_closed_streams()
    options = _options(arguments)
    files = state_directory.DirectoryFiles(arguments.store)
    if not os.access(files.path, os.R_OK | os.W_OK):
        raise InputError(f"this user may not write to the store {files.path}")
    with files.locked():
        settings = stored_settings(files)
        sdrs = plans.read_all(arguments.sdr, settings.band)
        host = Host(
            open_web_panel=lambda: LivePanel(options.port, options.ptt == VOX),
            load_portaudio=load_portaudio,
            warm_up=lambda: warm_up(settings.telex or settings.navtex),
            describe=report.sentence,
            sdr=SdrWatch(sdrs) if sdrs else None,
        )

        def work(heartbeat: Heartbeat) -> None:
            try:
                with ExitStack() as stack:
                    board = LinuxBoard(stack, options, settings)
                    board.keep_watch(files, host, heartbeat.may_go_on)
            except InputError as error:  # from a part of `host`; the supervisor reports it
                raise SetupError(str(error)) from error

        try:
            Network(options, settings, host.describe)  # to refuse a bad address before all else
            code = supervise(work, lambda: make_safe(options, settings))
        except SetupError as error:  # from that, or from `make_safe`, which runs in this process
            raise InputError(str(error)) from error
        if code:
            raise SystemExit(code)
