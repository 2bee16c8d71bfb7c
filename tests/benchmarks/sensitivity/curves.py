"""The share of calls that come out wholly right, against Eb/N0, on each path."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from seacall.dsc.reception import OK, REPAIRED
from tests.benchmarks.sensitivity import baseline
from tests.kit.signals import channels
from tests.kit.signals.traffic import alert, bits_of, receive, to_pcm, verdict

TARGET = 0.9
HALF = 0.5
MOST_DB = 40
_SURE_DB = 8  # far enough to show that nearly every call is `ok`

Curve = dict[float, Counter[str]]  # at each Eb/N0, the share of tries with each verdict


class Case(NamedTuple):
    title: str
    band: str
    channel: Callable[..., np.ndarray]
    start_db: tuple[float, float]  # where the search begins, for seacall and for the baseline
    step_db: float = 1
    alerts: int = 1
    is_plotted: bool = False


_white = partial(partial, channels.white)
_carrier = partial(partial, channels.carrier)
_fm = partial(partial, channels.fm)
CASES = (
    Case("MF/HF, white noise", "hf", channels.white, (3, 11), is_plotted=True),
    Case("MF/HF, five alerts", "hf", channels.white, (-1, 9), alerts=5, is_plotted=True),
    Case("MF/HF, 20 Hz off", "hf", _white(error_hz=20), (3, 11)),
    Case("MF/HF, 30 Hz off", "hf", _white(error_hz=30), (3, 12)),
    Case("MF/HF, 100 Hz off", "hf", _white(error_hz=100), (3, MOST_DB)),
    Case("MF/HF, clock 200 ppm off", "hf", _white(ppm=200), (3, 11)),
    Case("MF/HF, F.1487 moderate", "hf", channels.moderate, (12, 24), 2),
    Case("MF/HF, F.1487 disturbed", "hf", channels.disturbed, (12, 30), 2),
    Case("MF/HF, 10 Hz flutter", "hf", channels.flutter, (12, MOST_DB), 2),
    Case("MF/HF, impulses", "hf", channels.impulses, (5, 22), 2),
    Case("MF/HF, stronger carrier", "hf", _carrier(above_db=10, apart_hz=(200, 500)), (4, 16), 2),
    Case("MF/HF, weaker carrier", "hf", _carrier(above_db=-6, apart_hz=(0, 200)), (5, 15), 2),
    Case("VHF, white noise", "vhf", channels.white, (2, 13), is_plotted=True),
    Case("VHF, five alerts", "vhf", channels.white, (0, 10), alerts=5, is_plotted=True),
    Case("FM, de-emphasis", "vhf", channels.fm, (13, 16)),
    Case("FM, no de-emphasis", "vhf", _fm(de_emphasis=False), (13, 16)),
    Case("FM, clipped", "vhf", _fm(clipped=True), (13, 16)),
    Case("FM, tones 10 Hz off", "vhf", _fm(error_hz=10), (13, 16)),
)


def _point(case: Case, is_baseline: bool, eb_n0_db: float, tries: int) -> Counter[str]:
    """Both receivers, at every Eb/N0, get the same alerts and the same noise."""
    sent, sounds = [], []
    for seed in range(tries):
        random = np.random.default_rng([1, seed])
        sent.append(alert(random))
        bits = np.tile(bits_of(sent[-1], case.band), case.alerts)
        sounds.append(to_pcm(case.channel(bits, case.band, eb_n0_db, random)))
    counts: Counter[str] = Counter()
    if is_baseline:
        decoded = baseline.decode(np.concatenate(sounds), case.band)
        counts["right"] = sum(symbols in decoded for symbols in sent)
    else:
        for symbols, sound in zip(sent, sounds, strict=True):
            verdicts = {verdict(call, symbols) for call in receive(sound, case.band)}
            counts.update(verdicts)
            counts["right"] += bool(verdicts & {OK, REPAIRED})
    return Counter({name: count / tries for name, count in counts.items()})


def curve(case: Case, is_baseline: bool, tries: int) -> Curve:
    """Measure outwards until both shares are bracketed, or the whole curve if it is plotted."""
    low, high = (0.05, 0.995) if case.is_plotted else (HALF, TARGET)
    point = partial(_point, case, is_baseline, tries=tries)
    start_db = case.start_db[is_baseline]
    points = {start_db: point(start_db)}
    while points[db := min(points)]["right"] >= low:
        points[db - case.step_db] = point(db - case.step_db)
    while points[db := max(points)]["right"] < high and db < MOST_DB:
        points[db + case.step_db] = point(db + case.step_db)
    while case.is_plotted and case.alerts == 1 and (db := max(points)) < _SURE_DB:
        points[db + case.step_db] = point(db + case.step_db)
    return dict(sorted(points.items()))


def threshold_db(points: Curve, share: float) -> float | None:
    """Return the Eb/N0 at which the curve first reaches a share, if it does."""
    shares = [point["right"] for point in points.values()]
    above = next((i for i in range(len(shares)) if shares[i] >= share), None)
    if above is None:
        return None
    pair = slice(above - 1, above + 1)
    return float(np.interp(share, shares[pair], list(points)[pair]))
