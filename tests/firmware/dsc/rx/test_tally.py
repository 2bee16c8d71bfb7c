import pytest

from seacall.dsc.rx.priors import ANY
from seacall.dsc.rx.tally import REACH, Tally
from tests.kit.signals.audio import Random


@pytest.mark.parametrize("seed", range(8))
def test_the_search_agrees_with_trying_every_call(seed):
    random = Random(seed)
    tally = Tally()
    for row in range(3):
        tally.add(row, bytearray(random.below(61) for _ in range(128)), True)
    ends = {117: 0, 127: 9}

    def cost(symbols):
        return sum(tally.cost(row, symbols[row]) for row in range(3)) + ends[symbols[3]]

    costs = sorted(
        min(REACH, cost([a, b, a ^ b ^ end, end]))
        for a in range(128)
        for b in range(128)
        for end in ends
        if tally.cost(0, a) < 20
    )
    symbols, best, runner_up, _ = tally.search([0, 1, 2], (ANY,) * 3, ends)
    assert [best, runner_up] == costs[:2]
    assert cost(symbols) == best
    assert symbols[0] ^ symbols[1] ^ symbols[2] ^ symbols[3] == 0


def test_copies_that_differ_leave_a_tie_and_report_their_conflict():
    tally = Tally()
    copies = [bytearray(0 if symbol == sent else 60 for symbol in range(128)) for sent in (5, 6)]
    assert tally.add(0, copies[0], True) == 0
    assert tally.add(0, copies[1], False) == 60
    assert [tally.cost(0, symbol) for symbol in (5, 6, 7)] == [0, 0, 60]
