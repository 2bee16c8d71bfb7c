"""Hamlib's `rigctl` drives each simulated radio, so they hold more than our own reading."""

import os
import select
import subprocess
import time
import tty

import pytest

from seacall.radio import plan
from seacall.radio.models import MODELS
from seacall_host.sim.radios import make_radio
from tests.kit.radio_bench import Bench

pytestmark = pytest.mark.peer

HAMLIB_NUMBERS = {
    "icom-m700pro": 30001,
    "icom-m802": 30002,
    "icom-m710": 30003,
    "icom-m803": 30004,
    "icom-ic7300": 3073,
    "icom-ic705": 3085,
    "icom-ic7100": 3070,
    "icom-ic7200": 3061,
    "icom-ic7000": 3060,
    "icom-ic718": 3013,
    "icom-ic706mk2g": 3011,
    "icom-ic78": 3045,
    "icom-ic735": 3019,
    "kenwood-ts480": 2028,
    "kenwood-ts590s": 2031,
    "kenwood-ts590sg": 2037,
    "kenwood-ts2000": 2014,
    "kenwood-ts570d": 2004,
    "kenwood-ts50s": 2001,
    "elecraft-k3": 2029,
    "yaesu-ft991": 1035,
    "yaesu-ft891": 1036,
    "yaesu-ft450": 1027,
    "yaesu-ft950": 1028,
    "yaesu-ft710": 1049,
    "yaesu-ftdx10": 1042,
    "yaesu-ft817": 1020,
    "yaesu-ft818": 1041,
    "yaesu-ft857": 1022,
    "yaesu-ft897": 1023,
    "sa818": 31001,  # Hamlib knows only the DRA818V, whose commands the SA818 shares
    "dra818": 31001,
}
HF = [name for name in HAMLIB_NUMBERS if "hf" in MODELS[name].bands]
NO_SPLIT = ("icom-ic78", "icom-ic735")


def rigctl(radio, commands):
    """Run `rigctl` against `radio`. Return the words that it printed, and if it ever keyed."""
    ours, theirs = os.openpty()
    tty.setraw(theirs)
    command = ["rigctl", "-m", str(HAMLIB_NUMBERS[radio.setup.name]), "-r", os.ttyname(theirs)]
    command += ["-C", "post_write_delay=0,write_delay=0", *commands.split()]
    keyed = False
    give_up = time.monotonic() + 60
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            while time.monotonic() < give_up:
                ended = process.poll() is not None
                if select.select([ours], [], [], 0.005)[0]:
                    radio.write(os.read(ours, 256))
                    os.write(ours, radio.advance(0.5))
                    keyed |= radio.keyed
                elif ended:
                    return process.stdout.read().split(), keyed
            raise TimeoutError(command)
        finally:
            process.kill()
            os.close(ours)
            os.close(theirs)


def test_every_cat_model_is_here():
    assert {*HAMLIB_NUMBERS, "rigctld"} == {name for name, model in MODELS.items() if model.baud}


@pytest.mark.parametrize("name", HF)
def test_frequency_mode_and_ptt(name):
    radio = make_radio(name, home=plan.CHANNEL_70)
    ptt = " T 1 T 0" if MODELS[name].cat_ptt else ""
    _, keyed = rigctl(radio, "F 8412800 M USB -1" + ptt)
    assert (radio.rx_hz, radio.tx_hz, radio.mode) == (8_412_800, 8_412_800, "usb")
    assert keyed == bool(ptt) and not radio.keyed


def on_usb(name, hz):
    radio = make_radio(name, home=plan.CHANNEL_70)
    radio.turn_dial(hz, hz)
    radio.vfo.mode = radio.other_vfo.mode = "usb"
    radio.advance(1)
    return radio


# Hamlib never reads the M710.
@pytest.mark.parametrize("name", [name for name in HF if name != "icom-m710"])
def test_reading(name):
    words, _ = rigctl(on_usb(name, 8_764_000), "f m")
    assert words[:2] == ["8764000", "USB"]


@pytest.mark.parametrize("name", [name for name in HF if name not in NO_SPLIT])
def test_split(name):
    radio = on_usb(name, 8_764_000)
    # Hamlib cannot reach the FT-897's second VFO by itself.
    by_swapping = "G TOGGLE F 8240000 G TOGGLE S 1 VFOB"
    rigctl(radio, by_swapping if name == "yaesu-ft897" else "S 1 VFOB I 8240000")
    assert (radio.rx_hz, radio.tx_hz) == (8_764_000, 8_240_000)


# Hamlib 4.5.4 cannot set the FT-710's width, and a later release mends that.
@pytest.mark.parametrize("name", ["yaesu-ft991", "yaesu-ft891", "yaesu-ft950", "yaesu-ftdx10"])
def test_a_yaesus_data_filter(name):
    radio = on_usb(name, 8_412_800)
    rigctl(radio, "M PKTUSB 2400")
    low_hz, high_hz = radio.passband_hz
    assert radio.vfo.data and high_hz - low_hz == 2400


@pytest.mark.parametrize("name", ["icom-ic7300", "icom-ic7200", "icom-ic7000", "elecraft-k3"])
def test_a_filters_width(name):
    radio = on_usb(name, 8_412_800)
    rigctl(radio, "M USB 1000")
    assert radio.passband_hz == (1000, 2000)


@pytest.mark.parametrize("name", ["icom-ic718", "icom-ic706mk2g", "icom-ic78"])
def test_the_normal_filter_is_the_drivers_choice_too(name):
    radio, bench = on_usb(name, 8_412_800), Bench(name)
    radio.filter = bench.radio.filter = 9
    rigctl(radio, "M USB " + ("2100" if name == "icom-ic718" else "2400"))
    bench.do("tune", bench.home)
    assert radio.filter == bench.radio.filter != 9


@pytest.mark.parametrize("name", ["yaesu-ft450", "yaesu-ft991"])
def test_copying_a_vfo(name):
    radio = on_usb(name, 8_412_800)
    radio.other_vfo.mode = "lsb"
    rigctl(radio, "G CPY")
    assert radio.other_vfo.mode == "usb"


@pytest.mark.parametrize("name", ["icom-m802", "icom-ic7300", "kenwood-ts480", "yaesu-ft991"])
def test_starting_the_tuner(name):
    radio = make_radio(name, home=plan.CHANNEL_70, tuner="command", tuner_seconds=1000)
    rigctl(radio, "G TUNE")
    assert radio.tuner_busy


def test_a_ts50s_second_vfo():
    radio = on_usb("kenwood-ts50s", 8_412_800)
    rigctl(radio, "V VFOB")
    assert radio.selected == 1


@pytest.mark.parametrize("name", ["sa818", "dra818"])
def test_vhf_module(name):
    radio = make_radio(name, home=plan.CHANNEL_70)
    rigctl(radio, "F 156525000")
    assert (radio.rx_hz, radio.tx_hz) == (156_525_000, 156_525_000)
