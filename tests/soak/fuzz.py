"""Fuzz each parser with atheris: `python -m tests.soak.fuzz [--seconds N] [TARGET...]`."""

import argparse
import os
import pkgutil
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from tests.kit.paths import ROOT

TARGETS = ("nmea", "cat", "dsc", "telex", "console", "store")
FINDINGS = ROOT / "build" / "fuzz"


def search(name, seconds):
    """Run in a process of its own, which atheris ends."""
    import atheris

    import seacall

    # numba cannot compile a kernel that has been instrumented, so NMEA's runs without it.
    kernels = [
        ".".join(path.relative_to(ROOT / "firmware").with_suffix("").parts)
        for path in ROOT.glob("firmware/**/*.py")
        if "@micropython.viper" in path.read_text("utf-8")
        and (name, path.stem) != ("nmea", "sentence")
    ]
    with atheris.instrument_imports(["seacall"], kernels):
        for module in pkgutil.walk_packages(seacall.__path__, "seacall."):
            __import__(module.name)
    if name != "nmea":
        import seacall_host  # noqa: F401
    from tests.kit.reliability import fuzz_targets

    target = getattr(fuzz_targets, name)
    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(fuzz_targets.SEEDS[target]):
            Path(corpus, str(number)).write_bytes(seed)
        options = [f"-max_total_time={seconds}", "-max_len=1000", "-seed=1", "-timeout=120"]
        options.append(f"-artifact_prefix={FINDINGS}/{name}-")
        test = atheris.instrument_func(lambda data: data and target(data))
        atheris.Setup([name, corpus, *options], test)
        atheris.Fuzz()


def outcome(seconds, name):
    command = [sys.executable, "-m", __spec__.name, "--here", "--seconds", str(seconds), name]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode:
        return False, f"{name}: FAILED\n{done.stdout[-2000:]}{done.stderr[-800:]}"
    runs, edges = re.findall(r"#(\d+)\s+DONE\s+cov: (\d+)", done.stderr)[-1]
    return True, f"{name}: {runs} inputs, {edges} branches reached, no fault"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", default=TARGETS, metavar="TARGET")
    parser.add_argument("--seconds", type=int, default=120, help="for each target")
    parser.add_argument("--here", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    FINDINGS.mkdir(parents=True, exist_ok=True)
    if arguments.here:
        search(arguments.targets[0], arguments.seconds)
    all_hold = True
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for holds, text in pool.map(partial(outcome, arguments.seconds), arguments.targets):
            print(text, flush=True)
            all_hold = all_hold and holds
    return int(not all_hold)


if __name__ == "__main__":
    sys.exit(main())
