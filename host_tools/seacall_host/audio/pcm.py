"""Plain samples, bare or after a WAV header, where FFmpeg's own reader will not do.

That reader waits for the first 64 KB of a pipe, and misreads big-endian WAV (RIFX).
"""

import re
import struct
from collections.abc import Callable, Iterator
from typing import NamedTuple, cast

import av

Read = Callable[[int], bytes]  # gives up to that many bytes as soon as it has any; none at the end

_BYTE_ORDERS = {b"RIFF": "<", b"RF64": "<", b"RIFX": ">"}
_EXTENSIBLE = 0xFFFE
_LONGEST_HEADER = 1 << 20
_CHUNK = 1 << 16
_CHUNK_NAME = re.compile(rb"\w[\w ]{3}")

# FFmpeg's codec for each of WAV's format tags and sample sizes.
_CODECS = {
    (1, 8): "pcm_u8",
    (1, 16): "pcm_s16{}",
    (1, 24): "pcm_s24{}",
    (1, 32): "pcm_s32{}",
    (3, 32): "pcm_f32{}",
    (3, 64): "pcm_f64{}",
    (6, 8): "pcm_alaw",
    (7, 8): "pcm_mulaw",
}


class Form(NamedTuple):
    """The defaults are what SDR programs write."""

    rate: int
    channels: int = 1
    codec: str = "pcm_s16le"
    sample_bytes: int = 2


def frames(read: Read, form: Form) -> Iterator[av.AudioFrame]:
    """Yield the samples as they come, wherever the reads cut them."""
    decoder = cast(av.AudioCodecContext, av.CodecContext.create(form.codec, "r"))
    decoder.sample_rate, decoder.layout = form.rate, av.AudioLayout(f"{form.channels}c")
    data = b""
    while more := read(_CHUNK):
        data += more
        if whole := len(data) - len(data) % (form.channels * form.sample_bytes):
            yield from decoder.decode(av.Packet(data[:whole]))
            data = data[whole:]


class Header:
    """The start of a stream. If `form` is known, `samples` gives what follows the header."""

    def __init__(self, read: Read) -> None:
        self._read = read
        self._taken = bytearray()
        self._data_size = 0
        self.chunks: dict[bytes, bytes] = {}  # those before the samples, by name
        start = self._take(12)
        self.is_big_endian = start[:4] == b"RIFX"
        self._order = _BYTE_ORDERS.get(start[:4], "")
        self.form = self._find_form() if self._order and start[8:] == b"WAVE" else None

    def read(self, count: int) -> bytes:
        """Read the stream again from its first byte, for another reader."""
        data = bytes(self._taken[:count])
        del self._taken[:count]
        return data or self._read(count)

    def samples(self) -> Read:
        """Return a reader of every `data` chunk, without the chunks that lie between and after."""
        pieces = self._pieces()
        return lambda _: next(pieces, b"")

    def _pieces(self) -> Iterator[bytes]:
        size: int | None = self._data_size
        while size is not None:
            left = size
            while left and (piece := self._read(min(left, _CHUNK))):
                left -= len(piece)
                yield piece
            if left:
                return
            self._taken.clear()
            self._take(size % 2)
            size = self._next_data_size()
        # A recorder that was cut off leaves too short a length, and the rest is samples too.
        while piece := self.read(_CHUNK):
            yield piece

    def _next_data_size(self) -> int | None:
        """Pass over other chunks. If what follows is no chunk, it is left to be read again."""
        while len(heading := self._take(8)) == 8:
            name, size = struct.unpack(self._order + "4sI", heading)
            if name == b"data":
                return int(size)
            if not _CHUNK_NAME.fullmatch(name) or name in _BYTE_ORDERS:
                return None
            if len(self._taken) + size >= _LONGEST_HEADER - 8:
                return None
            if len(self._take(size + size % 2)) < size:
                return None
        if not heading:
            self._taken.clear()
        return None

    def _take(self, count: int) -> bytes:
        start = len(self._taken)
        end = min(start + count, _LONGEST_HEADER)
        while len(self._taken) < end and (more := self._read(end - len(self._taken))):
            self._taken += more
        return bytes(self._taken[start:])

    def _find_form(self) -> Form | None:
        form, order = None, self._order
        while len(heading := self._take(8)) == 8:
            name, size = struct.unpack(order + "4sI", heading)
            if name == b"data":
                self._data_size = size
                return form
            chunk = self.chunks[name] = self._take(size + size % 2)
            if name == b"fmt ":
                form = _form(chunk.ljust(28, b"\0"), order)
        return None


def _form(chunk: bytes, order: str) -> Form | None:
    tag, channels, rate, _, frame_bytes, bits = struct.unpack_from(order + "HHIIHH", chunk)
    if tag == _EXTENSIBLE:  # big-endian writers differ on which half of this word holds the tag
        tag = max(struct.unpack_from(order + "HH", chunk, 24))
    codec = _CODECS.get((tag, bits))
    if codec is None or not channels or frame_bytes != channels * bits // 8:
        return None
    return Form(rate, channels, codec.format("le" if order == "<" else "be"), bits // 8)
