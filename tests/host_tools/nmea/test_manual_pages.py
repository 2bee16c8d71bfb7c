import re

import pytest

from seacall.nav.nmea0183 import gps
from seacall.nav.nmea0183.reports import LAYOUTS
from seacall.services import registry
from seacall.station import health
from seacall.ui import console
from tests.kit.paths import ROOT

CONSOLE, GPS, TROUBLE = (
    (ROOT / "docs" / name).read_text("utf-8")
    for name in ("crew/console.md", "installer/gps-and-plotter.md", "troubleshooting.md")
)


def test_the_table_has_every_command_in_its_form_and_no_other():
    rows = re.findall(r"^\| `(.+?)` \|", CONSOLE.partition("## The log")[0], re.MULTILINE)
    commands = [*console._CALL_COMMANDS, *console._OTHER_COMMANDS]
    commands += [command for service in registry.entries() for command in service.commands]
    forms = [f"{name} {form}".strip() for name, _, _, form, _ in commands]
    assert sorted(row.replace("\\|", "|") for row in rows) == sorted(forms)


@pytest.mark.parametrize(
    ("page", "names"),
    [
        (CONSOLE, [f"`{name}`" for name in console._PANEL_ONLY + console._SWITCHES]),
        (TROUBLE, [f"| `{finding}` |" for finding in (*gps._FINDINGS[1:], gps.NO_BYTES)]),
        (GPS, [f"| {code.to_bytes(3).decode()} |" for code in LAYOUTS]),
        (GPS, [f" {baud}" for baud in map(str, health._GPS_BAUDS)]),
    ],
    ids=["refusals and switches", "diagnoses", "sentences", "speeds"],
)
def test_the_page_names_them_all(page, names):
    assert [name for name in names if name not in page.replace("\n", " ")] == []
