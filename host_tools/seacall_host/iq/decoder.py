"""Decodes several channels of IQ at once, block by block and in constant memory."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import ceil

import numpy as np

from seacall.core.clock import SAMPLE_RATE
from seacall.dsc import layouts
from seacall.dsc import symbols as sym
from seacall.dsc.reception import BAD
from seacall.dsp.bands import CENTRE_HZ
from seacall_host.audio.sound_files import BLOCK
from seacall_host.decode.decoder import Decoded, mode_of
from seacall_host.decode.merger import DecodedCall
from seacall_host.decode.telex import DecodedText, TelexDecoder
from seacall_host.decode.tones import Origin
from seacall_host.iq import channeliser, receivers
from seacall_host.iq.channeliser import USABLE, Channeliser, Stream
from seacall_host.iq.channels import CALLS, TELEX, Channel, FrequencyError, sent_on
from seacall_host.iq.demodulators import FM_RATE, SSB_RATE, FmDemodulator, SsbDemodulator
from seacall_host.iq.receivers import FM_STEP_HZ, SSB_HALF_HZ, SSB_STEP_HZ, FmCalls, SsbCalls
from seacall_host.iq.samples import IQ

_TELEX_HALF_HZ = 900
_WIDEST_FM_REACH_HZ = 16_000  # beyond it lies the next channel's signal
_SSB_GROUP_HZ = USABLE * SSB_RATE - 2 * SSB_STEP_HZ


class _Listener:
    """One stream, with its demodulator and decoder, for the channels that lie in it."""

    def __init__(
        self,
        hz: float,
        rate: int,
        channels: Sequence[Channel],
        demodulator: receivers.Demodulator,
        decoder: SsbCalls | FmCalls | TelexDecoder,
    ) -> None:
        self.hz, self.rate, self.channels = hz, rate, channels
        self._demodulator, self._decoder = demodulator, decoder
        self._block = BLOCK * rate // SAMPLE_RATE
        self._waiting = np.zeros(0, np.complex64)

    def feed(self, samples: IQ) -> list[Decoded]:
        self._waiting = np.concatenate((self._waiting, samples))
        found = []
        while len(self._waiting) >= self._block:
            found += self._decode_block()
        return found

    def finish(self) -> list[Decoded]:
        return [*self._decode_block(), *self._decoder.finish()]

    def look_ahead(self, check: str | None) -> list[Decoded]:
        if isinstance(self._decoder, TelexDecoder):
            return []
        return [*self._decode_block(), *self._decoder.look_ahead(check)]

    def _decode_block(self) -> list[Decoded]:
        block, self._waiting = self._waiting[: self._block], self._waiting[self._block :]
        if isinstance(self._decoder, FmCalls):
            self._decoder.take_iq(block)
        sound = self._demodulator.feed(block)
        return [*self._decoder.feed(sound)] if sound.size else []


class IqDecoder:
    """Returns each call or message with its channel, soon after it has ended."""

    def __init__(
        self, centre_hz: float, rate: float, channels: Sequence[Channel], ppm: float = 0
    ) -> None:
        """`ppm` is how fast the SDR's crystal is known to run. It sets the tuning and the rate."""
        centre_hz, rate = (each * (1 + ppm / 1e6) for each in (centre_hz, rate))
        span_hz = (centre_hz - rate / 2, centre_hz + rate / 2)
        hf, vhf = ([each for each in channels if each.band == band] for band in ("hf", "vhf"))
        self._listeners = [
            *_ssb_listeners([each for each in hf if each.modes & CALLS], span_hz),
            *_telex_listeners([each for each in hf if each.modes & TELEX]),
            *(_fm_listener(each, span_hz) for each in vhf),
        ]
        streams = [Stream(each.hz - centre_hz, each.rate) for each in self._listeners]
        self._channeliser = Channeliser(rate, streams)
        self.error = FrequencyError()

    def feed(self, block: IQ) -> list[Decoded]:
        return self._feed(self._channeliser.feed(block))

    def finish(self) -> list[Decoded]:
        found = self._feed(self._channeliser.finish()) + self._gather(_Listener.finish)
        return sorted(found, key=lambda each: each.start)

    def look_ahead(self, check: str | None = None) -> list[Decoded]:
        """As `DscDecoder.look_ahead`, but for what the channeliser's filters still hold."""
        return self._gather(lambda listener: listener.look_ahead(check))

    def _feed(self, streams: list[IQ]) -> list[Decoded]:
        samples = dict(zip(self._listeners, streams, strict=True))
        return self._gather(lambda listener: listener.feed(samples[listener]))

    def _gather(self, step: Callable[[_Listener], list[Decoded]]) -> list[Decoded]:
        found: list[Decoded | None] = [
            self._placed_call(each, listener)
            if isinstance(each, DecodedCall)
            else self._placed_text(each, listener)
            for listener in self._listeners
            for each in step(listener)
        ]
        return sorted(filter(None, found), key=lambda each: each.start)

    def _placed_call(self, heard: DecodedCall, listener: _Listener) -> DecodedCall | None:
        hz = listener.hz + heard.measured_hz
        channel = sent_on(hz, _is_for_safety(heard), listener.channels, self.error.share())
        if channel is None or mode_of(heard) not in channel.modes:
            return None
        if heard.reception.check != BAD:
            self.error.add(channel.hz, hz)
        offset_hz, tones = round(hz - channel.hz), heard.tones
        if channel.band == "hf":
            tones = replace(tones, centre_hz=CENTRE_HZ + offset_hz)
        return replace(heard, tones=tones, origin=Origin(None, channel.hz, offset_hz))

    def _placed_text(self, text: DecodedText, listener: _Listener) -> DecodedText | None:
        hz = listener.hz + text.centre_hz - CENTRE_HZ
        channel = min(listener.channels, key=lambda each: abs(hz - each.hz))
        if channel.hz != listener.hz:
            return None  # that channel's own listener has it too
        self.error.add(channel.hz, hz)
        return replace(text, origin=Origin(None, channel.hz, round(hz - channel.hz)))


def _is_for_safety(heard: DecodedCall) -> bool:
    call = layouts.decode(heard.reception.symbols, heard.reception.expansion)
    return call.is_distress_traffic() or call.category in (sym.DISTRESS, sym.URGENCY, sym.SAFETY)


def _tunings(hz: float, reach_hz: float, step_hz: int, span_hz: tuple[float, float]) -> list[float]:
    """Return where radios must stand to cover the reach, but not beyond the span."""
    steps = ceil(reach_hz / step_hz - 0.5)
    tunings = [hz + step * step_hz for step in range(-steps, steps + 1)]
    return [each for each in tunings if span_hz[0] < each < span_hz[1] or each == hz]


def _ssb_listeners(channels: Sequence[Channel], span_hz: tuple[float, float]) -> list[_Listener]:
    listeners = []
    widest_hz = max((each.reach_hz for each in channels), default=0)
    width_hz = max(0, _SSB_GROUP_HZ - 2 * widest_hz - SSB_STEP_HZ)
    for group in channeliser.groups(channels, lambda each: each.hz, width_hz):
        middle_hz = (group[0].hz + group[-1].hz) / 2
        tunings = {
            hz for each in group for hz in _tunings(each.hz, each.reach_hz, SSB_STEP_HZ, span_hz)
        }
        offsets_hz = [hz - middle_hz for hz in sorted(tunings)]
        demodulator = SsbDemodulator(offsets_hz, SSB_HALF_HZ)
        listeners.append(_Listener(middle_hz, SSB_RATE, group, demodulator, SsbCalls(offsets_hz)))
    return listeners


def _telex_listeners(channels: Sequence[Channel]) -> list[_Listener]:
    listeners = []
    for channel in channels:
        demodulator = SsbDemodulator([0], _TELEX_HALF_HZ)
        decoder = TelexDecoder(set(channel.modes & TELEX), None)
        listeners.append(_Listener(channel.hz, SSB_RATE, channels, demodulator, decoder))
    return listeners


def _fm_listener(channel: Channel, span_hz: tuple[float, float]) -> _Listener:
    reach_hz = min(channel.reach_hz, _WIDEST_FM_REACH_HZ)
    offsets_hz = [hz - channel.hz for hz in _tunings(channel.hz, reach_hz, FM_STEP_HZ, span_hz)]
    low_hz, high_hz = (
        float(np.clip(hz - channel.hz, -USABLE * FM_RATE / 2, USABLE * FM_RATE / 2))
        for hz in span_hz
    )
    decoder = FmCalls(offsets_hz, reach_hz, (low_hz, high_hz))
    return _Listener(channel.hz, FM_RATE, [channel], FmDemodulator(offsets_hz), decoder)
