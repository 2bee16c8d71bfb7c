"""What an instructor and a class do with the simulator, besides following a briefing."""

import tomllib

import aiohttp
import pytest

from seacall_host.errors import InputError
from seacall_host.sim import scenario_file, world
from seacall_host.web.simulator import debrief
from seacall_host.web.simulator.session import SimulatorSession
from tests.kit.web.classroom import Classroom
from tests.kit.web.client import Tab, asynchronous, at, served

FORECAST = [f"AREA {n}: WIND SOUTHWEST 5 TO 7, OCCASIONALLY GALE 8 LATER. RAIN" for n in range(14)]


def pace(room):
    return room.simulator.overview(room.desk)["pace"]


def reopen(room):
    saved = room.session.as_toml()
    room.simulator.start(SimulatorSession(tomllib.loads(saved), "the run"))
    return saved


def linked():
    room = Classroom("9a-telex")
    room.order(station="Brisa", remove=True)
    alba, coast = room.pupils("Alba", "Rock Radio")
    coast.do(console="telex standby 8397")
    alba.do(console="telex arq 002009990 8397")
    alba.prints("note", "sending, with")
    return room, alba, coast


@pytest.mark.parametrize(
    ("keys", "labels"), [("menu", ()), ("ok", ("TYPE AN MMSI",)), ("menu", ("DISTRESS",))]
)
def test_time_is_real_while_a_screen_waits_for_a_key(keys, labels):
    room = Classroom("8-routine")
    (alba,) = room.pupils("Alba")
    room.order(speed=30)
    assert pace(room) == 30
    alba.press(keys)
    alba.choose(*labels)
    room.run(2)
    assert pace(room) == 1
    alba.press("cancel", "cancel")
    assert pace(room) == 30


@pytest.mark.slow
def test_a_ship_that_is_left_armed_does_not_hold_up_the_class():
    room = Classroom("1-distress")
    room.order(station="Brisa", remove=True)
    room.order(speed=30)
    room.order(station="Alba", guard="open")
    room.run(55)
    assert pace(room) == 1
    room.run(6)
    assert pace(room) == 30


def test_nothing_that_is_pressed_in_a_pause_happens_later():
    room = Classroom("1-distress")
    (alba,) = room.pupils("Alba")
    alba.do(key="mic", down=True)
    room.order(speed=0)
    for order in ({"key": "menu", "down": True}, {"guard": "open"}, {"console": "radio"}):
        with pytest.raises(InputError, match="paused"):
            alba.order(**order)
    for key in ("menu", "mic"):
        alba.order(key=key, down=False)
    room.order(speed=1)
    room.run(1)
    assert alba.screen.startswith("WATCH CH 70") and not alba.fields["ptt"]


@pytest.mark.slow
def test_a_long_paste_arrives_whole_and_before_the_end():
    room, alba, coast = linked()
    alba.do(telex="\n".join(FORECAST))
    alba.do(console="telex end")
    alba.prints("note", "ended", 300)
    assert coast.paper("heard").splitlines() == FORECAST == alba.paper("sent").splitlines()
    typed = [row for row in debrief.rows(room.session, "Alba") if "send AREA" in row.text]
    assert [row.by for row in typed] == ["pupil"] * len(FORECAST)
    assert len(room.session.steps) > len(FORECAST) + 5  # the teleprinter did run out of room


@pytest.mark.parametrize("order", [{"take_back": True}, {"console": "hangup"}, {"power": "off"}])
def test_text_that_cannot_go_is_given_back(order):
    room, alba, _ = linked()
    alba.do(telex="\n".join(FORECAST))
    room.run(2)
    alba.do(**order)
    assert room.until(lambda: alba.fields["unsent"], 30)
    assert alba.paper("sent").splitlines() + alba.fields["unsent"].splitlines() == FORECAST
    assert alba.fields["queued"] == 0


def test_the_telephone_leaves_a_link_alone_and_each_pane_has_its_own_errors():
    room, alba, coast = linked()
    alba.order(telex="still here")
    alba.order(console="phone end")
    coast.prints("heard", "STILL HERE")
    assert alba.fields["telephone_refusal"] == "there is no telephone call"
    assert alba.fields["telex_refusal"] == ""
    alba.do(console="telex fec nowhere")
    room.run(1.2)
    assert alba.fields["telex_refusal"]
    assert alba.fields["telephone_refusal"] == "there is no telephone call"


@asynchronous
async def test_the_longest_text_is_taken_and_comes_back_if_there_is_no_link(tmp_path):
    async with served(tmp_path) as (simulator, client):
        tab = await Tab.open(client)
        await tab.order(drill="9a-telex")
        assert "at most 20000" in await tab.order(station="Alba", telex="é" * 20_001)
        assert "'<' in line 2" in await tab.order(station="Alba", telex="a\n<")
        assert "too long" in await tab.order(station="Alba", console="x" * 3000)
        assert not await tab.order(station="Alba", telex="é" * 20_000)
        for _ in range(100):
            simulator.session.step()
        fields = simulator.station("Alba")
        assert fields["unsent"].replace("\n", "") == "E" * 20_000
        assert fields["telex_refusal"] == "no telex link is open"


@pytest.mark.slow
def test_a_debrief_has_the_last_step_at_once_and_does_not_disturb_the_run():
    room = Classroom("1-distress", reading_s=2)
    (alba,) = room.pupils("Alba")
    alba.alert()
    alba.sees("DISTRESS ACKNOWLEDGED", 10)
    assert "Silences the alarm within a minute" in alba.faults()
    alba.press("ok")
    page = debrief.render(room.session, "Alba")
    assert page.count("Done") == 4 and "The alarm stops" in page

    room.order(station="Alba", dial=72)
    room.run(0.06)  # too soon for the dial to have settled
    held = room.session.world.held_back()
    assert [each["channel"] for each in held if each["event"] == "tune"][-1] == 72
    assert room.run(1.2)[: len(held)] == held
    assert debrief.render(room.session, "Alba").count("The alarm stops") == 1


@pytest.mark.slow
def test_a_reopened_run_has_the_same_debrief_and_keeps_its_stations():
    room = Classroom("8-routine")
    for name in ("Cora", "Dora", "Typo"):
        room.order(add={"name": name})
    room.run(1)
    cora, dora = room.pupils("Cora", "Dora")
    cora.press("ok")
    cora.choose("BRISA", "SEND")  # she has the drill's directory
    dora.press("menu")
    room.order(station="Dora", rename="Dot")
    room.order(station="Typo", remove=True)
    room.order(station="Alba", guard="open")
    room.run(4)
    assert not room.simulator.overview(room.desk)["saved"]
    before, mmsi = room.session, cora.fields["mmsi"]
    saved = reopen(room)
    assert before.is_saved and "Typo" not in saved
    room.run(before.seconds)
    assert debrief.render(room.session, None) == debrief.render(before, None)
    pressed = [(row.by, row.screen) for row in debrief.rows(room.session, "Cora") if row.by]
    assert pressed[:2] == [("pupil", "WATCH CH 70"), ("pupil", "CALL")]
    reopen(room)
    room.order(drill="2-distress-mf", keep=True)
    assert room.simulator.names()[3:] == ["Cora", "Dot"]
    assert (cora.fields["mmsi"], cora.fields["band"]) == (mmsi, "hf")


def test_a_coast_stations_subscribers_are_saved_with_it():
    subscribers = [
        {"number": f"{n}" * 16, "answers": "busy", "ring_seconds": n, "talk_seconds": 1000.5}
        for n in (1, 2)
    ]
    station = {"name": "Cape", "role": "coast", "subscriber": subscribers}
    saved = SimulatorSession({"seconds": 1, "station": [station]}, "").as_toml()
    assert tomllib.loads(saved)["station"] == [station]


def test_a_station_that_has_left_takes_no_more_steps(tmp_path):
    room = Classroom("4-false-alert")
    room.order(station="Alba", key="mic", down=True)
    room.order(station="Alba", remove=True)
    room.simulator.release(room.desk)
    events = room.run(12)
    assert room.simulator.names() == ["Brisa", "Rock Radio"] and not room.sent_by("Alba")
    replayed = world.run(scenario_file.loads(room.session.as_toml(), tmp_path))
    assert [each for each in replayed if each["t"] > 2] == [e for e in events if e["t"] > 2]
    with pytest.raises(InputError, match="has a debrief"):
        room.order(add={"name": "alba"})


def test_a_mistaken_station_can_be_removed_and_added_again():
    room = Classroom("1-distress")
    room.order(add={"name": "Cora", "mmsi": "200777777"})
    room.run(0.5)
    room.order(station="Cora", remove=True)
    room.run(2)
    room.order(add={"name": "Cora", "mmsi": "200777778"})
    for name, new_name, words in (("Alba", "A", "drill needs"), ("Cora", "brisa", "already")):
        with pytest.raises(InputError, match=words):
            room.order(station=name, rename=new_name)
    assert room.simulator.station("Cora")["mmsi"] == "200777778"


@pytest.mark.parametrize(
    ("role", "mmsi"),
    [
        ("ship", "200 123 456"),
        ("ship", "200-123-456"),
        ("ship", "2001234560"),
        ("coast", "2009990"),
    ],
)
def test_an_mmsi_is_a_duplicate_however_it_is_written(role, mmsi):
    with pytest.raises(InputError, match="has that MMSI already"):
        Classroom("1-distress").order(add={"name": "Cora", "role": role, "mmsi": mmsi})


@pytest.mark.slow
def test_an_added_coast_station_takes_the_telephone_drills_calls():
    room = Classroom("9-telephone")
    room.order(add={"name": "Cape Radio", "role": "coast"})
    (alba,) = room.pupils("Alba")
    alba.do(console="phone 002009991 123")
    alba.sees("CONNECTING")


@asynchronous
async def test_links_pages_and_who_is_behind_them(tmp_path):
    async with served(tmp_path, True) as (simulator, client):
        desk = await Tab.open(client, simulator.access.link())
        own = await Tab.open(client, desk.run["own_pages"]["Alba"])
        assert list(own.stations) == ["Alba"]
        await own.order(station="Alba", guard="open")
        assert simulator.session.taken_steps()[-1].by == "instructor"

        await desk.order(add={"name": "Cora"})
        link = simulator.access.link("Cora")
        tabs = [await Tab.open(client, link) for _ in range(5)]
        with pytest.raises(aiohttp.WSServerHandshakeError, match="503"):
            await client.ws_connect(at("/stream", link))
        assert "Close one" in await (await client.get(link)).text()
        assert (await Tab.open(client, desk.run["links"]["Brisa"])).stations

        assert await tabs[0].order(station="Cora", rename="Mine")
        assert await tabs[0].order(station="Cora", remove=True)
        assert not await desk.order(station="Cora", rename="Dora")
        await tabs[0].until(lambda: "Dora" in tabs[0].stations)
        assert simulator.access.link("Dora") == link


@pytest.mark.parametrize(
    ("drill", "where"),
    [
        ("1-distress", {"channel": 70}),
        ("9-telephone", {"khz": 8414.5}),
        ("9a-telex", {"khz": 8436.5}),
    ],
)
def test_a_recording_goes_where_the_first_ship_watches(drill, where):
    room = Classroom(drill)
    assert room.simulator.overview(room.desk)["watched"] == where
