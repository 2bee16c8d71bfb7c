"""WAV files with more than a header and one run of samples."""

import io
import struct

import numpy as np
import pytest

from seacall_host import api
from seacall_host.audio import pcm


def chunk(name, body, order="<"):
    return name + struct.pack(order + "I", len(body)) + body + bytes(len(body) % 2)


def wav(chunks, order="<", channels=1):
    form = struct.pack(order + "HHIIHH", 1, channels, 9600, 19_200 * channels, 2 * channels, 16)
    body = b"WAVE" + chunk(b"fmt ", form, order) + b"".join(chunks)
    return chunk(b"RIFF" if order == "<" else b"RIFX", body, order)


def samples_of(data, most):
    file = io.BytesIO(data)
    read = pcm.Header(lambda count: file.read(min(count, most))).samples()
    return b"".join(iter(lambda: read(4096), b""))


@pytest.mark.parametrize("channels", [1, 2])
def test_a_call_in_the_layout_of_a_kiwisdr_recorder(tmp_path, channels):
    data = np.repeat(api.encode("distress", band="vhf", sender=200654321), channels).tobytes()
    pieces = [data[at : at + 2048] for at in range(0, len(data), 2048)]
    chunks = [chunk(b"kiwi", bytes(10)) + chunk(b"data", piece) for piece in pieces]
    (tmp_path / "a.wav").write_bytes(wav(chunks, channels=channels))
    [call] = api.decode(tmp_path / "a.wav", mode="dsc", band="vhf")
    assert (call["from"], call["check"]) == ("200654321", "ok")


@pytest.mark.parametrize("most", [1, 5, 9999])
@pytest.mark.parametrize("order", "<>")
def test_only_the_data_chunks_are_samples(order, most):
    parts = [(b"data", b"123"), (b"data", b""), (b"LIST", b"odd"), (b"cue ", b"")]
    parts += [(b"data", b"456"), (b"data", b"78"), (b"id3 ", b"a title")]
    assert samples_of(wav([chunk(*part, order) for part in parts], order), most) == b"12345678"


@pytest.mark.parametrize("size", [4, 5000, 2**31])
def test_samples_past_too_short_a_length_are_kept_though_they_look_like_a_chunk(size):
    rest = b"loud" + struct.pack("<I", size) + bytes(range(200))
    assert samples_of(wav([chunk(b"data", b"12")]) + rest, 64) == b"12" + rest
