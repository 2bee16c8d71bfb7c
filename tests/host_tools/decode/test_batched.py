"""The host's short cuts change nothing that the firmware's receivers see or decide."""

import pickle
from array import array
from types import SimpleNamespace

import numpy as np
import pytest

from seacall.dsc.rx.receiver import Receiver
from seacall.nbdp.fec.receiver import FecReceiver
from seacall_host.audio.sound_files import BLOCK, LONG_BLOCK, to_samples
from seacall_host.compiled import compiled_with
from seacall_host.decode.batched import BatchedFecReceiver, BatchedReceiver
from seacall_host.decode.gain import GainControl, without_dc
from seacall_host.decode.history import History
from tests.kit.signals import channels, fec, traffic
from tests.kit.signals.recordings import noise


def state(thing):
    """Return all that an object holds, whatever its class."""
    if hasattr(thing, "__dict__"):
        return {name: state(value) for name, value in vars(thing).items()}
    return list(map(state, thing)) if isinstance(thing, list) else pickle.dumps(thing)


@pytest.mark.slow
@pytest.mark.parametrize(("band", "weak_db"), [("hf", 2), ("vhf", 6)])
def test_a_dsc_receiver_is_in_the_same_state_after_every_block(band, weak_db):
    random = np.random.default_rng(1)
    parts = []
    for eb_n0_db in (20, weak_db, weak_db - 3):
        bits = traffic.bits_of(traffic.alert(random), band)
        parts.append(channels.white(bits, band, eb_n0_db, random))
        parts.append(channels.noise(4 * len(parts[-1]), band, eb_n0_db, random))
    audio = array("h", traffic.to_pcm(np.concatenate(parts)).tobytes())

    plain, batched, idle = Receiver(band), BatchedReceiver(band), 0
    while audio:
        size = int(random.choice([1, 80, 960, 2401, 9600]))
        block, audio = audio[:size], audio[size:]
        plain.feed(block, len(block))
        taken = batched.feed_while_idle(block, 0)
        batched.feed(block[taken:], len(block) - taken)
        idle += taken
        assert state(batched) == state(plain)
    assert len(plain.calls) >= 2 and idle > len(parts[0]) / 2


@pytest.mark.slow
def test_so_is_a_fec_receiver():
    random = np.random.default_rng(1)
    sound = channels.white(fec.bits_of("\r\nGALE WARNING\r\n"), "hf", 8, random)
    plain, batched = FecReceiver(monitor=True), BatchedFecReceiver(1700)
    for receiver in (plain, batched):
        traffic.feed(receiver, traffic.to_pcm(sound))
    assert "GALE" in "".join(plain.printed) and state(batched) == state(plain)


def test_a_long_block_gives_the_samples_of_its_pieces():
    levels = np.repeat([1e-4, 1e-4, 3, 3, 0, 0.1, 1e-3, 1e-3], BLOCK)
    sound = (levels * (1 + noise(LONG_BLOCK))).astype(np.float32)[np.newaxis]
    control, expected = GainControl(), []
    for piece in np.split(sound, 8, axis=1):
        centred = without_dc(piece)[0]
        assert abs(centred - (piece[0] - piece.mean())).max() <= 1e-5 * abs(piece).max()
        expected.append(control.samples(centred))
        assert (expected[-1] == to_samples(centred * control.gain)).all()
    assert abs(expected[2]).max() == 8192
    assert (GainControl().samples(without_dc(sound)[0]) == np.concatenate(expected)).all()


def test_the_history_has_the_newest_block_and_a_fixed_length_before_it():
    history, end = History(10, np.zeros((1, 0), int)), 0
    for size in (3, 1, 9, 2, 2, 40, 1, 5):
        history.add(np.arange(end, end + size)[np.newaxis])
        assert history.samples.tolist() == [list(range(max(0, end - 10), end + size))]
        end += size


def test_a_loop_is_cached_under_a_new_name_when_its_kernels_change(tmp_path):
    def name(source):
        def loop():
            return 0

        (tmp_path / "kernels.py").write_text(source)
        return compiled_with(SimpleNamespace(__file__=tmp_path / "kernels.py"))(loop).__qualname__

    assert name("A = 1") == name("A = 1") != name("A = 2")
