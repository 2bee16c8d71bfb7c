"""What listens to each stream of the channeliser: a demodulator, and the firmware's receivers.

The SDR's tuning may be out by more than one receiver can follow, so several radios stand side by
side. Each has its own narrow filter, which keeps a strong neighbour out.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np

from seacall.core.clock import SAMPLE_RATE
from seacall.dsp.bands import CENTRE_HZ
from seacall_host.audio.sound_files import Sound
from seacall_host.decode import snr
from seacall_host.decode.dsc import DscDecoder
from seacall_host.decode.merger import DecodedCall
from seacall_host.decode.phasing import PhasingFinder
from seacall_host.decode.tones import BANDS, Tones
from seacall_host.iq.demodulators import FM_RATE
from seacall_host.iq.samples import IQ

SSB_STEP_HZ = 500
SSB_HALF_HZ = 420  # half a step, and half a signal
FM_STEP_HZ = 4000

_OVERLAP_HZ = 30
_FM_HISTORY = 4 * FM_RATE  # longer than any call and the wait for its decision
_FM_HALF_HZ = 9000  # all but a trace of the signal
_CENTRING_ROUNDS = 12


class Demodulator(Protocol):
    def feed(self, samples: IQ) -> Sound: ...


class SsbCalls(DscDecoder):
    """Takes a row of audio for each offset. A call's `measured_hz` is its offset in the stream."""

    def __init__(self, offsets_hz: Sequence[float]) -> None:
        super().__init__([BANDS["hf"]], CENTRE_HZ)
        reach_hz = SSB_STEP_HZ // 2 + _OVERLAP_HZ
        self._finders = [PhasingFinder(BANDS["hf"], (CENTRE_HZ - reach_hz, CENTRE_HZ + reach_hz))]
        self._offsets_hz = offsets_hz

    def _is_worth_decoding(self, block: Sound, channel: int) -> bool:
        return True

    def _measure(self, heard: DecodedCall) -> None:
        super()._measure(heard)
        offset_hz = self._offsets_hz[heard.channel]
        heard.measured_hz += offset_hz - CENTRE_HZ
        # The readings are merged as if one wide radio had heard them all.
        heard.tones = replace(heard.tones, centre_hz=round(heard.tones.centre_hz + offset_hz))
        heard.channel = 0


class FmCalls(DscDecoder):
    """As `SsbCalls`, but a call is measured in the IQ, which `remember` must be given first."""

    def __init__(self, offsets_hz: Sequence[float], span_hz: tuple[float, float]) -> None:
        """`span_hz` is the part of the stream that the SDR's own span covers."""
        super().__init__([BANDS["vhf"]], CENTRE_HZ)
        self._fixed_tones = [Tones(BANDS["vhf"])]  # FM cannot swap the tones
        self._offsets_hz = offsets_hz
        self._span_hz = span_hz
        self._history = np.zeros(_FM_HISTORY, np.complex64)  # a ring
        self._remembered = 0

    def remember(self, samples: IQ) -> None:
        places = np.arange(self._remembered, self._remembered + len(samples))
        self._history[places % _FM_HISTORY] = samples
        self._remembered += len(samples)

    def _is_worth_decoding(self, block: Sound, channel: int) -> bool:
        return True

    def _measure(self, heard: DecodedCall) -> None:
        start, end = (at * FM_RATE // SAMPLE_RATE for at in (heard.start, heard.end()))
        places = np.arange(start, max(start + 1, min(end, self._remembered)))
        heard.snr_db, heard.measured_hz = _measure_carrier(
            self._history[places % _FM_HISTORY], self._offsets_hz[heard.channel], self._span_hz
        )
        # Of two readings that are as good, the one whose filter held more of the call is kept.
        heard.phasing_strength = -abs(heard.measured_hz - self._offsets_hz[heard.channel])
        heard.channel = 0


def _measure_carrier(samples: IQ, near_hz: float, span_hz: tuple[float, float]) -> snr.Measurement:
    # The ends are tapered, or a strong neighbour would leak in there.
    edge = len(samples) // 20
    ramp = np.minimum(np.arange(len(samples)), np.arange(len(samples))[::-1]) / (edge + 1)
    spectrum = np.fft.fft(samples * np.sin(np.pi / 2 * ramp.clip(max=1)) ** 2)
    power, hz = np.abs(spectrum) ** 2, np.fft.fftfreq(len(samples), 1 / FM_RATE)
    centre_hz, inside = near_hz, np.ones(len(hz), bool)
    # The sidebands balance about the carrier, and so does the noise once the band is centred.
    for _ in range(_CENTRING_ROUNDS):
        half_hz = min(_FM_HALF_HZ, centre_hz - span_hz[0], span_hz[1] - centre_hz)
        inside = np.abs(hz - centre_hz) <= half_hz
        if total := power[inside].sum():
            centre_hz = float(power[inside] @ hz[inside] / total)
    # The signal's envelope is constant and the noise's is not, so two moments tell them apart.
    envelope = np.abs(np.fft.ifft(spectrum * inside)[edge : len(samples) - edge]) ** 2
    mean = float(envelope.mean())
    signal = max(0.0, mean**2 - float(envelope.var())) ** 0.5
    return snr.Measurement(snr.snr_db(signal, mean - signal, FM_RATE * inside.mean()), centre_hz)
