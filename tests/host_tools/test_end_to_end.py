"""Whole stations, which hear each other only as audio."""

import json

import pytest

from seacall.dsc.layouts import decode
from seacall.dsc.position import DEGREE
from seacall.radio.models import MODELS
from tests.kit.paths import SHARED
from tests.kit.scenarios import alert, coast, play, screens, select, ship, step, table

FIX = "$GPRMC,123519,A,5410.500,N,00753.250,E,0.0,0.0,251226,,,A*7E"
CAT_MODELS = [name for name, model in MODELS.items() if model.baud and "hf" in model.bands]
DUPLEX_MODELS = [name for name in CAT_MODELS if name not in ("icom-ic78", "icom-ic735")]


@pytest.mark.parametrize(("band", "voice"), [("hf", {"rx_khz": 8291}), ("vhf", {"channel": 16})])
def test_an_alert_is_heard_acknowledged_and_moves_to_voice(band, voice):
    events = play(
        70,
        ship(band=band) + ship("brisa", "200654321", band=band) + coast(band=band, ack_seconds=3),
        step(0.5, nmea=FIX) + alert(),
    )
    heard = [each for each in select(events, "brisa", "rx") if each["kind"] == "distress"]
    assert [(each["check"], each["utc"]) for each in heard] == [("ok", "12:35")] * 5
    assert (heard[-1]["lat"], heard[-1]["lon"]) == pytest.approx((54.175, 7.8875))
    assert [each["kind"] for each in select(events, "brisa", "alarm")] == ["distress"]
    assert [each["on"] for each in select(events, "alba", "ptt")] == [True, False]
    (ack,) = select(events, "alba", "rx")
    tune = select(events, "alba", "tune")[-1]
    assert voice.items() <= tune.items() and 0 <= tune["t"] - ack["t"] < 5


@pytest.mark.slow
@pytest.mark.parametrize("radio", DUPLEX_MODELS)
def test_each_radio_calls_a_coast_station_and_takes_its_duplex_channel(radio):
    ptt = "cat" if MODELS[radio].cat_ptt else "wire"
    events = play(
        30, ship(radio=radio, ptt=ptt) + coast(ack_seconds=2), step(1, console="call 002009990")
    )
    (sent,) = select(events, "alba", "tx")
    (ack,) = select(events, "alba", "rx")
    tune, named = select(events, "alba", "tune")[-1], decode(ack["symbols"])
    assert (sent["khz"], sent["radiated"]) == (2189.5, True)
    assert (1000 * tune["rx_khz"], 1000 * tune["tx_khz"]) == (named.tx.hz(), named.rx.hz())
    assert tune["t"] - ack["t"] < 5


def test_two_installations_with_one_mmsi():
    events = play(
        15,
        ship(band="vhf") + ship("aft", x10=1, band="vhf") + ship("brisa", "200654321", band="vhf"),
        step(2, "brisa", console="call 2001234561 8"),
        step(6, console="ack") + step(6, "aft", console="ack"),
    )
    channels = [select(events, name, "tune")[-1]["channel"] for name in ("alba", "aft", "brisa")]
    assert channels == [70, 8, 8] and not select(events, "alba", "alarm")


def test_an_old_coast_station_that_drops_x10():
    events = play(
        15, ship(band="vhf", x10=2) + coast(band="vhf", echo_x10=False, ack_seconds=1),
        step(2, console="call 002009990"),
    )  # fmt: skip
    assert select(events, "alba", "rx")[0]["symbols"][5] == 60
    assert select(events, "alba", "tune")[-1]["channel"] != 70


@pytest.mark.parametrize("tuner", ["command", "rf"])
def test_the_alert_waits_for_the_antenna_tuner(tuner):
    events = play(50, ship(tuner=tuner) + ship("brisa", "200654321"), alert())
    assert len(select(events, "brisa", "rx")) == 5
    assert "DISTRESS SENT" in screens(events)[-1]


def test_a_tuner_that_times_out_stops_a_routine_call_but_no_alert():
    slow = ship(tuner="command", tuner_seconds=8, tuner_timeout_s=3)
    events = play(65, slow, step(1, console="call 200654321") + alert(15))
    assert [each["symbols"][0] for each in select(events, "alba", "tx")] == [112] * 5
    assert "ANTENNA TUNER FAILED" in screens(events)[-1]


@pytest.mark.parametrize("radio", ["icom-ic7300", "kenwood-ts480", "yaesu-ft991", "yaesu-ft817"])
def test_an_amateur_set_that_refuses_to_transmit_raises_an_alarm(radio):
    events = play(50, ship(radio=radio, refuses_marine=True), alert())
    assert "RADIO DID NOT SEND" in screens(events)[-1]
    assert select(events, "alba", "alarm")[-1]["kind"] == "warning"


def test_a_power_cut_in_mid_alert():
    events = play(
        60, ship(), step(0.5, nmea=FIX), alert(), step(10, power="off"), step(12, power="on")
    )
    first, again = select(events, "alba", "tx")[:2]
    assert again["symbols"] == first["symbols"] and 42 < again["t"] < 45


def _nmea_logs():
    return json.loads((SHARED / "nmea_logs/expected.json").read_text())


@pytest.mark.shared
def test_each_gps_log_gives_its_position_in_an_alert():
    for expected in _nmea_logs():
        log = str(SHARED / "nmea_logs" / expected["file"])
        events = play(32, ship(band="vhf"), step(0.5, nmea_file=log), alert(22))
        sent = select(events, "alba", "tx")[-1]
        call = decode(sent["symbols"], sent["expansion"])
        if expected["lat"] is None:
            assert (call.position.digits, call.utc) == ("9999999999", None), log
        else:
            place = [angle / DEGREE for angle in call.position.lat_lon()]
            assert place == pytest.approx([expected["lat"], expected["lon"]], abs=3e-6), log
            assert call.utc == expected["utc"].replace(":", ""), log


@pytest.mark.shared
@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("distress_five_alerts.wav", ["DISTRESS ALERT", "235902844", "FLOODING"]),
        ("ch70_20260705_093537.wav", ["DISTRESS RELAY", "232010557", "50°27.64N 003°31.53W"]),
        ("ch70_20260715_191839.wav", ["ALL SHIPS", "002275200", "SAFETY", "CH 16"]),
        ("ch70_20260704_113433.wav", ["HEARD TEST", "356847000"]),
    ],
)
def test_an_off_air_call_appears_on_the_screen(name, words):
    recording = table("step", at=1, play=str(SHARED / "recordings/vhf_dsc" / name), channel=70)
    screen = screens(play(25, ship(band="vhf"), recording))[-1]
    assert all(each in screen for each in words), screen
