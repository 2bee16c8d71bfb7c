"""The air: what left our antenna, and what other stations put on it."""

from array import array
from dataclasses import dataclass
from functools import lru_cache

from seacall.clock import SAMPLE_RATE
from seacall.dsc.call import Call
from seacall.dsc.framing import dot_count, frame
from seacall.dsc.layouts import decode, encode
from seacall.dsc.transmitter import Transmitter

_BAUD = {"hf": 100, "vhf": 1200}
_MODE = {"hf": "usb", "vhf": "fm"}
_ABOVE_DIAL_HZ = {"hf": 1700, "vhf": 0}


@dataclass
class Emission:
    """A call that the controller played to the radio."""

    call: Call
    hz: int  # the assigned frequency on which it began
    start: float
    phasing: float  # from here on, a receiver needs all of it
    end: float
    whole: bool = True  # it left the antenna on `hz`, in the right mode, from phasing to end


@dataclass
class Arrival:
    """A call from another station."""

    call: Call
    hz: int  # the assigned frequency
    start: float
    end: float
    audio: array
    played: int = 0  # samples
    reached: bool = True  # one receiver has been on `hz` all the time


@lru_cache(maxsize=64)
def _audio_of(band, symbols):
    transmitter = Transmitter(band, level=25)
    transmitter.start(list(symbols))
    audio = array("h", bytes(2 * 15 * SAMPLE_RATE))
    return audio[: transmitter.fill(audio, 0, len(audio))]


class Air:
    def __init__(self, bench):
        self._bench = bench
        self._band = bench.settings.band
        self.radiated = []  # each Emission that has ended, whole or not
        self.ended = []  # those that ended in the last block
        self.playing = None
        self.arriving = []
        self.arrived = []  # each Arrival that ended in the last block

    def tx_hz(self):
        """Return the assigned frequency on which the radio would send DSC."""
        return self._bench.radio.set.tx_hz + _ABOVE_DIAL_HZ[self._band]

    def rx_hz(self):
        """Return the assigned frequency on which the transceiver hears DSC, or 0."""
        radio = self._bench.radio.set
        hears = radio.hearing and radio.mode == _MODE[self._band]
        return radio.rx_hz + _ABOVE_DIAL_HZ[self._band] if hears else 0

    def put(self, call, hz):
        audio, now = _audio_of(self._band, tuple(encode(call))), self._bench.now
        self.arriving.append(Arrival(call, hz, now, now + len(audio) / SAMPLE_RATE, audio))
        return self.arriving[-1]

    def fill(self, inputs, silence, lost_s):
        """Give each receiver the next block of the call on its frequency. Two calls collide."""
        tuned = [(inputs.audio, self.rx_hz())]
        if inputs.watch_audio is not None:
            tuned.append((inputs.watch_audio, self._bench.settings.watch_receiver_hz))
        for audio, _ in tuned:
            audio[:] = silence
        for arrival in self.arriving:
            first = arrival.played + lost_s * SAMPLE_RATE
            arrival.played = first + len(silence)
            part = arrival.audio[first : arrival.played]
            inputs_there = [audio for audio, hz in tuned if hz == arrival.hz]
            for audio in inputs_there:
                audio[: len(part)] = part
            is_alone = sum(other.hz == arrival.hz for other in self.arriving) == 1
            arrival.reached &= bool(inputs_there) and is_alone and not lost_s
        self.arrived = [each for each in self.arriving if each.played >= len(each.audio)]
        self.arriving = [each for each in self.arriving if each.played < len(each.audio)]

    def follow(self, sent, lost_s):
        """Take the calls that began in this block, and see what the radio makes of them."""
        bench = self._bench
        block_start = bench.now - bench.block_s
        self.ended = []
        if self.playing:
            self.playing.whole &= not lost_s
            self._follow_playing()
        for symbols, expansion, sample in sent:
            self.cut()
            start, baud = block_start + sample / SAMPLE_RATE, _BAUD[self._band]
            phasing = start + dot_count(symbols, self._band) / baud
            end = phasing + 10 * len(frame(symbols, expansion)) / baud
            self.playing = Emission(decode(symbols, expansion), self.tx_hz(), start, phasing, end)
            self._follow_playing()

    def cut(self):
        """End the call that is being played."""
        if self.playing:
            self.playing.whole &= self._bench.now >= self.playing.end - 1e-6
            self.ended.append(self.playing)
            self.radiated.append(self.playing)
            self.playing = None

    def _follow_playing(self):
        bench, playing, radio = self._bench, self.playing, self._bench.radio.set
        if bench.now > playing.phasing:
            is_out = radio.radiating and radio.mode == _MODE[self._band]
            playing.whole &= is_out and bench.outputs.ptt and self.tx_hz() == playing.hz
        if not bench.outputs.ptt or bench.now >= playing.end - 1e-6:
            self.cut()
