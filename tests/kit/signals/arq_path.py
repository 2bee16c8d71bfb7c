"""Two ARQ links joined by a radio path, with the delays of their boards and radios."""

from array import array

import numpy as np

from seacall.board import BLOCK
from seacall.core.clock import SAMPLE_RATE, samples_in
from seacall.nbdp.arq.link import ArqLink
from seacall.nbdp.arq.protocol import ArqProtocol
from tests.kit.signals.channels import _rayleigh, noise

SHIP, COAST, COAST_SELCALL = "200123456", "002001234", "1234"
PICO = {"block": 240, "latency_ms": 30}
_PEAK = 32767 * 50 // 100
_RECEIVED_PEAK = 2000
_RING = 1 << 14
_FADING_SECONDS = 300  # it then starts again
_CENTRE_TURN = 2 * np.pi * 1700 / SAMPLE_RATE


def prose(count, seed):
    """Return random words, figures and lines, in which runs of one character are common."""
    random = np.random.default_rng(seed)
    words = []
    while sum(map(len, words)) < count:
        pool = "0123456789.,-/" if random.random() < 0.2 else "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
        word = "".join(random.choice(list(pool), random.integers(1, 9)))
        word = word[0] * 9 if random.random() < 0.03 else word
        words.append(word + ("\r\n" if random.random() < 0.1 else " "))
    return "".join(words)[:count]


class ArqStation:
    """A link, and a radio that sends and hears only once it has changed over."""

    def __init__(self, protocol, rate, block=BLOCK, **options):
        self.link = ArqLink(protocol, block, **options)
        self.protocol = protocol
        self.rate = rate  # samples in one of true time
        self.samples = 0  # taken in so far
        self.text = ""
        self.edges = []  # (sample, PTT)
        self.heard = []  # blocks, if the path records them
        self._air = np.zeros(_RING, np.float32)
        self._deaf = np.zeros(_RING, bool)
        self._out = array("h", bytes(2 * self.link.timing.block))
        self._changed = -SAMPLE_RATE

    def step(self, sound, lost=0):
        timing = self.link.timing
        count = timing.block
        was = self.link.ptt
        self.samples += lost
        places = (self.samples + np.arange(count)) % _RING
        sound = np.where(self._deaf[places], self._air[places], sound)  # its own sidetone
        pcm = sound.clip(-32768, 32767).astype(np.int16)
        self.link.step(array("h", pcm.tobytes()), lost, self._out)
        self.samples += count
        self.text += self.protocol.read()
        times = self.samples + timing.latency + np.arange(-lost, count)
        ptt, since = np.full(len(times), was), times - self._changed
        if self.link.ptt != was:
            at = lost + self.link.ptt_sample
            self._changed = times[at]
            self.edges.append((int(times[at]), self.link.ptt))
            ptt[at:], since[at:] = not was, times[at:] - times[at]
        audio = np.concatenate((np.zeros(lost), self._out))
        assert not audio[~ptt | (since < timing.key)].any(), "audio before the radio is ready"
        self._air[times % _RING] = audio
        self._deaf[times % _RING] = ptt | (since < timing.release)

    def sent(self, times):
        """Return the analytic signal that was on the air at these times, of its own clock."""
        whole = np.floor(times).astype(int)
        before, after = self._air[whole - 2 & _RING - 1], self._air[whole - 1 & _RING - 1]
        # Two samples give the phase of a narrow-band signal, to within 4 % of its amplitude.
        signal = after + 1j * (before - after * np.cos(_CENTRE_TURN)) / np.sin(_CENTRE_TURN)
        return signal * np.exp(1j * _CENTRE_TURN * (times - whole))


class Path:
    """The ship and the coast station. `fading` is (delay in ms, spread in Hz), as in F.1487."""

    def __init__(
        self,
        seed=0,
        eb_n0_db=None,
        delay_ms=0,
        ppm=0,
        error_hz=0,
        fading=None,
        ship=PICO,
        coast=PICO,
        rephases=True,
        records=False,
    ):
        self.ship = ArqStation(ArqProtocol(SHIP, "", "SHIP X", rephases), 1, **ship)
        protocol = ArqProtocol(COAST, COAST_SELCALL, "\r\n1234 COAST", rephases)
        self.coast = ArqStation(protocol, 1 + ppm / 1e6, **coast)
        self.eb_n0_db, self.delay_ms, self.error_hz = eb_n0_db, delay_ms, error_hz
        self.cut_off = set()  # the stations that hear only noise
        self.to_lose = {}  # station: samples before its next block
        self._records = records
        self._random = random = np.random.default_rng(seed)
        self._rays = [(0, None)]
        if fading:
            count = _FADING_SECONDS * SAMPLE_RATE
            self._rays = [
                (ms, _rayleigh(count, fading[1], random).astype(np.complex64) / 2**0.5)
                for ms in (0, fading[0])
            ]

    @property
    def seconds(self):
        return self.ship.samples / SAMPLE_RATE

    def step(self):
        """Give a block to the station whose next one ends first."""
        ship, coast = self.ship, self.coast
        ends = [
            (s.samples + self.to_lose.get(s, 0) + s.link.timing.block) / s.rate
            for s in (ship, coast)
        ]
        station, other = (ship, coast) if ends[0] <= ends[1] else (coast, ship)
        lost = self.to_lose.pop(station, 0)
        count = station.link.timing.block
        samples = station.samples + lost + np.arange(count)
        times = samples / station.rate
        sound = np.zeros(count)
        if station not in self.cut_off:
            hz = self.error_hz if station is coast else -self.error_hz
            for ms, gains in self._rays:
                ray = other.sent((times - (self.delay_ms + ms) * SAMPLE_RATE / 1000) * other.rate)
                ray *= np.exp(2j * np.pi * hz / SAMPLE_RATE * times)
                sound += (ray if gains is None else ray * gains[samples % len(gains)]).real
        sound /= _PEAK
        if self.eb_n0_db is not None:
            sound += noise(count, "hf", self.eb_n0_db, self._random)
        if self._records:
            station.heard.append(sound * _RECEIVED_PEAK)
        station.step(sound * _RECEIVED_PEAK, lost)

    def run(self, seconds, until=lambda: False):
        """Return whether `until` came true in time."""
        stop = self.ship.samples + samples_in(round(1000 * seconds))
        while self.ship.samples < stop:
            self.step()
            if until():
                return True
        return False

    def connect(self, number=COAST, seconds=58):
        self.ship.link.call(number)
        return self.run(seconds, lambda: self.ship.protocol.status() == "sending")

    def send(self, text, seconds, station=None):
        """Feed the text as there is room, and return whether all of it was acknowledged."""
        protocol = (station or self.ship).protocol

        def is_over():
            nonlocal text
            if text and protocol.room() > 100:
                text = text[protocol.write(text[:100]) :]
            return protocol.status() == "standby" or not (text or protocol.unsent())

        return self.run(seconds, is_over) and protocol.status() != "standby"
