"""A telephone call, worked from the panel."""

import pytest

from seacall_host.sim import scenario as sc
from tests.kit.sea import Sea


def sea(**ship):
    return Sea("hf", alba={"watch": [8436.5]} | ship, coast={"watch": [8436.5]})


@pytest.mark.parametrize("equipment_class", ["A", "B"])
def test_a_number_is_dialled_and_the_time_is_shown(equipment_class):
    alba = sea(equipment_class=equipment_class).alba
    alba.type("add 002009990 ROCK RADIO")
    alba.menu("TELEPHONE", "ROCK RADIO")
    alba.enter("0044163296_")
    alba.shows("telephone-form")
    alba.choose("DIAL")
    alba.wait_for("ON THE TELEPHONE", 45)
    alba.sea.run(15)
    alba.shows("telephone-talking")
    alba.press("cancel")
    alba.wait_for("CHARGEABLE TIME")
    alba.sea.run(2)
    alba.shows("telephone-ended")
    alba.press("ok")
    alba.menu("TELEPHONE", "THE LAST NUMBER", "DIAL")
    alba.sea.run(3)
    assert [call.number for call in alba.sent()] == ["0044163296"] * 4


def test_it_rings_and_is_answered():
    world = sea()
    world.coast.do(sc.ConsoleLine("phone 200123456 +44 1632 960001"))
    world.alba.wait_for("ANSWER WITHIN")
    world.run(2)
    world.alba.shows("telephone-ringing")
    world.alba.press("ok")
    world.alba.wait_for("ON THE TELEPHONE")
