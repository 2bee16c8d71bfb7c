import json
import random

import pytest

from seacall.dsc import layouts
from seacall.dsc.reception import BAD, OK, Reception
from seacall_host.formats import report
from tests.kit.known_calls import CALLS, numbers, symbols_of


def fields(symbols, expansion=None):
    return report.fields(Reception(symbols, OK, expansion), "hf")


def sentence(symbols, expansion=None):
    return report.sentence(layouts.decode(symbols, expansion))


def test_the_documented_object():
    symbols = numbers("112 20 1 23 45 60 107 5 41 0 7 53 12 35 109 127")
    assert fields(symbols) == {
        "mode": "dsc",
        "band": "hf",
        "check": "ok",
        "kind": "distress",
        "from": "200123456",
        "to": None,
        "lat": 54.1667,
        "lon": 7.8833,
        "utc": "12:35",
        "from_x10": 0,
        "category": "distress",
        "casualty": "200123456",
        "casualty_x10": 0,
        "nature": "undesignated",
        "follow_up": "SSB voice",
        "symbols": symbols,
    }


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("south-east", {"lat": -33.85, "lon": 151.2833, "utc": "03:30", "nature": "flooding"}),
        ("no position", {"lat": None, "lon": None, "utc": None}),
        ("relay to all", {"from": "002009990", "casualty": "200654321", "lon": -4.1167}),
        ("10 Hz steps", {"to": "200123456", "rx_khz": 8291.05, "acknowledgement": "requested"}),
        ("off-air area", {"area": {"north": 44, "west": 3, "height": 5, "width": 8}, "to": None}),
    ],
)
def test_fields(name, expected):
    assert fields(symbols_of(name)).items() >= expected.items()


def test_the_expansion():
    tail = numbers("100 56 78 12 34 102 01 24 103 29 80 106 00 04 104 11 12 127")
    alert = symbols_of("off-air alert")
    expected = {
        "lat": 45.442797,
        "lon": 13.118723,
        "speed_kn": 12.4,
        "course_deg": 298,
        "persons": 4,
    }
    assert fields(alert, tail).items() >= expected.items()
    assert sentence(alert, tail).endswith(
        "45°26.5678'N 013°07.1234'E at 12:52 UTC, SSB voice to follow, speed 12.4 kn,"
        " course 298.0°, 4 on board, expansion 104 11 12"
    )


def test_x10_has_a_field_of_its_own():
    symbols = symbols_of("10 Hz steps")
    symbols[5] = 64
    assert fields(symbols).items() >= {"to": "200123456", "to_x10": 4, "from_x10": 0}.items()
    assert "to 200123456-4:" in sentence(symbols)


@pytest.mark.parametrize(
    ("index", "symbol", "nulls", "shown"),
    [
        (2, None, {"from"}, "from 20??54321"),
        (6, 111, set(), "nature unassigned (111)"),
        (7, 19, {"lat", "lon"}, "position invalid"),
        (9, None, {"lat", "lon"}, "position unreadable"),
        (12, 24, {"utc"}, "time invalid (2405)"),
        (13, None, {"utc"}, "time unreadable"),
    ],
)
def test_what_is_impossible_or_unreadable(index, symbol, nulls, shown):
    symbols = symbols_of("sinking")
    symbols[7:9] = [15, 51]  # 55°12'N, so that one symbol makes it 95°
    symbols[index] = symbol
    assert {name for name, value in fields(symbols).items() if value is None} == nulls | {"to"}
    assert shown in sentence(symbols)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "sinking",
            "DISTRESS alert from 200654321: sinking, 50°12'N 004°07'W at 14:05 UTC,"
            " SSB voice to follow",
        ),
        (
            "no position",
            "DISTRESS alert from 200654321: nature undesignated, position unknown, time unknown,"
            " SSB voice to follow",
        ),
        (
            "relay to all",
            "DISTRESS relay from coast station 002009990 to all ships: about 200654321, sinking,"
            " 50°12'N 004°07'W at 14:05 UTC, SSB voice to follow",
        ),
        (
            "off-air area",
            "Safety call from coast station 002275400 to ships in 44°N to 39°N, 003°E to 011°E:"
            " SSB voice on 2182.0 kHz",
        ),
        (
            "off-air ack",
            "Routine acknowledgement from coast station 002371000 to 341855000: SSB voice with"
            " the sender receiving on 4101.0 kHz and transmitting on 4393.0 kHz",
        ),
        (
            "test with 127",
            "Safety test call from coast station 002009990 to coast station 002009990",
        ),
    ],
)
def test_sentences(name, text):
    assert sentence(symbols_of(name)) == text


@pytest.mark.parametrize(
    ("category", "symbol", "meaning"),
    [
        (106, 120, "0 ACS transmissions left"),
        (106, 121, "1 ACS transmission left"),
        (106, 122, "2 ACS transmissions left"),
        (106, 125, "5 ACS transmissions left"),
        (106, 113, "fax or data"),
        (100, 120, "V.26 bis"),
        (100, 125, "unassigned (125)"),
    ],
)
def test_an_acs_call_counts_its_transmissions(category, symbol, meaning):
    symbols = numbers(
        f"120 20 01 23 45 60 {category} 20 06 54 32 10 109 {symbol} 08 29 10 08 29 10 117"
    )
    assert fields(symbols)["telecommand2"] == meaning
    assert sentence(symbols).endswith(meaning)


def test_an_unknown_layout_shows_its_symbols():
    assert sentence(numbers("120 20 06 54 32 10 101 20 01 23 45 60 109 07 117")) == (
        "Call of unknown layout (unassigned category 101) from 200123456 to 200654321:"
        " format 120, further symbols 109 7"
    )


def test_any_symbols_give_one_line_and_valid_json():
    rng = random.Random(1)
    for _ in range(3000):
        symbols = symbols_of(rng.choice(sorted(CALLS)))
        for _ in range(rng.randint(1, 5)):
            at = rng.randrange(len(symbols))
            stray = rng.choice([None, rng.randrange(100), rng.randrange(100, 128)])
            symbols[at : at + rng.choice([0, 1, 1, 1, 3])] = [stray]
        tail = [rng.randrange(90, 108) for _ in range(rng.randrange(8))]
        found = report.fields(Reception(symbols, BAD, tail), "vhf")
        assert json.loads(json.dumps(found))["symbols"] == symbols
        assert abs(found["lat"] or 0) <= 90
        line = sentence(symbols, tail)
        assert line.isprintable()
        assert "None" not in line
