"""Both ends of the modem against minimodem, which knows nothing of DSC but sends and reads bits."""

import subprocess
from array import array

import numpy as np
import pytest
import soundfile
import soxr

from seacall.core.clock import SAMPLE_RATE
from seacall.dsc.framing import frame
from seacall.dsc.transmitter import Transmitter
from tests.kit.known_calls import symbols_of
from tests.kit.signals.audio import bits_of, receive

pytestmark = pytest.mark.peer

SIGNALS = {"hf": "-M 1615 -S 1785 100", "vhf": "-M 1300 -S 2100 1200"}
ALERT = symbols_of("sinking")


def minimodem(options, band, path, stdin=b""):
    command = f"minimodem -q --startbits 0 --stopbits 0 {options} {SIGNALS[band]}".split()
    return subprocess.run(
        [*command, "-f", path], input=stdin, capture_output=True, check=True
    ).stdout


@pytest.mark.parametrize("band, pre_emphasis", [("hf", False), ("vhf", False), ("vhf", True)])
def test_minimodem_reads_our_bits(band, pre_emphasis, tmp_path):
    transmitter = Transmitter(band, pre_emphasis=pre_emphasis)
    audio = array("h", bytes(2 * 10 * SAMPLE_RATE))
    end = 0
    for _ in range(2 if band == "vhf" else 1):
        transmitter.start(ALERT)
        end = transmitter.fill(audio, end, len(audio))
    samples = soxr.resample(np.array(audio) / 32768, SAMPLE_RATE, 48000)
    soundfile.write(tmp_path / "call.wav", samples, 48000)
    bits = "".join(minimodem("--rx --binary-raw 10", band, tmp_path / "call.wav").decode().split())
    assert "".join(map(str, bits_of(frame(ALERT), dots=0))) in bits


@pytest.mark.parametrize("band", SIGNALS)
def test_we_decode_its_audio(band, tmp_path):
    data = np.packbits(bits_of(frame(ALERT)), bitorder="little").tobytes()
    minimodem("--tx -8 -v 0.5", band, tmp_path / "call.wav", data)
    samples, rate = soundfile.read(tmp_path / "call.wav", dtype="int16")
    calls = receive(soxr.resample(samples, rate, SAMPLE_RATE).tolist(), band)
    assert [(call.symbols, call.check) for call in calls] == [(ALERT, "ok")]
