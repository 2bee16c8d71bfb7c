"""A 10-hour recording and 20 stations cost in proportion: `python -m tests.soak.scaling`."""

import sys
import tempfile
from functools import partial
from pathlib import Path

from tests.kit.reliability import scaling

MINUTES = (2, 60, 600)
SHIPS = (1, 2, 5, 10, 20)
SCENARIO_S = 200
MOST_RATIO = 1.5  # of the cost of one more minute or ship, in the largest run and the one before


def is_in_proportion(unit, sizes, run, most_mb_each):
    """The first size gives the cost of starting, which is taken from the others."""
    run(sizes[0])  # compiles the modem's kernels
    costs = []
    for size in sizes:
        costs.append(cost := run(size))
        print(
            f"{size:4} {unit}: {cost.cpu_s:6.1f} s of CPU, {cost.peak_mb:4.0f} MB at most, "
            f"{cost.calls} calls heard, {cost.missed} missed",
            flush=True,
        )
    before, last = ((costs[i].cpu_s - costs[0].cpu_s) / (sizes[i] - sizes[0]) for i in (-2, -1))
    mb_each = (costs[-1].peak_mb - costs[-2].peak_mb) / (sizes[-1] - sizes[-2])
    holds = last <= MOST_RATIO * before and mb_each <= most_mb_each
    holds = holds and not any(cost.missed for cost in costs)
    print(
        f"  each: {before:.2f} s, then {last:.2f} s and {mb_each:.2f} MB", *["FAILED"] * (not holds)
    )
    return holds


def main():
    with tempfile.TemporaryDirectory() as name:
        decode = partial(scaling.decode, Path(name))
        simulate = partial(scaling.simulate, Path(name), seconds=SCENARIO_S)
        held = [
            is_in_proportion("minutes", MINUTES, decode, most_mb_each=0.05),
            is_in_proportion("ships", SHIPS, simulate, most_mb_each=2),
        ]
    return int(not all(held))


if __name__ == "__main__":
    sys.exit(main())
