"""The monitor's page in real Chromium, over a log of 100,000 calls."""

import csv
import re
from urllib.parse import urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect

from seacall_host import api
from tests.kit.web.browser import PHONE, chromium, page_at
from tests.kit.web.monitor import fill, monitor, ship

pytestmark = pytest.mark.peer

MARKUP = "<b>Bold</b> & <img src=x>"
# Counts the oscillators that are playing, as a headless browser has no loudspeaker.
EAVESDROP = """() => {
  window.playing = new Set();
  const { start, stop } = OscillatorNode.prototype;
  OscillatorNode.prototype.start = function () { playing.add(this); start.call(this); };
  OscillatorNode.prototype.stop = function (when) { playing.delete(this); stop.call(this, when); };
}"""


def alert(sender, position):
    call = api.encode("distress", band="vhf", sender=sender, position=position)
    return np.pad(call, 4800).tobytes()


def test_a_lookout_searches_the_log_and_hears_an_alarm_through_a_restart(tmp_path):
    fill(tmp_path, 100_000)
    (tmp_path / "names.csv").write_text(f"Name,MMSI\nAlba,{ship(45)}\n{MARKUP},{ship(999)}\n")
    options = ["-", "--raw", "9600", "--channel", "70", "--position", "54,7"]
    options += ["--names", tmp_path / "names.csv", "--address", "127.0.0.1"]
    with (
        chromium() as browser,
        monitor(tmp_path, *options) as first,
        page_at(browser, first.link) as page,
    ):
        total, rows, alarm = (page.locator(each) for each in (".total", "tbody tr", ".alarm"))
        search = page.get_by_label("Search")
        page.evaluate(EAVESDROP)
        expect(total).to_have_text("100,000 calls")
        expect(rows).to_have_count(50)
        page.get_by_role("button", name="Older").click()
        expect(total).to_have_text("100,000 calls, page 2")
        search.fill("alba flooding")
        expect(total).to_have_text("400 calls")
        expect(rows.nth(1)).to_contain_text("Acknowledged by 002000000 after 60 s")
        expect(page.locator(".ship")).to_have_count(1)
        with page.expect_download() as download:
            page.get_by_role("link", name="Export CSV").click()
        with open(download.value.path(), encoding="utf-8-sig") as file:
            assert [row["casualty_name"] for row in csv.DictReader(file)] == ["Alba"] * 400

        expect(page.locator("#trouble")).to_contain_text("No watch from standard input")
        expect(page.locator(".frequencies li")).to_contain_text("Channel 70Stalled")
        expect(alarm).to_be_hidden()
        first.feed(alert(ship(999), "53.25,7"))
        expect(alarm).to_contain_text(MARKUP)
        expect(alarm).to_contain_text("45.0 NM, 180°T")
        expect(page).to_have_title(re.compile("^DISTRESS"))
        assert page.evaluate("playing.size") == 2
        search.fill("<b>")
        expect(total).to_have_text("1 call")
        expect(rows).to_contain_text([MARKUP])
        assert page.locator("img, td b").count() == 0
        # The outer ring is at 60 NM, and has a radius of 150.
        place = page.locator(".ship").get_attribute("transform").removeprefix("translate(")
        assert list(map(float, place[:-1].split())) == pytest.approx([0, 112.5], abs=0.1)

        first.next_call()
        first.process.kill()
        expect(page.locator("#trouble")).to_contain_text("No link to seacall")
        assert page.evaluate("playing.size") == 2
        with (
            monitor(tmp_path, *options, "--port", urlsplit(first.link).port) as second,
            page_at(browser, first.link, PHONE) as phone,
        ):
            expect(page.locator("#trouble")).not_to_contain_text("No link to seacall")
            expect(phone.locator("tbody tr")).to_have_count(50)
            assert phone.evaluate("document.documentElement.scrollWidth") <= 360
            phone.get_by_role("button", name="Silence").tap()
            expect(alarm).to_be_hidden()
            assert page.evaluate("playing.size") == 0
            second.feed(alert(ship(998), "55,7"))
            expect(alarm).to_contain_text(ship(998))
            expect(alarm).not_to_contain_text(ship(999))
            assert second.next_call()["entry"] == 100_002
