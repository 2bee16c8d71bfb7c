"""Audio that holds no call. Each maker takes (band, random) and returns a minute or so."""

import io
import subprocess
from functools import cache
from pydoc_data.topics import topics

import numpy as np
import soundfile
import soxr

from seacall.core.clock import SAMPLE_RATE
from tests.kit.signals.audio import BAUD, SHIFT_HZ
from tests.kit.signals.traffic import CHARACTER_BITS, keyed

_SECONDS = 60
_WORDS = 150  # about a minute of speech
_SITOR = np.array([[w >> i & 1 for i in range(7)] for w in range(128) if w.bit_count() == 4])


def noise(band, random):
    """White, or with the slope of a de-emphasised or a bare FM discriminator."""
    white = random.standard_normal(_SECONDS * SAMPLE_RATE, np.float32)
    filters = ([1], 0.8 ** np.arange(12), [1, -0.9])
    return np.convolve(white, np.float32(filters[random.integers(3)]), "same")


@cache
def _voices(kind):
    listing = subprocess.run(["espeak-ng", kind], capture_output=True, text=True, check=True).stdout
    return [row.split()[4].split("/")[-1] for row in listing.splitlines()[1:]]


@cache
def _prose():
    return [word for word in " ".join(topics.values()).split() if word.isalpha()]


def speech(band, random):
    """Python's manual, read by espeak-ng in any of its voices, at any pitch and speed."""
    first = random.integers(len(_prose()) - _WORDS)
    language = random.choice(["en-us", "en", "fr", "es", "de", "it", "pt", "nl", "pl", "id"])
    voice = f"{language}+{random.choice(_voices('--voices=variant'))}"
    pitch, speed = random.integers([10, 120], [90, 220])
    command = f"espeak-ng --stdout -v {voice} -p {pitch} -s {speed}".split()
    text = " ".join(_prose()[first : first + _WORDS])
    wav = subprocess.run([*command, text], capture_output=True, check=True).stdout
    sound, rate = soundfile.read(io.BytesIO(wav), dtype="float32")
    return _with_noise(soxr.resample(sound, rate, SAMPLE_RATE, "LQ"), random)


def _with_noise(sound, random):
    rms = sound.std() * 10 ** -random.uniform(-0.3, 2)  # from 6 dB above it to 40 dB below
    return sound + rms * random.standard_normal(len(sound), np.float32)


def _diverse(characters, lag):
    """Return the bits of characters that are each sent twice, in alternate slots."""
    return np.stack((characters, np.roll(characters, lag, axis=0)), axis=1).ravel()


def _sitor(count, random):
    """NAVTEX (M.625 mode B), with runs of its two phasing signals."""
    characters = _SITOR[random.integers(len(_SITOR), size=count // 14)]
    idle = np.resize([0, 1, 1, 0, 0, 1, 1, 1, 1, 1, 1, 0, 0, 0], 14 * 30)
    return np.concatenate((idle, _diverse(characters, 2)))


def _teleprinter(count, random):
    """RTTY in half bits: a start bit, five of data and one and a half of stop."""
    data = random.integers(2, size=(count // 15, 5)).repeat(2, axis=1)
    return np.pad(data, ((0, 0), (2, 3)), constant_values=((0, 0), (0, 1))).ravel()


def _packets(count, random):
    """AX.25: flags and text, in NRZI."""
    octets = random.integers(32, 127, (count // 8 // 80, 80), np.uint8)
    octets[:, :20] = 0x7E
    return np.cumsum(1 - np.unpackbits(octets, bitorder="little")) % 2


def _ten_bit_code(count, random):
    """DSC's own characters and diversity, as in ATIS, but with no phasing."""
    return _diverse(CHARACTER_BITS[random.integers(128, size=count // 20)], 2)


def _data(count, random):
    return random.integers(2, size=count)


_MODES = {  # the bits, their rate, and the shift in Hz
    "hf": (
        (_sitor, 100, 170),
        (_teleprinter, 90.9, 170),
        (_teleprinter, 100, 170),
        (_packets, 300, 200),
    ),
    "vhf": ((_packets, 1200, 1000), (_packets, 1200, 800), (_data, 1200, 600)),
}


def other_fsk(band, random):
    """Either way up, and on MF/HF up to 60 Hz off the centre."""
    own = (BAUD[band], SHIFT_HZ[band])
    modes = (*_MODES[band], (_ten_bit_code, *own), (_data, *own))
    make, baud, shift_hz = modes[random.integers(len(modes))]
    centre_hz = 1700 + (random.uniform(-60, 60) if band == "hf" else 0)
    bits = make(round(_SECONDS * baud), random)
    tones_hz = centre_hz + random.choice([-1, 1]) * shift_hz * (0.5 - bits)
    return _with_noise(keyed(tones_hz, baud, random).real, random)
