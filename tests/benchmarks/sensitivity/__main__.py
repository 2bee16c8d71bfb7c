"""Measure the receiver beside minimodem, and count its faults, as in docs/measurements.md."""

import argparse
import math
from collections import Counter
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ProcessPoolExecutor
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from tests.benchmarks.sensitivity import faults, plot, recordings
from tests.benchmarks.sensitivity.curves import (
    CASES,
    HALF,
    MOST_DB,
    TARGET,
    Case,
    Curve,
    curve,
    threshold_db,
)
from tests.kit.paths import ROOT, SHARED
from tests.kit.signals.channels import fm, fm_audio_db

BANDS = {"hf": "MF/HF", "vhf": "VHF"}
VERDICTS = ("sent", "ok", "repaired", "wrong ok", "wrong repaired", "bad", "wrong bad")
SHARES = (TARGET, HALF)
BATCH = 500

# Hours of each kind of audio, calls across the threshold, and pairs of ships on each band.
SHORT_COUNTS = (1, 5000, 200)
LONG_COUNTS = (24, 100_000, 2000)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def table(title: str, *columns: str) -> None:
    print(f"\n{title}\n")
    row(*columns)
    print("|---" * len(columns) + "|")


def total(shares: Iterable[Future[Counter[str]]]) -> Counter[str]:
    return sum((share.result() for share in shares), Counter())


def threshold_row(title: str, pairs: list[list[float | None]]) -> None:
    cells = []
    for ours, theirs in pairs:
        cells += [f"over {MOST_DB}" if db is None else f"{db:.1f}" for db in (ours, theirs)]
        cells.append("" if None in (ours, theirs) else f"{theirs - ours:.1f}")
    row(title, *cells)


def print_curves(pool: ProcessPoolExecutor, tries: int) -> dict[Case, tuple[Curve, Curve]]:
    jobs = {case: [pool.submit(curve, case, side, tries) for side in (0, 1)] for case in CASES}
    curves = {}
    columns = [
        f"{name}, {share:.0%}" for share in SHARES for name in ("seacall", "Baseline", "Gain")
    ]
    table(f"Eb/N0 in dB at which that share of {tries} tries is right", "Path", *columns)
    for case, (ours, theirs) in jobs.items():
        curves[case] = (ours.result(), theirs.result())
        pairs = [[threshold_db(points, share) for points in curves[case]] for share in SHARES]
        threshold_row(case.title, pairs)
        if case.channel is fm:
            at_audio = [[fm_audio_db(db, np.random.default_rng(0)) for db in two] for two in pairs]
            threshold_row("The same, at the audio output", at_audio)
    for case in (case for case in CASES if case.is_plotted):
        points = curves[case][0]
        table(case.title, "Eb/N0, dB", *map(str, points))
        for name in ("right", "ok"):
            row(name, *(f"{point[name]:.1%}" for point in points.values()))
    return curves


def print_recordings(pool: ProcessPoolExecutor) -> None:
    if SHARED.exists():
        table("Off the air", "Noise added", *VERDICTS, "baseline")
        for title, eb_n0_db, passes in (("none", math.inf, 1), ("4 dB", 4, 10)):
            counts = pool.submit(recordings.off_the_air, eb_n0_db, passes).result()
            row(title, *(counts[name] for name in (*VERDICTS, "baseline")))
    else:
        print(f"\nThe off-air recordings are left out: there is no {SHARED}")
    table("seacall decode --band, on one core", "Band", "Minutes", "Times real time", "MB")
    for band, name in BANDS.items():
        for minutes in (10, 60):
            row(name, minutes, *(f"{x:.0f}" for x in recordings.decoding_cost(band, minutes)))


def print_wrong_calls(pool: ProcessPoolExecutor, calls: int, pairs: int) -> None:
    def shares(count: Callable[..., Counter[str]], name: str, tries: int) -> list[Future]:
        seeds = range(tries)
        return [pool.submit(count, name, seeds[at : at + BATCH]) for at in seeds[::BATCH]]

    jobs = {
        path: shares(faults.across_the_threshold, path, round(calls * share))
        for path, (*_, share) in faults.PATHS.items()
    }
    jobs["All of those"] = [share for path in jobs.values() for share in path]
    for band, name in BANDS.items():
        jobs[f"{name}, two calls overlapping"] = shares(faults.overlapping, band, pairs)
        jobs[f"{name}, two ships in turn"] = shares(faults.alternating, band, pairs // 2)
    table("Wrong calls; a bad one counts only if it rings", "Path", *VERDICTS)
    for title, job in jobs.items():
        counts = total(job)
        row(title, *(counts[name] for name in VERDICTS))


def print_false_calls(pool: ProcessPoolExecutor, hours: int) -> None:
    jobs = {
        f"{name}, {source}": [
            pool.submit(faults.hour_without_calls, band, source, hour) for hour in range(hours)
        ]
        for band, name in BANDS.items()
        for source in faults.SOURCES
    }
    table(f"False calls in {hours} h of each", "Audio", "That ring", "Bad and silent")
    for title, job in jobs.items():
        counts = total(job)
        row(title, counts["rings"], counts["silent"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--tries", type=int, default=200, help="alerts at each Eb/N0")
    add("--plot", type=Path, default=ROOT / "build" / "sensitivity.png", help="where it goes")
    add("--long", action="store_true", help="count only the faults, and at length")
    add("--jobs", type=int, default=2, help="processes")
    arguments = parser.parse_args()
    hours, calls, pairs = LONG_COUNTS if arguments.long else SHORT_COUNTS
    with ProcessPoolExecutor(arguments.jobs, initializer=threadpool_limits, initargs=[1]) as pool:
        if not arguments.long:
            plot.draw(print_curves(pool, arguments.tries), arguments.plot)
            print_recordings(pool)
        print_wrong_calls(pool, calls, pairs)
        print_false_calls(pool, hours)


if __name__ == "__main__":
    main()
