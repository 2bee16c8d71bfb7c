"""Removes the false carrier that many SDRs have at their centre."""

from collections import deque

import numpy as np

from seacall_host.iq.samples import IQ

_PIECE_S = 0.005  # its mean has the signals within about 100 Hz of the centre
_PIECES = 10  # to a window
_AVERAGED_WINDOWS = 100
_REMEMBERED_WINDOWS = 1200  # longer than five alerts on MF/HF
_QUIET = 10  # times the least variance: noise alone nearly always stays under it
_HARMLESS = 1 / 8  # of the variance


class DcRemover:
    """Measures the carrier while no call is on the centre, or it would take part of the call."""

    def __init__(self, rate: float) -> None:
        self._piece = round(rate * _PIECE_S)
        self.window = _PIECES * self._piece
        self._pieces: list[complex] = []
        self._means: deque[complex] = deque(maxlen=_REMEMBERED_WINDOWS)
        self._variances: deque[float] = deque(maxlen=_REMEMBERED_WINDOWS)
        self._dc = self._sum = 0j
        self._count = 0

    def feed(self, samples: IQ) -> IQ:
        rest = samples
        while len(rest):
            part, rest = rest[: self._piece - self._count], rest[self._piece - self._count :]
            self._sum += complex(part.sum())
            self._count += len(part)
            if self._count == self._piece:
                self._end_piece()
        return samples - np.complex64(self._dc)

    def _end_piece(self) -> None:
        self._pieces.append(self._sum / self._count)
        self._sum, self._count = 0j, 0
        if len(self._pieces) == _PIECES:
            mean = sum(self._pieces) / _PIECES
            self._means.append(mean)
            self._variances.append(sum(abs(each - mean) ** 2 for each in self._pieces) / _PIECES)
            self._pieces.clear()
            self._dc = self._estimate()

    def _estimate(self) -> complex:
        variances = np.fromiter(self._variances, float)
        quiet = np.flatnonzero(variances <= _QUIET * variances.min())[-_AVERAGED_WINDOWS:]
        means = np.fromiter(self._means, complex)[quiet]
        mean = means.mean()
        # So little may be part of a call that was there from the start.
        if abs(mean) ** 2 <= _HARMLESS * variances[quiet].mean():
            return 0j
        # A station's carrier comes and goes. Only as much is taken as has been there throughout,
        # with an allowance for the noise in one window.
        changes = np.sort(np.abs(np.diff(means)))
        most = np.abs(means).min() + (4 * changes[len(changes) // 4] if len(changes) else 0)
        return complex(mean if abs(mean) <= most else mean * most / abs(mean))
