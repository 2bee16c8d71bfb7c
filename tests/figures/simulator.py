"""Play the first drill in Chromium, and take the manual's picture of the simulator."""

from PIL import Image

from tests.kit.paths import ROOT
from tests.kit.web.browser import Panel, chromium, page_at, simulator

PICTURE = ROOT / "docs/images/simulator.png"

_SCREEN = {"viewport": {"width": 1280, "height": 900}, "device_scale_factor": 1.5}


def main() -> None:
    with chromium() as browser, simulator() as link, page_at(browser, link, _SCREEN) as page:
        alba, brisa = Panel(page, "Alba"), Panel(page, "Brisa")
        alba.shows("GPS FIX")
        alba.lift_guard()
        for nature in ("FIRE", "FLOODING"):
            alba.button("Down").click()
            alba.shows(nature)
        alba.push("DISTRESS")
        alba.shows("SENDING")
        page.mouse.up()
        alba.shows(r"DISTRESS ACKNOWLEDGED[\s\S]*SPEAK ON")
        brisa.shows("DISTRESS ACK")
        page.screenshot(path=PICTURE)
    with Image.open(PICTURE) as picture:
        smaller = picture.convert("RGB").quantize(256, Image.Quantize.FASTOCTREE)
    smaller.save(PICTURE, optimize=True)


if __name__ == "__main__":
    main()
