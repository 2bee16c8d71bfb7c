"""A driver joined to a simulated radio, by a line that can lose and garble bytes."""

import random
from math import inf

from seacall.core.clock import Clock, samples_in
from seacall.radio import plan
from seacall.radio.driver import BUSY, DONE
from seacall.radio.models import MODELS, make_driver
from seacall.radio.tuning import VOICE
from seacall_host.sim.radios import make_radio

BLOCK_MS = 20


def fail_tuner(radio):
    """Let a simulated radio's tuner find no match. A commanded cycle then runs until stopped."""
    radio._tuner_seconds = inf
    if radio.tuner_busy:
        radio._tuner_done_at = inf


class Bench:
    def __init__(self, name, **setup):
        self.model = MODELS[name]
        self.home = plan.dsc_simplex(8_414_500) if "hf" in self.model.bands else plan.CHANNEL_70
        self.clock = Clock()
        self.cat_out = []
        self.sent = b""
        self.driver = make_driver(
            name, self.clock, self.cat_out, self.home, setup.get("address", 0)
        )
        self.radio = make_radio(name, home=self.home, **setup)
        self.to_radio = self.from_radio = lambda data: data
        self.seconds = 0.0  # that the last job took
        self.ever_keyed = False

    def step(self, blocks=1):
        for _ in range(blocks):
            while self.cat_out:
                self.sent += self.cat_out[0]
                self.radio.write(self.to_radio(self.cat_out.pop(0)))
            data = self.from_radio(self.radio.advance(BLOCK_MS / 1000))
            self.ever_keyed |= self.radio.keyed
            self.clock.advance(samples_in(BLOCK_MS))
            self.driver.feed(bytearray(data), len(data))
            if self.driver.status == BUSY:
                self.driver.poll()

    def finish(self):
        """Run the job in hand, and return its verdict."""
        self.seconds = 0.0
        while self.driver.status == BUSY:
            self.step()
            self.seconds += BLOCK_MS / 1000
            assert self.seconds < 60
        assert len(self.driver.fault) <= 21
        return self.driver.status

    def do(self, job, *arguments):
        getattr(self.driver, job)(*arguments)
        return self.finish()

    def is_on(self, tuning):
        radio, offset_hz = self.radio, tuning.usb_offset_hz()
        mode = "usb" if tuning.channel is None else "fm"
        dials = (tuning.rx_hz - offset_hz, tuning.tx_hz - offset_hz)
        is_there = (radio.rx_hz, radio.tx_hz) == dials and radio.mode == radio.tx_vfo.mode == mode
        return is_there and (radio.passes_tones or tuning.service == VOICE)


def noisy(seed, lost=0.0, garbled=0.0):
    """Return a line that loses some bytes, and flips a bit in others."""
    rng = random.Random(seed)

    def line(data):
        kept = [byte for byte in data if rng.random() >= lost]
        return bytes(b ^ 1 << rng.randrange(8) if rng.random() < garbled else b for b in kept)

    return line


def print_times():
    """Print the seconds that each model takes to confirm a tuning, for docs/measurements.md."""
    for name, model in MODELS.items():
        if not model.baud:
            continue
        bench = Bench(name)
        if model.cat_ptt:
            bench.driver.key(False)
        if "hf" in model.bands:
            changes = [plan.dsc_simplex(2_187_500), plan.hf_channel(816)]
        else:
            changes = [plan.CHANNEL_16, plan.vhf_channel(26)]
        tunings = [bench.home, bench.home, *changes]
        times = [f"{bench.seconds:.2f}" if bench.do("tune", t) == DONE else "-" for t in tunings]
        print(name, *times)


if __name__ == "__main__":
    print_times()
