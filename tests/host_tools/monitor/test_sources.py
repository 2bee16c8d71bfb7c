"""Where a server is tuned, and named pipes that change while the monitor waits for a writer."""

import os
from itertools import combinations

import numpy as np
import pytest

from seacall_host.errors import InputError
from seacall_host.monitor import named_pipes, sources
from seacall_host.monitor.sources import Options
from tests.kit.signals.recordings import wav_bytes


@pytest.mark.parametrize(
    "wanted", [(2_187_500, 4_207_500), (6_312_000, 8_414_500), (2_177_000, 2_187_500)]
)
def test_no_channel_lies_on_the_mirror_image_of_another(wanted):
    rate, centre_hz = sources._tuning("rtl_tcp://127.0.0.1:1", Options(channel=wanted))
    places = [abs(hz - centre_hz) for hz in wanted]
    assert all(abs(one - other) > 2500 for one, other in combinations([0, *places], 2))
    assert max(places) < 0.45 * rate


@pytest.fixture
def pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    return tmp_path / "pipe"


def while_it_waits(monkeypatch, *steps):
    waiting = iter(steps)
    monkeypatch.setattr(named_pipes.time, "sleep", lambda _: next(waiting)())


@pytest.mark.parametrize("raw", [9600, None])
def test_a_pipe_that_is_made_again_is_heard_from_its_first_byte(pipe, monkeypatch, raw):
    samples = np.arange(1, 1001, dtype="<i2")
    data = samples.tobytes() if raw else wav_bytes(samples[np.newaxis] / 32768, 9600)
    source = sources.at(str(pipe), Options(raw=raw, mode="dsc"))
    while_it_waits(
        monkeypatch, lambda: (pipe.unlink(), os.mkfifo(pipe)), lambda: pipe.write_bytes(data)
    )
    with source.open() as stream:
        assert 32768 * np.hstack(list(stream.blocks))[0] == pytest.approx(samples, abs=1)


def test_a_file_that_takes_a_pipes_place_is_not_heard(pipe):
    source = sources.at(str(pipe), Options(raw=9600, mode="dsc"))
    pipe.unlink()
    with pytest.raises(InputError, match="No such file"), source.open():
        pass
    pipe.write_bytes(bytes(100))
    with pytest.raises(InputError, match="no longer a named pipe"), source.open():
        pass


def test_a_writer_counts_while_its_squelch_is_closed(pipe, monkeypatch):
    writers = []
    while_it_waits(monkeypatch, lambda: writers.append(os.open(pipe, os.O_WRONLY)))
    with named_pipes.open_with_writer(pipe) as reader:
        os.write(writers[0], b"sound")
        os.close(writers[0])
        assert (reader.read(9), reader.read(9)) == (b"sound", b"")
