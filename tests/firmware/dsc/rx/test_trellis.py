import pytest

from seacall.dsc.rx.priors import ANY
from seacall.dsc.rx.trellis import COST_LIMIT, CostTable
from tests.kit.signals.audio import Random


@pytest.mark.parametrize("seed", range(8))
def test_the_search_agrees_with_trying_every_call(seed):
    random = Random(seed)
    table = CostTable()
    for row in range(3):
        table.add(row, bytearray(random.below(61) for _ in range(128)), True)
    ends = {117: 0, 127: 9}

    def cost(symbols):
        return sum(table.cost(row, symbols[row]) for row in range(3)) + ends[symbols[3]]

    costs = sorted(
        min(COST_LIMIT, cost([a, b, a ^ b ^ end, end]))
        for a in range(128)
        for b in range(128)
        for end in ends
        if table.cost(0, a) < 20
    )
    symbols, best, runner_up, _ = table.search([0, 1, 2], (ANY,) * 3, ends)
    assert [best, runner_up] == costs[:2]
    assert cost(symbols) == best
    assert symbols[0] ^ symbols[1] ^ symbols[2] ^ symbols[3] == 0


def test_copies_that_differ_leave_a_tie_and_report_their_conflict():
    table = CostTable()
    copies = [bytearray(0 if symbol == sent else 60 for symbol in range(128)) for sent in (5, 6)]
    assert table.add(0, copies[0], True) == 0
    assert table.add(0, copies[1], False) == 60
    assert [table.cost(0, symbol) for symbol in (5, 6, 7)] == [0, 0, 60]
