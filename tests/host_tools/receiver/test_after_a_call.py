"""A run of 126s resembles the phasing, and must not start a second call in the first one's tail."""

from array import array

import numpy as np

from seacall.dsc.rx.receiver import Receiver
from tests.kit.signals.audio import call_audio

REQUEST = [120, 0, 20, 9, 99, 0, 100, 20, 1, 23, 45, 60, 109, *[126] * 7, 117]


def test_the_channel_is_soon_free_after_a_strong_call():
    sound = np.concatenate((np.zeros(9600), call_audio(REQUEST, "hf"), np.zeros(4 * 9600)))
    for seed in range(10):
        noisy = sound + np.random.default_rng(seed).normal(0, 70, len(sound))
        audio, receiver = array("h", noisy.astype(np.int16).tobytes()), Receiver("hf")
        receiver.feed(audio, len(audio))
        assert [call.symbols for call in receiver.calls] == [REQUEST] and not receiver.busy
