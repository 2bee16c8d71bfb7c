"""Search random voyages for a breach of the safety rules."""

import argparse
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import seacall_host  # noqa: F401  (compiles the kernels)
from tests.kit.safety import voyages


def search(count, seed, station):
    """Return what happened, and the breach if there was one."""
    counts = Counter()

    def take(bench):
        counts.update(bench.counts)
        counts["total", "moves"] += voyages.LENGTH
        counts["total", "blocks"] += bench.blocks
        counts["total", "simulated hours"] += bench.now / 3600

    try:
        voyages.search(station, count, seed, take)
    except voyages.Broken as breach:
        return counts, str(breach)
    return counts, ""


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--voyages", type=int, default=500, help="for each station")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    totals, breaches = Counter(), []
    with ProcessPoolExecutor() as pool:
        task = partial(search, arguments.voyages, arguments.seed)
        for counts, breach in pool.map(task, voyages.STATIONS):
            totals.update(counts)
            breaches += [breach] * bool(breach)
    for (kind, name), count in sorted(totals.items()):
        print(f"{count:12.0f}  {kind}: {name}")
    print(*breaches or ["no rule was broken"], sep="\n\n")
    return int(bool(breaches))


if __name__ == "__main__":
    sys.exit(main())
