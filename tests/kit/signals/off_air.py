"""The recorded channel 70 calls, with white noise added."""

import json

import numpy as np
import soundfile
import soxr

from seacall.core.clock import SAMPLE_RATE
from seacall.dsc.framing import frame
from tests.kit.paths import SHARED
from tests.kit.signals.channels import noise

_FOLDER = SHARED / "recordings"


def clips():
    """Yield each recording's sound, the symbols of its calls, and their mean power."""
    for entry in json.loads((_FOLDER / "expected.json").read_text()):
        if entry["band"] == "vhf" and entry.get("calls"):
            samples, rate = soundfile.read(_FOLDER / entry["file"], dtype="float32")
            sound = soxr.resample(samples, rate, SAMPLE_RATE)
            power = np.mean([_power(sound, call) for call in entry["calls"]])
            yield sound, [call["symbols"] for call in entry["calls"]], power


def calls(rate):
    """Yield each call's symbols, and its sound at a peak of 1 with a little to either side."""
    for entry in json.loads((_FOLDER / "expected.json").read_text()):
        if entry["band"] == "vhf" and entry.get("calls"):
            samples, own_rate = soundfile.read(_FOLDER / entry["file"], dtype="float32")
            sound = soxr.resample(samples, own_rate, SAMPLE_RATE)
            for call in entry["calls"]:
                start = round(call["start_s"] * SAMPLE_RATE)
                end = start + 80 * len(frame(call["symbols"]))
                excerpt = sound[max(0, start - 400) : end + 400] / (2 * _power(sound, call)) ** 0.5
                yield call["symbols"], soxr.resample(excerpt, SAMPLE_RATE, rate)


def _power(sound, call):
    """The recording's own noise counts as signal, so the true Eb/N0 is lower than stated."""
    start = round(call["start_s"] * SAMPLE_RATE)
    return sound[start : start + 80 * len(frame(call["symbols"]))].var()


def with_noise(sound, power, eb_n0_db, random):
    return sound + noise(len(sound), "vhf", eb_n0_db, random, power)
