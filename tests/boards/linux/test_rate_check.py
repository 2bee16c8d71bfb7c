"""Audio that comes too slowly, too fast or in bursts, against the computer's clock."""

import os
from array import array
from contextlib import closing

import pytest
from seacall_linux.audio.pipe import PipedAudio
from seacall_linux.audio.sound_card import SoundCard

from seacall.board import BLOCK, Inputs
from tests.kit.linux.port_audio import PortAudio
from tests.kit.linux.voyage import FakeTime, writer

SILENCE = array("h", bytes(2 * BLOCK))


def listen(audio, clock, seconds, before_each=list):
    """Return the seconds that the controller would count, and what it is told in each block."""
    inputs, samples, told, start_s = Inputs(), 0, [], clock.passed_s
    while clock.passed_s < start_s + seconds:
        before_each()
        audio.fill(inputs)
        audio.play(SILENCE)
        samples += BLOCK + inputs.lost_samples
        told.append((inputs.audio_slow, inputs.lost_samples > 0))
    return samples / 9600, set(told)


def piped(tmp_path, monkeypatch, speed, burst_s=0.02):
    clock = FakeTime(monkeypatch, writer(tmp_path / "in", speed, burst_s))
    return clock, closing(PipedAudio(str(tmp_path / "in"), None, 9600, 1, 0))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("speed", "burst_s"), [(0.5, 0.02), (0.92, 0.02), (0.1, 0.02), (0.5, 0.4), (0.5, 2), (0.02, 1)]
)
def test_a_slow_pipe_is_a_steady_fault_and_its_time_is_made_up(
    tmp_path, monkeypatch, speed, burst_s
):
    clock, pipe = piped(tmp_path, monkeypatch, speed, burst_s)
    with pipe as audio:
        listen(audio, clock, 10)
        counted_s, told = listen(audio, clock, 20)
    assert told == {(True, True)}
    assert counted_s == pytest.approx(clock.passed_s - 10, abs=0.55)


@pytest.mark.parametrize(
    ("speed", "burst_s"), [(1, 0.02), (0.998, 0.13), (1, 0.43), (1, 2), (9, 1)]
)
def test_bursts_a_drift_and_a_recording_are_no_fault(tmp_path, monkeypatch, speed, burst_s):
    clock, pipe = piped(tmp_path, monkeypatch, speed, burst_s)
    with pipe as audio:
        listen(audio, clock, 3)
        assert listen(audio, clock, 30)[1] == {(False, False)}


def test_the_fault_ends_when_the_audio_keeps_time_again(tmp_path, monkeypatch):
    clock, pipe = piped(tmp_path, monkeypatch, 1)
    with pipe as audio:
        assert (True, True) in listen(audio, clock, 3, lambda: clock.sleep(0.04))[1]
        listen(audio, clock, 10.1)
        assert listen(audio, clock, 3)[1] == {(False, False)}


@pytest.mark.parametrize("reason", ["is_keyed", "is_button_down"])
def test_a_recording_hurries_neither_a_call_nor_the_hold(monkeypatch, reason):
    clock = FakeTime(monkeypatch)
    with closing(PipedAudio("/dev/zero", os.devnull, 9600, 1, 0)) as audio:
        listen(audio, clock, 1)
        setattr(audio, reason, True)
        assert listen(audio, clock, 10)[0] == pytest.approx(10, abs=0.03)


class Card:
    """A card whose clock runs at `speed`. It turns whenever the loop waits for it."""

    def __init__(self, monkeypatch, speed):
        self.clock, self.portaudio = FakeTime(monkeypatch), PortAudio()
        self.audio = SoundCard(self.portaudio, "USB", None, 1)
        capture = self.audio._capture

        def turn_and_capture(wait_s):
            if self.audio._duplex.captured.empty():
                self.turn()
            capture(wait_s)

        self._speed, self.audio._capture = speed, turn_and_capture

    def turn(self, periods=1):
        for _ in range(periods):
            self.clock.sleep(0.02 / self._speed)
            self.portaudio.turn()


@pytest.mark.parametrize(
    ("speed", "is_slow", "fault"),
    [
        (1.001, False, ""),
        (0.999, False, ""),
        (44_100 / 48_000, True, ""),
        (48_000 / 44_100, False, "AUDIO IS TOO FAST"),
        (2, False, "AUDIO IS TOO FAST"),
    ],
)
def test_the_hold_keeps_real_time_whatever_a_cards_clock_does(monkeypatch, speed, is_slow, fault):
    card = Card(monkeypatch, speed)
    listen(card.audio, card.clock, 6)
    card.audio.is_button_down = True
    counted_s, told = listen(card.audio, card.clock, 3)
    assert counted_s == pytest.approx(3, abs=0.07)
    assert (told, card.audio.output_fault()) == ({(is_slow, is_slow)}, fault)


@pytest.mark.parametrize(("periods", "is_spoiled"), [(5, False), (30, True)])
def test_a_late_loop_is_no_slow_card_but_spoils_a_call(monkeypatch, periods, is_spoiled):
    card, inputs = Card(monkeypatch, 1), Inputs()
    listen(card.audio, card.clock, 1)
    card.turn(periods)
    card.audio.play(array("h", [1000] * BLOCK))
    card.audio.fill(inputs)
    assert (inputs.lost_samples > 0, inputs.audio_slow) == (is_spoiled, False)
    assert (True, True) not in listen(card.audio, card.clock, 1)[1]
    assert listen(card.audio, card.clock, 1)[1] == {(False, False)}
    assert not card.audio.output_fault()


def test_a_missing_card_cannot_transmit():
    portaudio = PortAudio()
    portaudio.listed = False
    assert SoundCard(portaudio, "USB", None, 1).output_fault() == "NO AUDIO OUTPUT"
