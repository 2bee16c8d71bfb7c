"""The receivers on one channel of a recording: some throughout, others where a scout sends them."""

from array import array
from collections.abc import Callable, Sequence
from math import inf

import numpy as np

from seacall.board import MAX_BLOCK
from seacall.core.clock import SAMPLE_RATE
from seacall.dsc.rx.receiver import Receiver
from seacall_host.audio.sound_files import Samples, Sound
from seacall_host.decode.heard import Heard
from seacall_host.decode.level import Leveller
from seacall_host.decode.phasing import Phasing, PhasingFinder
from seacall_host.decode.tones import Tones

_SEARCH_EVERY = 4 * SAMPLE_RATE  # less than the rest of an MF/HF call, once its phasing is in
_HISTORY = 16 * SAMPLE_RATE  # longer than any call
_LEAD_IN_CHARACTERS = 10  # for the receiver to find the bit timing
_STAY_CHARACTERS = 120  # after a lead: longer than from one repeat of an alert to the next


class _Post:
    """One receiver, and where it is in the recording."""

    def __init__(self, tones: Tones, position: int, until: float = inf) -> None:
        self.tones = tones
        self.position = position
        self.until = until
        self.busy_since = inf
        self.receiver = Receiver(tones.band.name, tones.centre_hz, tones.inverted)


class ChannelReceivers:
    def __init__(
        self,
        channel: int,
        position: int,
        standing: Sequence[Tones],
        scouts: Sequence[PhasingFinder],
        report: Callable[[Heard], None],
    ) -> None:
        self._channel = channel
        self._position = self._searched = position
        self._posts = [_Post(tones, position) for tones in standing]
        self._scouts = scouts
        self._report = report
        self._leveller = Leveller()
        # Silence comes first, for a recording that begins part-way through a phasing.
        self._history: Samples = np.zeros(_HISTORY, np.int16)
        self._leads: list[Phasing] = []
        self._heard: list[Heard] = []  # since the last search

    def feed(self, sound: Sound) -> None:
        samples = self._leveller.samples(sound)
        self._history = np.concatenate((self._history[-_HISTORY:], samples))
        self._position += len(samples)
        for post in self._posts:
            self._catch_up(post)
        if self._heard or self._position - self._searched >= _SEARCH_EVERY:
            self.search()
        self._posts = [
            post for post in self._posts if post.receiver.busy or post.until > self._position
        ]

    def search(self) -> None:
        """Put a receiver on each phasing since the last search, and report what was heard."""
        if self._searched < self._position:
            self._scout()
        for heard in self._heard:
            leads = [lead for lead in self._leads if heard.starts_near(lead.start)]
            fits = [lead.strength for lead in leads if heard.tones.covers(lead.tones)]
            heard.fit = max(fits, default=0)
            self._report(heard)
        self._heard.clear()

    def busy_since(self) -> float:
        """Return when the earliest of the calls that are still coming in was noticed."""
        return min(post.busy_since for post in self._posts)

    def finish(self) -> None:
        self._scout()
        for post in self._posts:
            post.receiver.flush()
            self._collect(post)
        self.search()

    def _scout(self) -> None:
        self._leads = [lead for lead in self._leads if lead.start > self._position - _HISTORY]
        for scout in self._scouts:
            samples = self._since(self._searched - scout.span)
            for lead in scout.leads(samples.astype(np.float32), self._position - len(samples)):
                self._leads.append(lead)
                self._follow(lead.start, lead.tones)
        self._searched = self._position

    def _follow(self, start: int, tones: Tones) -> None:
        character = tones.band.character
        post = next((post for post in self._posts if post.tones.covers(tones)), None)
        if post is None:
            lead_in = self._since(start - _LEAD_IN_CHARACTERS * character)
            post = _Post(tones, self._position - len(lead_in), until=0)
            self._posts.append(post)
            self._catch_up(post)
        post.until = max(post.until, start + _STAY_CHARACTERS * character)

    def _since(self, position: int) -> Samples:
        return self._history[max(0, len(self._history) - (self._position - position)) :]

    def _catch_up(self, post: _Post) -> None:
        audio = array("h", self._since(post.position).tobytes())
        for at in range(0, len(audio), MAX_BLOCK):
            block = audio[at : at + MAX_BLOCK]
            post.receiver.feed(block, len(block))
            post.position += len(block)
            self._collect(post)

    def _collect(self, post: _Post) -> None:
        calls = post.receiver.calls
        if calls or not post.receiver.busy:
            post.busy_since = inf
        else:
            post.busy_since = min(post.busy_since, post.position)
        while calls:
            reception = calls.pop(0)
            start = max(0, post.position - reception.age)
            self._heard.append(Heard(reception, post.tones, self._channel, start, post.position))
