"""The thread that decodes one source, and opens it again when it fails."""

import gc
import threading
from collections.abc import Callable, Iterator
from datetime import UTC, datetime

import numpy as np

from seacall_host.decode import results
from seacall_host.decode.decoder import Decoded, decode_all
from seacall_host.decode.live import LiveDecoder
from seacall_host.errors import InputError
from seacall_host.monitor import health
from seacall_host.monitor.health import Health, State
from seacall_host.monitor.sources import Source, Stream

Report = Callable[[Source, Decoded, datetime], None]

_RETRY_S = 1.0
_JITTER_S = 5


class Listener:
    def __init__(self, source: Source, report: Report) -> None:
        self.source = source
        self.health = Health(source.options.squelch)
        self.failure = ""  # why it last failed, until samples come again
        self.has_ended = False
        self._report = report
        self._live: LiveDecoder | None = None
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._after: Listener | None = None
        self._is_open = False
        self._latest: dict[object, datetime] = {}

    def start(self, after: "Listener | None" = None) -> None:
        """With `after`, it waits for that listener to end."""
        self._after = after
        self.health = Health(self.source.options.squelch)
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        if self._live:
            self._live.stop()

    def join(self, seconds: float) -> None:
        """Wait for the calls in hand. A pipe with no writer has none, and would wait for ever."""
        if self._thread.is_alive() and (self._live or not self.source.is_live):
            self._thread.join(seconds)

    def state(self, audio_channel: int | None) -> State:
        if self._thread.ident is None:
            return State(health.STARTING)
        if self.failure:
            return State(health.ENDED if self.has_ended else health.LOST, self.failure)
        if not self.source.is_live:
            return State(health.READ if self.has_ended else health.READING)
        if self.has_ended:
            return State(health.ENDED, "it has ended")
        state = self.health.state(audio_channel)
        if state.name in (health.STALLED, health.PAUSED):
            if self.source.fault():
                return State(health.LOST, self.source.fault())
            if not self._is_open:
                return State(health.LOST, "nothing is writing to it")
        return state

    def _run(self) -> None:
        if self._after:
            self._after._thread.join()
        while not self._stopping.is_set():
            try:
                with self.source.open() as stream:
                    self._is_open = True
                    self._decode(stream)
            except (InputError, OSError) as error:
                self.failure = str(error)
            except Exception as error:  # a fault of our own must not end the watch unseen
                self.failure = f"seacall failed on it: {error!r}"
            self._live, self._is_open = None, False
            if not self.source.can_reopen:
                break
            gc.collect()  # FFmpeg's resampler is in a cycle, and keeps its threads until then
            if self.failure or not self.health.is_flowing():
                self._stopping.wait(_RETRY_S)
        self.has_ended = True

    def _decode(self, stream: Stream) -> None:
        start = self.source.options.start
        is_over = threading.Event()
        blocks = self._measured(stream.blocks, stream.rate, is_over)
        try:
            if self.source.is_live:
                live = self._live = LiveDecoder(stream.decoder, stream.rate)
                for decoded in live.calls(blocks):
                    utc = results.time_of(decoded, start) or live.utc(decoded)
                    self._report(self.source, decoded, self._in_order(decoded, utc))
            else:
                for decoded in decode_all(stream.decoder, blocks):
                    known = results.time_of(decoded, start or stream.start)
                    self._report(self.source, decoded, known or datetime.now(UTC))
        finally:
            is_over.set()  # so that the decoder's reading thread ends too

    def _measured(
        self, blocks: Iterator[np.ndarray], rate: float, is_over: threading.Event
    ) -> Iterator[np.ndarray]:
        for block in blocks:
            if is_over.is_set() or self._stopping.is_set():
                return
            self.failure = ""
            self.health.take(block, rate)
            yield block

    def _in_order(self, decoded: Decoded, utc: datetime) -> datetime:
        """A burst of samples has one time of arrival, which could put an answer before its call."""
        key = (type(decoded), decoded.origin.assigned_hz)
        latest = self._latest.get(key, utc)
        self._latest[key] = latest if 0 < (latest - utc).total_seconds() < _JITTER_S else utc
        return self._latest[key]
