"""The GPS input against real receivers' logs, and against pynmea2."""

import json
import random

import pynmea2
import pytest

from seacall.dsc.position import DEGREE
from tests.kit.nmea import Bench
from tests.kit.paths import SHARED

LOGS = SHARED / "nmea_logs"


def degrees(bench):
    position = bench.gps.position()
    return position and [angle / DEGREE for angle in position.lat_lon()]


def near(lat, lon):
    return pytest.approx([lat, lon], abs=1 / DEGREE + 1e-6)


@pytest.mark.shared
@pytest.mark.parametrize("longest_chunk", [1, 7, 100, 100_000])
def test_each_log_gives_its_last_valid_fix(longest_chunk):
    rng = random.Random(longest_chunk)
    entries = json.loads((LOGS / "expected.json").read_text())
    assert {entry["file"] for entry in entries} == {path.name for path in LOGS.glob("*.log")}
    for entry in entries:
        bench = Bench()
        with (LOGS / entry["file"]).open("rb") as log:
            while chunk := log.read(rng.randint(1, longest_chunk)):
                bench.feed(chunk)
        if entry["utc"] is None:
            assert bench.fix() is None, entry
        else:
            assert degrees(bench) == near(entry["lat"], entry["lon"]), entry
            assert bench.gps.fix_utc() == entry["utc"].replace(":", ""), entry


@pytest.mark.shared
def test_the_log_with_no_checksums_gives_its_fix_under_the_setting():
    bench = Bench(without_checksum=True).feed((LOGS / "hp58534a.log").read_bytes())
    assert (degrees(bench), bench.gps.fix_utc()) == (near(-33.817228, 18.732137), "2224")


def random_fix(rng):
    places = rng.randint(1, 7)

    def angle(width, limit, sides):
        whole = f"{rng.randrange(limit):0{width}}{rng.randrange(60):02}"
        return f"{whole}.{rng.randrange(10**places):0{places}}", rng.choice(sides)

    where = (*angle(2, 90, "NS"), *angle(3, 180, "EW"))
    time = "".join(f"{rng.randrange(n):02}" for n in (24, 60, 60)) + rng.choice(["", ".00", ".5"])
    kind, fields = rng.choice(
        [
            ("RMC", (time, "A", *where, "5.0", "", "101126", "", "", rng.choice("ADPRF"))),
            ("GGA", (time, *where, rng.choice("12345"), "07", "1", "3", "M", "5", "M", "", "")),
            ("GLL", (*where, time, "A", "D")),
            ("GNS", (time, *where, "NA", "07", "1.1", "196.4", "8.3", "", "")),
        ]
    )
    return getattr(pynmea2, kind)(rng.choice(["GP", "GN", "BD", "II", "EC"]), kind, fields)


def assert_holds(bench, message):
    assert degrees(bench) == near(message.latitude, message.longitude), message
    assert bench.gps.fix_utc() == message.data[message.name_to_idx["timestamp"]][:4], message


@pytest.mark.parametrize("checksum", [True, False])
def test_any_fix_is_read_as_pynmea2_reads_it_whatever_noise_lies_between(checksum):
    rng = random.Random(1)
    for _ in range(1000):
        bench = Bench(without_checksum=not checksum)
        message = random_fix(rng)
        bench.feed(rng.randbytes(rng.randrange(50)))
        bench.feed(message.render(checksum, newline=True).encode())
        assert_holds(bench.feed(rng.randbytes(rng.randrange(50))), message)


def test_a_mutated_line_is_refused_or_is_read_as_pynmea2_reads_it():
    """The checksum is made to fit, as it does by chance for one damaged line in some dozens."""
    rng = random.Random(2)
    taken = 0
    for _ in range(5000):
        body = list(random_fix(rng).render(checksum=False, dollar=False))
        at = rng.randrange(5, len(body))
        body[at : at + rng.randrange(3)] = rng.choices("0123456789,.-+ eANSEWV", k=rng.randrange(3))
        bench = Bench().say("".join(body))
        if bench.fix():
            taken += 1
            message = pynmea2.parse(",".join(field.strip() for field in "".join(body).split(",")))
            # Decimals are optional, but pynmea2 insists on them.
            message.lat = f"{float(message.lat):013.7f}"
            message.lon = f"{float(message.lon):013.7f}"
            assert_holds(bench, message)
    assert 500 < taken < 2500


def test_no_flipped_bit_gives_a_wrong_fix():
    rng = random.Random(3)
    for _ in range(10):
        text = random_fix(rng).render(newline=True).encode()
        right = Bench().feed(text).fix()
        for bit in range(8 * len(text)):
            damaged = bytearray(text)
            damaged[bit // 8] ^= 1 << bit % 8
            assert Bench().feed(damaged).fix() in (None, right), damaged


@pytest.mark.parametrize("checksum", [True, False])
def test_a_line_cut_off_by_the_next_is_never_a_fix(checksum):
    rng = random.Random(4)
    for _ in range(30):
        text = random_fix(rng).render(checksum).encode()
        for cut in range(len(text)):
            bench = Bench(without_checksum=True).feed(text[:cut] + b"$GPGSV,1,1,00*79\r\n")
            assert bench.fix() is None, text[:cut]


def test_no_gap_in_a_line_with_no_checksum_gives_a_wrong_position():
    rng = random.Random(5)
    for _ in range(12):
        text = random_fix(rng).render(checksum=False, newline=True).encode()
        right = Bench(True).feed(text).gps.position().lat_lon()
        for start in range(len(text)):
            for end in range(start + 1, len(text)):
                position = Bench(True).feed(text[:start] + text[end:]).gps.position()
                assert position is None or position.lat_lon() == right, (text, start, end)


def test_no_splice_of_two_types_with_no_checksum_gives_a_third_position():
    rng = random.Random(6)
    here = "5012.3456,N,00407.8912,W"
    lines = [
        f"$GPRMC,140500,A,{here},5.0,90.0,101126,,,A\r\n",
        f"$GPGGA,140500,{here},1,07,1.1,12.0,M,50.1,M,,\r\n",
        f"$GPGLL,{here},140500,A,A\r\n",
        "$GPGSV,3,1,09,07,38,351,00,08,60,306,31,11,73,114,35,17,36,265,46\r\n",
    ]
    for _ in range(10_000):
        head, tail = rng.sample(lines, 2)
        text = head[: rng.randrange(len(head))] + tail[rng.randrange(len(tail)) :]
        fix = Bench(True).feed(text.encode()).fix()
        assert fix is None or fix[:2] == ("1501200407", "34568912"), text
