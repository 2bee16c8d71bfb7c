"""The panel of `seacall run` where there are no pins. Its calls go to a file."""

import json
import re
import time

import psutil
import pytest

from seacall import board
from seacall_host.cli import main
from seacall_host.web.access import Role
from seacall_host.web.live import NAME, LivePanel
from seacall_host.web.page import BrowserPage
from tests.kit.linux.bench import MMSI
from tests.kit.web.client import Tab, asynchronous, at, client_of
from tests.kit.web.live_station import live_station


def shows(tab, words):
    return tab.until(lambda: words in "\n".join(tab.stations[NAME]["lines"]))


@pytest.mark.slow
@asynchronous
async def test_only_a_page_with_the_link_that_keeps_answering_sends_an_alert(tmp_path, capsys):
    with live_station(tmp_path) as (run, link):
        sockets = psutil.Process(run.worker().pid).net_connections()
        assert [each.laddr.ip for each in sockets if each.status == "LISTEN"] == ["127.0.0.1"]
        async with client_of(re.match("http://[^/]+", link)[0]) as client:
            for path in ("/", "/stream", "/?key=" + 32 * "0"):
                assert (await client.get(path)).status == 403
            other = {"Origin": "http://127.0.0.1:1"}
            assert (await client.get(at("/", link), headers=other)).status == 403
            assert (await client.get(at("/scenario", link))).status == 404

            tab = await Tab.open(client, link)
            assert tab.run["mode"] == "live"
            assert await tab.order(station=NAME, key="mic", down=True)
            assert await tab.order(station=NAME, console="status")

            lost = await Tab.open(client, link)
            await tab.order(station=NAME, guard="open")
            await shows(tab, "DISTRESS ARMED")
            await lost.order(station=NAME, key="distress", down=True)  # and then says no more
            await tab.until(lambda: tab.stations[NAME]["keys"])
            await tab.until(lambda: not tab.stations[NAME]["keys"])
            await shows(tab, "DISTRESS ARMED")
            assert not (tmp_path / "sent.raw").read_bytes().strip(b"\0")

            await tab.order(station=NAME, key="distress", down=True)
            await tab.until(lambda: tab.stations[NAME]["ptt"])
            await tab.until(lambda: not tab.stations[NAME]["ptt"])
        assert run.stop() == 0
    capsys.readouterr()
    assert main(["decode", str(tmp_path / "sent.raw"), "--raw", "9600", "--json"]) == 0
    calls = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    assert [(call["kind"], call["from"]) for call in calls] == [("distress", MMSI)] * 5


@pytest.mark.parametrize("fault", ["the page closes", "the server hangs"])
def test_the_watch_itself_lets_go_of_everything(fault):
    panel, page = LivePanel(0), BrowserPage(Role(), None)
    panel.names = lambda: [NAME]
    panel.timeout_s = 60
    panel.pages.add(page)
    for order in ({"guard": "open"}, {"key": "distress", "down": True}):
        panel.handle(page, {"station": NAME} | order)
    assert [panel.keys() for _ in range(10)][-1] == board.GUARD_OPEN | board.KEY_DISTRESS
    if fault == "the page closes":
        panel.pages.clear()
    else:
        page.heard_at = time.monotonic() - 61
    assert panel.keys() == 0
    panel.pages.add(BrowserPage(Role(), None))
    assert panel.keys() == 0


def test_the_page_says_that_it_is_starting_until_the_watch_has_begun():
    assert LivePanel(0).overview(BrowserPage(Role(), None))["starting"]


def test_a_live_station_has_no_classroom(capsys):
    assert main(["run", "--classroom"]) == 2
    assert "unrecognized" in capsys.readouterr().err
