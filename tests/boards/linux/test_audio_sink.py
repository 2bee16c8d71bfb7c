import os
import resource
from contextlib import closing

import pytest
from seacall_linux.audio.sink import AudioSink

from tests.kit.linux.voyage import FakeTime

SILENCE, SOUND = bytes(384), b"\x01\x02" * 192


@pytest.fixture
def clock(monkeypatch):
    return FakeTime(monkeypatch)


@pytest.fixture
def pipe(tmp_path):
    os.mkfifo(tmp_path / "out")
    return os.open(tmp_path / "out", os.O_RDWR | os.O_NONBLOCK)


def play(sink, clock, seconds, block=SILENCE, read=list):
    faults = set()
    for _ in range(round(50 * seconds)):
        sink.write(block, block is SOUND)
        clock.sleep(0.02)
        read()
        faults.add(sink.fault)
    return faults


def test_a_pipe_that_nobody_reads_is_a_fault_before_any_call(clock, pipe, caplog):
    with closing(AudioSink(pipe, 9600, 500)) as sink:
        play(sink, clock, 2.1)
        assert play(sink, clock, 10) == {"AUDIO OUT IS NOT READ"}
        play(sink, clock, 2.1, read=lambda: os.read(pipe, 65_536))
        assert sink.fault == ""
    assert [" not " in message for message in caplog.messages] == [True, False]


@pytest.mark.parametrize("read_bytes", [0, 192])
def test_a_reader_that_stops_or_lags_during_a_call(clock, pipe, read_bytes):
    with closing(AudioSink(pipe, 9600, 500)) as sink:
        play(sink, clock, 1.6, SOUND, lambda: os.read(pipe, read_bytes))
        assert sink.fault == "AUDIO OUT IS NOT READ"


def test_silence_that_comes_too_fast_does_not_delay_the_next_call(clock, pipe):
    with closing(AudioSink(pipe, 9600, 0)) as sink:
        assert play(sink, clock, 60, read=lambda: os.read(pipe, 376)) == {""}
        assert play(sink, clock, 5, SOUND, lambda: os.read(pipe, 384)) == {""}
        assert len(os.read(pipe, 65_536)) < 0.3 * 19_200


def test_a_disk_that_fills_in_the_middle_of_a_sample_and_then_has_room(clock, tmp_path):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    with closing(AudioSink(os.open(tmp_path / "out", os.O_RDWR | os.O_CREAT), 9600, 0)) as sink:
        sink.write(SOUND * 5000, True)  # the limit is on every file, so it must be a high one
        resource.setrlimit(resource.RLIMIT_FSIZE, (5000 * len(SOUND) + 101, limits[1]))
        try:
            faults = play(sink, clock, 1, SOUND)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        play(sink, clock, 2.1, SOUND)
        assert (faults, sink.fault) == ({"AUDIO OUTPUT FAILED"}, "")
    assert (tmp_path / "out").read_bytes().endswith(SOUND)
    assert not (tmp_path / "out").read_bytes().replace(b"\x01\x02", b"")
