"""Which faults are put at which ticks."""

from itertools import product
from random import Random

from tests.kit.sweep.cases import Case, survey

_SHORT_TICKS = 100  # a task this short gets every fault at every tick
_STRIDE = 10
_PAIR_TICKS = 5


def plan(setup, task, seed, is_thin=False):
    """Return the cases with one fault, and those with two.

    If `is_thin`, a long task gets every fault only on each side of a change. In between, the
    faults take turns, so that each comes once a second; ten seeds in a row leave none out.
    """
    seen, names = survey(setup, task)
    ticks = range(len(seen))
    stride = _STRIDE if is_thin and len(seen) > _SHORT_TICKS else 1
    changes = {tick for tick in ticks[1:] if seen[tick] != seen[tick - 1]}
    singles = [
        Case(setup, task, ((tick, name),))
        for tick, (turn, name) in product(ticks, enumerate(names))
        if (tick + turn + seed) % stride == 0 or tick in changes or tick + 1 in changes
    ]
    dice = Random(f"{setup} {task} {seed}")
    pairs = [
        Case(
            setup,
            task,
            tuple(zip(sorted(dice.choices(ticks[::_PAIR_TICKS], k=2)), pair, strict=True)),
        )
        for pair in product(names, repeat=2)
    ]
    return singles, pairs
