"""Raw audio through pipes or files, as from an SDR: signed, 16 bits, little-endian."""

import os
import select
import stat
import time
from array import array

from seacall.board import Inputs
from seacall.core.clock import SAMPLE_RATE
from seacall_linux.audio.blocks import BLOCK_S, Audio, Resampler
from seacall_linux.audio.sink import AudioSink
from seacall_linux.errors import SetupError

_FASTEST = 1.02  # times real time, to catch up after a burst
_BURST_S = 0.1


class PipedAudio(Audio):
    """`source` is a path, or "-" for standard input. A recording is read at about real time."""

    def __init__(
        self, source: str, sink: str | None, rate: int, channels: int, latency_ms: int
    ) -> None:
        super().__init__(channels)
        self.latency_ms = latency_ms
        self._down = Resampler(rate, SAMPLE_RATE, channels)
        self._up = Resampler(SAMPLE_RATE, rate)
        self._source = os.dup(0) if source == "-" else _open(source, os.O_RDONLY)
        # A named pipe that is opened for reading as well does not wait for a reader.
        fd = _open(sink or os.devnull, os.O_RDWR | os.O_CREAT | os.O_TRUNC)
        self._sink = AudioSink(fd, rate, latency_ms)
        self._due = 0.0

    def fill(self, inputs: Inputs) -> None:
        now = time.monotonic()
        speed = 1 if self.is_keyed or self.is_button_down else _FASTEST
        self._due = max(self._due + BLOCK_S / speed, now - _BURST_S)
        time.sleep(max(0.0, self._due - now))
        super().fill(inputs)
        if inputs.audio_stopped:  # that time has been made up, so there is none to catch up
            self._due = time.monotonic() - BLOCK_S

    def output_fault(self) -> str:
        return self._sink.fault

    def play(self, block: "array[int]") -> None:
        self._sink.write(self._up.convert(block.tobytes()), self.is_keyed)

    def close(self) -> None:
        os.close(self._source)
        self._sink.close()

    def _capture(self, wait_s: float) -> None:
        if select.select([self._source], [], [], wait_s)[0]:
            if data := os.read(self._source, 4096):
                self._captured += self._down.convert(data)
            else:
                time.sleep(min(wait_s, BLOCK_S))  # end of file, though a new writer may come


def _open(path: str, flags: int) -> int:
    try:
        fd = os.open(path, flags | os.O_NONBLOCK, 0o666)
    except OSError as error:
        raise SetupError(f"cannot open {path}: {error.strerror}") from error
    if stat.S_ISDIR(os.fstat(fd).st_mode):
        raise SetupError(f"{path} is a directory")
    return fd
