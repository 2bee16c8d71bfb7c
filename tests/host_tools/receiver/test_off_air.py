import json
from collections import Counter

import numpy as np
import pytest
import soundfile
import soxr

from seacall.core.clock import SAMPLE_RATE
from tests.kit.paths import SHARED
from tests.kit.signals import off_air, traffic
from tests.kit.signals.audio import receive


@pytest.mark.shared
def test_the_recordings_give_their_calls_and_no_others():
    folder = SHARED / "recordings"
    checks = []
    for entry in json.loads((folder / "expected.json").read_text()):
        if entry["mode"] == "dsc":
            samples, rate = soundfile.read(folder / entry["file"], dtype="int16")
            calls = receive(soxr.resample(samples, rate, SAMPLE_RATE).tolist(), entry["band"])
            calls = [call for call in calls if call.rings()]
            assert [call.symbols for call in calls] == [call["symbols"] for call in entry["calls"]]
            checks += [call.check for call in calls]
    assert checks.count("ok") >= 0.95 * len(checks) > 0


@pytest.mark.shared
def test_most_survive_noise_at_4_db():
    random = np.random.default_rng(0)
    counts = Counter()
    for sound, sent, power in list(off_air.clips()) * 3:
        samples = traffic.to_pcm(off_air.with_noise(sound, power, 4, random))
        counts.update(traffic.verdict(call, *sent) for call in traffic.receive(samples, "vhf"))
        counts["sent"] += len(sent)
    assert counts["ok"] + counts["repaired"] >= 0.85 * counts["sent"] > 0
    assert counts["wrong ok"] == 0
    assert counts["wrong repaired"] <= 1
