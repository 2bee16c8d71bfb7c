"""Time a scan of six frequencies, and count the alerts that it catches against Eb/N0."""

import argparse

import numpy as np

from tests.kit.scan_bench import FAMILIES, SIX_KHZ, ScanBench

EB_N0_DB = (2, 4, 6, 8, 20)


def share_caught(radio: str, watch_khz: list[float], eb_n0_db: int, tries: int) -> float:
    """Each alert starts at a random time, on the next frequency, mistuned by up to 10 Hz."""
    random = np.random.default_rng(eb_n0_db)
    bench = ScanBench(radio, watch_khz, eb_n0_db)
    caught = 0
    for index in range(tries):
        khz = watch_khz[index % len(watch_khz)]
        caught += bench.catches(khz, random.uniform(2, 4), random.uniform(-10, 10))
    return caught / tries


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tries", type=int, default=120, help="alerts for each figure")
    tries = parser.parse_args().tries
    print("| Radio | Pass, s |", " | ".join(f"{db} dB" for db in EB_N0_DB), "|")
    print("|---" * (2 + len(EB_N0_DB)) + "|")
    for radio, watch_khz in [(FAMILIES[0], SIX_KHZ[:1])] + [(name, SIX_KHZ) for name in FAMILIES]:
        head = "One frequency | "
        if len(watch_khz) > 1:
            head = f"`{radio}` | {ScanBench(radio, watch_khz).pass_seconds():.2f}"
        shares = (f"{100 * share_caught(radio, watch_khz, db, tries):.0f}" for db in EB_N0_DB)
        print(f"| {head} |", " | ".join(shares), "|", flush=True)


if __name__ == "__main__":
    main()
