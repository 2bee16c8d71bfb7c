"""Wrong and false calls. Each function returns how often each verdict came."""

from collections import Counter

import numpy as np
import soxr

from seacall.core.clock import SAMPLE_RATE
from tests.benchmarks.channel_70.curves import WORST_ERROR_HZ
from tests.benchmarks.channel_70.receivers import RATE, noisy, seacall
from tests.kit.signals import interference, iq
from tests.kit.signals.traffic import alert, any_call, neighbour, verdict

SOURCES = {"noise": None, "speech": interference.speech, "other FSK": interference.other_fsk}


def _error_hz(random: np.random.Generator) -> float:
    return random.uniform(-WORST_ERROR_HZ, WORST_ERROR_HZ)


def _verdicts(signal: np.ndarray, *sent: list[int]) -> Counter[str]:
    return Counter(verdict(call, *sent) for call in seacall(signal)) + Counter(sent=len(sent))


def across_the_threshold(random: np.random.Generator) -> Counter[str]:
    sent = any_call(random)
    signal = iq.vhf_call(sent, _error_hz(random), RATE)
    return _verdicts(noisy(signal, random.uniform(2, 7), random), sent)


def without_pre_emphasis(random: np.random.Generator) -> Counter[str]:
    """Here the synchronous detector's model is wrong, and both detectors are near their limits."""
    sent = any_call(random)
    signal = iq.vhf_call(sent, _error_hz(random), RATE, corner_hz=np.inf)
    return _verdicts(noisy(signal, random.uniform(9, 14), random), sent)


def overlapping(random: np.random.Generator) -> Counter[str]:
    """Two neighbours up to 6 dB apart, in step or not, between whom the detector may change."""
    first = alert(random)
    ships = (first, neighbour(first, random))
    one, other = (iq.vhf_call(ship, _error_hz(random), RATE) for ship in ships)
    delay = random.choice([0, random.integers(RATE // 2)])
    signal = iq.together(one, np.pad(other, (delay, 0)) * 10 ** random.uniform(-0.3, 0.3))
    return _verdicts(noisy(signal, random.uniform(5, 25), random), *ships)


def in_turn(random: np.random.Generator) -> Counter[str]:
    """Five weak alerts from two neighbours, which must not be added up."""
    first = alert(random)
    ships = [first, neighbour(first, random)] * 2 + [first]
    signal = iq.vhf_calls(ships, _error_hz(random), RATE)
    return _verdicts(noisy(signal, random.uniform(1, 4), random), *ships)


def without_calls(source: str, minutes: int) -> Counter[str]:
    """Noise, or a transmitter that sends something else."""
    random = np.random.default_rng(71)
    counts: Counter[str] = Counter()
    left = 60 * minutes * RATE
    while left:
        signal = np.zeros(60 * RATE, np.complex64)
        if make := SOURCES[source]:
            sound = soxr.resample(make("vhf", random), SAMPLE_RATE, RATE)
            signal = iq.transmitted(sound / (2 * sound.var()) ** 0.5, _error_hz(random), RATE)
        signal = noisy(signal[:left], random.uniform(2, 20), random)
        counts.update("rings" if call.rings() else "silent" for call in seacall(signal))
        left -= len(signal)
    return counts
