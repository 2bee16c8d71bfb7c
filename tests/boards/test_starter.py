"""The starter build: its drawings, its circuits in ngspice, and its page followed on a Pico."""

import re
import shlex
import subprocess
import tomllib

import numpy as np
import pytest
import soundfile
from hardware import spice, starter
from seacall_pico import pins

from seacall_host.cli import main
from tests.kit.paths import ROOT
from tests.kit.pico.emulator import EmulatedPico, filesystem, image, store
from tests.kit.signals.recordings import RATE, noise, save

SHEETS = starter.sheets()
PAGE = (ROOT / "docs/installer/first-evening.md").read_text("utf-8")
CARD_RATE = 48_000


def blocks(language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", PAGE)


@pytest.mark.parametrize("name", SHEETS)
def test_the_picture_is_what_make_drawings_gives(name):
    picture = f"images/hardware/{name}.svg"
    assert (ROOT / "docs" / picture).read_text("utf-8") == starter.sheets()[name].svg()
    assert picture in PAGE


def test_the_page_lists_each_drawn_part_with_its_value():
    rows = re.findall(r"(?m)^\| ((?:[A-Z]+\d )+)\| (\S*) ?\|", PAGE)
    listed = [(name, value) for names, value in rows for name in names.split()]
    parts = [part for sheet in SHEETS.values() for part in sheet.parts]
    drawn = [(p.reference, "" if p.reference[0] in "SJ" else p.value) for p in parts]
    assert sorted(listed) == sorted(drawn)


def test_every_lead_is_joined_and_every_name_reaches_the_pico():
    pico, *others = SHEETS.values()
    assert {name for _, name in pico.flags} == {name for s in others for _, name in s.flags}
    for sheet in others:
        assert [point for point, count in sheet._branches().items() if count == 1] == []


def test_set_up_takes_the_pages_settings(tmp_path, capsys):
    (tmp_path / "starter.toml").write_text(blocks("toml")[0])
    assert main(["setup", str(tmp_path / "starter.toml"), "--store", str(tmp_path / "unit")]) == 0
    assert "Stored, with MMSI 200123456" in capsys.readouterr().err


@pytest.mark.peer
@pytest.mark.parametrize("input_ohms", [2200, 10_000])
@pytest.mark.parametrize("spread", [0.8, 1, 1.2])  # cheap ceramic capacitors
def test_both_tones_pass_alike_and_the_pwm_does_not(spread, input_ohms):
    scale = dict.fromkeys(("C1", "C2", "C3", "C4"), spread)
    db = spice.simulate("starter", scale, input_ohms=input_ohms)
    assert abs(db["in_high_tone"] - db["in_low_tone"]) < 1.5
    assert abs(db["out_high_tone"] - db["out_low_tone"]) < 1.5
    assert db["out_high_tone"] - db["out_carrier"] > 36


@pytest.mark.peer
@pytest.mark.parametrize(("input_ohms", "bias"), [(2200, 2.5), (10_000, 0)])
def test_the_levels_suit_the_adc_and_a_sound_card(input_ohms, bias):
    volts = spice.simulate("starter_levels", input_ohms=input_ohms, bias=bias)
    assert volts["adc_middle"] == pytest.approx(1.65, abs=0.02)
    assert 0.8 < volts["adc_swing"] < 1
    assert 0.02 < volts["microphone_swing"] < 0.07


@pytest.mark.peer
def test_the_loudest_headphone_output_stays_within_the_adcs_range():
    volts = spice.simulate("starter_levels", volts_rms=2)
    assert volts["adc_lowest"] > 0 and volts["adc_highest"] < 3.3


def through_the_circuit(volts, node):
    """Return the signal at `node`. The circuit is linear, so its AC response is enough."""
    deck = re.sub(r"(?m)^\.meas.*", "", spice.deck("starter"))
    deck = deck.replace("\n.end", f"\n.print ac v({node})\n.end")
    run = subprocess.run(["ngspice", "-b"], input=deck, capture_output=True, text=True, check=True)
    hz, real, imaginary = np.array(
        re.findall(r"(?m)^\d+\t(\S+)\t(\S+),\t(\S+)", run.stdout), float
    ).T
    gain = np.interp(np.fft.rfftfreq(len(volts), 1 / CARD_RATE), hz, real + 1j * imaginary)
    return np.fft.irfft(np.fft.rfft(volts) * gain, len(volts))


def follow_the_steps(pico):
    steps = re.findall(r"(?m)^\| (Press|Hold) ([A-Z]+)\b.* \| `(.+)` \|$", PAGE)
    for action, key, words in steps:
        pico.press(getattr(pins, f"KEY_{key}"), 3.3 if action == "Hold" else 0.15)
        pico.run_until(lambda words=words: words in pico.text(), 5)


@pytest.mark.peer
def test_the_page_ends_with_an_alert_sent_and_one_received(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(re.search(r"(?m)^seacall (encode .*)", PAGE)[1])) == 0
    alert, rate = soundfile.read("alert.wav")
    assert rate == CARD_RATE
    at_the_adc = through_the_circuit(0.2 * alert, "AUDIO_IN")  # a quiet socket: 70 mV rms
    at_the_adc += 0.008 * noise(len(alert))  # stands for the ADC's own
    printed, shown = (block.splitlines() for block in blocks("text"))

    with EmulatedPico(image(), filesystem(store(**tomllib.loads(blocks("toml")[0])))) as pico:
        pico.run_until(lambda: "WATCH CH 70" in pico.text() and "GPS: NO BYTES" in pico.text())
        follow_the_steps(pico)
        assert pico.screen()[0] == "WATCH CH 70"
        _, level = pico.audio_out()
        pico.play(at_the_adc / 1.65, CARD_RATE)
        pico.run_until(lambda: pico.screen()[:4] == shown, 4)
        pico.run_until(lambda: round(pico.call("pwmHz", pins.BUZZER)) == 2200, 1)

    held = np.repeat(1.65 * level, CARD_RATE // RATE)  # the PWM keeps each sample until the next
    at_the_card = through_the_circuit(held, "J2_1") + 0.001 * noise(len(held))
    capsys.readouterr()
    assert main(["decode", str(save(tmp_path / "sent.wav", at_the_card, CARD_RATE))]) == 0
    *alerts, cancellation = capsys.readouterr().out.splitlines()
    assert [line.split(maxsplit=2)[2] for line in alerts] == printed * 5
    assert "cancel" in cancellation.lower()
