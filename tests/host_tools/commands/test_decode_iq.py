import json
import os
import struct
import threading

import numpy as np
import pytest

from seacall_host.cli import main
from tests.kit.known_calls import symbols_of
from tests.kit.paths import SHARED
from tests.kit.signals import iq
from tests.kit.signals.recordings import decoded, fsk, noise, refusal, save

ALERT = symbols_of("sinking")
RATE, CENTRE_HZ = 24_000, 156_522_000
SIGNAL = iq.noisy(iq.vhf_call(ALERT, 3000, RATE), 20, RATE)
START = "2026-06-21T12:35:00Z"
SYSTEMTIME = struct.pack("<8H", 2026, 6, 0, 21, 12, 35, 0, 0)
XML = f'<?xml version="1.0"?><Definition RadioCenterFreq="{CENTRE_HZ}" UTCSeconds="1782045300"/>'


def the_alert(capsys, path, options=""):
    (call,) = decoded(capsys, path, "--iq", *options.split())
    assert (call["symbols"], call["check"], call["khz"]) == (ALERT, "ok", 156525.0)
    assert abs(call["offset_hz"]) < 200 and "audio_channel" not in call
    return call


def written(path, data):
    path.write_bytes(data)
    return path


def sigmf_meta(path, captures=({"core:frequency": CENTRE_HZ},), **changes):
    whole = {"core:datatype": "ci16_le", "core:sample_rate": RATE}
    whole |= {f"core:{name}": value for name, value in changes.items()}
    written(path.with_suffix(".sigmf-data"), iq.raw_bytes(SIGNAL, "cs16"))
    return written(path, json.dumps({"global": whole, "captures": captures}).encode())


@pytest.mark.parametrize("form", ["cu8", "cs8", "cs16", "cf32"])
def test_bare_samples_that_are_cut_in_the_last_one(tmp_path, capsys, form):
    path = written(tmp_path / "a", iq.raw_bytes(SIGNAL, form)[:-1])
    assert "heard" not in the_alert(capsys, path, f"--frequency 156522 --raw 24k --format {form}")


def test_the_name_gives_the_format_of_gqrx_and_gnu_radio(tmp_path, capsys):
    data = iq.raw_bytes(SIGNAL, "cf32")
    for name in ("gqrx_20260621_123500_156522000_24000_fc.raw", "a_156.522MHz.cfile"):
        the_alert(capsys, written(tmp_path / name, data), "--raw 24k")


def test_floats_that_are_no_numbers(tmp_path, capsys):
    damage = np.array([np.nan, np.inf, 3e38, 0], "<f4").tobytes()
    path = written(tmp_path / "a.cf32", damage + iq.raw_bytes(SIGNAL, "cf32"))
    the_alert(capsys, path, "--frequency 156.522M --raw 24000 --channel 70")


@pytest.mark.parametrize(
    ("name", "form", "auxi"),
    [
        ("SDRSharp_20260621_123500Z_156522000Hz_IQ.wav", "u8", None),
        ("20260621T123500Z_156522000_iq.wav", "s24", None),
        ("sdr.example_2026-06-21T12_35_00Z_156522.00_iq.wav", "s16", None),
        ("SDRuno_156500kHz.wav", "s16", 2 * SYSTEMTIME + struct.pack("<I128x", CENTRE_HZ)),
        ("console.wav", "f32", XML.encode("utf-16-le")),
    ],
    ids=["SDR#", "KiwiSDR", "KiwiSDR's page", "SDRuno", "SDR Console"],
)
def test_a_recorder_gives_the_centre_and_the_time(tmp_path, capsys, name, form, auxi):
    data = iq.iq_wav(SIGNAL, RATE, form, auxi)
    path = written(tmp_path / name, b"RF64" + data[4:] if form == "f32" else data)
    assert the_alert(capsys, path)["heard"] == START


@pytest.mark.slow
def test_sigmf_as_its_own_library_writes_it(tmp_path, capsys):
    import sigmf

    data = written(tmp_path / "a.sigmf-data", iq.raw_bytes(SIGNAL, "cf32"))
    whole = {"core:datatype": "cf32_le", "core:sample_rate": RATE}
    recording = sigmf.SigMFFile(data_file=data, global_info=whole)
    recording.add_capture(0, {"core:frequency": CENTRE_HZ, "core:datetime": START})
    recording.tofile(tmp_path / "a.sigmf-meta")
    recording.archive(tmp_path / "b.sigmf")
    for name in ("a.sigmf-meta", "a.sigmf-data", "b.sigmf"):
        assert the_alert(capsys, tmp_path / name)["heard"] == START


def test_sigmf_named_twice_and_with_a_gap_in_its_times(tmp_path, capsys):
    later = {"core:sample_start": 10, "core:datetime": "2026-06-21T13:00:00Z"}
    first = {"core:frequency": CENTRE_HZ, "core:datetime": START}
    meta = sigmf_meta(tmp_path / "a.sigmf-meta", [first, later])
    assert main(["decode", str(meta), str(meta.with_suffix(".sigmf-data")), "--iq"]) == 0
    (line,) = capsys.readouterr().out.splitlines()
    assert line.startswith("0:00:00.1  156525.0 kHz  VHF  DISTRESS alert from 200654321")


@pytest.mark.parametrize(("time", "heard"), [(START, START), ("", None)])
def test_a_later_part_of_a_sigmf_recording_with_or_without_its_time(tmp_path, capsys, time, heard):
    capture = {"core:frequency": CENTRE_HZ, "core:sample_start": 10**6, "core:datetime": time}
    path = sigmf_meta(tmp_path / "a.sigmf-meta", [capture], offset=10**6)
    assert the_alert(capsys, path).get("heard") == heard


def test_an_empty_file_or_stream_is_refused(tmp_path, capsys):
    options = ["--iq", "--frequency", "8414.5", "--raw", "12k", "--format", "cs16"]
    for path in (written(tmp_path / "a", b""), written(tmp_path / "b", b"123"), os.devnull):
        assert "ended with no IQ samples" in refusal(capsys, "decode", path, *options)


def test_sigmf_is_not_read_as_bare_samples(tmp_path, capsys):
    path = sigmf_meta(tmp_path / "a.sigmf-meta")
    assert "leave out --raw" in refusal(capsys, "decode", path, "--iq", "--raw", "24k")


def test_a_pipe_gives_its_call_while_it_is_still_open(tmp_path, capsys, monkeypatch):
    os.mkfifo(tmp_path / "pipe")
    printed, lines = threading.Event(), []
    monkeypatch.setattr(
        "seacall_host.decode.printing.say", lambda line, _: (lines.append(line), printed.set())
    )

    def write():
        with open(tmp_path / "pipe", "wb", 0) as pipe:
            pipe.write(iq.raw_bytes(np.pad(SIGNAL, (0, RATE // 2)), "cu8"))
            lines.append(printed.wait(60))

    threading.Thread(target=write, daemon=True).start()
    options = "--iq --json --frequency 156522 --raw 24k --format cu8"
    assert main(["decode", str(tmp_path / "pipe"), *options.split()]) == 0
    call, was_in_time = json.loads(lines[0]), lines[1]
    assert (call["symbols"], "heard" in call, was_in_time) == (ALERT, True, True)


@pytest.mark.parametrize("rate", [48_000, pytest.param(10_000_000, marks=pytest.mark.slow)])
def test_a_dongles_error_is_shown_and_can_be_corrected(tmp_path, capsys, rate):
    # A crystal that is 50 ppm fast tunes that much too high.
    centre_hz = 156_525_000 - rate // 4
    signal = iq.vhf_call(ALERT, 156_525_000 / (1 + 50e-6) - centre_hz, rate)
    path = written(tmp_path / "a.cu8", iq.raw_bytes(signal, "cu8"))
    options = f"--raw {rate} --frequency {centre_hz / 1000}"
    assert main(["decode", str(path), "--iq", *options.split()]) == 0
    ppm = capsys.readouterr().err.split("--ppm ")[1].split()[0]
    assert float(ppm) == pytest.approx(50, abs=1)
    the_alert(capsys, path, f"{options} --ppm {ppm}")


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ("--iq", "give --frequency"),
        ("--iq --frequency 156.525", "144.5 to 168.5 kHz, which has no known DSC or NAVTEX"),
        ("--iq --frequency 8414.5 --channel 2187.5", "2187.5 is not within"),
        ("--iq --frequency 8414.5 --band vhf", "no known VHF frequency"),
        ("--iq --frequency nan", "'nan' is not a frequency"),
        ("--iq --frequency 518 --raw 24k", "give the --format"),
        ("--iq --frequency 518 --format cu8", "needs --raw"),
        ("--iq --frequency 518 --format cu8 --raw 11M", "8000 to 10000000 Hz"),
        ("--iq --centre 1700", "--centre is for sound"),
        ("--iq --ppm nan", "from -1000 to 1000"),
        ("--frequency 518", "needs --iq"),
    ],
)
def test_wrong_options(tmp_path, capsys, options, reason):
    path = written(tmp_path / "a.wav", iq.iq_wav(SIGNAL, RATE))
    assert reason in refusal(capsys, "decode", path, "--csv", *options.split())


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda path: save(path, noise(99) / 9), "two channels: it has 1"),
        (lambda path: written(path.with_suffix(".cu8"), bytes(99)), "give --raw RATE"),
        (lambda path: written(path.with_suffix(".sigmf"), bytes(range(99))), "not a whole SigMF"),
        (lambda path: written(path.with_suffix(".sigmf-data"), b""), "a.sigmf-meta: No such"),
        (lambda path: written(path.with_suffix(".sigmf-meta"), b"{"), "not valid SigMF"),
    ],
)
def test_files_that_are_not_iq(tmp_path, capsys, make, reason):
    assert reason in refusal(capsys, "decode", make(tmp_path / "a.wav"), "--iq")


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"datatype": "rf32_le"}, "which is not IQ"),
        ({"sample_rate": 0}, "core:sample_rate"),
        ({"num_channels": 2}, "2 channels"),
        ({"dataset": "gone.bin"}, "gone.bin: No such"),
        ({"captures": [{"core:frequency": 1}, {"core:frequency": 2}]}, "changes its frequency"),
    ],
)
def test_sigmf_that_cannot_be_read(tmp_path, capsys, changes, reason):
    path = sigmf_meta(tmp_path / "a.sigmf-meta", **changes)
    assert reason in refusal(capsys, "decode", path, "--iq")


def has_hint(capsys, path):
    assert main(["decode", str(path), "--mode", "navtex"]) == 0
    return "--iq" in capsys.readouterr().err


def test_iq_without_the_flag_gets_a_hint(tmp_path, capsys):
    far_from_the_centre = iq.noisy(iq.hf_call(ALERT, 15_000, 48_000)[:48_000], 0, 48_000)
    assert has_hint(capsys, written(tmp_path / "a.wav", iq.iq_wav(far_from_the_centre, 48_000)))
    assert has_hint(capsys, written(tmp_path / "a.wav", iq.iq_wav(SIGNAL, RATE)))
    on_the_centre = iq.noisy(iq.hf_call(ALERT, 0, 12_000)[:48_000], 10, 12_000)
    assert has_hint(capsys, written(tmp_path / "a.wav", iq.iq_wav(on_the_centre, 12_000)))
    assert has_hint(capsys, save(tmp_path / "a_IQ.wav", np.zeros((2, 99))))
    fast = written(tmp_path / "a.wav", iq.iq_wav(SIGNAL, 2_400_000))
    for path in (
        fast,
        written(tmp_path / "a.cu8", bytes(99)),
        sigmf_meta(tmp_path / "a.sigmf-meta"),
    ):
        assert "--iq" in refusal(capsys, "decode", path)


def test_stereo_sound_gets_no_hint(tmp_path, capsys):
    call, hiss = fsk(ALERT, "vhf"), noise(40_000).reshape(2, -1) / 9
    delayed = [hiss[0], np.roll(hiss[0], 3)]
    for sound in ([call, call], [call, -call], [call, 0 * call], hiss, delayed):
        assert not has_hint(capsys, save(tmp_path / "a.wav", sound))
    assert not has_hint(capsys, save(tmp_path / "iq.wav", call))


@pytest.mark.shared
def test_a_file_in_the_layout_of_a_kiwisdr(capsys):
    path = SHARED / "faults/audio/kiwi-chunks-iq.wav"
    assert has_hint(capsys, path)
    (call,) = decoded(capsys, path, "--iq", "--frequency", "8412.8")
    assert (call["from"], call["khz"], call["check"]) == ("200654321", 8414.5, "ok")
