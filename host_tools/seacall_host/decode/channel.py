"""The DSC receivers on one audio channel of a recording.

Some run throughout, on fixed tones. Others are started wherever a phasing sequence is found.
"""

from array import array
from collections.abc import Callable, Sequence
from math import inf

import numpy as np

from seacall.board import MAX_BLOCK
from seacall.core.clock import SAMPLE_RATE
from seacall_host.audio.sound_files import Samples, Sound
from seacall_host.decode import snr
from seacall_host.decode.batched import BatchedReceiver
from seacall_host.decode.gain import GainControl
from seacall_host.decode.history import History
from seacall_host.decode.merger import DecodedCall
from seacall_host.decode.phasing import Phasing, PhasingFinder
from seacall_host.decode.tones import Tones

_SEARCH_EVERY = 4 * SAMPLE_RATE  # less than the rest of an MF/HF call, once its phasing is in
_HISTORY = 16 * SAMPLE_RATE  # longer than any call
_LEAD_IN_CHARACTERS = 10  # for the receiver to find the bit timing
_LISTEN_CHARACTERS = 120  # after a phasing: longer than the gap between an alert's repeats


class _TunedReceiver:
    """One receiver, and where it is in the recording."""

    def __init__(self, tones: Tones, position: int, until: float = inf) -> None:
        self.tones = tones
        self.position = position
        self.until = until
        self.busy_since = inf
        self.receiver = BatchedReceiver(tones.band.name, tones.centre_hz, tones.inverted)


class ChannelReceivers:
    def __init__(
        self,
        channel: int,
        position: int,
        fixed_tones: Sequence[Tones],
        finders: Sequence[PhasingFinder],
        report: Callable[[DecodedCall], None],
    ) -> None:
        snr.compile_loops()
        self._channel = channel
        self._position = self._searched = position
        self._receivers = [_TunedReceiver(tones, position) for tones in fixed_tones]
        self._finders = finders
        self._report = report
        self._gain_control = GainControl()
        # Silence comes first, for a recording that begins part-way through a phasing.
        self._history = History(_HISTORY, np.zeros(_HISTORY, np.int16))
        self._candidates: list[Phasing] = []
        self._heard: list[DecodedCall] = []  # since the last search

    def feed(self, sound: Sound) -> None:
        samples = self._gain_control.samples(sound)
        self._history.add(samples)
        self._position += len(samples)
        for tuned in self._receivers:
            self._catch_up(tuned)
        if self._heard or self._position - self._searched >= _SEARCH_EVERY:
            self.search()
        self._receivers = [
            tuned
            for tuned in self._receivers
            if tuned.receiver.busy or tuned.until > self._position
        ]

    def search(self) -> None:
        """Put a receiver on each phasing since the last search, and report what was heard."""
        if self._searched < self._position:
            self._find_phasings()
        for heard in self._heard:
            candidates = [
                candidate for candidate in self._candidates if heard.starts_near(candidate.start)
            ]
            strengths = [
                candidate.strength
                for candidate in candidates
                if heard.tones.covers(candidate.tones)
            ]
            heard.phasing_strength = max(strengths, default=0)
            self._report(heard)
        self._heard.clear()

    def measure(self, heard: DecodedCall) -> snr.Measurement:
        """Measure a call that has just been reported."""
        samples = self._history.samples
        start = heard.decided - heard.reception.age - (self._position - len(samples))
        return snr.measure(samples, start, heard.reception, heard.tones)

    def busy_since(self) -> float:
        """Return when the earliest of the calls that are still coming in was noticed."""
        return min(tuned.busy_since for tuned in self._receivers)

    def finish(self) -> None:
        self._find_phasings()
        for tuned in self._receivers:
            tuned.receiver.flush()
            self._collect(tuned)
        self.search()

    def _find_phasings(self) -> None:
        self._candidates = [
            candidate
            for candidate in self._candidates
            if candidate.start > self._position - _HISTORY
        ]
        for finder in self._finders:
            samples = self._since(self._searched - finder.span)
            for candidate in finder.candidates(
                samples.astype(np.float32), self._position - len(samples)
            ):
                # At the recording's own level, so that a call outweighs its crosstalk elsewhere.
                strength = candidate.strength / self._gain_control.gain
                self._candidates.append(candidate._replace(strength=strength))
                self._follow(candidate.start, candidate.tones)
        self._searched = self._position

    def _follow(self, start: int, tones: Tones) -> None:
        character = tones.band.character
        tuned = next((tuned for tuned in self._receivers if tuned.tones.covers(tones)), None)
        if tuned is None:
            lead_in = self._since(start - _LEAD_IN_CHARACTERS * character)
            tuned = _TunedReceiver(tones, self._position - len(lead_in), until=0)
            self._receivers.append(tuned)
            self._catch_up(tuned)
        tuned.until = max(tuned.until, start + _LISTEN_CHARACTERS * character)

    def _since(self, position: int) -> Samples:
        samples = self._history.samples
        return samples[max(0, len(samples) - (self._position - position)) :]

    def _catch_up(self, tuned: _TunedReceiver) -> None:
        audio = array("h", self._since(tuned.position).tobytes())
        start, at = tuned.position, 0
        while at < len(audio):
            idle_until = tuned.receiver.feed_while_idle(audio, at)
            # Calls are collected at the ends of whole blocks, however far that got.
            at = min(len(audio), max(at + MAX_BLOCK, idle_until + -idle_until % MAX_BLOCK))
            if at > idle_until:
                tuned.receiver.feed(audio[idle_until:at], at - idle_until)
            tuned.position = start + at
            self._collect(tuned)

    def _collect(self, tuned: _TunedReceiver) -> None:
        calls = tuned.receiver.calls
        if calls or not tuned.receiver.busy:
            tuned.busy_since = inf
        else:
            tuned.busy_since = min(tuned.busy_since, tuned.position)
        while calls:
            reception = calls.pop(0)
            start = max(0, tuned.position - reception.age)
            self._heard.append(
                DecodedCall(reception, tuned.tones, self._channel, start, tuned.position)
            )
