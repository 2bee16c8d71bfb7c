"""Tells IQ from stereo sound, so that a user who forgot `--iq` is not left with silence."""

import re
from pathlib import Path

import av
import numpy as np

HINT = "`seacall decode --iq` reads IQ"

_NAME = re.compile(r"(?<![a-z])(iq|baseband)(?![a-z])|^(hdsdr|sdruno)_.*hz(_rf)?\.wav$")
_SUFFIX = re.compile(r"\.(cu8|cs8|cs16|cf32|cfile|iq|sigmf(-meta|-data)?)")
_HIGHEST_AUDIO_RATE = 192_000
_SIZE = 256
_WINDOW = np.hanning(_SIZE).astype(np.float32)
_DC_BINS = 2
_LEAST_DEVIATIONS = 6  # from what two channels of unrelated noise give


def has_iq_suffix(path: str | Path) -> bool:
    return bool(_SUFFIX.fullmatch(Path(path).suffix.lower()))


def is_named_as_iq(path: str | Path) -> bool:
    return has_iq_suffix(path) or bool(_NAME.search(Path(path).name.lower()))


class QuadratureMeter:
    """In IQ, each tone is on both channels a quarter of a turn apart. In sound it seldom is."""

    def __init__(self) -> None:
        self._cross = np.zeros((2, _SIZE // 2 - _DC_BINS), complex)  # and its square
        self._variance = np.zeros(self._cross.shape)
        self._is_fast = False

    def feed(self, frame: av.AudioFrame) -> None:
        if frame.layout.nb_channels != 2:
            return
        self._is_fast = frame.sample_rate > _HIGHEST_AUDIO_RATE
        samples = frame.to_ndarray()
        rows = samples if frame.format.is_planar else samples.reshape(-1, 2).T
        pieces = rows[:, : frame.samples // _SIZE * _SIZE].reshape(2, -1, _SIZE)
        with np.errstate(all="ignore"):  # a float file may hold anything
            left, right = np.fft.rfft(pieces * _WINDOW)[..., _DC_BINS:-1].astype(complex)
            cross = left * right.conj()
            powers = np.stack((cross, cross * cross))
            self._cross += powers.sum(axis=1)
            self._variance += (np.abs(powers) ** 2).sum(axis=1) / 2

    def looks_like_iq(self) -> bool:
        with np.errstate(all="ignore"):
            plain, squared = np.nan_to_num(self._cross / np.sqrt(self._variance))
        in_phase, quadrature = np.abs(plain.real).max(), np.abs(plain.imag).max()
        # The tones of a call on the very centre turn both ways, and cancel unless they are squared.
        return self._is_fast or bool(
            quadrature > max(_LEAST_DEVIATIONS, 1.5 * in_phase)
            or -squared.real.min() > max(_LEAST_DEVIATIONS, 1.5 * squared.real.max())
        )
