"""Recordings for the tests of `seacall decode`, made without the firmware's transmitter."""

import json
import struct

import av
import numpy as np

from seacall.dsc.framing import frame
from seacall.dsc.symbols import encode_symbol
from seacall_host.cli import main

RATE = 9600
DOTS = 20
_BAUD_AND_SHIFT = {"hf": (100, 170), "vhf": (1200, 800)}


def fsk(symbols, band, centre=1700, inverted=False, rate=RATE, expansion=None, spoil=(), dots=DOTS):
    """Return a call at half of full scale. The characters numbered in `spoil` are silent."""
    baud, shift = _BAUD_AND_SHIFT[band]
    characters = [encode_symbol(symbol) for symbol in frame(symbols, expansion)]
    bits = np.array([0, 1] * (dots // 2) + [c >> i & 1 for c in characters for i in range(10)])
    at = np.arange(int(len(bits) * rate / baud)) * baud // rate
    hz = centre + np.where(bits[at] != inverted, -shift / 2, shift / 2)
    return 0.5 * np.sin(2 * np.pi * np.cumsum(hz) / rate) * ~np.isin((at - dots) // 10, spoil)


def both_copies(index):
    """Return the characters that carry a call's symbol."""
    return 14 + 2 * index, 19 + 2 * index


def silence(seconds, rate=RATE):
    return np.zeros(int(seconds * rate))


def noise(count, seed=1):
    return np.random.default_rng(seed).standard_normal(count)


def wav_bytes(sound, rate=RATE, form="s16", length=None):
    """Return a WAV file. `sound` may have a row for each channel; `length` is the header's."""
    frames = np.ascontiguousarray(np.atleast_2d(sound).T)
    size = int(form[1:]) // 8
    if form[0] == "f":
        data = frames.astype(f"<f{size}").tobytes()
    else:
        whole = np.rint(frames * 2 ** (8 * size - 1) + 128 * (form == "u8")).astype("<i8")
        data = whole.reshape(-1, 1).view(np.uint8)[:, :size].tobytes()
    length = len(data) if length is None else length
    step = frames.shape[1] * size
    tag = 3 if form[0] == "f" else 1
    layout = struct.pack("<IHHIIHH", 16, tag, frames.shape[1], rate, rate * step, step, 8 * size)
    riff = struct.pack("<4sI8s", b"RIFF", (length + 36) % 2**32, b"WAVEfmt ")
    return riff + layout + struct.pack("<4sI", b"data", length) + data


def save(path, sound, rate=RATE, **options):
    path.write_bytes(wav_bytes(sound, rate, **options))
    return path


def compress(path, sound, rate, codec):
    audio = av.AudioFrame.from_ndarray(sound[np.newaxis].astype(np.float32), "flt", "mono")
    audio.sample_rate = rate
    with av.open(str(path), "w") as container:
        stream = container.add_stream(codec, rate, layout="mono")
        container.mux(stream.encode(audio) + stream.encode(None))
    return path


def decoded(capsys, path, *options):
    """Return the objects that `seacall decode --json` prints."""
    assert main(["decode", str(path), "--json", *options]) == 0
    return [json.loads(line) for line in capsys.readouterr().out.splitlines()]


def refusal(capsys, *arguments):
    """Return the one line with which the command refuses."""
    assert main([str(argument) for argument in arguments]) == 2
    out, err = capsys.readouterr()
    assert (out, len(err.splitlines())) == ("", 1)
    return err
