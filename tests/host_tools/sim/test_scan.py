"""The scanning watch, over simulated radios and audio."""

import numpy as np
import pytest

from seacall.radio.models import MODELS
from seacall.radio.scan import can_scan, visit_ms
from seacall.store.settings import Settings
from seacall_host.sim import logbook
from seacall_host.sim import scenario as sc
from tests.kit.radio_bench import noisy
from tests.kit.scan_bench import ALERT, FAMILIES, SIX_KHZ, ScanBench, call_bits, fsk

SCANNERS = [
    name for name in MODELS if "hf" in MODELS[name].bands and can_scan(Settings(radio=name))
]
STEADY = "SCAN 6 FREQUENCIES"


def hops(bench, seconds):
    start = bench.seconds
    bench.run(seconds)
    return [event["rx_khz"] for event in bench.since(start, "tune")]


@pytest.mark.slow
@pytest.mark.parametrize("radio", FAMILIES)
def test_a_call_is_caught_on_every_frequency_whenever_it_starts(radio):
    """The worst time to start is just as the receiver leaves, so the calls crowd round that."""
    bench = ScanBench(radio, eb_n0_db=12)
    pass_s = bench.pass_seconds()
    for index, late_s in enumerate((-0.3, -0.22, -0.16, -0.12, -0.08, -0.04, 0, 0.5, 1)):
        khz = SIX_KHZ[index % 6]
        bench.run(1)
        bench.run_until_leaving(khz)
        assert bench.catches(khz, pass_s + late_s), (khz, late_s)


@pytest.mark.parametrize(
    ("radio", "baud"),
    [(name, 0) for name in SCANNERS] + [(name, 2400) for name in FAMILIES],
)
def test_no_radio_is_slower_than_set_up_reckons(radio, baud):
    bench = ScanBench(radio, [8414.5, 16804.5], more=f"cat_baud = {baud}")
    assert bench.pass_seconds(4) <= 2 * visit_ms(bench.station.settings) / 1000 + 0.001
    assert not bench.since(0, "ptt") and not bench.radio.keyed


@pytest.mark.parametrize("offset_hz", [-70, 70])
def test_a_mistuned_call_stops_the_scan(offset_hz):
    assert ScanBench().catches(6312.0, 0.1, offset_hz)


def test_it_stays_for_five_alerts_and_then_goes_on():
    bench = ScanBench()
    bench.run(bench.send(4207.5, fsk(5 * call_bits(ALERT))) + 6)
    assert [(call["check"], call["khz"]) for call in bench.since(0, "rx")] == [("ok", 4207.5)] * 5
    assert len(set(hops(bench, 3))) == 6


@pytest.mark.parametrize("intruder", ["carrier", "data", "speech", "dots"])
def test_another_signal_does_not_hold_it(intruder):
    random = np.random.default_rng(1)
    bits = {"carrier": [0] * 6000, "dots": [0, 1] * 3000}
    audio = fsk(bits.get(intruder, random.integers(0, 2, 6000)))
    if intruder == "speech":  # harmonics of a wandering pitch, in syllables
        seconds = np.arange(len(audio)) / 9600
        turns = np.cumsum(120 + 30 * np.sin(5 * seconds)) / 9600
        audio = (
            sum(np.sin(2 * np.pi * k * turns) for k in range(3, 20)) * 1500 * np.sin(9 * seconds)
        )
    bench = ScanBench()
    bench.send(2187.5, audio)
    bench.run(12)
    assert hops(bench, 20).count(8412.8) >= 9
    assert bench.catches(12577.0, 0)


def test_a_frequency_is_heard_again_once_endless_dots_have_ended():
    bench = ScanBench()
    bench.run(bench.send(2187.5, fsk([0, 1] * 800)) + 2)
    assert bench.catches(2187.5, 0)


def test_endless_calls_on_one_frequency_do_not_hold_it():
    bench = ScanBench()
    bench.send(2187.5, fsk(8 * call_bits(ALERT)))
    bench.run(3)
    assert len(set(hops(bench, 48))) == 6


def test_the_screen_and_the_log_stay_still():
    bench = ScanBench()
    assert len(hops(bench, 20)) > 60
    assert bench.shows(STEADY) and not bench.since(3, "screen")
    lines = list(logbook.lines(bench.events, ["alba"]))
    assert len(lines) < 5 and lines[-1].endswith("radio scans")


@pytest.mark.parametrize("radio", FAMILIES)
def test_a_turning_dial_takes_the_radio_and_the_radio_key_gives_it_back(radio):
    bench = ScanBench(radio)
    for click in range(10):
        bench.radio.turn_dial(bench.radio.rx_hz + 100 + click, bench.radio.rx_hz + 100)
        bench.run(0.1)
    bench.run(1)
    assert bench.shows("THE RADIO IS YOURS") and bench.shows("NO DSC WATCH")
    assert not hops(bench, 3)
    bench.world.apply("alba", sc.Press("radio"))
    assert len(set(hops(bench, 5))) == 6 and bench.shows(STEADY)


@pytest.mark.parametrize("radio", FAMILIES)
def test_a_changed_mode_is_noticed(radio):
    bench = ScanBench(radio)
    bench.radio.vfo.mode = "lsb"
    bench.run(6)  # the queries take turns, and five passes may go by
    assert bench.shows("NO DSC WATCH")


@pytest.mark.parametrize(
    "action", [sc.Press("radio"), sc.Hold("mic", 5), sc.ConsoleLine("selftest")]
)
def test_it_stands_still_for_the_operator(action):
    bench = ScanBench()
    bench.world.apply("alba", action)
    bench.run(0.5)
    assert not hops(bench, 4)


def test_it_goes_on_after_the_microphone():
    bench = ScanBench()
    bench.world.apply("alba", sc.Hold("mic", 3))
    bench.run(3)
    assert len(set(hops(bench, 3))) == 6


@pytest.mark.parametrize("radio", FAMILIES)
def test_a_silent_radio_is_shown_and_recovers(radio):
    bench = ScanBench(radio)
    bench.radio.silent = True
    bench.run(4)
    assert bench.shows("NO DSC WATCH")
    bench.radio.silent = False
    bench.run(5)
    assert bench.shows(STEADY) and not bench.shows("NO DSC WATCH")
    assert bench.catches(6312.0, 0)


@pytest.mark.parametrize("stops_on", [4207.5, 2177.0])
def test_a_failed_scan_asks_for_the_main_frequency_and_credits_calls_to_it(stops_on):
    bench = ScanBench(watch=[8414.5, 4207.5, 2177.0])
    while bench.station.radio.last_dsc.rx_hz != 1000 * stops_on:
        bench.run(0.025)
        assert bench.seconds < 10
    bench.radio.silent = True
    bench.run(6)
    assert bench.shows("TUNE 8412.8 kHz")
    bench.radio.turn_dial(8_412_800, 8_412_800)
    assert bench.catches(8414.5, 0)


def test_a_call_that_begins_before_a_hop_is_confirmed_is_credited_to_the_new_frequency():
    bench = ScanBench("icom-ic7300", [8414.5, 4207.5])
    bench.run_until_leaving(8414.5)
    advance, answers_from = bench.radio.advance, bench.seconds + 0.9

    def lose_answers(seconds):
        answer = advance(seconds)
        return b"" if bench.seconds < answers_from else answer

    bench.radio.advance = lose_answers
    bench.run(bench.send(4207.5, fsk(call_bits(ALERT)[100:])) + 2)
    assert list(bench.station.journal.heard_s) == [4_207_500]


@pytest.mark.parametrize("radio", FAMILIES)
def test_a_noisy_line_neither_ends_the_scan_nor_keys_the_radio(radio):
    bench = ScanBench(radio, more='ptt = "cat"')
    write, line = bench.radio.write, noisy(1, lost=0.002)
    bench.radio.write = lambda data: write(line(data))
    assert hops(bench, 40).count(8412.8) > 12
    assert bench.shows(STEADY) and not bench.since(0, "ptt")


def test_a_radio_that_is_slower_than_reckoned_is_a_fault():
    bench = ScanBench()
    bench.radio.REPLY_SECONDS = 0.08
    bench.run(20)
    assert bench.shows("SCAN IS TOO SLOW")
    del bench.radio.REPLY_SECONDS
    bench.run(10)
    assert not bench.shows("SCAN IS TOO SLOW")
