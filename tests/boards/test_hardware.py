"""The published drawings agree with the declared pins, the parts list and their source."""

import re
from collections import Counter
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from hardware import tables
from hardware.schematic import sheets
from hardware.sheet import Sheet
from seacall_pico import pins

from tests.kit.paths import ROOT

SHEETS = sheets()
DOCS = ROOT / "docs"
PICTURES = DOCS / "images/hardware"
DECLARED = {name: gpio for name, gpio in vars(pins).items() if name.isupper()}
# From the Pico's pinout: the header's pin for GP0 to GP22, and for GP26 to GP28.
DIGITAL = (1, 2, 4, 5, 6, 7, 9, 10, 11, 12, 14, 15, 16, 17, 19, 20, 21, 22, 24, 25, 26, 27, 29)
HEADER_PIN = dict(enumerate(DIGITAL)) | {26: 31, 27: 32, 28: 34}
DRAWN = {(part.reference, part.value) for sheet in SHEETS.values() for part in sheet.parts}


def printed(picture):
    texts = ElementTree.parse(picture).iter("{http://www.w3.org/2000/svg}text")
    return ["".join(text.itertext()).strip() for text in texts]


def test_the_pictures_show_each_declared_pin_and_no_other():
    shown = {
        (name, place)
        for picture in PICTURES.glob("*.svg")
        for name, place in pairwise(printed(picture))
        if re.match(r"GP\d+, pin", place)
    }
    wired = {name: gpio for name, gpio in DECLARED.items() if name != "GPS_TX"}
    assert shown == {(name, f"GP{gpio}, pin {HEADER_PIN[gpio]}") for name, gpio in wired.items()}


def test_the_picos_header_carries_each_signal_on_its_pin():
    sheet = SHEETS["pico"]
    nets = sheet.nets()
    header = {pin: nets[at] for pin, at in sheet.parts[0].terminals.items()}
    assert {name: header[HEADER_PIN[gpio]] for name, gpio in DECLARED.items()} == {
        name: name for name in DECLARED
    }
    assert (header[36], header[38], header[39]) == ("3V3", "GND", "VSYS")


@pytest.mark.parametrize("name", SHEETS)
def test_the_picture_is_what_make_drawings_gives(name):
    assert (PICTURES / f"{name}.svg").read_text("utf-8") == SHEETS[name].svg()
    assert f"images/hardware/{name}.svg" in (DOCS / "installer/hardware.md").read_text("utf-8")


def test_the_manuals_tables_are_what_make_drawings_gives():
    page = (DOCS / "installer/hardware.md").read_text("utf-8")
    emptied = re.sub(r"(?s)(<!-- (parts|budget) -->\n).*?(<!-- end)", r"\1\3", page)
    assert emptied != page
    assert tables.fill_in(emptied) == page


@pytest.mark.parametrize("name", [name for name in SHEETS if name != "pico"])
def test_no_lead_is_loose_and_no_part_is_shorted(name):
    sheet = SHEETS[name]
    nets = sheet.nets()
    assert [point for point, count in sheet._branches().items() if count == 1] == []
    for part in sheet.parts:
        assert len({nets[at] for at in part.terminals.values()}) > 1, part.reference


def test_each_flag_leads_somewhere():
    flags = Counter(name for sheet in SHEETS.values() for _, name in sheet.flags)
    assert [name for name, count in flags.items() if count == 1] == ["GPS_TX"]


def test_wires_join_at_a_tee_and_not_at_a_crossing():
    sheet = Sheet("trial", "")
    sheet.wire((0, 0), (4, 0))
    sheet.wire((1, -1), (1, 1))
    sheet.wire((3, 0), (3, 1))
    nets = sheet.nets()
    assert nets[0, 0] == nets[3, 1] != nets[1, 1]
    sheet.rail((0, 0))
    sheet.ground((3, 1))
    with pytest.raises(ValueError, match="joins 3V3 and GND"):
        sheet.nets()


def test_the_parts_list_has_each_drawn_part_once_with_its_value():
    listed = [(r, row["value"]) for row in tables.rows("parts") for r in row["references"].split()]
    assert sorted(listed) == sorted(DRAWN)


def test_no_reference_is_used_twice():
    uses = Counter((p.reference, p.unit) for sheet in SHEETS.values() for p in sheet.parts)
    assert max(uses.values()) == 1


def test_the_budget_counts_every_chip_and_keeps_within_the_supply():
    loads = tables.rows("budget")
    counted = {reference for load in loads for reference in load["references"].split()}
    assert counted == {reference for reference, _ in DRAWN if re.match("U|A|BZ", reference)}
    # The Pico's datasheet allows 300 mA from 3V3.
    assert sum(int(load["most_ma"]) for load in loads if load["rail"] == "3V3") < 300
    fuse_ma = int(dict(DRAWN)["F101"].strip("TmA"))
    assert sum(int(load["most_ma"]) for load in loads) < fuse_ma / 2


@pytest.mark.parametrize("page", ["hardware.md", "wiring-radios.md", "bring-up.md"])
def test_the_manual_names_only_parts_and_terminals_that_are_drawn(page):
    text = (DOCS / "installer" / page).read_text("utf-8")
    parts = {part.reference: part for sheet in SHEETS.values() for part in sheet.parts}
    named = re.findall(r"\b((?:RV|BZ|[ACDFJLQRSTU])\d{3})\b(?!-[A-Z])(?:-(\d+))?", text)
    assert named
    for reference, terminal in named:
        assert reference in parts
        assert not terminal or int(terminal) in parts[reference].terminals
    for gpio, pin in re.findall(r"GP(\d+) \(pin (\d+)\)", text):
        assert int(gpio) in DECLARED.values() and HEADER_PIN[int(gpio)] == int(pin)
