"""What listens to each stream of the channeliser: a demodulator, and the firmware's receivers.

The SDR's tuning may be out by more than one receiver can follow, so several radios stand side by
side. Each has its own narrow filter, which keeps a strong neighbour out.
"""

from collections.abc import Sequence
from dataclasses import replace
from math import inf
from typing import Protocol

import numpy as np

from seacall.core.clock import SAMPLE_RATE
from seacall.dsc.reception import OK, REPAIRED
from seacall.dsp.bands import CENTRE_HZ
from seacall_host.audio.sound_files import Sound, to_samples
from seacall_host.decode import snr
from seacall_host.decode.dsc import DscDecoder
from seacall_host.decode.merger import DecodedCall
from seacall_host.decode.phasing import PhasingFinder
from seacall_host.decode.tones import BANDS, Tones
from seacall_host.iq import fm_snr
from seacall_host.iq.demodulators import FM_RATE
from seacall_host.iq.samples import IQ
from seacall_host.iq.synchronous import SynchronousDetector

SSB_STEP_HZ = 500
SSB_HALF_HZ = 420  # half a step, and half a signal
FM_STEP_HZ = 4000

_OVERLAP_HZ = 30
_FM_HISTORY = 4 * FM_RATE  # longer than any call and the wait for its decision
_AUDIO_HISTORY = 4 * SAMPLE_RATE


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
    """As `SsbCalls`, for a row of discriminators, and `take_iq` must be given the IQ first.

    A synchronous detector makes one more row from the IQ. It hears far weaker calls, but only
    from a transmitter with pre-emphasis, so the discriminators are kept beside it.
    """

    def __init__(
        self, offsets_hz: Sequence[float], reach_hz: float, span_hz: tuple[float, float]
    ) -> None:
        """`span_hz` is the part of the stream that the SDR's own span covers."""
        super().__init__([BANDS["vhf"]], CENTRE_HZ)
        self._fixed_tones = [Tones(BANDS["vhf"])]  # FM cannot swap the tones
        self._offsets_hz = offsets_hz
        self._span_hz = span_hz
        self._history = np.zeros(_FM_HISTORY, np.complex64)  # a ring
        self._remembered = 0
        self._detector = SynchronousDetector(reach_hz, span_hz)
        # The detector's audio comes later than the discriminators', which waits here for it.
        self._discriminated: Sound = np.zeros((len(offsets_hz), 0), np.float32)
        self._detected: Sound = np.zeros(0, np.float32)
        self._audio: Sound = np.zeros(0, np.float32)  # the detector's latest that has been fed
        self._fed = 0

    def take_iq(self, samples: IQ) -> None:
        places = np.arange(self._remembered, self._remembered + len(samples))
        self._history[places % _FM_HISTORY] = samples
        self._remembered += len(samples)
        self._detected = np.concatenate((self._detected, self._detector.feed(samples)))

    def feed(self, block: Sound) -> list[DecodedCall]:
        self._discriminated = np.hstack((self._discriminated, block))
        return self._feed_rows()

    def finish(self) -> list[DecodedCall]:
        self._detected = np.concatenate((self._detected, self._detector.finish()))
        return self._feed_rows() + super().finish()

    def _feed_rows(self) -> list[DecodedCall]:
        count = min(self._discriminated.shape[1], len(self._detected))
        rows = np.vstack((self._discriminated[:, :count], self._detected[:count]))
        self._audio = np.concatenate((self._audio[-_AUDIO_HISTORY:], rows[-1]))
        self._fed += count
        self._discriminated, self._detected = self._discriminated[:, count:], self._detected[count:]
        return super().feed(rows) if count else []

    def _is_worth_decoding(self, block: Sound, channel: int) -> bool:
        return True

    def _is_synchronous(self, heard: DecodedCall) -> bool:
        return heard.channel == len(self._offsets_hz)

    def _add(self, heard: DecodedCall) -> None:
        if self._is_synchronous(heard) and not self._detector.was_steady(heard.start, heard.end()):
            # The grades assume white noise, and distortion makes them too sure by about one grade.
            if heard.reception.check != OK:
                return
            heard.reception.check = REPAIRED
        super()._add(heard)

    def _measure(self, heard: DecodedCall) -> None:
        start, end = (at * FM_RATE // SAMPLE_RATE for at in (heard.start, heard.end()))
        places = np.arange(start, max(start + 1, min(end, self._remembered)))
        samples = self._history[places % _FM_HISTORY]
        # Of two readings that are as good, a discriminator's is kept, and of those the one whose
        # filter held more of the call.
        if not self._is_synchronous(heard):
            offset_hz = self._offsets_hz[heard.channel]
            heard.snr_db, heard.measured_hz = fm_snr.by_envelope(samples, offset_hz, self._span_hz)
            heard.phasing_strength = -abs(heard.measured_hz - offset_hz)
        else:
            audio_db = self._audio_db(heard)
            heard.measured_hz = self._detector.carrier_hz(heard.start, heard.end())
            heard.snr_db = fm_snr.at_any_level(samples, heard.measured_hz, audio_db, self._span_hz)
            heard.phasing_strength = -inf
        heard.channel = 0

    def _audio_db(self, heard: DecodedCall) -> float:
        # The receiver's own copy will not do: after a strong call, its gain steps during the next.
        start = max(0, heard.start - (self._fed - len(self._audio)))
        first = max(0, start - heard.tones.band.character)
        audio = self._audio[first : start + heard.end() - heard.start + heard.tones.band.character]
        samples = to_samples(audio / (np.abs(audio).max() or 1))
        return snr.measure(samples, start - first, heard.reception, heard.tones).snr_db
