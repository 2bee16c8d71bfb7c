"""NAVTEX, other mode B and ARQ in a recording, from receivers that go where a signal is found."""

from array import array
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from seacall.board import MAX_BLOCK
from seacall.core.clock import SAMPLE_RATE
from seacall.nbdp.arq import listener as arq_listener
from seacall.nbdp.fec.navtex import Framer, Message
from seacall.nbdp.fec.receiver import FecReceiver
from seacall.nbdp.identity import spelled, to_number
from seacall_host.audio.sound_files import Sound
from seacall_host.decode import shifts
from seacall_host.decode.level import Leveller
from seacall_host.formats import report

NAVTEX, ARQ = "navtex", "arq"

_LOOK_EVERY = 2 * SAMPLE_RATE
_LOOK_BACK = 3 * SAMPLE_RATE
_HISTORY = 8 * SAMPLE_RATE
_STAY = 40 * SAMPLE_RATE  # after a signal was last seen; ARQ rephases for 29 s
_NEAR_HZ = 45
_MOST_POSTS = 4
_SCRAP = 40  # characters
_LONGEST_MESSAGE = 1_000_000  # characters: 39 hours of sending. It bounds the memory.
_HEADER = 2 * SAMPLE_RATE  # from ZCZC until its line has been printed


@dataclass
class Text:
    start: int
    centre_hz: int
    inverted: bool
    fields: dict[str, Any]  # as `--json` gives them


class _Post:
    """The receivers at one centre, on one channel."""

    def __init__(self, modes: set[str], channel: int, centre_hz: int, position: int) -> None:
        self.channel = channel
        self.centre_hz = centre_hz
        self.until = float("inf")
        self.texts: list[Text] = []
        self._position = self._start = position
        self._leveller = Leveller()
        self._fec = FecReceiver(centre_hz, monitor=True) if NAVTEX in modes else None
        self._framer = Framer(_LONGEST_MESSAGE)
        self._arq = [
            arq_listener.ArqListener(centre_hz, inverted)
            for inverted in (False, True)
            if ARQ in modes
        ]

    def is_busy(self) -> bool:
        return bool(self._fec and self._fec.busy) or any(
            each.current_exchange() for each in self._arq
        )

    def feed(self, sound: Sound) -> None:
        audio = array("h", self._leveller.samples(sound).tobytes())
        for at in range(0, len(audio), MAX_BLOCK):
            block = audio[at : at + MAX_BLOCK]
            self._position += len(block)
            for receiver in self._receivers():
                receiver.feed(block, len(block))
            self._collect()

    def finish(self) -> None:
        for receiver in self._receivers():
            receiver.flush()
        self._collect()

    def _receivers(self) -> list[FecReceiver | arq_listener.ArqListener]:
        return [*self._arq, self._fec] if self._fec else [*self._arq]

    def _collect(self) -> None:
        framer = self._framer
        while self._fec and self._fec.printed:
            current_exchange = framer.message
            if current_exchange.id is None and not (current_exchange.lines or framer.line):
                self._start = self._position
            framer.feed(self._fec.printed.pop(0))
            while framer.messages:
                self._add_message(framer.messages.pop(0), self._fec)
            if framer.message is not current_exchange:
                self._start = max(0, self._position - _HEADER)
        for inverted, listener in enumerate(self._arq):
            while listener.exchanges:
                exchange = listener.exchanges.pop(0)
                fields = {
                    "mode": ARQ,
                    "from": exchange.calling or None,
                    "to": exchange.called or None,
                    "text": _plain(exchange.text()),
                    "turns": [_plain(turn) for turn in exchange.turns],
                    "complete": exchange.has_ended,
                }
                start = max(0, self._position - exchange.age)
                self.texts.append(Text(start, self.centre_hz, bool(inverted), fields))

    def _add_message(self, message: Message, receiver: FecReceiver) -> None:
        is_scrap = message.id is None and message.errors and message.length < _SCRAP
        if is_scrap and any(listener.current_exchange() for listener in self._arq):
            return  # repeated blocks can pass for the two copies of mode B
        fields = report.navtex_fields(message)
        if called := receiver.printer.called:
            fields["to"] = to_number(called) or spelled(called)
        centre_hz = self.centre_hz + receiver.offset_hz()
        self.texts.append(Text(self._start, centre_hz, receiver.printer.swapped, fields))


def _plain(text: str) -> str:
    return text.replace("\r", "").replace("\a", "")


class TelexListener:
    """Gives each message, or each ARQ exchange, when it has ended."""

    def __init__(self, modes: set[str], centre_hz: int | None) -> None:
        self._modes = modes
        self._centre_hz = centre_hz
        self._posts: list[_Post] = []
        self._history: Sound = np.zeros((1, 0), np.float32)
        self._position = self._looked = 0

    def feed(self, block: Sound) -> list[Text]:
        if len(block) != len(self._history):
            self._history = np.zeros((len(block), 0), np.float32)
        block = block - block.mean(axis=1, keepdims=True)
        self._history = np.concatenate((self._history[:, -_HISTORY:], block), axis=1)
        self._position += block.shape[1]
        for post in self._posts:
            post.feed(block[post.channel % len(block)])
        if self._position - self._looked >= _LOOK_EVERY:
            self._look()
        return self._texts(lambda post: post.until < self._position and not post.is_busy())

    def finish(self) -> list[Text]:
        self._look()
        return self._texts(lambda post: True)

    def _look(self) -> None:
        self._looked = self._position
        leads = [
            (strength, channel, centre_hz)
            for channel, sound in enumerate(self._history[:, -_LOOK_BACK:])
            for strength, centre_hz in shifts.centres(sound)
        ]
        if self._centre_hz:
            near = [lead for lead in leads if abs(lead[2] - self._centre_hz) < 2 * _NEAR_HZ]
            leads = [(0, max(near, default=(0, 0, 0))[1], self._centre_hz)]
        for _, channel, centre_hz in sorted(leads, reverse=True):
            if post := self._post_for(channel, centre_hz):
                post.until = self._position + _STAY

    def _post_for(self, channel: int, centre_hz: int) -> _Post | None:
        for post in self._posts:
            apart_hz = abs(post.centre_hz - centre_hz)
            # A receiver that has a signal is not given a rival for it.
            if (apart_hz < _NEAR_HZ and post.channel == channel) or (
                apart_hz < 4 * _NEAR_HZ and (post.is_busy() or post.channel != channel)
            ):
                return post
        self._posts = [
            post
            for post in self._posts
            if post.is_busy() or post.texts or abs(post.centre_hz - centre_hz) >= 4 * _NEAR_HZ
        ]
        if len(self._posts) >= _MOST_POSTS or not self._history.size:
            return None
        post = _Post(self._modes, channel, centre_hz, self._position - self._history.shape[1])
        post.feed(self._history[channel])
        self._posts.append(post)
        return post

    def _texts(self, is_over: Callable[[_Post], bool]) -> list[Text]:
        texts = []
        for post in list(self._posts):
            if is_over(post):
                post.finish()
                self._posts.remove(post)
            texts += post.texts
            post.texts = []
        return sorted(texts, key=lambda text: text.start)
