import struct
import subprocess
import wave

import numpy as np
import pytest

from seacall_host.audio.sound_files import WavWriter, read_blocks
from seacall_host.errors import InputError
from tests.kit.signals.recordings import compress, noise, save, wav_bytes

LOUDNESS = 16384 / 2**0.5


def tone(rate, seconds=1, hz=1000):
    return 0.5 * np.sin(2 * np.pi * hz * np.arange(rate * seconds) / rate)


def read(path):
    return np.concatenate(list(read_blocks(path)))


def assert_tone(samples, seconds=1, loudness=LOUDNESS):
    assert samples.dtype == np.int16
    assert len(samples) / 9600 == pytest.approx(seconds, abs=0.05)
    assert samples.std() == pytest.approx(loudness, rel=0.1)
    assert np.abs(np.fft.rfft(samples, 9600)).argmax() == 1000


@pytest.mark.parametrize("rate", [8000, 11025, 44100, 192000])
@pytest.mark.parametrize("form", ["u8", "s16", "s24", "s32", "f32", "f64"])
def test_wav_of_any_rate_and_depth(tmp_path, rate, form):
    assert_tone(read(save(tmp_path / "a.wav", tone(rate), rate, form=form)))


@pytest.mark.parametrize(
    ("name", "codec"),
    [("a.flac", "flac"), ("a.ogg", "libopus"), ("a.mp3", "mp3"), ("a.m4a", "aac")],
)
def test_compressed_files_whatever_they_are_called(tmp_path, name, codec):
    path = compress(tmp_path / name, tone(48000), 48000, codec)
    assert_tone(read(path))
    assert_tone(read(path.rename(tmp_path / "kanal 70: ö.wav")))


@pytest.mark.parametrize(
    ("left", "right", "share"), [(1, 1, 1), (1, -1, 1), (1, 0, 0.5), (0, 1, 0.5)]
)
def test_stereo_never_cancels(tmp_path, left, right, share):
    path = save(tmp_path / "a.wav", np.outer([left, right], tone(8000)), 8000)
    assert_tone(read(path), loudness=share * LOUDNESS)


def rifx(samples, tag=1):
    layout = struct.pack(">IHHIIHH", 16, tag, 1, 9600, 19200, 2, 16)
    return b"RIFX\0\0\0\0WAVEfmt " + layout + b"data\0\0\0\0" + samples.astype(">i2").tobytes()


def test_big_endian_wav(tmp_path):
    samples = (noise(5000) * 5000).astype(np.int16)
    (tmp_path / "a.wav").write_bytes(rifx(samples))
    assert np.array_equal(read(tmp_path / "a.wav"), samples)


@pytest.mark.peer
@pytest.mark.parametrize("order", ["-B", "-L"])
@pytest.mark.parametrize(
    "form", ["-b 8", "-b 16", "-b 24", "-b 32", "-e float", "-e mu-law", "-e a-law", "-c 3"]
)
def test_wav_as_sox_writes_it_in_either_byte_order(tmp_path, order, form):
    source = save(tmp_path / "a.wav", tone(8000), 8000)
    subprocess.run(["sox", source, order, *form.split(), tmp_path / "b.wav"], check=True)
    assert_tone(read(tmp_path / "b.wav"))


def test_a_chunk_of_odd_length_before_the_samples(tmp_path):
    data = wav_bytes(tone(8000), 8000).replace(b"data", b"LIST\3\0\0\0abc\0data", 1)
    (tmp_path / "a.wav").write_bytes(data)
    assert_tone(read(tmp_path / "a.wav"))


def test_what_lies_above_the_new_rate_does_not_fold_down(tmp_path):
    path = save(tmp_path / "a.wav", tone(48000, hz=9600 - 1700), 48000)
    assert read(path)[100:-100].std() < LOUDNESS / 1000


@pytest.mark.parametrize("length", [0, 1000, 0x7FFFF000, 0xFFFFFFFF])
def test_an_unfinished_header(tmp_path, length):
    (tmp_path / "a.wav").write_bytes(wav_bytes(tone(8000), 8000, length=length)[:-1])
    assert_tone(read(tmp_path / "a.wav"))


def test_mp3_files_joined_end_to_end_are_read_past_the_first_header(tmp_path):
    parts = [
        compress(tmp_path / f"{rate}.mp3", tone(rate, 2), rate, "mp3") for rate in (44100, 32000)
    ]
    (tmp_path / "a.mp3").write_bytes(b"".join(part.read_bytes() for part in parts))
    assert len(read(tmp_path / "a.mp3")) > 3.9 * 9600


@pytest.mark.parametrize(("name", "codec"), [("a.flac", "flac"), ("a.mp3", "mp3")])
def test_damage_costs_only_its_own_part(tmp_path, name, codec):
    path = compress(tmp_path / name, tone(44100, 5) + noise(5 * 44100) / 100, 44100, codec)
    data = path.read_bytes()
    path.write_bytes(data[: len(data) // 4] + bytes(500) + data[len(data) // 4 + 700 : -99])
    assert len(read(path)) > 4 * 9600


def test_floats_out_of_range_are_tamed(tmp_path):
    sound = np.array([np.nan, np.inf, 7, -7, 0.5] * 100)
    assert list(read(save(tmp_path / "a.wav", sound, form="f32"))[:5]) == [
        0,
        0,
        32767,
        -32768,
        16384,
    ]


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"", "is not WAV"),
        (b"$GPRMC,140600,V*6E\r\n" * 50, "is not WAV"),
        (b"ffconcat version 1.0\nfile other.wav\n", "is not WAV"),
        (wav_bytes(tone(8000), 8000)[:30], "is not WAV"),
        (wav_bytes(tone(4000), 4000), "4000 Hz"),
        (wav_bytes(np.zeros((9, 100))), "9 channels"),
        (rifx(np.zeros(1000), tag=17), "big-endian"),
    ],
    ids=["empty", "text", "playlist", "half a header", "slow", "wide", "big-endian ADPCM"],
)
def test_what_cannot_be_read_is_refused(tmp_path, data, reason):
    save(tmp_path / "other.wav", tone(9600))
    (tmp_path / "a.wav").write_bytes(data)
    with pytest.raises(InputError, match=reason):
        read(tmp_path / "a.wav")


def test_what_is_written_is_read_back_exactly(tmp_path):
    samples = (noise(5000) * 5000).astype(np.int16)
    with WavWriter(tmp_path / "a.wav") as writer:
        writer.write(samples[:1234])
        writer.write(samples[1234:])
    with wave.open(str(tmp_path / "a.wav")) as file:
        assert file.getparams()[:4] == (1, 2, 9600, 5000)
    assert np.array_equal(read(tmp_path / "a.wav"), samples)


def test_an_error_leaves_the_old_file_and_no_other(tmp_path):
    (tmp_path / "a.wav").write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt), WavWriter(tmp_path / "a.wav") as writer:
        writer.write([1, 2, 3])
        raise KeyboardInterrupt
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]
