"""Long messages stay whole, and memory does not grow with what is asked for."""

import io
import os
import threading
import tracemalloc
import wave

import numpy as np
import pytest

from seacall_host import api
from seacall_host.audio import sound_files
from seacall_host.errors import InputError
from seacall_host.sim import scenario_file, step_files
from tests.kit.user import command_line

LINE = "SOUTHWEST 5 TO 7, BACKING SOUTH LATER. RAIN AT TIMES. GOOD OR POOR."


@pytest.fixture
def seacall(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)
    return command_line(monkeypatch, capsys)


@pytest.mark.slow
def test_a_long_forecast_is_one_message():
    text = "\n".join([LINE] * 78)
    assert len(text) > 5200
    [message] = api.decode(api.encode("navtex", text=text), mode="navtex", centre_hz=1700)
    assert (message["text"], message["complete"]) == (text, True)


@pytest.mark.parametrize(
    "arguments",
    [
        ("distress", "--band", "hf", "--repeat", 15, "--rate", 48_000),
        ("fec", "--text", LINE * 25),
        ("navtex", "--text", LINE * 10, "--rate", 44_100),
    ],
    ids=lambda arguments: arguments[0],
)
def test_encode_holds_little_of_what_it_writes(seacall, arguments):
    seacall("encode", *arguments[:1], "--band", "hf", "-o", "a.wav")  # to load the code
    tracemalloc.start()
    try:
        assert seacall("encode", *arguments, "-o", "a.wav").code == 0
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 1_000_000 and os.path.getsize("a.wav") > 5_000_000


@pytest.mark.parametrize("rate", [8000, 9600, 44_100])
@pytest.mark.parametrize("kind", [("fec", "--to", "32610"), ("test", "--repeat", 2)])
def test_a_pipe_gets_the_same_bytes_as_a_file_with_a_true_header(seacall, tmp_path, kind, rate):
    os.mkfifo("pipe")
    piped = []
    reader = threading.Thread(target=lambda: piped.append((tmp_path / "pipe").read_bytes()))
    reader.daemon = True
    reader.start()
    for name in ("pipe", "a.wav"):
        assert seacall("encode", *kind, "--band", "hf", "--rate", rate, "-o", name).code == 0
    reader.join()
    assert piped == [(tmp_path / "a.wav").read_bytes()]
    with wave.open(io.BytesIO(piped[0])) as file:
        assert 44 + 2 * file.getnframes() == len(piped[0])
    assert np.frombuffer(piped[0][-20:-4], np.int16).any()


def test_more_than_a_wav_file_holds_is_refused(seacall, tmp_path):
    result = seacall("encode", "fec", "--text", LINE * 300, "--rate", 768_000, "-o", "a.wav")
    assert "the limit of WAV is 4.29 GB" in result.refusal()
    assert not list(tmp_path.iterdir())


def scenario(folder, actions):
    steps = "".join(f'[[step]]\nat = 0\nstation = "a"\n{action}\n' for action in actions)
    return scenario_file.loads(f'seconds = 1\n[[station]]\nname = "a"\n{steps}', folder)


def test_a_gps_log_is_held_once_under_all_its_names(tmp_path):
    (tmp_path / "a").write_bytes(b"$GPGLL\r\n")
    (tmp_path / "other").write_bytes(b"$GPRMC\r\n")
    (tmp_path / "soft").symlink_to("a")
    (tmp_path / "hard").hardlink_to(tmp_path / "a")
    names = ["other", "a", "a", "soft", "hard", f"../{tmp_path.name}/a"]
    steps = scenario(tmp_path, [f'nmea_file = "{name}"' for name in names]).steps
    other, first, *rest = (step.action.data for step in steps)
    assert (other, first) == (b"$GPRMC\r\n", b"$GPGLL\r\n")
    assert all(data is first for data in rest)


def test_different_gps_logs_have_a_limit_together(tmp_path, monkeypatch):
    monkeypatch.setattr(step_files, "MOST_LOG_BYTES", 25)
    for name in "abc":
        (tmp_path / name).write_bytes(b"x" * 10)
    assert len(scenario(tmp_path, [f'nmea_file = "{name}"' for name in "abab"]).steps) == 4
    with pytest.raises(InputError, match=r"step 3.*GPS logs are over"):
        scenario(tmp_path, [f'nmea_file = "{name}"' for name in "abc"])


def test_a_recording_is_measured_once(tmp_path, monkeypatch):
    with sound_files.WavWriter(tmp_path / "a.wav") as writer:
        writer.write([1000, -1000] * 100)
    opened, read_blocks = [], sound_files.read_blocks
    monkeypatch.setattr(sound_files, "read_blocks", lambda p: opened.append(p) or read_blocks(p))
    assert len(scenario(tmp_path, ['play = "a.wav"\nkhz = 2187.5'] * 9).steps) == 9
    assert len(opened) == 1
