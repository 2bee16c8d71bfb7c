"""NMEA 2000 on python-can's virtual bus. The library nmea2000 decodes with canboat's own code."""

import json
import struct
import subprocess
from datetime import time

import can
import pytest
from can.interfaces.virtual import VirtualBus
from nmea2000 import NMEA2000Decoder
from seacall_linux.network import dsc_pgn
from seacall_linux.network.position_pgns import PositionPgns
from seacall_linux.network.sentences import NO_FIX

from seacall.dsc.call import Call
from seacall.dsc.frequency import Element
from seacall.dsc.layouts import decode, encode
from seacall.dsc.position import DEGREE, Position
from tests.kit.linux.aboard import ABOUT, HERE, SINKING, Aboard, hurry, repeating
from tests.kit.linux.bench import wait_until
from tests.kit.nmea import Bench
from tests.kit.paths import ROOT
from tests.kit.plotter_calls import EVERY_KIND, spoiled_calls
from tests.kit.rig import COAST

DAY, TICKS = 20_812, 453_190_000  # 2026-12-25 12:35:19
FIX = ("0541000753", "50002500", "1235")


def frames(pgn, data, source=7):
    parts = [data] if len(data) <= 8 else dsc_pgn.fast_packet(data, 0)
    return [can.Message(arbitration_id=3 << 26 | pgn << 8 | source, data=each) for each in parts]


def gnss(method=1, ticks=TICKS, lat=54_175 * 10**13, source=7):
    data = struct.pack("<BHIqqqBB", 0, DAY, ticks, lat, 78_875 * 10**12, 0, method << 4, 0xFC)
    return frames(129029, data + bytes(10), source)


def rapid(lat=541_750_000, source=7):
    return frames(129025, struct.pack("<ii", lat, 78_875_000), source)


def system_time(clock=0):
    return frames(126992, struct.pack("<BBHI", 0, 0xF0 | clock, DAY, TICKS), 9)


def messages(some_frames):
    decoder = NMEA2000Decoder()
    return [message for frame in some_frames if (message := decoder.decode(frame))]


def fixes(*timed):
    """Return the fixes that come of (seconds, frames)."""
    pgns = PositionPgns(0)
    made = [each for at_s, some in timed for m in messages(some) for each in pgns.take(m, at_s)]
    return [Bench().feed(each).fix() for each in made if each != NO_FIX]


def values(message):
    return {field.id: field.value for field in message.fields}


def read_back(call):
    data = dsc_pgn.payload(decode(encode(call)), 5)
    [message] = messages(frames(dsc_pgn.PGN, data))
    return values(message)


@pytest.mark.parametrize("method", range(16))
def test_only_a_real_fix_counts(method):
    assert fixes((0, gnss(method))) == ([FIX] if 1 <= method <= 5 else [])


def test_a_fix_needs_its_own_time_and_a_possible_position():
    for spoiled in (gnss(ticks=0xFFFFFFFF), gnss(lat=2**63 - 1), gnss(lat=91 * 10**16)):
        assert fixes((0, spoiled)) == []


def test_a_rapid_position_counts_only_while_it_moves_and_with_a_satellites_time():
    moving = (5, rapid(541_749_000)), (5, rapid())
    assert fixes(*moving, (5.5, system_time()), (5.9, system_time())) == [FIX]
    assert fixes(*moving) == []
    assert fixes(*moving, (7, system_time())) == []
    assert fixes(*moving, (5, system_time(clock=5))) == []
    assert fixes((5, rapid()), (5, rapid()), (5, system_time())) == []
    assert fixes((5, rapid(1)), (5, rapid(source=8)), (5, system_time())) == []
    assert fixes((5, rapid()), (5, rapid(0x7FFFFFFF)), (5, system_time())) == []


def test_a_rapid_position_never_overrules_the_word_that_there_is_no_fix():
    def moving(at_s):
        return (at_s, rapid(1)), (at_s, rapid()), (at_s, system_time())

    assert fixes(*moving(1)) == []
    assert fixes((4, gnss(method=0, source=8)), *moving(50)) == []
    assert fixes((4, gnss(method=0)), *moving(500)) == []
    assert fixes((4, gnss(method=0, source=8)), *moving(500)) == [FIX]


def test_canboat_reads_an_alert_a_relay_and_a_safety_call():
    wanted = {"natureOfDistress": "Sinking", "timeOfPosition": time(14, 5), "dscEosSymbol": 127}
    wanted |= {"latitudeOfVesselReported": pytest.approx(50.2)}
    wanted |= {"longitudeOfVesselReported": pytest.approx(-4 - 7 / 60)}
    for call, more in (
        (Call("distress", **SINKING), ("Distress", 2006543210, None)),
        (Call("distress-relay", sender=COAST, **ABOUT), ("All ships", 20099900, 2006543210)),
        (Call("distress-ack", sender=COAST, **ABOUT), ("All ships", 20099900, 2006543210)),
    ):
        read = read_back(call)
        assert {name: read[name] for name in wanted} == wanted
        assert (read["dscFormat"], read["dscMessageAddress"], read["mmsiOfShipInDistress"]) == more
    read = read_back(Call("all-ships", sender=COAST, telecommand=100, rx=Element("900016")))
    assert (read["dscCategorySymbol"], read["proposedRxFrequencyChannel"]) == ("Safety", "900016")
    assert (read["latitudeOfVesselReported"], read["dscEquipmentAssignedMessageId"]) == (None, 5)


def test_no_call_gives_canboat_a_wrong_ship_or_position():
    unplaced = Call("distress", **SINKING | {"position": Position("0000000000")})
    told = 0
    for call in (*EVERY_KIND, *spoiled_calls(300), decode(encode(unplaced))):
        data = dsc_pgn.payload(call, 0)
        assert data is None or call.kind != "distress-cancel"
        if data:
            [read] = map(values, messages(frames(dsc_pgn.PGN, data)))
            address = call.area.digits if call.area else call.sender[:9] + "0"
            assert read["dscMessageAddress"] == int(address)
            lat = ((call.position and call.position.lat_lon()) or (0, 0))[0]
            assert read["latitudeOfVesselReported"] == (
                pytest.approx(lat / DEGREE) if lat else None
            )
            told += 1
    assert told > 100


def heard_on(bus, pgn):
    decoder = NMEA2000Decoder()
    while frame := bus.recv(60):
        message = decoder.decode(frame) if frame.is_extended_id else None
        if message and pgn == message.PGN:
            return message
    pytest.fail(f"no PGN {pgn}")


@pytest.mark.slow
def test_on_a_bus_it_claims_an_address_takes_fixes_and_tells_of_an_alert(monkeypatch, caplog):
    hurry(monkeypatch)
    own_alert = dsc_pgn.payload(decode(encode(Call("distress", sender="2001234560"))), 0)
    junk = [can.Message(is_error_frame=True), can.Message(arbitration_id=5, is_extended_id=False)]
    for pgn in (59904, 60928, 126208, 126992, 129025, 129029):
        junk += [frames(pgn, data, 30)[0] for data in (b"", b"\0", b"\0\1\0", b"\xff" * 8)]
    with can.Bus("boat", "virtual") as bus, Aboard(nmea2000="virtual:boat") as ship:
        claim = heard_on(bus, 60928)
        assert values(claim)["deviceFunction"] == "Radiotelephone"
        # A lower name wins the address.
        bus.send(frames(60928 | 255, bytes([1]) + bytes(7), claim.source)[0])
        moved = wait_until(lambda: {heard_on(bus, 60928).source} - {claim.source})
        traffic = junk + frames(dsc_pgn.PGN, own_alert) + gnss()
        with repeating(lambda _: [bus.send(frame) for frame in traffic], 0.1):
            assert ship.until(ship.fix) == (HERE, "1235")
        ship.hear("distress", **SINKING)
        told = heard_on(bus, dsc_pgn.PGN)
        assert ({told.source}, values(told)["dscMessageAddress"]) == (moved, 2006543210)
        assert (ship.sent, ship.network.fault(), caplog.text) == ([], "", "")


@pytest.mark.slow
def test_an_adapter_that_fails_is_opened_again_and_a_full_queue_loses_no_frame(monkeypatch):
    hurry(monkeypatch)
    real_send, tries = VirtualBus.send, []

    def fail(*_, **__):
        raise can.CanOperationError("no buffer space, or no adapter")

    def send_some(*arguments, timeout):
        tries.append(1)
        (real_send if len(tries) % 4 else fail)(*arguments)

    monkeypatch.setattr(VirtualBus, "send", send_some)
    with Aboard(nmea2000="virtual:flaky") as ship:
        with pytest.MonkeyPatch.context() as broken:
            broken.setattr(VirtualBus, "_recv_internal", fail)
            wait_until(lambda: ship.network.fault() == "NMEA 2000 IS LOST")
            bus = can.Bus("flaky", "virtual")
            ship.hear("distress", **SINKING)
        with bus:
            assert values(heard_on(bus, dsc_pgn.PGN))["natureOfDistress"] == "Sinking"
            wait_until(lambda: not ship.network.fault())


@pytest.mark.peer
def test_canboatjs_writes_a_fix_that_we_read_and_reads_our_alert():
    data = dsc_pgn.payload(decode(encode(Call("distress", **SINKING))), 0)
    lines = [f"12:00:00.000 R 11FB1007 {each.hex(' ')}" for each in dsc_pgn.fast_packet(data, 3)]
    fix = {"date": "2026.12.25", "time": "12:35:19", "latitude": 54.175, "longitude": 7.8875}
    job = {"read": lines, "write": {"pgn": 129029, "fields": fix | {"method": "GNSS fix"}}}
    script = ["node", ROOT / "tests/signalk/canboat.js"]
    result = json.loads(subprocess.check_output(script, input=json.dumps(job), text=True))
    assert fixes((0, frames(129029, bytes.fromhex(result["written"])))) == [FIX]
    [read] = result["read"]
    assert (read["dscFormat"], read["natureOfDistress"]) == ("Distress", "Sinking")
    place = read["latitudeOfVesselReported"], read["longitudeOfVesselReported"]
    assert (place, read["timeOfPosition"]) == (pytest.approx((50.2, -4 - 7 / 60)), "14:05:00")
