import pytest

from seacall.dsc import layouts
from seacall.dsc.call import Call
from seacall.dsc.fields import write_expansion
from seacall.dsc.position import Position
from tests.kit.known_calls import numbers, symbols_of


def test_the_enhanced_position_adds_decimals_to_the_minutes():
    tail = numbers("100 56 78 12 34 127")
    call = layouts.decode(symbols_of("off-air alert"), tail)
    assert call.position.text() == "45°26.5678'N 013°07.1234'E"
    assert call.expansion is None
    assert write_expansion(call) == tail


def test_other_items_are_kept():
    call = layouts.decode(symbols_of("sinking"), numbers("102 01 24 100 56 78 12 34 106 110 127"))
    assert call.position.decimals == "56781234"
    assert call.expansion == [(102, [1, 24]), (106, [110])]


@pytest.mark.parametrize("tail", ["100 126 127", "100 56 78 12 127", "100 56 78 12 126 127"])
def test_an_empty_or_odd_item_leaves_the_position_alone(tail):
    call = layouts.decode(symbols_of("sinking"), numbers(tail))
    assert call.position.text() == "50°12'N 004°07'W"


def test_decimals_do_not_make_an_unknown_position_known():
    call = layouts.decode(symbols_of("no position"), numbers("100 00 00 00 00 127"))
    assert call.position.lat_lon() is None
    assert write_expansion(call) is None


@pytest.mark.parametrize("position", [None, Position(), Position("1501200407")])
def test_no_expansion_without_decimals(position):
    assert write_expansion(Call("distress", position=position)) is None
