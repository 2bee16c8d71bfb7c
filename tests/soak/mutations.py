"""Break each safety rule in turn, and see a test fail: `python -m tests.soak.mutations [WORDS]`."""

import sys
from concurrent.futures import ThreadPoolExecutor
from os import cpu_count

from tests.kit.safety.mutations import RULES, STAGES, first_failure


def catcher(rule):
    return next(filter(None, (first_failure(rule, tests) for tests in STAGES)), "")


def main():
    rules = [rule for rule in RULES if " ".join(sys.argv[1:]) in rule]
    caught = []
    with ThreadPoolExecutor(cpu_count()) as pool:
        for rule, test in zip(rules, pool.map(catcher, rules), strict=True):
            print(f"{rule}: {test or 'NOT CAUGHT'}", flush=True)
            caught += [test] * bool(test)
    print(f"{len(caught)} of {len(rules)} caught")
    return int(len(caught) < len(rules))


if __name__ == "__main__":
    sys.exit(main())
