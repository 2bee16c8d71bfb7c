"""One of a coast station's ideal radios, which hears on one frequency and sends on another."""

from array import array
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from seacall.board import BLOCK
from seacall.core.clock import SAMPLE_RATE, samples_in
from seacall.dsc.call import Call
from seacall.dsc.reception import Reception
from seacall.dsc.rx.receiver import Receiver
from seacall.dsc.transmitter import Transmitter
from seacall.radio.tuning import Tuning
from seacall_host.sim.air import NOISE_BANDWIDTH_HZ, SIGNAL_PEAK, Air, Audio, Dial

# To save time, a receiver is not run once its frequency has been silent for this long.
_SQUELCH_TAIL = samples_in(10_000)
_METERED_BLOCKS = samples_in(30_000) // BLOCK
_NOISE_BLOCKS = 10


class Tone(NamedTuple):
    hz: int
    on_seconds: float
    off_seconds: float

    def block(self, now: int) -> Audio:
        seconds = (now + np.arange(BLOCK)) / SAMPLE_RATE
        is_on = seconds % (self.on_seconds + self.off_seconds) < self.on_seconds
        return (is_on * SIGNAL_PEAK / 2 * np.sin(2 * np.pi * self.hz * seconds)).astype(np.int16)


@dataclass(frozen=True)
class QueuedCall:
    """A call that waits for its transmitter. `on_air` is told when it starts and when it ends."""

    call: Call
    due: int
    on_air: Callable[[bool], None]


class CoastRadio:
    """`tuning` is from the ship's side: its receive frequency is our transmit frequency."""

    def __init__(self, tuning: Tuning, air: Air, random: np.random.Generator) -> None:
        self.tuning = tuning
        self.tx_dial = Dial.to_receive(tuning)
        self.rx_dial = self.tx_dial._replace(hz=tuning.tx_hz - tuning.usb_offset_hz())
        band = "hf" if tuning.channel is None else "vhf"
        self.receiver = Receiver(band)
        self.transmitter = Transmitter(band)
        self.outbox: list[QueuedCall] = []
        self.sending: QueuedCall | None = None
        self.tone: Tone | None = None  # sent between calls
        self.busy_at = 0
        self._air = air
        self._random = random
        self._awake_until = 0
        self._buffer = array("h", bytes(2 * BLOCK))
        self._audio = np.frombuffer(self._buffer, np.int16)

    @property
    def keyed(self) -> bool:
        return self.transmitter.busy or self.tone is not None

    def listen(self, now: int) -> list[Reception]:
        if not self._air.is_silent(self.rx_dial):
            self._awake_until = now + _SQUELCH_TAIL
        if now >= self._awake_until:
            return []
        muted = self.transmitter.busy and self.rx_dial == self.tx_dial
        return self._receive(now, self._air.hear(None if muted else self.rx_dial, self._random))

    def is_free(self, now: int, quiet: int) -> bool:
        """Tell whether a call may start, which needs `quiet` samples with nothing received."""
        in_use = self.transmitter.busy or self._air.is_keyed(self.tx_dial, but_for=self)
        return not in_use and now - self.busy_at >= quiet

    def send(self, now: int) -> Audio:
        """Put the next block on the air. Call it while `keyed`."""
        if self.tone and not self.transmitter.busy:
            self._audio[:] = self.tone.block(now)
        else:
            self._audio[:] = 0
            self.transmitter.fill(self._buffer, 0, BLOCK)
        self._air.send(self, self.tx_dial, self._audio)
        if self.sending and not self.transmitter.busy:
            sent, self.sending = self.sending, None
            sent.on_air(False)
        return self._audio.copy()

    def _receive(self, now: int, audio: Audio) -> list[Reception]:
        self._audio[:] = audio
        self.receiver.feed(self._buffer, BLOCK)
        if self.receiver.busy or self._air.is_keyed(self.rx_dial):
            self.busy_at = now
        calls, self.receiver.calls = self.receiver.calls, []
        return calls


class WorkingRadio(CoastRadio):
    """A working channel's radio. It always listens, to measure noise, which `snr_db` can raise."""

    def __init__(
        self, tuning: Tuning, air: Air, random: np.random.Generator, snr_db: float | None
    ) -> None:
        super().__init__(tuning, air, random)
        self._snr_db = snr_db
        self._powers: deque[float] = deque(maxlen=_METERED_BLOCKS)

    def listen(self, now: int) -> list[Reception]:
        audio = self._air.hear(self.rx_dial, self._random, self._snr_db)
        samples = audio.astype(np.float64)
        self._powers.append(float(samples @ samples))
        return self._receive(now, audio)

    def measure_snr_db(self, reception: Reception) -> float:
        """Return the power of a call just heard over that of the noise in 3 kHz (M.1082 §2.3.1)."""
        powers = np.array(self._powers)
        noise = np.convolve(powers, np.ones(_NOISE_BLOCKS) / _NOISE_BLOCKS, "valid").min()
        signal = np.median(powers[-(reception.age // BLOCK) :]) - noise
        noise *= NOISE_BANDWIDTH_HZ / (SAMPLE_RATE / 2)
        return float(10 * np.log10(max(signal, 1) / max(noise, 1)))
