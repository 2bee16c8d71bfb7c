"""The plotter's sentences, as pynmea2 and Signal K's parser read them."""

import json
import subprocess

import numpy as np
import pynmea2
import pytest

from seacall.dsc.words import NATURES
from seacall.nav.nmea0183.output import is_wanted, sentences
from tests.kit import scenarios
from tests.kit.known_calls import numbers, symbols_of
from tests.kit.paths import ROOT
from tests.kit.plotter_calls import EVERY_KIND, spoiled_calls
from tests.kit.signals.recordings import fsk, save

SHIP, COAST = "200654321", "002009990"
PLACE = (50 + 12 / 60, -(4 + 7 / 60))
ABOUT = "20 06 54 32 10 105 15 01 20 04 07 14 05 109"
OTHERS = {
    "relay": symbols_of("relay to all"),
    "acknowledgement": numbers(f"116 112 00 20 09 99 00 110 {ABOUT} 127"),
    "cancellation": numbers(f"116 112 20 06 54 32 10 110 {ABOUT} 127"),
    "safety": numbers("116 108 00 20 09 99 00 100 126 90 00 16 126 126 126 127"),
    "urgency": numbers("116 110 00 20 09 99 00 100 126 90 00 16 126 126 126 127"),
    "routine": numbers("120 20 01 23 45 60 100 20 06 54 32 10 100 126 90 00 72 126 126 126 117"),
}
LISTENER = """
[[station]]
name = "alba"
mmsi = "200123456"
band = "vhf"
change_channel = false
"""


def test_pynmea2_accepts_the_framing():
    found = [line for call in [*EVERY_KIND, *spoiled_calls(1000)] for line in sentences(call)]
    assert len(found) > 500
    for line in found:
        # It checks the form and the checksum first, and then finds that it has no such type.
        with pytest.raises(pynmea2.SentenceTypeError, match=r"type CDDS[CE]"):
            pynmea2.parse(line, check=True)
    with pytest.raises(pynmea2.ChecksumError):
        pynmea2.parse(found[0].replace("2", "3"), check=True)


def signal_k(lines):
    """Return the MMSI, the notification and the position of each line that gives anything."""
    parser = ["node", ROOT / "tests" / "signalk" / "parse.js"]
    out = subprocess.check_output(parser, input="\n".join(lines), text=True)
    shown = []
    for delta in filter(None, map(json.loads, out.splitlines())):
        values = {each["path"]: each["value"] for each in delta["updates"][0]["values"]}
        position = values.pop("navigation.position", None)
        (notification,) = values
        place = position and pytest.approx((position["latitude"], position["longitude"]))
        shown.append((delta["context"][-9:], notification.removeprefix("notifications."), place))
    return shown


def plotter_lines(scenario, folder=None):
    events = scenarios.run(scenario, folder)
    return [event["line"] for event in scenarios.select(events, "alba", "nmea_out")]


def on_hearing(folder, calls, setting=None):
    save(folder / "air.wav", np.concatenate([np.pad(fsk(call, "vhf"), 4800) for call in calls]))
    return plotter_lines(
        f"seconds = {2 * len(calls) + 2}\n{LISTENER}"
        + (f'nmea_out = "{setting}"\n' if setting else "")
        + '[[step]]\nat = 1\nplay = "air.wav"\nchannel = 70\n',
        folder,
    )


@pytest.mark.peer
def test_another_ships_red_button_marks_that_ship_at_its_place():
    lines = plotter_lines(f"""seconds = 20\n{LISTENER}
        [[station]]
        name = "brisa"
        mmsi = "{SHIP}"
        band = "vhf"
        position = [-33.8625, 151.2875]
        [[station]]
        name = "coast"
        role = "coast"
        band = "vhf"
        [[step]]
        at = 3
        station = "brisa"
        guard = "open"
        [[step]]
        at = 4
        station = "brisa"
        hold = "distress"
        seconds = 3.5
        """)
    assert lines[-1].startswith("$CDDSE,1,1,A,2006543210,00,75002500*")
    alert = (SHIP, "undesignated", (-(33 + 51 / 60), 151 + 17 / 60))
    assert signal_k(lines) == [alert] * (len(lines) - 1)


@pytest.mark.peer
def test_by_default_every_alert_is_shown_rightly_and_nothing_else_is_sent(tmp_path):
    names = "fire flooding collision grounding listing sinking adrift undesignated abandon piracy"
    alerts, expected = [], []
    for nature, name in zip(NATURES, [*names.split(), "mob", "epirb"], strict=True):
        quadrant = nature % 4
        alerts.append(numbers(f"112 20 06 54 32 10 {nature} {quadrant}5 01 21 04 30 88 88 100 127"))
        north, east = [(1, 1), (1, -1), (-1, 1), (-1, -1)][quadrant]
        expected.append((SHIP, name, (north * 50.2, east * 104.5)))
    assert signal_k(on_hearing(tmp_path, [*OTHERS.values(), *alerts])) == expected


@pytest.mark.peer
def test_an_alert_with_no_position_alarms_at_no_place_on_earth(tmp_path):
    lines = on_hearing(tmp_path, [symbols_of("no position")])
    assert signal_k(lines) == [(SHIP, "undesignated", (100.65, 1000.65))]


@pytest.mark.peer
def test_no_damage_to_an_alert_makes_signal_k_drop_it():
    alerts = [call for call in spoiled_calls(4000) if is_wanted(call, "alerts") and sentences(call)]
    shown = signal_k(line for call in alerts for line in sentences(call))
    assert len(alerts) > 30
    assert [mmsi for mmsi, _, _ in shown] == [call.sender[:9] for call in alerts]


@pytest.mark.peer
@pytest.mark.parametrize("setting", ["off", "distress", "all"])
def test_what_the_other_settings_make_of_other_calls(tmp_path, setting):
    lines = on_hearing(tmp_path, OTHERS.values(), setting)
    assert len(lines) == {"off": 0, "distress": 3, "all": 6}[setting]
    misread = [(COAST, "epirb", PLACE), (COAST, "mob", PLACE), (SHIP, "sinking", PLACE)]
    assert signal_k(lines) == (misread if lines else [])
