"""The share of calls that come out wholly right, against Eb/N0, for each kind of transmitter."""

from collections import Counter
from collections.abc import Callable
from functools import cache, partial
from math import inf
from typing import NamedTuple

import numpy as np

from seacall.dsc.reception import BAD, Reception
from tests.benchmarks.channel_70.receivers import RATE, discriminator, noisy, seacall
from tests.benchmarks.sensitivity.curves import MOST_DB, Curve
from tests.kit.signals import iq, off_air
from tests.kit.signals.traffic import alert

WORST_ERROR_HZ = 1500

Receiver = Callable[[np.ndarray], list[Reception]]


class Case(NamedTuple):
    title: str
    send: Callable[[int, float, np.random.Generator], tuple[list[int], np.ndarray]]
    start_db: int  # where the search begins, for seacall
    tries: int = 60


def _alert(seed, offset_hz, random, **transmitter):
    symbols = alert(random)
    return symbols, iq.vhf_call(symbols, offset_hz, RATE, **transmitter)


def _spoiled(spoil, hz, seed, offset_hz, random, **options):
    symbols, signal = _alert(seed, offset_hz, random)
    return symbols, spoil(signal, hz, RATE, random, **options)


@cache
def _recordings():
    return list(off_air.calls(RATE))


def _recorded(seed, offset_hz, random):
    symbols, sound = _recordings()[seed]
    return symbols, np.pad(iq.transmitted(sound, offset_hz, RATE), RATE // 10)


STANDARD = Case("Index 2, as the standard has it", _alert, 4, 150)
FLAWED = (
    Case("Index 1", partial(_alert, index=1), 6),
    Case("Index 3", partial(_alert, index=3), 10),
    Case("Pre-emphasis only from 300 Hz up", partial(_alert, corner_hz=300), 5),
    Case("No pre-emphasis", partial(_alert, corner_hz=inf), 12),
    Case("Starts 1 kHz out, and settles", partial(_alert, settling_hz=1000), 6),
    Case("Drifts by 1 kHz a second", partial(_alert, drift_hz_s=1000), 4),
)
SPOILED = (
    Case("Rice fading, 10 Hz", partial(_spoiled, iq.faded, 10, direct=4), 6, 40),
    Case("Rayleigh fading, 2 Hz", partial(_spoiled, iq.faded, 2), 9, 40),
    Case("Phase noise, 10 Hz wide", partial(_spoiled, iq.with_phase_noise, 10), 9, 40),
    Case("Phase noise, 100 Hz wide", partial(_spoiled, iq.with_phase_noise, 100), 12, 40),
)
OFF_AIR = Case("The off-air calls, modulated again", _recorded, 5, 55)


@cache
def _right(case: Case, receiver: Receiver, eb_n0_db: float) -> set[int]:
    """Return the tries that were read. Each receiver and level has the same calls and noise."""
    right = set()
    for seed in range(case.tries):
        random = np.random.default_rng([70, seed])
        symbols, signal = case.send(seed, random.uniform(-1, 1) * WORST_ERROR_HZ, random)
        calls = receiver(noisy(signal[random.integers(RATE // 20) :], eb_n0_db, random))
        if any(call.symbols == symbols and call.check != BAD for call in calls):
            right.add(seed)
    return right


def curve(case: Case, receiver: Receiver, start_db: int, low: float, high: float) -> Curve:
    """Measure outwards until both shares are bracketed."""

    def share(db: int) -> float:
        return len(_right(case, receiver, db)) / case.tries

    first = last = start_db
    while share(first) >= low:
        first -= 1
    while share(last) < high and last < MOST_DB:
        last += 1
    return {db: Counter(right=share(db)) for db in range(first, last + 1)}


def lost(case: Case, eb_n0_db: float) -> int:
    """Return how many calls the discriminator reads alone, but not beside the other detector."""
    return len(_right(case, discriminator, eb_n0_db) - _right(case, seacall, eb_n0_db))
