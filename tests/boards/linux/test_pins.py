import re

from seacall_linux import pins

from tests.kit.paths import ROOT

DECLARED = {name: number for name, number in vars(pins).items() if name.isupper()}
# The GPIO on each of the header's 40 pins, from Raspberry Pi's documentation; - is power.
HEADER = """- - 2 - 3 - 4 14 - 15 17 18 27 - 22 23 - 24 10 -
9 25 11 8 - 7 0 1 5 - 6 12 13 - 19 16 26 20 - 21""".split()  # noqa: SIM905


def test_the_wiring_table_is_that_of_the_code():
    text = (ROOT / "docs/installer/linux.md").read_text("utf-8")
    rows = re.findall(r"^\| `(\w+)` \| (\d+) \| (\d+) \|", text, re.MULTILINE)
    assert {name: int(gpio) for name, gpio, _ in rows} == DECLARED
    assert [HEADER[int(pin) - 1] for *_, pin in rows] == [gpio for _, gpio, _ in rows]


def test_no_pin_is_used_twice_and_no_output_is_pulled_up_at_power_up():
    assert len(set(DECLARED.values())) == len(DECLARED)
    assert min(pins.PTT, pins.BUZZER, pins.ALARM) > 8
