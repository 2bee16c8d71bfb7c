"""The receivers that are compared. Each takes IQ with channel 70 at its centre."""

from unittest.mock import patch

import numpy as np

from seacall.core.clock import SAMPLE_RATE
from seacall.dsc.reception import OK, Reception
from seacall_host.decode.decoder import decode_all
from seacall_host.iq import channels, receivers
from seacall_host.iq.decoder import IqDecoder
from seacall_host.iq.demodulators import FM_RATE
from tests.benchmarks.sensitivity import baseline
from tests.kit.signals import iq
from tests.kit.signals.channels import RF_RATE, discriminate
from tests.kit.signals.traffic import to_pcm

RATE = RF_RATE
_CHANNEL_HZ = 156_525_000


def noisy(signal: np.ndarray, eb_n0_db: float, random: np.random.Generator) -> np.ndarray:
    return iq.noisy(signal, eb_n0_db + 10 * np.log10(1200 / 3000), RATE, random)


def seacall(signal: np.ndarray) -> list[Reception]:
    decoder = IqDecoder(_CHANNEL_HZ, RATE, channels.in_span(_CHANNEL_HZ, RATE))
    return [heard.reception for heard in decode_all(decoder, [signal.astype(np.complex64)])]


class _SilentDetector:
    def __init__(self, *_: object) -> None:
        pass

    def feed(self, samples: np.ndarray) -> np.ndarray:
        return np.zeros(len(samples) * SAMPLE_RATE // FM_RATE, np.float32)

    def finish(self) -> np.ndarray:
        return np.zeros(SAMPLE_RATE, np.float32)


def discriminator(signal: np.ndarray) -> list[Reception]:
    """seacall without its synchronous detector."""
    with patch.object(receivers, "SynchronousDetector", _SilentDetector):
        return seacall(signal)


def minimodem(signal: np.ndarray) -> list[Reception]:
    """Behind the same model of a radio as in the benchmark of audio."""
    audio = to_pcm(discriminate(signal, de_emphasis=True))
    return [Reception(symbols, OK) for symbols in baseline.decode(audio, "vhf")]
