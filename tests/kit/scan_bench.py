"""A scanning ship, and signals that reach it from stations that are not simulated in full."""

from pathlib import Path

import numpy as np

from seacall.board import BLOCK
from seacall.core.clock import SAMPLE_RATE
from seacall.dsc.framing import frame
from seacall.dsc.symbols import encode_symbol
from seacall.radio import plan
from seacall_host.sim import scenario_file
from seacall_host.sim.air import SIGNAL_PEAK, Dial
from seacall_host.sim.world import World

SIX_KHZ = [8414.5, 2187.5, 4207.5, 6312.0, 12577.0, 16804.5]
FAMILIES = ["icom-m803", "icom-ic7300", "kenwood-ts480", "yaesu-ft991", "yaesu-ft817"]
ALERT = [112, 20, 6, 54, 32, 10, 101, 5, 1, 20, 4, 7, 14, 5, 109, 127]


def call_bits(symbols):
    return [1, 0] * 100 + [encode_symbol(s) >> i & 1 for s in frame(symbols) for i in range(10)]


def fsk(bits, offset_hz=0):
    tones_hz = np.repeat(1700 + offset_hz + 170 * (0.5 - np.array(bits)), SAMPLE_RATE // 100)
    return SIGNAL_PEAK * np.sin(2 * np.pi * np.cumsum(tones_hz) / SAMPLE_RATE)


class ScanBench:
    def __init__(self, radio="icom-m803", watch=SIX_KHZ, eb_n0_db=20, more=""):
        snr_db = eb_n0_db - 10 * np.log10(3000 / 100)
        ship = f'name = "alba"\nmmsi = "200123456"\nradio = "{radio}"\nwatch = {watch}\n{more}'
        text = f"seconds = 0\nsnr_db = {snr_db}\n[[station]]\n{ship}"
        self.world = World(scenario_file.loads(text, Path()))
        self.ship = self.world.stations["alba"]
        self.radio = self.ship.radio
        self.station = self.ship._controller.station
        self.events = []
        self._signals = []
        self.run(3)

    @property
    def seconds(self):
        return self.world.now / SAMPLE_RATE

    def send(self, khz, audio, after_s=0):
        """Put `audio` on the air, and return the seconds from now to its end."""
        audio = np.pad(audio, (round(after_s * SAMPLE_RATE), 0))
        blocks = np.pad(audio, (0, -len(audio) % BLOCK)).astype(np.int16).reshape(-1, BLOCK)
        self._signals.append((iter(blocks), Dial.to_receive(plan.dsc_simplex(round(1000 * khz)))))
        return len(audio) / SAMPLE_RATE

    def run(self, seconds):
        for _ in range(round(seconds * SAMPLE_RATE / BLOCK)):
            self._step()
        self.events += self.world.finish()

    def run_until_leaving(self, khz):
        for is_there in (True, False):
            limit = self.seconds + 60
            while (self.radio.rx_hz == round(1000 * khz) - 1700) != is_there:
                self._step()
                assert self.seconds < limit

    def catches(self, khz, after_s, offset_hz=0):
        """Tell whether one alert is received rightly, and logged on its own frequency."""
        start = self.seconds
        self.run(self.send(khz, fsk(call_bits(ALERT), offset_hz), after_s))
        while self.station.radio.channel_busy:
            self.run(0.1)
        calls = [(call["symbols"], call["khz"]) for call in self.since(start, "rx")]
        heard_s = self.station.journal.heard_s.get(round(1000 * khz), -1)
        return calls == [(ALERT, khz)] and heard_s > start

    def pass_seconds(self, over_s=14):
        """Return the usual time from one visit to a frequency until the next."""
        start = self.seconds
        self.run(over_s)
        hops = self.since(start, "tune")
        return np.median(np.diff([hop["t"] for hop in hops if hop["rx_khz"] == hops[0]["rx_khz"]]))

    def since(self, start, kind):
        return [event for event in self.events if event["event"] == kind and event["t"] >= start]

    def shows(self, text):
        return text in "\n".join(self.ship.outputs.screen)

    def _step(self):
        for signal in list(self._signals):
            if (block := next(signal[0], None)) is None:
                self._signals.remove(signal)
            else:
                self.world.air.send(signal[0], signal[1], block, is_station=False)
        self.events += self.world.step()
