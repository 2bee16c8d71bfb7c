"""Measure `seacall decode --iq` on channel 70, beside a discriminator alone and minimodem."""

import argparse
from collections import Counter
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from tests.benchmarks.channel_70 import faults, plot
from tests.benchmarks.channel_70.curves import FLAWED, OFF_AIR, SPOILED, STANDARD, Case, curve, lost
from tests.benchmarks.channel_70.receivers import discriminator, minimodem, seacall
from tests.benchmarks.sensitivity.__main__ import VERDICTS, row, table
from tests.benchmarks.sensitivity.curves import HALF, TARGET, threshold_db
from tests.kit.paths import ROOT, SHARED

PARTS = ("curves", "transmitters", "paths", "wrong", "false")
DISCRIMINATOR_DB = 12
RECEIVERS = {  # and where the search begins
    "seacall, from IQ": (seacall, STANDARD.start_db),
    "seacall, discriminator alone": (discriminator, DISCRIMINATOR_DB),
    "minimodem behind a discriminator": (minimodem, 18),
}
WRONG_CALLS = {  # and the tries
    "Index 2, 2 to 7 dB": (faults.across_the_threshold, 2500),
    "No pre-emphasis, 9 to 14 dB": (faults.without_pre_emphasis, 400),
    "Two calls overlapping": (faults.overlapping, 300),
    "Two ships in turn": (faults.in_turn, 100),
}
MINUTES_WITHOUT_CALLS = 10


def shown(db: float | None) -> str:
    return "never" if db is None else f"{db:.1f}"


def print_curves(path: Path) -> None:
    curves = {name: curve(STANDARD, *search, 0.05, 0.99) for name, search in RECEIVERS.items()}
    table(f"Eb/N0 in dB for that share of {STANDARD.tries} alerts", "Receiver", "90%", "50%")
    for name, points in curves.items():
        row(name, *(shown(threshold_db(points, share)) for share in (TARGET, HALF)))
    plot.draw(curves, path)


def print_transmitters() -> None:
    if not SHARED.exists():
        print(f"\nThe off-air recordings are left out: there is no {SHARED}")
    print_cases("Transmitter", STANDARD, *FLAWED, *([OFF_AIR] if SHARED.exists() else []))


def print_cases(kind: str, *cases: Case) -> None:
    columns = (kind, "Tries", "seacall", "Discriminator", "Read only by the discriminator")
    table("Eb/N0 in dB for 90%", *columns)
    for case in cases:
        ours = curve(case, seacall, case.start_db, TARGET, TARGET)
        theirs = curve(case, discriminator, DISCRIMINATOR_DB, TARGET, TARGET)
        needed = (shown(threshold_db(points, TARGET)) for points in (ours, theirs))
        row(case.title, case.tries, *needed, lost(case, max(theirs)))


def print_wrong_calls(times: int) -> None:
    table("Wrong calls; a bad one counts only if it rings", "Signal", *VERDICTS)
    for title, (trial, tries) in WRONG_CALLS.items():
        randoms = (np.random.default_rng([72, seed]) for seed in range(times * tries))
        counts = sum(map(trial, randoms), Counter())
        row(title, *(counts[name] for name in VERDICTS))


def print_false_calls(minutes: int) -> None:
    table(f"False calls in {minutes} minutes of each", "Signal", "That ring", "Bad and silent")
    for source in faults.SOURCES:
        counts = faults.without_calls(source, minutes)
        row(source, counts["rings"], counts["silent"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--only", nargs="+", choices=PARTS, default=PARTS, help="these parts")
    add("--plot", type=Path, default=ROOT / "build" / "channel-70.png", help="where it goes")
    add("--times", type=int, default=1, help="as long a count of wrong and false calls")
    arguments = parser.parse_args()
    with threadpool_limits(1):
        if "curves" in arguments.only:
            print_curves(arguments.plot)
        if "transmitters" in arguments.only:
            print_transmitters()
        if "paths" in arguments.only:
            print_cases("Path", *SPOILED)
        if "wrong" in arguments.only:
            print_wrong_calls(arguments.times)
        if "false" in arguments.only:
            print_false_calls(arguments.times * MINUTES_WITHOUT_CALLS)


if __name__ == "__main__":
    main()
