"""CPU time of `seacall decode` for each further hour of sound, beside minimodem's.

`python -m tests.benchmarks.decoder [REPEATS]`. Each program reads a short file and a long one, so
that the difference leaves out its start.
"""

import os
import platform
import subprocess
import sys
import tempfile
import wave
from pathlib import Path

import numpy as np

from tests.kit.signals import traffic

RATE = 8000
EB_N0_DB = 15
MINUTES_APART = (1, 10)  # of the calls, on a busy frequency and on a quiet one
SHORT_MINUTES, LONG_MINUTES = 2, 62
MINIMODEM = "minimodem --rx -q 100 -M 1615 -S 1785 --binary-raw 32 -c 1.0 -f".split()  # noqa: SIM905
SEACALL = [Path(sys.executable).with_name("seacall"), "decode"]
# The options, and the target in times minimodem.
ROWS = [("--band hf --mode dsc --centre 1700", 1.0), ("", 5.0)]


def write_sound(path, minutes, apart):
    """White noise, with an MF/HF call every `apart` minutes."""
    random = np.random.default_rng(1)
    rms = (0.5 * RATE / 100 / 2 / 10 ** (EB_N0_DB / 10)) ** 0.5
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, RATE, 0, "NONE", ""))
        for minute in range(minutes):
            bits = traffic.bits_of(traffic.alert(random), "hf")
            call = traffic.modulate(bits, "hf", random, rate=RATE).real
            sound = rms * random.standard_normal(60 * RATE)
            start = random.integers(len(sound) - len(call))
            if minute % apart == 0:
                sound[start : start + len(call)] += call
            file.writeframes((3000 * sound).astype("<i2").tobytes())


def run(command):
    """Return the CPU seconds, the most memory in MB, and the lines printed."""
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        lines = process.stdout.read().splitlines()
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, len(lines)


def measure(commands, files, repeats):
    """Yield each command's seconds for an hour, and its quickest run on each file."""
    # They take turns, so that a busy spell of the computer slows them all.
    rounds = [[[run([*each, file]) for file in files] for each in commands] for _ in range(repeats)]
    for runs in zip(*rounds, strict=True):
        short, long = map(min, zip(*runs, strict=True))
        yield (long[0] - short[0]) * 60 / (LONG_MINUTES - SHORT_MINUTES), short, long


def main(repeats=3):
    print(f"CPython {platform.python_version()} on {platform.machine()}, best of {repeats}")
    commands = [MINIMODEM, *([*SEACALL, *options.split()] for options, _ in ROWS)]
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, "short.wav"), Path(folder, "long.wav")]
        for apart in MINUTES_APART:
            write_sound(files[0], SHORT_MINUTES, apart)
            write_sound(files[1], LONG_MINUTES, apart)
            run([*SEACALL, files[0]])  # compiles the kernels
            (plain_s, *_), *results = measure(commands, files, repeats)
            print(f"A call every {apart} min; minimodem takes {plain_s:.2f} s an hour")
            for (options, target), (hour_s, short, long) in zip(ROWS, results, strict=True):
                assert long[2] == len(range(0, LONG_MINUTES, apart)), f"it printed {long[2]} calls"
                print(
                    f"  {options or 'no options':36}{hour_s:6.2f} s an hour"
                    f"  {hour_s / plain_s:4.1f} times (target {target})"
                    f"  {short[1]:.0f} MB, then {long[1]:.0f} MB"
                )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
