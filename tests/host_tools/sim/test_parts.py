"""The small parts of a simulated board."""

from datetime import UTC, datetime
from itertools import groupby

import pynmea2
import pytest

from seacall import board
from seacall.core.clock import SAMPLE_RATE, samples_in
from seacall_host.sim.dial_watch import DialWatch
from seacall_host.sim.scenario import Track
from seacall_host.sim.ship import gps
from seacall_host.sim.ship.contacts import Contacts
from seacall_host.sim.ship.serial_line import SerialLine

NEW_YEARS_EVE = datetime(2026, 12, 31, 23, 59, 59, tzinfo=UTC)


def blocks(seconds):
    return range(0, round(seconds * SAMPLE_RATE), board.BLOCK)


def receive(line, seconds):
    port, data = board.SerialIn(), b""
    for _ in blocks(seconds):
        line.deliver(port)
        data += port.data[: port.count]
    return data


@pytest.mark.parametrize("baud", [1200, 4800, 38_400, 115_200])
def test_a_serial_line_keeps_to_its_baud_rate_even_after_a_rest(baud):
    line = SerialLine()
    receive(line, 1)
    line.send(bytes(20_000), baud)
    assert len(receive(line, 1)) == pytest.approx(baud / 10, abs=1)


def test_bytes_queue_behind_each_other_at_their_own_speed():
    line = SerialLine()
    line.send(b"a" * 240, 4800)
    line.send(b"b" * 480, 9600)
    assert receive(line, 1) == b"a" * 240 + b"b" * 480
    assert not line.busy


def runs_of_keys(contacts, seconds):
    states = groupby(contacts.read(now) for now in blocks(seconds))
    return [(keys, 20 * len(list(run))) for keys, run in states][1:-1]


def test_taps_at_one_time_come_in_turn_with_gaps():
    contacts = Contacts()
    for key in ("ok", "ok", "down"):
        contacts.tap(key, SAMPLE_RATE)
    keys = [board.KEY_OK, 0, board.KEY_OK, 0, board.KEY_DOWN]
    assert runs_of_keys(contacts, 3) == [(key, 120) for key in keys]


def test_a_key_can_be_tapped_while_another_is_held():
    contacts = Contacts()
    contacts.hold("mic", samples_in(1000), samples_in(1000))
    contacts.tap("ok", samples_in(1500))
    mic, both = board.KEY_MIC, board.KEY_MIC | board.KEY_OK
    assert runs_of_keys(contacts, 3) == [(mic, 500), (both, 120), (mic, 380)]


def test_overlapping_holds_of_one_key_are_one_hold():
    contacts = Contacts()
    contacts.hold("distress", samples_in(1000), samples_in(1000))
    contacts.hold("distress", samples_in(1500), samples_in(1000))
    assert runs_of_keys(contacts, 3) == [(board.KEY_DISTRESS, 1500)]


@pytest.mark.parametrize(("lat", "lon"), [(54.175, 7.8875), (-0.5, -179.25), (9.99999999, 0)])
def test_the_gps_reports_its_position_and_time(lat, lon):
    text = gps.sentences(Track(lat, lon), NEW_YEARS_EVE, 1).decode()
    rmc, gga = (pynmea2.parse(line, check=True) for line in text.splitlines())
    assert rmc.is_valid and gga.is_valid
    assert rmc.datetime == datetime(2027, 1, 1, tzinfo=UTC)
    for fix in (rmc, gga):
        assert (fix.latitude, fix.longitude) == pytest.approx((lat, lon), abs=1e-6)
        assert fix.lat[2] < "6"


@pytest.mark.parametrize(
    ("track", "after_an_hour"),
    [
        (Track(10, 20, 30, 180), (9.5, 20)),
        (Track(60, 179.5, 30, 90), (60, -179.5)),
        (Track(89.9, 0, 30, 0), (90, 0)),
    ],
)
def test_a_ship_runs_a_minute_of_arc_for_each_mile(track, after_an_hour):
    assert gps.position_after(track, 3600) == pytest.approx(after_an_hour)


def watch_dial(changes, cat_busy_until):
    reports = []
    watch = DialWatch(2_185_800, 2_185_800, lambda *report: reports.append(report))
    dial = (2_185_800, 2_185_800)
    for now in blocks(3):
        dial = changes.get(now, dial)
        watch.look(now, *dial, cat_busy=now < cat_busy_until)
    return reports


@pytest.mark.parametrize("cat_busy_ms", [700, 3000])
def test_only_the_end_of_a_change_is_reported_and_with_its_own_time(cat_busy_ms):
    changes = {samples_in(100): (4_357_000, 2_185_800), samples_in(600): (4_357_000, 4_065_000)}
    assert watch_dial(changes, samples_in(cat_busy_ms)) == [
        (samples_in(600), "tune", {"rx_khz": 4357.0, "tx_khz": 4065.0})
    ]


def test_a_swap_of_vfos_and_back_is_no_change():
    changes = {samples_in(100): (7_000_000, 7_000_000), samples_in(200): (2_185_800, 2_185_800)}
    assert watch_dial(changes, samples_in(300)) == []


def test_each_stop_of_a_scan_is_reported():
    stops = {samples_in(300 * n): (1_000_000 * n, 2_185_800) for n in (2, 3, 4)}
    assert [report[0] for report in watch_dial(stops, samples_in(3000))] == list(stops)
