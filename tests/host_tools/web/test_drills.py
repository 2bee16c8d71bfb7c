"""Each drill, done as its briefing says."""

import pytest

from seacall_host.errors import InputError
from seacall_host.sim import scenario as sc
from seacall_host.sim import scenario_file
from seacall_host.sim.world import World
from seacall_host.web.simulator import drills
from tests.kit.sea import Crew, Sea


class Drill(Sea):
    def __init__(self, name):
        self.world = World(scenario_file.load(drills.FILES[name]))
        self.events = []
        self.crews = [Crew(self, station) for station in self.world.stations]
        self.run(2)


def test_distress_is_acknowledged_well_within_a_minute():
    alba, brisa, _ = Drill("1-distress").crews
    alba.alert()
    alba.wait_for("ACKNOWLEDGED", 10)
    assert brisa.alarm == "distress"


@pytest.mark.slow
def test_distress_on_mf():
    alba, _, _ = Drill("2-distress-mf").crews
    alba.do(sc.Guard(True))
    alba.press("down", "down")
    assert "FLOODING" in alba.screen
    alba.do(sc.Hold("distress", 3.2))
    alba.wait_for("SPEAK ON 2182", 120)


def test_no_one_answers_until_the_instructor_does():
    alba, _, coast = Drill("3-no-answer").crews
    alba.alert()
    alba.sea.run(30)
    assert "WAITING FOR ANSWER" in alba.screen and not coast.sent()
    coast.do(sc.Acknowledge("200654321"), 3)
    assert not coast.sent()
    coast.do(sc.Acknowledge("200123456"))
    alba.wait_for("ACKNOWLEDGED", 3)


def test_cancelling_a_false_alert():
    alba, _, coast = Drill("4-false-alert").crews
    alba.wait_for("WAITING FOR ANSWER")
    assert coast.station.waiting()
    alba.press("cancel")
    alba.choose("IT WAS A FALSE ALERT")
    alba.wait_for("CANCEL MY DISTRESS")
    alba.sea.run(1)
    assert not coast.station.waiting()


@pytest.mark.slow
def test_the_coast_station_acknowledges_the_relay():
    alba, _, coast = Drill("5-relay").crews
    alba.wait_for("FIRE")
    alba.press("ok")
    alba.wait_for("OK: RELAY", 320)
    alba.press("ok")
    alba.choose("ROCK RADIO", "SEND")
    alba.wait_for("RELAY ACKNOWLEDGED", 60)
    ((relay,), (ack,)) = alba.events("tx"), coast.events("tx")
    # M.493 Table 4: the same distress information, to the relaying ship, ending in ACK BQ.
    head = [120, 20, 1, 23, 45, 60, 112, 0, 20, 9, 99, 0]
    assert ack["symbols"] == [*head, *relay["symbols"][12:-1], 122]


def test_man_overboard():
    alba, beacon, _ = Drill("6-man-overboard").crews
    alba.wait_for("MAN OVERBOARD")
    beacon.wait_for("WAITING FOR ANSWER")
    alba.press("ok")
    alba.menu("ACKNOWLEDGE BY DSC", "YES")
    beacon.wait_for("BY 200123456")


def test_pan_pan():
    alba, brisa, _ = Drill("7-pan-pan").crews
    alba.menu("URGENCY", "ALL SHIPS", "SEND")
    alba.wait_for("SPEAK ON CH 16")
    brisa.wait_for("URGENCY")


def test_routine_calls():
    alba, brisa, _ = Drill("8-routine").crews
    alba.press("ok")
    alba.choose("BRISA", "SEND")
    brisa.wait_for("OK: ACKNOWLEDGE")
    brisa.press("ok")
    alba.wait_for("SPEAK ON CH 72")
    alba.press("cancel")
    alba.wait_for("WATCH CH 70")
    alba.press("ok")
    alba.choose("ROCK RADIO", "SEND")
    alba.wait_for("SPEAK ON CH 26")


@pytest.mark.parametrize("step", ['at = 1\npress = "ok"', "at = 3\njoin = true"])
def test_a_station_joins_once_and_before_its_other_steps(tmp_path, step):
    steps = [f'[[step]]\nstation = "a"\n{each}\n' for each in ("at = 2\njoin = true", step)]
    with pytest.raises(InputError, match="before it joins"):
        scenario_file.loads('seconds = 5\n[[station]]\nname = "a"\n' + "".join(steps), tmp_path)
