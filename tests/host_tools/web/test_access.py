"""Who is let in, tried on our own server on loopback."""

import aiohttp
import pytest

from tests.kit.web.client import Tab, asynchronous, at, served

ROUTES = [
    ("GET", "/"),
    ("GET", "/stream"),
    ("GET", "/debrief"),
    ("GET", "/handout"),
    ("GET", "/scenario"),
    ("POST", "/scenario"),
    ("POST", "/recording"),
]


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.example"},
        {"Host": "other.example:PORT", "Origin": "http://other.example:PORT"},
        {"Host": "127.0.0.1:1", "Origin": "http://127.0.0.1:1"},
        {"Origin": "http://other.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
)
@asynchronous
async def test_other_hosts_and_origins_are_refused(tmp_path, headers):
    async with served(tmp_path) as (_, client):
        port = str((await client.get("/")).url.port)
        headers = {name: value.replace("PORT", port) for name, value in headers.items()}
        for method, path in [*ROUTES, ("GET", "/static/main.js")]:
            assert (await client.request(method, path, headers=headers)).status == 403
        with pytest.raises(aiohttp.WSServerHandshakeError, match="403"):
            await client.ws_connect("/stream", headers=headers)


@asynchronous
async def test_only_reading_needs_no_origin(tmp_path):
    async with served(tmp_path) as (_, client):
        del client.headers["Origin"]
        page = await client.get("/")
        assert page.status == 200
        assert "default-src 'none'" in page.headers["Content-Security-Policy"]
        assert (await client.get("/", headers={"Host": f"localhost:{page.url.port}"})).status == 200
        assert (await client.post("/scenario")).status == 403
        with pytest.raises(aiohttp.WSServerHandshakeError, match="403"):
            await client.ws_connect("/stream")


@asynchronous
async def test_a_classroom_needs_a_key_from_this_run(tmp_path):
    async with served(tmp_path, True) as (earlier, _), served(tmp_path, True) as (now, client):
        for link in ("/", "/?key=", "/?key=é", now.access.link()[:-1], earlier.access.link()):
            for method, path in ROUTES:
                assert (await client.request(method, at(path, link))).status == 403
        assert (await client.get(now.access.link())).status == 200


@asynchronous
async def test_a_pupil_works_and_sees_only_their_own_station(tmp_path):
    async with served(tmp_path, True) as (simulator, client):
        instructor = await Tab.open(client, simulator.access.link())
        link = instructor.run["links"]["Alba"]
        pupil = await Tab.open(client, link + "&station=Brisa")
        handout = await (await client.get(at("/handout", simulator.access.link()))).text()
        assert link in handout and simulator.access.link() not in handout
        assert list(pupil.stations) == ["Alba"] and "links" not in pupil.run
        for order in (
            {"station": "Brisa", "guard": "open"},
            {"station": "Brisa", "key": "ok", "down": True},
            {"station": "Brisa", "listen": True},
            {"station": "Rock Radio", "answers": False},
            {"station": "Alba", "move": [1, 2]},
            {"station": "Alba", "snr_db": 0},
            {"station": "Alba", "speed": 0},
            {"station": "Alba", "drill": "8-routine"},
            {"station": "Alba", "add": {"name": "Cora"}},
            {"speed": 0},
        ):
            assert await pupil.order(**order), order
        assert not await pupil.order(station="Alba", guard="open")
        assert not await instructor.order(station="Brisa", guard="open")
        assert [taken.by for taken in simulator.session.taken_steps()] == ["pupil", "instructor"]
        for method, path in ROUTES[3:]:
            assert (await client.request(method, at(path, link))).status == 403
        debrief = await (await client.get(at("/debrief", link) + "&station=Brisa")).text()
        assert "Alba" in debrief and "Brisa" not in debrief


@asynchronous
async def test_a_pupils_link_lasts_from_drill_to_drill(tmp_path):
    async with served(tmp_path, True) as (simulator, client):
        instructor = await Tab.open(client, simulator.access.link())
        await instructor.order(add={"name": "Cora"})
        link = simulator.access.link("Cora")
        await instructor.order(drill="2-distress-mf", keep=True)
        assert (await Tab.open(client, link)).stations["Cora"]["band"] == "hf"
        await instructor.order(drill="1-distress", keep=False)
        assert (await client.get(link)).status == 200
        pupil = Tab(await client.ws_connect(at("/stream", link)))
        assert await pupil.order(station="Alba", guard="open") and not pupil.stations
        await instructor.order(add={"name": "Cora"})
        await pupil.until(lambda: "Cora" in pupil.stations)
