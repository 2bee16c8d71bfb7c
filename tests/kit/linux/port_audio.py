"""A model of the library sounddevice."""

from types import SimpleNamespace

import numpy as np

RATE = 44_100
PERIOD = 882


def tone(hz, rate, seconds=0.3):
    return (10_000 * np.sin(2 * np.pi * hz * np.arange(round(rate * seconds)) / rate)).astype("<i2")


class PortAudio:
    """sounddevice with one card, which runs only when the test turns it."""

    PortAudioError = OSError

    def __init__(self):
        self.plugged_in = self.listed = True
        self.played = bytearray()

    def query_devices(self, name=None, kind=None):
        if kind and not self.listed:
            raise ValueError("No input device matching 'USB'")
        return {"default_samplerate": float(RATE)} if kind else [{"name": "HDMI"}]

    def RawStream(self, rate, period, *arguments, callback):
        assert (rate, period) == (RATE, PERIOD)
        self.callback = callback
        return SimpleNamespace(start=list, close=list, latency=(0.08, 0.08))

    def _terminate(self):
        self.listed = False

    def _initialize(self):
        self.listed = self.plugged_in

    def turn(self, periods=1, overflow=False):
        for _ in range(periods):
            out, status = bytearray(b"\x55" * 2 * PERIOD), SimpleNamespace(input_overflow=overflow)
            self.callback(tone(1700, RATE, 0.02).tobytes(), memoryview(out), PERIOD, None, status)
            self.played += out
