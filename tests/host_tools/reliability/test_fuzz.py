"""A short, seeded run of each target. tests/soak/fuzz.py lets atheris search them."""

from random import Random

import pytest

from tests.kit.reliability.fuzz_targets import SEEDS


def mutated(seed, dice):
    data = bytearray(seed)
    for _ in range(dice.randrange(4)):
        at = dice.randrange(1, len(data) + 1)
        data[at : at + dice.randrange(3)] = dice.choice((dice.randbytes(1), b"9", b"-", b""))
    return bytes(data)


@pytest.mark.slow
@pytest.mark.parametrize("target", SEEDS, ids=lambda target: target.__name__)
def test_nothing_breaks_a_parser(target):
    dice = Random(1)
    for _ in range(150):
        target(mutated(dice.choice(SEEDS[target]), dice))
