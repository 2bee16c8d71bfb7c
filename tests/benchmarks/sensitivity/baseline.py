"""minimodem's bits, through a plain hard decoder: what most open DSC software does."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
import soundfile
import soxr

from seacall.core.clock import SAMPLE_RATE
from seacall.dsc import symbols as sym
from seacall.dsc.rx.search import PHASING
from tests.kit.signals.traffic import CHARACTER_BITS

_SIGNALS = {"hf": "-M 1615 -S 1785 100", "vhf": "-M 1300 -S 2100 1200"}
_RATES = {"hf": SAMPLE_RATE, "vhf": 48_000}  # it does worse with only eight samples to a bit
# The best of those tried: long frames steady its timing, and it should never give up on a signal.
_OPTIONS = "--rx --quiet --startbits 0 --stopbits 0 --binary-raw 32 --confidence 0.1"
_WEIGHTS = 1 << np.arange(10)
_SYMBOLS = np.full(1024, -1)
_SYMBOLS[CHARACTER_BITS @ _WEIGHTS] = np.arange(128)
_LONGEST_BITS = 800


def _demodulate(samples: np.ndarray, band: str) -> np.ndarray:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "audio.wav"
        soundfile.write(path, soxr.resample(samples, SAMPLE_RATE, _RATES[band]), _RATES[band])
        command = ["minimodem", "--file", path, *_OPTIONS.split(), *_SIGNALS[band].split()]
        text = subprocess.run(command, capture_output=True, check=True).stdout
    return np.frombuffer(b"".join(text.split()), np.uint8) - ord("0")


def _read(characters: np.ndarray) -> list[int] | None:
    """Take each symbol from DX, or from RX if DX fails its check bits. The ECC must verify."""
    dx, rx = characters[14::2], characters[19::2]
    symbols = np.where(dx[: len(rx)] >= 0, dx[: len(rx)], rx).tolist()
    for end, symbol in enumerate(symbols[:-1]):
        if symbol < 0:
            break
        if symbol in sym.END_SYMBOLS and sym.check_character(symbols[: end + 2]) == 0:
            return symbols[: end + 1]
    return None


def decode(samples: np.ndarray, band: str) -> list[list[int]]:
    """Return the calls that follow any three right characters of a phasing (M.493 §3.3)."""
    bits = np.pad(_demodulate(samples, band), (0, _LONGEST_BITS))
    characters = _SYMBOLS[np.correlate(bits, _WEIGHTS)]  # that start at each bit
    count = len(characters) - 160
    right = sum(characters[10 * i :][:count] == s for i, s in enumerate(PHASING) if s)
    calls = (_read(characters[at : at + _LONGEST_BITS : 10]) for at in np.flatnonzero(right >= 3))
    return [call for call in calls if call]
