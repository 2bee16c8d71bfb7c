"""`seacall monitor` as a user runs it: its sources, and what goes wrong in months of running."""

import contextlib
import csv
import json
import os
import resource
import signal
import socket
import struct
import threading

import numpy as np
import psutil
import pytest

from seacall_host import api
from seacall_host.monitor.log import FILE
from tests.host_tools.commands.test_decode_live import card  # noqa: F401
from tests.kit.known_calls import symbols_of
from tests.kit.signals import iq
from tests.kit.signals.recordings import wav_bytes
from tests.kit.user import command_line
from tests.kit.web.monitor import PATIENCE_S, logged, monitor, ship, until

ALERT = symbols_of("sinking")
PIPE = ("-", "--raw", "9600", "--band", "vhf")


@pytest.fixture
def seacall(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)
    return command_line(monkeypatch, capsys)


def sound(kind="test", **flags):
    return np.pad(api.encode(kind, band="vhf", **flags), 4800)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("gone.wav", "cannot read gone.wav"),
        ("notes.txt", "notes.txt is not WAV"),
        ("notes.txt --raw 8k --ppm 3", "--ppm is only for"),
        ("notes.txt,gain=3", "--gain is only for"),
        ("notes.txt,raw=8k,channel=2187.5 --band vhf", "--band vhf hears no call on 2187.5"),
        ("notes.txt,raw=8k,channel=70 --centre 500", "--centre 500 hears no call on 156525"),
        ("notes.txt,iq,raw=48k,format=cu8,frequency=8414.5,squelch", "--squelch is only for"),
        ("notes.txt,chanel=70", "unrecognized arguments: --chanel"),
        ("notes.txt,raw=fast", "'fast' is not a rate"),
        ("notes.txt notes.txt --raw 8k", "given twice"),
        ("rtl_tcp://127.0.0.1:1", "needs a --channel"),
        ("rtl_tcp://127.0.0.1:x --channel 70", "not of the form"),
        ("rtl_tcp://127.0.0.1:1,channel=2187.5,channel=8414.5", "not within the IQ's span"),
        ("rtl_tcp://127.0.0.1:1 --channel 70 --format cs16", "sends cu8"),
        ("tcp://127.0.0.1:1", "an address like rtl_tcp://"),
        ("--position -95,3", "beyond latitude 90"),
        ("--names notes.txt", "no line has a name and an MMSI"),
        ("--address 0.0.0.0", "--address must be this computer's"),
        ("--store notes.txt", "cannot use notes.txt as the store"),
        ("--port 70000", "--port must be"),
        ("--export calls.csv", "there is no log"),
    ],
)
def test_bad_input_is_refused(seacall, tmp_path, arguments, cause):
    (tmp_path / "notes.txt").write_text("some notes")
    assert cause in seacall("monitor", "--store", "log", *arguments.split()).refusal()


@pytest.mark.slow
def test_recordings_are_logged_with_their_times_and_frequencies(seacall, tmp_path):
    left, right = sound("test", sender=ship(1)), sound("test-ack", to=ship(1))
    stereo = [np.pad(left, (0, len(right))), np.pad(right, (len(left), 0))]
    (tmp_path / "a.wav").write_bytes(wav_bytes(np.array(stereo) / 32768, 9600))
    (tmp_path / "b.cs16").write_bytes(
        iq.raw_bytes(iq.noisy(np.pad(iq.hf_call(ALERT, 1500, 12_000), 6000), 15, 12_000), "cs16")
    )
    sources = ("a.wav,channel=70,channel=16", "b.cs16,iq,raw=12k,frequency=8413")
    with monitor(tmp_path, *sources, "--start", "2026-06-21T12:00", "--until-end") as running:
        assert running.process.wait(PATIENCE_S) == 0
    assert seacall("monitor", "--store", ".", "--export", "calls.csv").code == 0
    assert "the log itself" in seacall("monitor", "--store", ".", "--export", FILE).refusal()
    with open("calls.csv", encoding="utf-8-sig") as file:
        rows = {row["kind"]: row for row in csv.DictReader(file)}
    assert {kind: (row["khz"], row["heard"][11:]) for kind, row in rows.items()} == {
        "test": ("156525.0", "12:00:00Z"),
        "test-ack": ("156800.0", "12:00:02Z"),
        "distress": ("8414.5", "12:00:00Z"),
    }
    assert float(rows["distress"]["snr_db"]) == pytest.approx(15, abs=2)
    assert rows["test"]["paired_with"] == rows["test-ack"]["entry"]


@pytest.mark.slow
def test_a_kill_loses_no_printed_call_and_a_full_disk_only_delays_the_rest(seacall, tmp_path):
    with monitor(tmp_path, *PIPE) as running:
        assert "another monitor" in seacall("monitor", "--store", tmp_path).refusal()
        running.feed(b"".join(sound(sender=ship(n)).tobytes() for n in range(30)))
        printed = [(running.next_call()["from"],) for _ in range(10)]
        running.process.kill()
    before = logged(tmp_path, "sender")
    assert before[:10] == printed

    def limit_files(size, pid=0):
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

    # Its output goes to the same disk, which is full from the start.
    with (
        open(tmp_path / "out", "wb") as out,
        monitor(tmp_path, *PIPE, stdout=out, preexec_fn=lambda: limit_files(10)) as running,
    ):
        running.feed(sound("distress").tobytes())
        running.says("The log cannot be written")
        assert running.table()["rows"][0]["kind"] == "distress"
        limit_files(resource.RLIM_INFINITY, running.process.pid)
        running.says("Working again: the log")
        until(lambda: (tmp_path / "out").read_text().endswith("\n"))
        running.process.terminate()
        assert running.process.wait(PATIENCE_S) == 0
    assert json.loads((tmp_path / "out").read_text())["entry"] == len(before) + 1
    assert logged(tmp_path)[len(before) :] == [("distress",)]


def on_channel_70(offset_hz, rate, form):
    call = np.pad(iq.vhf_call(ALERT, offset_hz, rate), rate // 2)
    return iq.raw_bytes(iq.noisy(call, 30, rate), form)


def serve_an_alert_and_hang_up(server):
    """Do so for each client, at the tuning that it asks for."""
    with contextlib.suppress(OSError):
        while True:
            with server.accept()[0] as link, contextlib.suppress(ConnectionError):
                commands = dict(struct.iter_unpack(">BI", link.recv(15, socket.MSG_WAITALL)))
                call = on_channel_70(156_525_000 - commands[1], commands[2], "cu8")
                link.sendall(b"RTL0" + bytes(8) + call)


@pytest.mark.slow
def test_each_source_stalls_ends_and_returns_without_the_others(tmp_path):
    os.mkfifo(named := tmp_path / "pipe")
    os.mkfifo(named_iq := tmp_path / "iq")
    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=serve_an_alert_and_hang_up, args=[server], daemon=True).start()
        sdr = f"rtl_tcp://127.0.0.1:{server.getsockname()[1]}"
        sources = ("-,raw=9600", f"{named},raw=9600,squelch", f"{sdr},channel=70")
        sources += (f"{named_iq},iq,raw=48k,format=cs16,frequency=156525",)
        with monitor(tmp_path, *sources) as running:

            def khz_of_next_call(source):
                while (call := running.next_call())["source"] != str(source):
                    assert call["source"] == sdr
                return call.get("khz")

            assert [khz_of_next_call(sdr) for _ in range(2)] == [156525, 156525]
            server.shutdown(socket.SHUT_RDWR)
            running.says("No watch from standard input: no samples are coming")
            running.says(f"No watch from {named}: nothing is writing to it")
            for _ in range(2):
                named.write_bytes(sound().tobytes())
                assert khz_of_next_call(named) is None
                named_iq.write_bytes(on_channel_70(0, 48_000, "cs16"))
                assert khz_of_next_call(named_iq) == 156525
            running.feed(sound().tobytes())
            assert khz_of_next_call("standard input") is None
            running.says("Working again: standard input")
            running.process.stdin.close()
            running.says("No watch from standard input: it has ended")
            assert running.table()["total"] >= 7
            running.process.send_signal(signal.SIGINT)
            assert running.process.wait(PATIENCE_S) == 0
            assert "leak" not in running.last_words()


@pytest.mark.slow
def test_writers_that_come_and_go_leave_no_threads(tmp_path):
    os.mkfifo(named := tmp_path / "pipe")
    # Python seldom collects what has lived for hours, but would soon collect a short test's.
    (tmp_path / "sitecustomize.py").write_text("import gc; gc.disable()")
    paths = os.pathsep.join([str(tmp_path), *filter(None, [os.environ.get("PYTHONPATH")])])
    env = os.environ | {"PYTHONPATH": paths}
    with monitor(tmp_path, f"{named},raw=9600,band=vhf", env=env) as running:
        threads = []
        for _ in range(10):
            named.write_bytes(sound().tobytes())
            running.next_call()
            threads.append(psutil.Process(running.process.pid).num_threads())
        # Two openings may overlap. Each has a reader, and a resampler with a thread for each core.
        assert threads[-1] <= threads[0] + 2 * (1 + os.cpu_count())


@pytest.mark.peer
def test_a_sound_card_is_heard(tmp_path, card):  # noqa: F811
    with monitor(tmp_path, "--device", "ben,channel=70", env=os.environ | card) as running:
        call = running.next_call()
        assert (call["symbols"], call["source"], call["khz"]) == (ALERT, "sound card ben", 156525)
        running.process.terminate()
        assert running.process.wait(PATIENCE_S) == 0


@pytest.mark.slow
def test_a_pipe_that_was_never_readable_is_bad_input(tmp_path):
    with monitor(tmp_path, "-") as running:
        running.feed(b"some notes")
        running.process.stdin.close()
        running.says("seacall: standard input is not WAV")
        assert running.process.wait(PATIENCE_S) == 2
