"""An ARQ station on the host, joined by audio to an emulated Pico."""

from array import array

import numpy as np

from seacall.nbdp.arq.link import ArqLink
from seacall.nbdp.arq.protocol import ArqProtocol
from tests.kit.pico.bench import hiss
from tests.kit.signals.recordings import RATE

PEER = "002009990"
_BLOCK = 96
_LATENCY_MS = 30  # so that what it sends is known before the emulator needs it


class Peer:
    def __init__(self, pico):
        self.protocol = ArqProtocol(PEER)
        self.link = ArqLink(self.protocol, _BLOCK, _LATENCY_MS, release_ms=50)
        self.text = ""
        self._pico = pico
        self._start_ms = pico.ms
        self._heard = 0  # samples
        self._air = hiss(200) / 4
        self._out = array("h", bytes(2 * _BLOCK))

    def run(self, seconds, until=lambda: False):
        """Return whether `until` came true in time."""
        pico, end_ms = self._pico, self._pico.ms + 1000 * seconds
        while pico.ms < end_ms and not until():
            now = (pico.ms - self._start_ms) * RATE / 1000
            coming = self._air[int(now) :][:300]
            fine = np.interp(now % 1 + np.arange(2048) / 8, np.arange(300), coming)
            pico.play(fine, 8 * RATE)
            pico.run(0.01)
            while (pico.ms - self._start_ms) * RATE / 1000 >= self._heard + _BLOCK + 2:
                self._step()
        return until()

    def _step(self):
        times_ms = self._start_ms + 1000 * (self._heard + np.arange(_BLOCK)) / RATE
        ms, level = self._pico.audio_out(last_steps=4)
        sound = np.interp(times_ms, ms, level, 0, 0) if len(ms) else 0 * times_ms
        sound = sound / 4 + self._air[: -_BLOCK - 1 : -1] / 4
        self.link.step(array("h", (32767 * sound).astype(np.int16).tobytes()), 0, self._out)
        self.text += self.protocol.read()
        self._heard += _BLOCK
        at = self._heard + _LATENCY_MS * RATE // 1000
        self._air[at : at + _BLOCK] += np.array(self._out) / 65536
