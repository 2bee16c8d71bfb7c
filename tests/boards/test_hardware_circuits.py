"""The circuits as drawn, in ngspice. docs/installer/hardware.md quotes these limits."""

import itertools

import pytest
from hardware.spice import simulate

from seacall.radio.keyer import MAX_KEYING_MS

pytestmark = pytest.mark.peer

LOW_VOLTS, HIGH_VOLTS = 0.8, 2.0  # what a GPIO is sure to read
CYCLES = 8192  # until the 74HC4060's last output rises


def filter_corners(n, first_pole):
    """Nominal; and the 5% capacitors and 1% resistors at their worst for frequency and for Q."""
    yield {}
    for feedback, shunt in itertools.product((0.94, 1.06), repeat=2):
        scale = dict.fromkeys((f"C{n}05", f"C{n}07"), feedback)
        yield scale | dict.fromkeys((f"C{n}06", f"C{n}08", first_pole), shunt)


@pytest.mark.parametrize("source_ohms", [8, 600, 4700])
@pytest.mark.parametrize("scale", list(filter_corners(3, "C304")))
def test_the_input_is_flat_over_the_tones_and_rejects_their_aliases(scale, source_ohms):
    db = simulate("audio_in", scale, source_ohms=source_ohms)
    assert abs(db["high_tone"] - db["low_tone"]) < 1.2
    assert db["pass_most"] - db["pass_least"] < 3.5
    assert db["high_tone"] - db["alias"] > 36
    assert db["centre"] - db["hum"] > 15


def test_100_mv_from_an_accessory_socket_is_enough_for_either_input():
    volts = simulate("audio_in_levels", volts_rms=0.1)
    assert volts["middle"] == pytest.approx(1.65, abs=0.02)
    assert 1.2 < volts["swing"] < 1.6
    assert volts["watch_swing"] == pytest.approx(volts["swing"], rel=0.01)


def test_a_loudspeakers_output_stays_within_the_chips_ratings():
    volts = simulate("audio_in_levels", volts_rms=10, source_ohms=8)
    assert volts["swing"] > 3
    assert volts["lowest"] > 0 and volts["highest"] < 3.3
    assert volts["amplifier_lowest"] > 0 and volts["amplifier_highest"] < 3.3


@pytest.mark.parametrize("load_ohms", [600, 10_000])
@pytest.mark.parametrize("scale", list(filter_corners(5, "C501")))
def test_the_output_is_flat_over_the_tones_and_rejects_images(scale, load_ohms):
    db = simulate("audio_out", scale, load_ohms=load_ohms)
    assert abs(db["high_tone"] - db["low_tone"]) < 1.3
    assert db["high_tone"] - db["image"] > 36
    assert db["high_tone"] - db["carrier"] > 80


def test_the_output_is_linear_to_full_scale_and_silent_when_idle():
    idle, half, full = (simulate("audio_out_levels", level=level) for level in (0, 0.5, 1))
    assert idle["volts_rms"] < 0.001
    assert 0.33 < half["volts_rms"] < 0.4
    assert full["volts_rms"] == pytest.approx(2 * half["volts_rms"], rel=0.02)
    assert full["amplifier_lowest"] > 0.3 and full["amplifier_highest"] < 3.0


@pytest.mark.parametrize("celsius", [-20, 70])
@pytest.mark.parametrize("threshold", [0.3, 0.5, 0.7])
@pytest.mark.parametrize("leak_volts", [0, 3.3])
@pytest.mark.parametrize(
    "spread, supply, output_ohms", [(0.89, 3.5, 25), (1.11, 3.1, 120)], ids=["fast", "slow"]
)
def test_ptt_outlasts_any_keying_then_drops_and_recovers_in_20_ms(
    celsius, threshold, leak_volts, spread, supply, output_ohms
):
    got = simulate(
        "ptt_timer",
        {"C602": spread},  # 5% when new, 5% for heat and age, and R606's 1%
        celsius=celsius,
        threshold=threshold,
        supply=supply,
        output_ohms=output_ohms,
        leak_volts=leak_volts,
        leak_ohms=5e6,
    )
    cycle_s = got["ten_cycles"] / 10
    assert MAX_KEYING_MS / 1000 + 3 < CYCLES * cycle_s < 75
    # The model's 16 cycles start afresh at 110 ms: the keying before has left nothing behind.
    assert (got["dropped"] - 0.110) / cycle_s == pytest.approx(16, abs=0.8)
    assert 0.003 < got["led_amps"] < 0.010
    assert got["keyed_volts"] < 0.2 and got["rekeyed_volts"] < 0.2
    assert got["stuck_volts"] > 13


def test_ptt_drops_after_about_a_minute():
    assert 55 < CYCLES * simulate("ptt_timer")["ten_cycles"] / 10 < 65


@pytest.mark.parametrize("celsius", [-20, 70])
@pytest.mark.parametrize(
    "supply, pin_amps",
    [(0, 0), (3.3, 0), (3.3, 120e-6), (3.3, 190e-6)],
    ids=["unpowered", "floating", "erratum E9", "E9 and a pull-up"],
)
def test_ptt_is_off_unless_its_pin_is_driven(celsius, supply, pin_amps):
    got = simulate("ptt_idle", celsius=celsius, supply=supply, pin_amps=pin_amps)
    assert got["line_volts"] > 13.7
    assert got["led_amps"] < 40e-6  # a tenth of what could hold the relay


@pytest.mark.parametrize("celsius", [-20, 70])
@pytest.mark.parametrize("accessory_volts, line_volts", [(8, 8), (16, 3.3), (13.8, 13.8)])
def test_the_microphone_is_sensed_and_our_own_keying_is_not(celsius, accessory_volts, line_volts):
    volts = simulate(
        "microphone", celsius=celsius, accessory_volts=accessory_volts, line_volts=line_volts
    )
    assert volts["unpressed_volts"] > HIGH_VOLTS
    assert volts["pressed"] < LOW_VOLTS
    assert volts["line_at_rest"] == pytest.approx(line_volts, abs=0.1)


@pytest.mark.parametrize(
    "battery_volts, usb_volts", [(10, 0), (16, 0), (16, 4.5), (16, 5.25), (0, 5), (-16, 5)]
)
def test_neither_supply_feeds_the_other(battery_volts, usb_volts):
    got = simulate("power", battery_volts=battery_volts, usb_volts=usb_volts)
    assert 4.5 < got["vsys"] < 5.5
    assert got["into_usb"] < 1e-4 and got["into_battery"] < 1e-4
    assert got["rail"] > -0.3


@pytest.mark.parametrize("volts, most_amps", [(2, 0.002), (15, 0.030)])
def test_nmea_has_the_right_levels_and_polarity(volts, most_amps):
    got = simulate("nmea", volts=volts)
    assert got["mark_out"] < -2 and got["space_out"] > 2
    assert got["mark_in"] > HIGH_VOLTS and got["space_in"] < LOW_VOLTS
    assert max(-got["mark_amps"], got["space_amps"]) < most_amps


def test_civ_echoes_and_keeps_5_volts_from_the_pin():
    volts = simulate("cat_civ")
    assert volts["bus_low"] < 0.4 and volts["bus_high"] > 4.5
    assert volts["echo_low"] < LOW_VOLTS and volts["echo_high"] > HIGH_VOLTS
    assert volts["pin_highest"] < 3.6
