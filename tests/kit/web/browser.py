"""The real `seacall sim` on loopback, and real Chromium to work its pages."""

import contextlib
import re
import shutil
import subprocess
import sys

from playwright.sync_api import expect, sync_playwright

PATIENCE_MS = 90_000  # it only ends a test that has failed, and allows for compiling the modem
DESKTOP = {"viewport": {"width": 1280, "height": 860}}
PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}

_FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--mute-audio"]
_SEACALL = [sys.executable, "-c", "import sys, seacall_host.cli as cli; sys.exit(cli.main())"]

expect.set_options(timeout=PATIENCE_MS)


@contextlib.contextmanager
def simulator(*arguments):
    """Yield the address that it prints."""
    command = [*_SEACALL, "sim", "--port", "0", *arguments]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, **pipes) as process:
        try:
            yield process.stdout.readline().strip()
        finally:
            process.terminate()
            _, errors = process.communicate(timeout=60)
    assert process.returncode == 0 and errors.count("\n") == 1, errors


@contextlib.contextmanager
def chromium():
    program = shutil.which("chromium")
    assert program, "chromium is not installed"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=_FLAGS)


@contextlib.contextmanager
def page_at(browser, link, device=DESKTOP):
    """Any error in the page fails the test, as does a request to anywhere but its own server."""
    with browser.new_context(**device) as context:
        context.set_default_timeout(PATIENCE_MS)
        page, faults = context.new_page(), []
        home = re.match(r"http://[^/]+/", link)[0]
        context.on("weberror", lambda error: faults.append(error.error))
        context.on("console", lambda line: "Policy" in line.text and faults.append(line.text))
        context.on("request", lambda ask: ask.url.startswith(home) or faults.append(ask.url))
        page.goto(link)
        yield page
        assert not faults


class Panel:
    def __init__(self, page, name):
        self.page = page
        self.station = page.get_by_role("region", name=name, exact=True)
        self.unit = self.station.locator(".unit")
        self.display = self.station.locator(".display canvas")

    def button(self, name):
        return self.station.get_by_role("button", name=name, exact=True)

    def shows(self, words):
        expect(self.display).to_have_attribute("aria-label", re.compile(words))

    def lift_guard(self):
        self.button("Guard").click()
        self.shows("DISTRESS ARMED")

    def push(self, name):
        self.button(name).hover()
        self.page.mouse.down()
