"""Playing a recording into the simulation, as if a station had sent it."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from seacall.board import BLOCK
from seacall_host.audio import sound_files
from seacall_host.sim.air import SIGNAL_PEAK, Audio


def gain_for(path: Path) -> float:
    """Return the gain that makes a recording's peaks as strong as a station's."""
    peaks = (
        np.abs(audio, dtype=np.int32).max(initial=0) for audio in sound_files.read_blocks(path)
    )
    return SIGNAL_PEAK / max(1, int(max(peaks, default=0)))


def blocks(path: Path, gain: float) -> Iterator[Audio]:
    """Yield the recording in the air's blocks, without ever holding the whole of it."""
    rest = np.zeros(0, np.int16)
    for audio in sound_files.read_blocks(path):
        rest = np.concatenate((rest, (audio * gain).astype(np.int16)))
        whole = len(rest) - len(rest) % BLOCK
        yield from rest[:whole].reshape(-1, BLOCK)
        rest = rest[whole:]
    yield np.pad(rest, (0, BLOCK - len(rest)))
