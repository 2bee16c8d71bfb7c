"""Each drill, done as its briefing says by a slow pupil, and what the briefing promises."""

import pytest

from seacall_host.errors import InputError
from seacall_host.sim import scenario_file
from seacall_host.web.simulator import debrief, drills
from tests.kit.web.classroom import Classroom

READING_S = 12  # before each key; longer than a VHF set waits before it leaves channel 70
SPEAKING_S = 15
NUMBER = "+44 1632 960001"


def distress(room, alba):
    (brisa,) = room.pupils("Brisa")
    alba.alert()
    alba.sees("DISTRESS ACKNOWLEDGED", 10)
    brisa.sees("ACK BY 002009990", 10)
    for pupil, key in ((alba, "up"), (brisa, "menu")):
        assert pupil.fields["alarm"] == "distress"
        pupil.press(key)
        assert pupil.fields["alarm"] == "off"


def distress_on_mf(room, alba):
    alba.do(guard="open")
    alba.press("down", "down")
    alba.hold("distress", 3.2)
    start_s = room.session.seconds
    alba.sees("WAITING FOR ANSWER", 60)
    assert 25 < room.session.seconds - start_s < 45  # "half a minute"
    start_s = room.session.seconds
    alba.sees("SPEAK ON 2182", 90)
    assert 55 < room.session.seconds - start_s < 75  # "a minute more"
    alba.hold("mic", SPEAKING_S)


def no_answer(room, alba):
    brisa, coast = room.pupils("Brisa", "Rock Radio")
    alba.alert()
    start_s = room.session.seconds
    alba.press("ok")
    alba.hold("mic", SPEAKING_S)
    assert not room.sent_by("Rock Radio")
    room.order(station="Rock Radio", acknowledge="200123456")
    assert coast.fields["deaf"] == {"200123456": "Alba is on channel 16"}
    assert coast.fields["held"] == ["200123456"]
    alba.sees("SENDING DISTRESS", 270)
    assert 210 < room.session.seconds - start_s < 275
    alba.sees("DISTRESS ACKNOWLEDGED", 15)
    brisa.sees("ACK BY 002009990", 2)


def false_alert(room, alba):
    brisa, coast = room.pupils("Brisa", "Rock Radio")
    alba.sees("WAITING FOR ANSWER")
    assert coast.fields["waiting"]
    alba.press("cancel")
    alba.choose("IT WAS A FALSE ALERT")
    alba.sees("CANCEL MY DISTRESS")
    alba.hold("mic", SPEAKING_S)
    assert "CANCELLED BY THE SHIP" in brisa.screen and not coast.fields["waiting"]


def relay(room, alba):
    alba.sees("FIRE")
    alba.press("ok")
    alba.sees("OK: RELAY", 320)
    assert not room.sent_by("Rock Radio")
    alba.press("ok")
    alba.choose("ROCK RADIO", "SEND")
    sent = [event["symbols"] for event in room.run(40) if event["event"] == "tx"]
    assert "RELAY ACKNOWLEDGED" in alba.screen
    # M.493 Table 4: the same distress information, to the relaying ship, ending in ACK BQ.
    assert sent[1:] == [[120, 20, 1, 23, 45, 60, 112, 0, 20, 9, 99, 0, *sent[0][12:-1], 122]]


def man_overboard(room, alba):
    alba.sees("MAN OVERBOARD")
    alba.press("ok")
    assert "0.3NM 236°" in alba.screen
    room.run(60)
    alba.press("menu")
    alba.choose("ACKNOWLEDGE BY DSC", "YES")
    room.pupils("Beacon")[0].sees("BY 200123456")


def pan_pan(room, alba):
    (brisa,) = room.pupils("Brisa")
    alba.press("menu")
    alba.choose("URGENCY", "ALL SHIPS", "SEND")
    alba.sees("SPEAK ON CH 16")
    alba.hold("mic", SPEAKING_S)
    assert "URGENCY" in brisa.screen and brisa.fields["dial"] == "CH 16"


def routine(room, alba):
    (brisa,) = room.pupils("Brisa")
    alba.press("ok")
    alba.choose("BRISA", "SEND")
    brisa.press("ok")
    for pupil in (alba, brisa):
        pupil.sees("SPEAK ON CH 72")
        pupil.press("cancel")
        pupil.sees("WATCH CH 70")
    alba.press("ok")
    alba.choose("ROCK RADIO", "SEND")
    alba.sees("SPEAK ON CH 26")
    assert not brisa.faults()


def telephone(room, alba):
    alba.do(console=f"phone 0020099900 {NUMBER}")
    alba.sees("ON THE TELEPHONE", 90)
    assert any("too poor" in row["text"] for row in room.session.sequences.of("Alba"))
    alba.do(console="phone end")
    alba.sees("CHARGEABLE TIME")
    room.run(READING_S)
    room.order(station="Rock Radio", console=f"phone 2001234560 {NUMBER}")
    alba.sees("TELEPHONE RINGING")
    alba.do(console="phone answer")
    alba.sees("ON THE TELEPHONE", 90)


def telex(room, alba):
    (brisa,) = room.pupils("Brisa")
    alba.do(console="telex call 200654321")
    brisa.sees("OK: ACKNOWLEDGE")
    brisa.press("ok")
    alba.prints("note", "with 200654321")
    for sender, reader in ((alba, brisa), (brisa, alba)):
        sender.do(telex=f"this is {sender.name}")
        reader.prints("heard", f"THIS IS {sender.name.upper()}")
    alba.do(console="telex end")
    alba.sees("WATCH 8436.5")
    alba.do(console="telex call 002009990")
    alba.prints("note", "with 002009990")
    assert not brisa.faults()


PLAYS = (distress, distress_on_mf, no_answer, false_alert, relay, man_overboard, pan_pan, routine)
PLAYS = dict(zip(drills.FILES, (*PLAYS, telephone, telex), strict=True))


@pytest.mark.slow
@pytest.mark.parametrize("drill", PLAYS)
def test_a_slow_pupil_who_follows_the_briefing_gets_full_marks(drill):
    room = Classroom(drill, READING_S)
    room.order(add={"name": "Cape Radio", "role": "coast"})  # which must spoil nothing
    (alba,) = room.pupils("Alba")
    assert alba.faults()
    PLAYS[drill](room, alba)
    assert alba.faults() == {}


def test_a_held_answer_goes_out_when_the_pupil_returns_to_dsc():
    room = Classroom("3-no-answer")
    (alba,) = room.pupils("Alba")
    alba.alert()
    alba.sees("WAITING FOR ANSWER")
    room.order(station="Rock Radio", acknowledge="200654321")  # who has not called
    room.run(2)
    alba.press("ok")
    alba.sees("SPEAK ON")
    room.order(station="Rock Radio", acknowledge="200123456")
    room.run(7)
    assert not room.sent_by("Rock Radio")
    alba.press("radio")
    alba.sees("DISTRESS ACKNOWLEDGED", 10)


def test_a_call_that_a_ship_cannot_hear_says_so():
    room = Classroom("1-distress")
    alba, brisa = room.pupils("Alba", "Brisa")
    brisa.do(dial=72)
    alba.alert()
    room.run(3)
    assert room.session.timeline.entries[0]["missed_by"] == {"Brisa": "on channel 72"}
    assert "Is on channel 72, and misses: DISTRESS" in debrief.render(room.session, "Brisa")


@pytest.mark.slow
def test_each_pupil_is_marked_on_their_own_ship():
    room = Classroom("7-pan-pan")
    room.order(add={"name": "Cora"})
    room.run(1)
    alba, cora = room.pupils("Alba", "Cora")
    alba.hold("mic", 3.5)  # on channel 70
    cora.do(dial=16)
    cora.hold("mic", 3.5)
    cora.press("radio", "menu")
    cora.choose("URGENCY", "ALL SHIPS", "SEND")
    cora.sees("SPEAK ON CH 16")
    alba.alert()
    room.run(2)
    assert list(alba.faults().values()) == ["Not done", "Not done", "Not kept"]
    assert list(cora.faults().values()) == [
        "Out of order: it must follow “Sends an urgency call to all ships”"
    ]
    assert "Marks: 2 of 3" in debrief.render(room.session, "Cora")
    assert "Marks" not in debrief.render(room.session, "Brisa")


@pytest.mark.slow
def test_a_late_step_loses_its_mark():
    room = Classroom("6-man-overboard")
    (alba,) = room.pupils("Alba")
    room.run(70)
    room.order(station="Alba", key="ok", down=True)
    room.run(0.2)
    assert alba.faults()["Silences the alarm within a minute"].endswith(" s too late")
    assert debrief.marks(room.session.up_to_now(), "Alba")[0][1] == "instructor"


@pytest.mark.parametrize("step", ['at = 1\npress = "ok"', "at = 3\njoin = true"])
def test_a_station_joins_once_and_before_its_other_steps(tmp_path, step):
    steps = [f'[[step]]\nstation = "a"\n{each}\n' for each in ("at = 2\njoin = true", step)]
    with pytest.raises(InputError, match="before it joins"):
        scenario_file.loads('seconds = 5\n[[station]]\nname = "a"\n' + "".join(steps), tmp_path)
