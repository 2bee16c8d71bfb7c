"""NAVTEX, other mode B and ARQ in a recording, from receivers started where a signal is found."""

from array import array
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from seacall.board import MAX_BLOCK
from seacall.core.clock import SAMPLE_RATE
from seacall.nbdp.fec.navtex import Framer, Message
from seacall.nbdp.fec.receiver import FecReceiver
from seacall.nbdp.identity import spelled, to_number
from seacall_host.audio.sound_files import BLOCK, Sound
from seacall_host.decode import shifts
from seacall_host.decode.batched import BatchedArqListener, BatchedFecReceiver
from seacall_host.decode.gain import GainControl, without_dc
from seacall_host.decode.history import History
from seacall_host.decode.tones import UNKNOWN_ORIGIN, Origin
from seacall_host.formats import report

NAVTEX, ARQ = "navtex", "arq"

_SEARCH_EVERY = 2 * SAMPLE_RATE
_SEARCH_BACK = 3 * SAMPLE_RATE
_HISTORY = 8 * SAMPLE_RATE + BLOCK
_LISTEN = 40 * SAMPLE_RATE  # after a signal was last seen; ARQ rephases for 29 s
# The same, if nothing has been read from it, as with DSC. Should it come back, new receivers are
# given the history.
_LISTEN_UNREAD = 4 * SAMPLE_RATE
_NEAR_HZ = 45
_MOST_CENTRES = 4
_SHORTEST_MESSAGE = 40  # characters
_LONGEST_MESSAGE = 1_000_000  # characters: 39 hours of sending. It bounds the memory.
_HEADER = 2 * SAMPLE_RATE  # from ZCZC until its line has been printed


@dataclass
class DecodedText:
    start: int
    centre_hz: int
    inverted: bool
    fields: dict[str, Any]  # as `--json` gives them
    channel: int  # of the recording
    origin: Origin = UNKNOWN_ORIGIN


class _TunedReceivers:
    """The receivers at one centre, on one channel."""

    def __init__(self, modes: set[str], channel: int, centre_hz: int, position: int) -> None:
        self.channel = channel
        self.centre_hz = centre_hz
        self.last_seen = position
        self._has_read = False
        self.texts: list[DecodedText] = []
        self._position = self._start = position
        self._gain_control = GainControl()
        self._fec = BatchedFecReceiver(centre_hz) if NAVTEX in modes else None
        self._framer = Framer(_LONGEST_MESSAGE)
        self._arq = [
            BatchedArqListener(centre_hz, inverted) for inverted in (False, True) if ARQ in modes
        ]

    def is_busy(self) -> bool:
        return bool(self._fec and self._fec.busy) or any(
            each.current_exchange() for each in self._arq
        )

    def is_over(self) -> bool:
        listen = _LISTEN if self._has_read else _LISTEN_UNREAD
        return self.last_seen + listen < self._position and not self.is_busy()

    def feed(self, sound: Sound) -> None:
        audio = array("h", self._gain_control.samples(sound).tobytes())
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

    def _receivers(self) -> list[FecReceiver | BatchedArqListener]:
        return [*self._arq, self._fec] if self._fec else [*self._arq]

    def _collect(self) -> None:
        framer = self._framer
        self._has_read = self._has_read or self.is_busy()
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
                self.texts.append(
                    DecodedText(start, self.centre_hz, bool(inverted), fields, self.channel)
                )

    def _add_message(self, message: Message, receiver: FecReceiver) -> None:
        is_fragment = message.id is None and message.errors and message.length < _SHORTEST_MESSAGE
        if is_fragment and any(listener.current_exchange() for listener in self._arq):
            return  # repeated blocks can pass for the two copies of mode B
        fields = report.navtex_fields(message)
        if called := receiver.printer.called:
            fields["to"] = to_number(called) or spelled(called)
        centre_hz = self.centre_hz + receiver.offset_hz()
        self.texts.append(
            DecodedText(self._start, centre_hz, receiver.printer.swapped, fields, self.channel)
        )


def _plain(text: str) -> str:
    return text.replace("\r", "").replace("\a", "")


class TelexDecoder:
    """Returns each message, or each ARQ exchange, when it has ended."""

    def __init__(self, modes: set[str], centre_hz: int | None) -> None:
        self._modes = modes
        self._centre_hz = centre_hz
        self._tuned: list[_TunedReceivers] = []
        self._history = History(_HISTORY, np.zeros((1, 0), np.float32))
        self._position = self._searched = 0

    def feed(self, block: Sound) -> list[DecodedText]:
        if len(block) != len(self._history.samples):
            self._history = History(_HISTORY, np.zeros((len(block), 0), np.float32))
        block = without_dc(block)
        self._history.add(block)
        self._position += block.shape[1]
        for tuned in self._tuned:
            tuned.feed(block[tuned.channel % len(block)])
        if self._position - self._searched >= _SEARCH_EVERY:
            self._search()
        return self._texts(_TunedReceivers.is_over)

    def finish(self) -> list[DecodedText]:
        self._search()
        return self._texts(lambda tuned: True)

    def _search(self) -> None:
        self._searched = self._position
        candidates = [
            (strength, channel, centre_hz)
            for channel, sound in enumerate(self._history.samples[:, -_SEARCH_BACK:])
            for strength, centre_hz in shifts.centres(sound)
        ]
        if self._centre_hz:
            near = [
                candidate
                for candidate in candidates
                if abs(candidate[2] - self._centre_hz) < 2 * _NEAR_HZ
            ]
            candidates = [(0, max(near, default=(0, 0, 0))[1], self._centre_hz)]
        for _, channel, centre_hz in sorted(candidates, reverse=True):
            if tuned := self._receivers_for(channel, centre_hz):
                tuned.last_seen = self._position

    def _receivers_for(self, channel: int, centre_hz: int) -> _TunedReceivers | None:
        for tuned in self._tuned:
            apart_hz = abs(tuned.centre_hz - centre_hz)
            # Do not start a second receiver on a signal that one is already decoding.
            if (apart_hz < _NEAR_HZ and tuned.channel == channel) or (
                apart_hz < 4 * _NEAR_HZ and (tuned.is_busy() or tuned.channel != channel)
            ):
                return tuned
        self._tuned = [
            tuned
            for tuned in self._tuned
            if tuned.is_busy() or tuned.texts or abs(tuned.centre_hz - centre_hz) >= 4 * _NEAR_HZ
        ]
        history = self._history.samples[:, -_HISTORY:]
        if len(self._tuned) >= _MOST_CENTRES or not history.size:
            return None
        tuned = _TunedReceivers(self._modes, channel, centre_hz, self._position - history.shape[1])
        tuned.feed(history[channel])
        self._tuned.append(tuned)
        return tuned

    def _texts(self, is_over: Callable[[_TunedReceivers], bool]) -> list[DecodedText]:
        texts = []
        for tuned in list(self._tuned):
            if is_over(tuned):
                tuned.finish()
                self._tuned.remove(tuned)
            texts += tuned.texts
            tuned.texts = []
        return sorted(texts, key=lambda text: text.start)
