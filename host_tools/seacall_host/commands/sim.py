"""`seacall sim`: serve the simulator to a browser, or run a scenario with none."""

import argparse
import json
import sys
from pathlib import Path

from seacall_host.errors import STANDARD_OUTPUT, InputError, writing
from seacall_host.sim import logbook, scenario_file, world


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
    for number, step in enumerate(scenario.steps, 1):
        if step.at >= scenario.seconds:
            print(f"seacall: step {number} comes after the scenario's end", file=sys.stderr)
    if arguments.record and arguments.record.is_file():
        raise InputError(f"--record takes a folder, and {arguments.record} is a file")
    events = world.run(scenario, arguments.record)
    names = [station.name for station in scenario.stations]
    for line in map(json.dumps, events) if arguments.json else logbook.lines(events, names):
        with writing(STANDARD_OUTPUT):
            print(line)
