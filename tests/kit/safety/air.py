"""The air: what left our antenna, and what other stations put on it."""

from array import array
from dataclasses import dataclass
from functools import lru_cache

from seacall.core.clock import SAMPLE_RATE
from seacall.dsc.call import Call
from seacall.dsc.framing import dot_count, frame
from seacall.dsc.layouts import decode, encode
from seacall.dsc.transmitter import Transmitter
from seacall.radio.models import BLIND, MODELS
from tests.kit.safety.radio import ELSEWHERE_HZ

_BAUD = {"hf": 100, "vhf": 1200}
_MODE = {"hf": "usb", "vhf": "fm"}
_ABOVE_DIAL_HZ = {"hf": 1700, "vhf": 0}
_LINGER_S = 4  # for which a scan stays where a call has ended


@dataclass
class Emission:
    """A call that the controller played to the radio."""

    call: Call
    hz: int  # the assigned frequency on which it began
    start: float
    phasing: float  # from here on, a receiver needs all of it
    end: float
    whole: bool = True  # it left the antenna on `hz`, in the right mode, from phasing to end
    seems_whole: bool = True  # nothing that the radio could have told says otherwise
    is_misled: bool = False  # a dial that cannot be read had been turned


@dataclass(eq=False)
class Arrival:
    """A call from another station."""

    call: Call
    hz: int  # the assigned frequency
    start: float
    end: float
    audio: array
    played: int = 0  # samples
    reached: bool = True  # one receiver has been on `hz` all the time
    is_spoilt: bool = False  # by another call on `hz`, a stall or a power cut
    is_alone: bool = True  # no other call has been on any frequency meanwhile, or just before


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
        self._quiet_from = 0
        self.is_blind = bench.settings.radio in BLIND
        self._reports_transmitting = MODELS[bench.settings.radio].cat_ptt and not self.is_blind
        self._keyed_on_hz = 0
        self._may_be_mismatched = False  # a blind radio's dial was turned while its tuner worked
        # In this keying, the radio said that it sent, or may not have said.
        self._may_seem_out = False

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
        arrival = Arrival(call, hz, now, now + len(audio) / SAMPLE_RATE, audio)
        arrival.is_alone = now >= self._quiet_from
        for other in self.arriving:
            other.is_alone = False
            if other.hz == hz:
                other.is_spoilt = arrival.is_spoilt = True
        self._quiet_from = max(self._quiet_from, arrival.end + _LINGER_S)
        self.arriving.append(arrival)
        return arrival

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
            arrival.is_spoilt |= bool(lost_s)
            arrival.reached &= bool(inputs_there) and not arrival.is_spoilt
        self.arrived = [each for each in self.arriving if each.played >= len(each.audio)]
        self.arriving = [each for each in self.arriving if each.played < len(each.audio)]

    def follow(self, sent, lost_s):
        """Take the calls that began in this block, and see what the radio makes of them."""
        bench = self._bench
        block_start = bench.now - bench.block_s
        self.ended = []
        radio = bench.radio
        self._may_seem_out |= radio.set.transmitting or radio.fault in ("silent", "garbled")
        self._may_seem_out &= bench.outputs.ptt
        self._keyed_on_hz = (self._keyed_on_hz or self.tx_hz()) if bench.outputs.ptt else 0
        self._may_be_mismatched |= not self.playing and self._has_moved_unseen()
        self._may_be_mismatched &= not (self.playing and radio.set.radiating)
        if self.playing:
            if lost_s:
                self.playing.whole = self.playing.seems_whole = False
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
            if self._bench.now < self.playing.end - 1e-6:
                self.playing.whole = self.playing.seems_whole = False
            self.ended.append(self.playing)
            self.radiated.append(self.playing)
            self.playing = None

    def _follow_playing(self):
        bench, playing, radio = self._bench, self.playing, self._bench.radio.set
        if bench.now > playing.phasing:
            is_there = radio.mode == _MODE[self._band] and self.tx_hz() == playing.hz
            playing.whole &= is_there and bench.outputs.ptt and radio.radiating
            playing.seems_whole &= is_there and bench.outputs.ptt and self._seems_to_radiate()
            playing.is_misled |= bench.is_misled or self._has_moved_unseen()
            playing.is_misled |= self._may_be_mismatched
        if not bench.outputs.ptt or bench.now >= playing.end - 1e-6:
            self.cut()

    def _has_moved_unseen(self):
        """Tell whether a blind radio was keyed in the right place, and its dial then turned."""
        was_right = self._keyed_on_hz - _ABOVE_DIAL_HZ[self._band] != ELSEWHERE_HZ[self._band]
        return self.is_blind and was_right and self._keyed_on_hz not in (0, self.tx_hz())

    def _seems_to_radiate(self):
        radio = self._bench.radio
        if not radio.set.transmitting:
            return self._may_seem_out or not self._reports_transmitting
        # A tuner that is started by a carrier gives no sign of how it fares.
        return radio.set.radiating or (radio.has_had_failed_tuner and radio.set.setup.tuner == "rf")
