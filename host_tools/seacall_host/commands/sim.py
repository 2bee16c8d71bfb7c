"""`seacall sim`: serve the simulator to a browser, or run a scenario with none."""

import argparse
import json
import sys
from collections import deque
from pathlib import Path

from seacall_host.errors import STANDARD_OUTPUT, CheckFailed, InputError, writing
from seacall_host.sim import logbook, scenario_file, world
from seacall_host.sim.expect import failures
from seacall_host.sim.expect.keys import refuse_unreached
from seacall_host.sim.expect.marking import Mark, Marker
from seacall_host.terminal import drop_output, note


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("in a browser").add_argument
    add("--port", type=int, metavar="N", help="default: 8493, or any that is free")
    add("--classroom", action="store_true", help="serve the local network, with a link a pupil")
    add("--address", metavar="IP", help="this computer's on that network, if it has several")

    add = parser.add_argument_group("with no browser").add_argument
    add("scenario", nargs="?", type=Path, metavar="SCENARIO.toml")
    add("--json", action="store_true", help="print each event as a line of JSON")
    add("--record", type=Path, metavar="DIR", help="write what each station sent to DIR/NAME.wav")


def run(arguments: argparse.Namespace) -> None:
    if arguments.address and not arguments.classroom:
        raise InputError("--address needs --classroom")
    if arguments.scenario:
        if arguments.port is not None or arguments.classroom:
            raise InputError("a scenario file runs with no browser; or drop it on the page")
        _run_scenario(arguments)
    elif arguments.json or arguments.record:
        raise InputError("that option needs a scenario file, such as examples/distress.toml")
    else:
        # Slow to import, and a scenario has no use for it.
        from seacall_host.web.simulator import launch

        launch.serve(arguments.port, arguments.classroom, arguments.address)


def _run_scenario(arguments: argparse.Namespace) -> None:
    scenario = scenario_file.load(arguments.scenario)
    expectations = [] if scenario.is_drill else scenario.expectations
    refuse_unreached(expectations, scenario.seconds)
    for warning in scenario_file.warnings(scenario):
        note(f"seacall: {warning}")
    if arguments.record and arguments.record.is_file():
        raise InputError(f"--record takes a folder, and {arguments.record} is a file")
    marker = Marker(expectations)
    events = marker.watch(world.run(scenario, arguments.record))
    names = [station.name for station in scenario.stations]
    try:
        for line in map(json.dumps, events) if arguments.json else logbook.lines(events, names):
            with writing(STANDARD_OUTPUT):
                print(line)
        with writing(STANDARD_OUTPUT):
            sys.stdout.flush()
    except BrokenPipeError:
        if not marker.marks:
            raise
        drop_output()
        deque(events, maxlen=0)  # `| head` must not turn a failure into exit 0
    if marker.marks:
        marker.reach(scenario.seconds)
        _give_verdict(marker.marks)


def _give_verdict(marks: list[Mark]) -> None:
    """This goes to standard error, so that with --json the output is only events."""
    met = sum(mark.met for mark in marks)
    if met < len(marks):
        note(f"\n{failures.report(marks)}\n")
        raise CheckFailed(f"expectations not met: {len(marks) - met} of {len(marks)}")
    note(f"seacall: expectations met: {met} of {met}")
