"""Running a scenario from a test."""

import json
from pathlib import Path

from seacall_host.sim import scenario_file, world


def run(toml_text, base_dir=None):
    """Return the events, as `seacall sim --json` prints them. Paths start from `base_dir`."""
    return list(world.run(scenario_file.loads(toml_text, Path(base_dir or "."))))


def select(events, station, event):
    return [each for each in events if (each["station"], each["event"]) == (station, event)]


def table(heading, **keys):
    return f"[[{heading}]]\n" + "".join(f"{k} = {json.dumps(v)}\n" for k, v in keys.items())


def ship(name="alba", mmsi="200123456", **keys):
    return table("station", name=name, mmsi=mmsi, **keys)


def coast(**keys):
    return table("station", name="coast", role="coast", **keys)


def step(at, station="alba", **action):
    return table("step", at=at, station=station, **action)


def alert(at=2, station="alba"):
    return step(at, station, guard="open") + step(at + 0.5, station, hold="distress", seconds=3.5)


def screens(events, name="alba"):
    return ["\n".join(event["lines"]) for event in select(events, name, "screen")]


def play(seconds, *parts):
    """Run a scenario that is made of the tables above, in which no firmware may fail."""
    events = run(f"seconds = {seconds}\n" + "".join(parts))
    assert not [e for e in events if e["event"] == "screen" and "ERROR" in "".join(e["lines"])]
    return events
