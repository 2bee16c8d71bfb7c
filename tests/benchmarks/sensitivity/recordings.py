"""Whole recordings: those made off the air, and how fast `seacall decode` gets through one."""

import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import numpy as np
import psutil
import soundfile

from seacall.core.clock import SAMPLE_RATE
from tests.benchmarks.sensitivity import baseline
from tests.kit.signals import channels, off_air
from tests.kit.signals.traffic import alert, bits_of, receive, to_pcm, verdict


def off_the_air(eb_n0_db: float, passes: int) -> Counter[str]:
    random = np.random.default_rng(6)
    counts: Counter[str] = Counter()
    for sound, sent, power in list(off_air.clips()) * passes:
        samples = to_pcm(off_air.with_noise(sound, power, eb_n0_db, random))
        counts.update(verdict(call, *sent) for call in receive(samples, "vhf"))
        counts["baseline"] += sum(call in sent for call in baseline.decode(samples, "vhf"))
        counts["sent"] += len(sent)
    return counts


def decoding_cost(band: str, minutes: int) -> tuple[float, float]:
    """Return the seconds of audio for each of the processor's, and the peak memory in MB."""
    random = np.random.default_rng(7)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "watch.wav"
        with soundfile.SoundFile(path, "w", SAMPLE_RATE, 1) as file:
            for _ in range(minutes):
                call = channels.white(bits_of(alert(random), band), band, 10, random)
                rest = channels.noise(60 * SAMPLE_RATE - len(call), band, 10, random)
                file.write(to_pcm(np.concatenate((call, rest))))
        command = [Path(sys.executable).with_name("seacall"), "decode", "--band", band, path]
        cpu_s, peak_bytes = _run(command)
    return 60 * minutes / cpu_s, peak_bytes / 2**20


def _run(command: list[str | Path]) -> tuple[float, int]:
    """Memory is sampled, because the kernel's own peak for a child includes its parent's."""
    before = os.times()
    process = psutil.Popen(command, stdout=subprocess.DEVNULL)
    peak_bytes = 0
    while process.poll() is None:
        peak_bytes = max(peak_bytes, process.memory_info().rss)
        time.sleep(0.05)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    after = os.times()
    user_s = after.children_user - before.children_user
    return user_s + after.children_system - before.children_system, peak_bytes
