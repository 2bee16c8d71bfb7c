import random

import pytest

from seacall.board import BLOCK
from seacall.dsc.call import Call
from seacall.dsc.layouts import encode
from seacall.dsc.transmitter import Transmitter
from seacall.dsp.buffers import clear16, shorts
from seacall.radio import plan
from seacall.radio.driver import FAILED
from seacall.store.config import change_settings
from tests.kit.rig import OTHER, Rig

ADC_STEP = 16  # of the Pico's 12 bits


def add_adc_noise(audio):
    """About three steps rms, which is what nine good bits leave."""
    for index in range(BLOCK):
        audio[index] += ADC_STEP * (random.randint(-4, 4) + random.randint(-3, 3))


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize("name", ["audio", "watch_audio"])
def test_on_vhf_either_input_is_heard_while_the_other_has_only_the_adcs_noise(name, seed):
    random.seed(seed)
    rig = Rig(band="vhf", radio="fixed", watch_receiver_hz=156_525_000)
    inputs = rig.inputs
    inputs.watch_audio = shorts(BLOCK)
    transmitter = Transmitter("vhf", level=10)
    transmitter.start(encode(Call("distress", sender=OTHER)))
    for _ in range(50):
        clear16(inputs.audio)
        clear16(inputs.watch_audio)
        transmitter.fill(getattr(inputs, name), 0, BLOCK)
        add_adc_noise(inputs.audio)
        add_adc_noise(inputs.watch_audio)
        rig.step()
    assert "received distress from 200654321 (ok)" in rig.console


def play_alert(rig, name, band):
    """Play an alert on one input. The other keeps what it has."""
    transmitter, audio = Transmitter(band), getattr(rig.inputs, name)
    transmitter.start(encode(Call("distress", sender=OTHER)))
    for _ in range(500 if band == "hf" else 50):
        clear16(audio)
        transmitter.fill(audio, 0, BLOCK)
        rig.step()


@pytest.mark.parametrize("name", ["audio", "watch_audio"])
@pytest.mark.parametrize("doing", ["watching", "sent to voice", "in distress"])
@pytest.mark.parametrize(
    ("band", "radio", "hz"), [("hf", "icom-m803", 2_187_500), ("vhf", "sa818", 156_525_000)]
)
def test_both_inputs_are_heard_when_cat_has_failed(band, radio, hz, doing, name):
    rig = Rig(band=band, radio="manual", watch_receiver_hz=hz)
    change_settings(rig.files, rig.controller.settings, radio=radio)
    rig.radio.silent = True
    rig.restart()
    rig.inputs.watch_audio = rig.inputs.audio[:]
    rig.skip(15)
    if doing == "sent to voice":
        voice = plan.distress_voice(rig.controller.station.radio.home)
        rig.controller.watch.voice.start(voice, "", to_speak=False)
    elif doing == "in distress":
        rig.send_alert()
    rig.skip(10)
    assert rig.controller.station.radio.status == FAILED
    play_alert(rig, name, band)
    assert "received distress from 200654321 (ok)" in rig.console
