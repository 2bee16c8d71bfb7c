import os
import time
from array import array
from contextlib import closing

import numpy as np
import pytest
from seacall_linux.audio import sound_card
from seacall_linux.audio.pipe import PipedAudio
from seacall_linux.audio.sound_card import SoundCard
from seacall_linux.errors import SetupError

from seacall.board import BLOCK, Inputs
from tests.kit.linux.port_audio import PERIOD, RATE, PortAudio, tone
from tests.kit.linux.voyage import FakeTime


def amplitude(samples, hz, rate=9600):
    turns = np.exp(2j * np.pi * hz * np.arange(len(samples)) / rate)
    return 2 * abs(np.array(samples) @ turns) / len(samples)


@pytest.mark.parametrize("rate", [9600, 11_025, 48_000])
def test_the_right_channel_is_the_watch_receiver(tmp_path, rate):
    (tmp_path / "in").write_bytes(np.stack([tone(1300, rate), tone(2100, rate)], 1).tobytes())
    inputs = Inputs()
    inputs.watch_audio = array("h", bytes(2 * BLOCK))
    with closing(PipedAudio(str(tmp_path / "in"), None, rate, 2, 0)) as audio:
        for _ in range(5):
            audio.fill(inputs)
    levels = [amplitude(a, hz) for a in (inputs.audio, inputs.watch_audio) for hz in (1300, 2100)]
    assert levels == pytest.approx([10_000, 0, 0, 10_000], abs=50)


def test_a_tone_above_the_band_does_not_fold_into_it(tmp_path):
    (tmp_path / "in").write_bytes(tone(9600 - 1700, 48_000).tobytes())
    inputs = Inputs()
    with closing(PipedAudio(str(tmp_path / "in"), None, 48_000, 1, 0)) as audio:
        for _ in range(5):
            audio.fill(inputs)
    assert not inputs.audio_stopped and amplitude(inputs.audio, 1700) < 10


def test_the_clock_keeps_real_time_with_no_audio_and_with_too_much(tmp_path, monkeypatch):
    clock, inputs, path = FakeTime(monkeypatch), Inputs(), tmp_path / "in"
    path.touch()
    with closing(PipedAudio(str(path), None, 9600, 1, 0)) as audio:
        samples = 0
        for count in range(500):
            clock.sleep(2.0 if count == 100 else 0.003)
            audio.fill(inputs)
            samples += BLOCK + inputs.lost_samples
            assert inputs.audio_stopped and not any(inputs.audio)
        assert samples / 9600 == pytest.approx(clock.passed_s, abs=0.03)
        path.write_bytes(tone(1700, 9600, 20).tobytes())
        start = clock.passed_s
        for _ in range(500):
            audio.fill(inputs)
            assert not inputs.audio_stopped and any(inputs.audio)
        assert clock.passed_s - start == pytest.approx(10, rel=0.035)


def test_named_pipes_need_nobody_at_the_other_end(tmp_path):
    paths, inputs = [str(tmp_path / name) for name in ("in", "out")], Inputs()
    for path in paths:
        os.mkfifo(path)
    with closing(PipedAudio(*paths, 9600, 1, 0)) as audio:
        for _ in range(1000):
            audio.play(inputs.audio)
        sent = tone(1700, 9600, 0.02).tobytes()
        for part in (sent[:101], sent[101:]):  # a sample is cut in two
            with open(paths[0], "wb") as pipe:
                pipe.write(part)
            audio.fill(inputs)
    assert inputs.audio.tobytes() == sent


@pytest.mark.parametrize(("name", "message"), [("absent", "No such file"), (".", "a directory")])
def test_what_cannot_be_read(tmp_path, name, message):
    with pytest.raises(SetupError, match=message):
        PipedAudio(str(tmp_path / name), None, 9600, 1, 0)


@pytest.fixture
def portaudio():
    return PortAudio()


@pytest.mark.parametrize("stall", [0, 5, 30, 200])
def test_a_late_loop_loses_no_time_and_adds_no_latency(portaudio, stall):
    card, inputs, samples = SoundCard(portaudio, "USB", None, 1), Inputs(), 0
    portaudio.turn(1 + stall)
    while samples < (stall + 20) * BLOCK:
        if samples >= (len(portaudio.played) // (2 * PERIOD) - 1) * BLOCK or not samples:
            portaudio.turn()
        card.fill(inputs)
        card.play(array("h", bytes(2 * BLOCK)))
        samples += BLOCK + inputs.lost_samples
        assert not inputs.audio_stopped
    card.play(array("h", tone(1700, 9600, 0.02)))
    portaudio.turn(30)
    sounding = np.flatnonzero(np.frombuffer(portaudio.played, np.int16)) / RATE - samples / 9600
    assert (sounding[0], sounding[-1]) == pytest.approx((0.2, 0.22), abs=0.005)
    assert sounding[-1] + 0.08 < card.latency_ms / 1000 < 0.35


def test_an_overrun_becomes_lost_samples(portaudio, monkeypatch):
    clock, card, inputs = FakeTime(monkeypatch), SoundCard(portaudio, "USB", None, 1), Inputs()
    portaudio.turn(2)
    card.fill(inputs)
    clock.sleep(0.27)
    portaudio.turn(overflow=True)
    card.fill(inputs)
    assert inputs.lost_samples == 2400


@pytest.mark.slow
@pytest.mark.parametrize("late_s", [0, 0.1])
def test_a_card_that_is_unplugged_is_found_again(portaudio, monkeypatch, caplog, late_s):
    monkeypatch.setattr(sound_card, "_RETRY_S", 0)
    portaudio.plugged_in = portaudio.listed = False
    card, inputs = SoundCard(portaudio, "USB", None, 1), Inputs()
    assert "cards found: HDMI" in caplog.text
    for plugged_in in (False, True, False, True):
        portaudio.plugged_in = plugged_in
        card.fill(inputs)
        assert inputs.audio_stopped
        if plugged_in:
            portaudio.turn(2)
            time.sleep(late_s)
            card.fill(inputs)
            assert not inputs.audio_stopped and any(inputs.audio)
    assert len(caplog.messages) == 4
