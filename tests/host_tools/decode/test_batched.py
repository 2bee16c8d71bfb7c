"""The host's short cuts change nothing that the firmware's receivers see or decide."""

import pickle
import subprocess
import sys
from array import array
from types import SimpleNamespace

import numpy as np
import pytest

from seacall.dsc.rx.receiver import Receiver
from seacall.nbdp.arq import search as arq_search
from seacall.nbdp.arq.listener import ArqListener
from seacall.nbdp.fec.receiver import FecReceiver
from seacall_host.audio.sound_files import BLOCK, LONG_BLOCK, Recording, to_samples
from seacall_host.compiled import compiled_with
from seacall_host.decode.batched import BatchedArqListener, BatchedFecReceiver, BatchedReceiver
from seacall_host.decode.gain import GainControl, without_dc
from seacall_host.decode.history import History
from tests.kit.paths import ROOT
from tests.kit.signals import arq_path, channels, fec, traffic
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


@pytest.mark.slow
def test_so_is_an_arq_listener():
    path = arq_path.Path(1, eb_n0_db=20, records=True)
    assert path.connect() and path.send("QTC 12\r\n", 20)
    heard = [np.concatenate(station.heard) for station in (path.ship, path.coast)]
    both = sum(each[: min(map(len, heard))] for each in heard)
    # One block alone starts a wait of 29 s, and so does the exchange, which breaks off.
    parts = [both[:4800], 300 * noise(31 * 9600), both, 300 * noise(31 * 9600, 2)]
    audio = array("h", np.concatenate(parts).astype(np.int16).tobytes())

    random, plain, batched = np.random.default_rng(1), ArqListener(), BatchedArqListener()
    while audio:
        size = int(random.choice([1, 80, 960, 960, 2401]))
        block, audio = audio[:size], audio[size:]
        for listener in (plain, batched):
            listener.feed(block, len(block))
            arguments = listener._search._state  # of its last call to a kernel
            arguments[arq_search._FIRST] = arguments[arq_search._COUNT] = 0
        assert state(batched) == state(plain)
    assert ["QTC 12" in exchange.text() for exchange in plain.exchanges] == [True]


def test_a_backlog_from_a_pipe_is_cut_into_blocks(tmp_path):
    (tmp_path / "a.raw").write_bytes(np.arange(32000, dtype="<i2").tobytes())
    with Recording(tmp_path / "a.raw", 9600) as recording:
        blocks = list(recording.blocks(None))
    assert max(block.shape[1] for block in blocks) == LONG_BLOCK
    assert (np.hstack(blocks) * 32768 == np.arange(32000)).all()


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


def in_a_new_process(script):
    return subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()


@pytest.mark.slow
def test_kernels_whose_types_go_unchecked_are_only_ever_given_one_set():
    script = """
import runpy, numba, seacall_host, sys
from seacall.dsc.rx import correlator, probe, scores
sys.argv[1:], sys.stdout = ["8"], None
runpy.run_path("tests/kit/signals/modem_trace.py", None, "__main__")
for module in (correlator, probe, scores):
    for kernel in filter(numba.extending.is_jitted, vars(module).values()):
        print(len(kernel.signatures), file=sys.__stdout__)
"""
    assert set(in_a_new_process(script)) == {"1"}


@pytest.mark.slow
def test_nothing_is_left_to_compile_after_the_warm_up():
    script = """
import gc, numba, numpy as np
from seacall.dsp.kernel import micropython
from seacall_host import api
from seacall_host.warm_up import warm_up_decoders
from tests.kit.signals import channels, fec, traffic
warm_up_decoders()
loops = [each for each in gc.get_objects() if type(each) is numba.core.registry.CPUDispatcher]
before = [len(loop.signatures) for loop in loops]
kernels = [loop for loop in loops if loop.py_func in micropython._kernels]
print(*(kernel.__name__ for kernel in kernels if not kernel.signatures))
random = np.random.default_rng(1)
signals = [(traffic.bits_of(traffic.alert(random), band), band) for band in ("hf", "vhf")]
for bits, band in [*signals, (fec.bits_of("GALE WARNING"), "hf")]:
    print(len(list(api.decode(channels.white(bits, band, 15, random)))))
print(*(loop.__name__ for loop, count in zip(loops, before) if len(loop.signatures) > count))
"""
    assert in_a_new_process(script) == ["1", "1", "1"]


@pytest.mark.slow
def test_a_decoder_that_has_heard_no_call_is_ready_to_measure_one():
    script = """
import numpy as np
from seacall_host import api
from seacall_host.decode import snr
print(len(list(api.decode(np.zeros(9600), mode="dsc"))))
print(len(snr._add_matches.signatures), len(snr._make_orthogonal.signatures))
"""
    assert in_a_new_process(script) == ["0", "1", "1"]
