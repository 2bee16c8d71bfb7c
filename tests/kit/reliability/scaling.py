"""What a long recording or a crowded scenario costs the `seacall` command."""

import json
import os
import subprocess
import sys
import wave
from collections import namedtuple
from pathlib import Path

import numpy as np

from seacall.dsc.framing import dot_count
from tests.kit import floods, scenarios
from tests.kit.signals.recordings import RATE, fsk

Cost = namedtuple("Cost", "cpu_s peak_mb calls missed")
_CALL_EVERY_S = 120


def _run(*arguments):
    """Return the JSON that the command prints, its CPU time, and its peak memory in MB."""
    command = [Path(sys.executable).with_name("seacall"), *arguments, "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        printed = [json.loads(line) for line in process.stdout]
        _, status, used = os.wait4(process.pid, 0)
    assert status == 0
    return printed, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024


def decode(folder, minutes):
    """Decode MF/HF calls in noise, with no option to say what they are."""
    path, random, sent = folder / "long.wav", np.random.default_rng(1), []
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, RATE, 0, "NONE", ""))
        for number in range(60 * minutes // _CALL_EVERY_S):
            sent.append(floods.call(floods.KINDS[number % len(floods.KINDS)], number))
            call = fsk(sent[-1], "hf", dots=dot_count(sent[-1], "hf")) / 4
            sound = 0.05 * random.standard_normal(_CALL_EVERY_S * RATE, np.float32)
            sound[5 * RATE :][: len(call)] += call
            file.writeframes((32767 * sound).astype("<i2").tobytes())
    printed, cpu_s, peak_mb = _run("decode", path)
    heard = {(round((call["t"] - 5) / _CALL_EVERY_S), *call["symbols"]) for call in printed}
    missed = {(number, *symbols) for number, symbols in enumerate(sent)} - heard
    return Cost(cpu_s, peak_mb, len(printed), len(missed))


def simulate(folder, ships, seconds):
    """One of the ships sends an alert, which all the others should hear."""
    names = [f"ship{number}" for number in range(ships)]
    stations = [scenarios.ship(name, floods.ship(n)[:9]) for n, name in enumerate(names)]
    path = folder / "crowd.toml"
    path.write_text("".join([f"seconds = {seconds}\n", *stations, scenarios.alert(2, names[0])]))
    printed, cpu_s, peak_mb = _run("sim", path)
    heard = [event["station"] for event in printed if event["event"] == "rx"]
    return Cost(cpu_s, peak_mb, len(heard), len(set(names[1:]) - set(heard)))
