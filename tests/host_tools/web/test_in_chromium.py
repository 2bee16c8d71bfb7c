"""The pages in real Chromium, worked by mouse, touch and keyboard."""

import re

import pytest
from playwright.sync_api import expect

from seacall_host.cli import main
from seacall_host.web.live import NAME
from tests.kit.web.browser import PHONE, Panel, chromium, page_at, simulator
from tests.kit.web.live_station import live_station

pytestmark = pytest.mark.peer

# Notes what the page starts to play, as a headless browser has no loudspeaker.
EAVESDROP = """() => {
  window.played = {buzzers: [], peak: 0};
  const tone = OscillatorNode.prototype.start, audio = AudioBufferSourceNode.prototype.start;
  OscillatorNode.prototype.start = function () {
    played.buzzers.push(this.frequency.value);
    tone.call(this);
  };
  AudioBufferSourceNode.prototype.start = function (when) {
    played.peak = Math.max(played.peak, ...this.buffer.getChannelData(0));
    audio.call(this, when);
  };
}"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


def fits_its_width(page):
    return page.evaluate("document.documentElement.scrollWidth") <= PHONE["viewport"]["width"]


def test_a_newcomer_sends_an_alert_and_sees_it_acknowledged(browser):
    with simulator() as link, page_at(browser, link) as page:
        page.evaluate(EAVESDROP)
        alba, brisa = Panel(page, "Alba"), Panel(page, "Brisa")
        alba.shows("WATCH CH 70")
        alba.lift_guard()
        alba.push("DISTRESS")
        expect(brisa.unit).to_have_attribute("data-alarm", "distress")
        page.mouse.up()
        alba.shows("DISTRESS ACKNOWLEDGED")
        expect(alba.station.get_by_label("Dial")).to_have_text("CH 16")
        played = page.evaluate("played")
        assert {1300, 2200} <= set(played["buzzers"]) and played["peak"] > 0.2

        call = page.locator("details", has_text="Rock Radio sends")
        call.locator("summary").click()
        expect(call.locator("dt:text-is('casualty') + dd")).to_have_text("200123456")
        with page.context.expect_page() as debrief:
            page.get_by_role("link", name="Debrief").click()
        expect(debrief.value.get_by_text(re.compile(r"Holds DISTRESS for \d"))).to_be_visible()


def test_a_pupil_on_a_phone_and_an_instructor_who_answers(browser):
    with (
        simulator("--classroom", "--address", "127.0.0.1") as link,
        page_at(browser, link, PHONE) as desk,
    ):
        desk.get_by_label("Answers by itself").uncheck()
        with page_at(browser, desk.locator(".links dd").first.inner_text(), PHONE) as page:
            alba = Panel(page, "Alba")
            alba.shows("WATCH CH 70")
            assert page.locator(".station").count() == 1
            alba.button("Guard").tap()
            alba.shows("DISTRESS ARMED")
            alba.button("Down").tap()
            alba.shows("FIRE")
            box, touch = alba.button("DISTRESS").bounding_box(), page.context.new_cdp_session(page)
            finger = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
            touch.send("Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": [finger]})
            alba.shows("WAITING FOR ANSWER")
            touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
            desk.get_by_role("button", name="Acknowledge").tap()
            alba.shows("DISTRESS ACKNOWLEDGED")
            assert fits_its_width(page) and fits_its_width(desk)
            page.set_viewport_size({"width": 740, "height": 360})
            assert alba.unit.bounding_box()["height"] < 360

            alba.push("Microphone")
            ptt = Panel(desk, "Alba").station.locator(".ptt.lit")
            expect(ptt).to_have_count(1)
        expect(ptt).to_have_count(0)


def test_fingers_and_a_keyboard(browser):
    with simulator() as link, page_at(browser, link, PHONE) as page:
        alba, brisa = Panel(page, "Alba"), Panel(page, "Brisa")
        alba.shows("WATCH CH 70")
        fingers = page.context.new_cdp_session(page)

        def swipe(name, up_px):
            box = alba.button(name).bounding_box()
            x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
            moves = [("touchMove", [{"x": x, "y": y - up_px * n / 4}]) for n in range(1, 5)]
            for kind, points in (("touchStart", [{"x": x, "y": y}]), *moves, ("touchEnd", [])):
                fingers.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

        sizes = """keys => keys.map((key) =>
            key.scrollWidth > key.clientWidth ? 0 : parseFloat(getComputedStyle(key).fontSize))"""
        assert min(alba.unit.locator(".key, .guard span").evaluate_all(sizes)) >= 12
        swipe("Guard", 40)
        alba.shows("DISTRESS ARMED")
        page.keyboard.press("Escape")
        alba.shows("WATCH CH 70")

        swipe("Radio", 60)  # a scroll; the key would suspend the watch
        page.wait_for_function("() => scrollY > 0")
        page.keyboard.press("Enter")
        alba.shows(">TYPE AN MMSI")
        for key in ("Enter", "2", "0", "1", "Backspace", *"0654321", "Enter"):
            page.keyboard.press(key)
        alba.shows(r"200654321\s+>SEND ROUTINE CALL")
        page.keyboard.press("Enter")
        page.get_by_role("button", name="Brisa: routine alarm").tap()
        expect(brisa.display).to_be_in_viewport()
        expect(page.locator(".alarms button")).to_have_count(0)
        assert "Presses Radio" not in page.request.get(link + "debrief").text()


def test_a_key_comes_up_where_the_browser_would_not_say_so(browser):
    with simulator() as link, page_at(browser, link) as page:
        alba = Panel(page, "Alba")
        ptt = alba.station.locator(".ptt.lit")
        alba.push("Microphone")
        expect(ptt).to_have_count(1)
        page.mouse.down(button="right")
        page.mouse.up()
        expect(ptt).to_have_count(0)
        page.mouse.up(button="right")

        for hide_the_release in (
            lambda: page.keyboard.press("Meta"),
            lambda: alba.display.dispatch_event("contextmenu"),
        ):
            page.keyboard.down("t")
            expect(ptt).to_have_count(1)
            hide_the_release()
            expect(ptt).to_have_count(0)
            page.keyboard.up("t")


def test_the_instructors_desk(browser, tmp_path):
    recording, name = tmp_path / "call.wav", "Ben & Jo's"
    arguments = ["distress", "--from", "200777777", "--nature", "sinking", "--band", "vhf"]
    assert main(["encode", *arguments, "-o", str(recording)]) == 0
    with simulator() as link, page_at(browser, link) as page:
        page.get_by_role("combobox", name="Drill").select_option(label="PAN PAN")
        page.get_by_role("button", name="Start").click()
        expect(page.locator(".briefing")).to_contain_text("engine has failed")
        page.get_by_label("Name").fill(name)
        page.get_by_label("MMSI (optional)").fill("200123456")
        page.get_by_role("button", name="Add").click()
        expect(page.locator("#notice")).to_have_text("'Alba' has that MMSI already")
        page.get_by_label("MMSI (optional)").fill("")
        page.get_by_role("button", name="Add").click()
        expect(page.get_by_label("Name")).to_be_empty()
        Panel(page, name).shows("WATCH CH 70")

        Panel(page, "Alba").shows("50°07")
        page.locator(".mark.ship circle").first.drag_to(
            page.locator(".mark.coast circle"), force=True
        )
        Panel(page, "Alba").shows("50°14")
        page.get_by_role("slider", name="Noise").fill("-20")

        brisa = Panel(page, "Brisa")
        brisa.button("Unit power").click()
        brisa.shows("^$")
        brisa.station.get_by_label("Tune to channel").fill("72")
        brisa.button("Tune").click()
        expect(brisa.station.get_by_label("Dial")).to_have_text("CH 72")
        brisa.button("Unit power").click()
        brisa.shows("WATCH CH 70")
        brisa.unit.press("m")
        brisa.shows("^MENU")

        brisa.unit.press("Escape")
        brisa.shows("WATCH CH 70")
        page.get_by_label("Play a recording").set_input_files(recording)
        Panel(page, name).shows("SINKING")
        page.once("dialog", lambda dialog: dialog.dismiss())  # "This discards the present run"
        page.get_by_role("button", name="Start").click()
        page.once("dialog", lambda dialog: dialog.accept("Jo"))
        page.get_by_role("button", name="Rename").click()
        Panel(page, "Jo").shows("WATCH CH 70")
        page.on("dialog", lambda dialog: dialog.accept())
        page.get_by_role("button", name="Remove").click()
        expect(page.locator(".station")).to_have_count(3)

        with page.expect_download() as saved:
            page.get_by_role("link", name="Save this run").click()
        assert saved.value.suggested_filename == "run.zip"
        markup = tmp_path / "markup.toml"
        markup.write_text('title = "<b>x</b>"\nseconds = 1\n[[station]]\nname = "Solo"\n')
        page.get_by_label("Open a scenario").set_input_files(markup)
        expect(page.locator(".briefing")).to_have_text("<b>x</b>")


def test_a_live_station_is_marked_and_works_by_keyboard(browser, tmp_path):
    with live_station(tmp_path) as (run, link), page_at(browser, link, PHONE) as page:
        page.evaluate(EAVESDROP)
        panel = Panel(page, NAME)
        panel.shows("WATCH CH 70")
        expect(page.get_by_text("LIVE", exact=True)).to_be_in_viewport()
        assert fits_its_width(page)
        panel.button("Guard").press("Enter")
        panel.shows("DISTRESS ARMED")
        page.keyboard.press("Tab")
        page.keyboard.down("Space")
        expect(panel.button("DISTRESS")).to_have_class(re.compile("pushed"))
        page.evaluate("dispatchEvent(new Event('blur'))")  # as when another window comes up
        expect(panel.button("DISTRESS")).not_to_have_class(re.compile("pushed"))
        panel.shows("DISTRESS ARMED")
        page.keyboard.up("Space")
        page.keyboard.down("Space")
        panel.shows("WAITING FOR ANSWER")
        assert 440 not in page.evaluate("played.buzzers")
        assert run.stop() == 0
        expect(page.get_by_role("alert")).to_contain_text("No alarm will sound here")
        expect(page).to_have_title("NOT READY · LIVE seacall")
        assert 440 in page.evaluate("played.buzzers")


@pytest.mark.parametrize(
    ("keying", "words"),
    [
        ((), "This panel cannot transmit: NO PTT TO THE RADIO."),
        (("--ptt=vox",), "This panel works a real transmitter, if its VOX is on."),
    ],
)
def test_a_live_stations_banner_says_whether_it_can_transmit(browser, tmp_path, keying, words):
    with live_station(tmp_path, keying) as (_, link), page_at(browser, link, PHONE) as page:
        Panel(page, NAME).shows("WATCH CH 70")
        expect(page.get_by_text(words)).to_be_in_viewport()
        assert fits_its_width(page)


def test_a_telephone_call_from_each_end_on_the_diagram(browser):
    with simulator() as link, page_at(browser, link) as page:
        page.get_by_role("combobox", name="Drill").select_option("9-telephone")
        page.get_by_role("button", name="Start").click()
        alba, pane = Panel(page, "Alba"), page.get_by_role("region", name="Telephone")
        alba.shows("2 FREQ|8414|8436")
        page.get_by_role("button", name="30×").click()

        def click(name):
            pane.get_by_role("button", name=name, exact=True).click()

        click("Answer")
        expect(pane.get_by_role("status")).to_have_text("the telephone is not ringing")
        click("Call from the ship")
        expect(pane.locator(".arrow").last).to_contain_text("off hook")
        click("Hang up")
        alba.shows("CHARGEABLE TIME")
        expect(pane.locator(".note", has_text="too poor")).to_have_count(1)
        expect(pane.locator(".unheard")).to_have_count(0)

        page.get_by_role("button", name="10×").click()
        click("Call from the shore")
        alba.shows("TELEPHONE RINGING")
        click("Answer")
        alba.shows("ON THE TELEPHONE")
        expect(pane.locator(".arrow").first).to_contain_text("calling")
        click("Hang up ashore")
        alba.shows("CALL ENDED")


def test_two_ships_type_to_each_other_by_telex(browser):
    with simulator() as link, page_at(browser, link) as page:
        page.get_by_role("combobox", name="Drill").select_option("9a-telex")
        page.get_by_role("button", name="Start").click()
        alba, brisa = Panel(page, "Alba"), Panel(page, "Brisa")
        alba.shows("WATCH 8436.5")
        page.get_by_role("button", name="10×").click()
        alba.station.get_by_text("Telex", exact=True).click()
        alba.station.get_by_label("MMSI or kHz").fill("200654321")
        alba.button("Open").click()
        brisa.shows("OK: ACKNOWLEDGE")
        brisa.button("OK").click()
        alba.shows("SENDING")
        expect(alba.station.locator(".paper")).to_contain_text("sending, with 200654321")
        alba.station.get_by_label("Text", exact=True).fill("Grüße (from Alba)\nGood watch")
        alba.button("Send").click()
        box = brisa.station.get_by_label("Text", exact=True)
        box.fill("<b>")
        box.press("Enter")
        expect(brisa.station.locator(".teleprinter [role=status]")).to_contain_text(
            "'<' in line 1, column 1"
        )
        expect(box).to_have_value("<b>")
        box.fill("Roger")
        box.press("Enter")
        expect(box).to_be_empty()
        expect(brisa.station.locator(".paper")).to_contain_text("GRUESSE (FROM ALBA)")
        expect(alba.station.locator(".paper .heard")).to_contain_text("ROGER")
        alba.button("End").click()
        brisa.shows("WATCH 8436.5")
        box.fill("Too late")
        box.press("Enter")
        expect(brisa.station.locator(".teleprinter [role=status]")).to_have_text(
            "no telex link is open"
        )
        expect(box).to_have_value("TOO LATE")
