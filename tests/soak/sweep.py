"""Put faults all through an alert, a cancellation and a relay, and see that each gets through.

`python -m tests.soak.sweep --replay one-band alert dial@4.2 power@9.0` tells the story of one case.
"""

import argparse
import gc
import os
import sys
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from multiprocessing import get_context
from random import Random
from shlex import quote

import seacall_host  # noqa: F401  (compiles the kernels)
from tests.kit.sweep import after_voyage, cases, grid
from tests.kit.sweep.trial import TASKS

_CASES_IN_A_JOB = 300
_EXAMPLES = 3


def sweep(some):
    return [
        (f"{case.setup} {case.task}", len(case.faults), str(case), verdict, passed)
        for case, verdict, passed in cases.run(some)
    ]


def sail(station, seeds):
    return [
        (
            "after a voyage",
            0,
            f"voyage {quote(station)} {seed}",
            *after_voyage.replay(station, seed)[:2],
        )
        for seed in seeds
    ]


def jobs(arguments):
    dice = Random(arguments.seed)
    for setup, task in product(arguments.setup or cases.SETUPS, arguments.task or TASKS):
        singles, pairs = grid.plan(setup, task, arguments.seed, arguments.thin)
        chosen = sorted(case for case in singles + pairs if dice.random() < arguments.share)
        for first in range(0, len(chosen), _CASES_IN_A_JOB):
            yield sweep, chosen[first : first + _CASES_IN_A_JOB]
    first = arguments.seed * arguments.voyages
    for station in after_voyage.STATIONS:
        yield sail, station, range(first, first + arguments.voyages)


def report(outcomes):
    """Print the counts and the failures, and return the number of those."""
    rows, verdicts, failures = defaultdict(Counter), Counter(), defaultdict(list)
    for row, faults, name, verdict, passed in outcomes:
        for counts in (rows[row], rows["total"]):
            counts.update(cases=1, pairs=faults == 2, failed=not passed)
        if passed:
            verdicts[verdict] += 1
        else:
            failures[row, verdict].append((faults, name))
    rows["total"] = rows.pop("total", Counter())
    print(f"{'':30}  cases  pairs failed")
    for row, counts in rows.items():
        print(f"{row:30}{counts['cases']:7}{counts['pairs']:7}{counts['failed']:7}")
    for verdict, count in verdicts.most_common():
        print(f"{count:7}  {verdict}")
    for (_, verdict), names in failures.items():
        print(f"{len(names):7}  FAILED: {verdict}")
        for _, name in sorted(names)[:_EXAMPLES]:
            print(f"           --replay {name}")
    print(f"{sum(os.times()[:4]):.0f} s of CPU time")
    return rows["total"]["failed"]


def replay(parser, words):
    if words[0] == "voyage":
        if len(words) != 3 or words[1] not in after_voyage.STATIONS or not words[2].isdecimal():
            parser.error(f"give voyage, one of {after_voyage.STATIONS}, and a seed")
        verdict, passed, story = after_voyage.replay(words[1], int(words[2]))
    else:
        try:
            case = cases.Case.parse(words)
        except ValueError as error:
            parser.error(str(error))
        verdict, passed, story = cases.replay(case)
    print(story, verdict, sep="\n")
    return int(not passed)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--setup", action="append", choices=cases.SETUPS)
    parser.add_argument("--task", action="append", choices=TASKS)
    parser.add_argument("--thin", action="store_true", help="where nothing changes, once a second")
    parser.add_argument("--share", type=float, default=1, help="of the cases, drawn at random")
    parser.add_argument("--voyages", type=int, default=100, help="for each station")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--workers", type=int)
    parser.add_argument("--replay", nargs="+", metavar="WORD", help="a case, as a failure names it")
    arguments = parser.parse_args()
    if arguments.replay:
        return replay(parser, arguments.replay)
    cases.load_kernels()
    work = list(jobs(arguments))
    gc.freeze()  # or a collection in each fork would copy every page
    with ProcessPoolExecutor(arguments.workers, get_context("fork")) as pool:
        futures = [pool.submit(*job) for job in work]
    return int(bool(report(outcome for future in futures for outcome in future.result())))


if __name__ == "__main__":
    sys.exit(main())
