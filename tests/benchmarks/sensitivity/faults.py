"""Calls that should not have been: from no signal, wrongly read, or made of two others.

Each function is one seeded share of a count, and returns how often each verdict came.
"""

from collections import Counter
from functools import partial

import numpy as np

from seacall.core.clock import SAMPLE_RATE
from seacall.dsc.rx.receiver import Receiver
from tests.kit.signals import channels, interference, traffic
from tests.kit.signals.traffic import alert, any_call, bits_of, neighbour, receive, to_pcm, verdict

SOURCES = {
    "noise": interference.noise,
    "speech": interference.speech,
    "other FSK": interference.other_fsk,
}

PATHS = {  # the band, the channel, the range of Eb/N0, and the share of the calls
    "MF/HF, white noise": ("hf", channels.white, (0, 5), 0.15),
    "MF/HF, F.1487 moderate": ("hf", channels.moderate, (4, 16), 0.025),
    "MF/HF, F.1487 disturbed": ("hf", channels.disturbed, (4, 16), 0.025),
    "MF/HF, 10 Hz flutter": ("hf", channels.flutter, (4, 16), 0.025),
    "MF/HF, impulses": ("hf", channels.impulses, (1, 8), 0.025),
    "VHF, white noise": ("vhf", channels.white, (0, 5), 0.5),
    "VHF, impulses": ("vhf", channels.impulses, (1, 8), 0.1),
    "FM, de-emphasis": ("vhf", channels.fm, (11, 15), 0.05),
    "FM, clipped": ("vhf", partial(channels.fm, clipped=True), (12, 16), 0.05),
    "FM, no de-emphasis": ("vhf", partial(channels.fm, de_emphasis=False), (11, 15), 0.05),
}

_WEAK_DB = {"hf": (-2, 2), "vhf": (-1, 2)}


def hour_without_calls(band: str, source: str, seed: int) -> Counter[str]:
    random = np.random.default_rng([2, seed])
    receiver = Receiver(band)
    left = 3600 * SAMPLE_RATE
    while left:
        samples = to_pcm(SOURCES[source](band, random))[:left]
        traffic.feed(receiver, samples)
        left -= len(samples)
    return Counter("rings" if call.rings() else "silent" for call in receiver.calls)


def across_the_threshold(path: str, seeds: range) -> Counter[str]:
    band, channel, range_db, _ = PATHS[path]
    counts = Counter(sent=len(seeds))
    for seed in seeds:
        random = np.random.default_rng([3, seed])
        sent = any_call(random)
        sound = channel(bits_of(sent, band), band, random.uniform(*range_db), random)
        counts.update(verdict(call, sent) for call in receive(to_pcm(sound), band))
    return counts


def overlapping(band: str, seeds: range) -> Counter[str]:
    """An alert, under its neighbour's or under any other call."""
    counts = Counter(sent=2 * len(seeds))
    for seed in seeds:
        random = np.random.default_rng([4, seed])
        first = alert(random)
        second = neighbour(first, random) if seed % 2 else any_call(random)
        sound = channels.overlapping(bits_of(first, band), bits_of(second, band), band, random)
        counts.update(verdict(call, first, second) for call in receive(to_pcm(sound), band))
    return counts


def alternating(band: str, seeds: range) -> Counter[str]:
    """Five weak alerts from two neighbours in turn, in step and on exactly the same frequency."""
    counts = Counter(sent=5 * len(seeds))
    for seed in seeds:
        random = np.random.default_rng([5, seed])
        first = alert(random)
        ships = (first, neighbour(first, random))
        bits = np.concatenate([bits_of(ships[turn % 2], band) for turn in range(5)])
        sound = channels.white(bits, band, random.uniform(*_WEAK_DB[band]), random)
        counts.update(verdict(call, *ships) for call in receive(to_pcm(sound), band))
    return counts
