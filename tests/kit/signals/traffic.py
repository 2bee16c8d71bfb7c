"""Random calls as complex audio of unit amplitude, and the receiver's verdict on them."""

from array import array

import numpy as np

import seacall_host  # noqa: F401  (compiles the kernels)
from seacall.core.clock import SAMPLE_RATE
from seacall.dsc.framing import dot_count, frame
from seacall.dsc.reception import BAD
from seacall.dsc.rx.receiver import Receiver
from seacall.dsc.symbols import encode_symbol
from tests.kit.signals.audio import BAUD, SHIFT_HZ

CHARACTER_BITS = np.array([[encode_symbol(s) >> i & 1 for i in range(10)] for s in range(128)])
_RMS = 2500


def _pairs(digits):
    return [int(digits[i : i + 2]) for i in range(0, len(digits), 2)]


def _mmsi(random):
    return _pairs(f"{random.integers(200_000_000, 776_000_000)}0")


def _distress(random):
    quadrant, lat, lat_min, lon, lon_min, *time = random.integers([4, 90, 60, 180, 60, 24, 60])
    position = _pairs(f"{quadrant}{lat:02}{lat_min:02}{lon:03}{lon_min:02}")
    return [int(random.integers(100, 111)), *position, *map(int, time), 109]


def alert(random):
    """Return an alert from any ship, anywhere, at any time."""
    return [112, *_mmsi(random), *_distress(random), 127]


def neighbour(symbols, random):
    """Return the alert of a ship of the same flag, in the same trouble a few miles away."""
    other = list(symbols)
    other[3:6] = _mmsi(random)[2:]
    other[11] = int(random.integers(60))
    return other


def any_call(random):
    """Return one of a mix: half are alerts, and one of those in ten ignores the fields' ranges."""
    share = random.random()
    if share < 0.05:
        return [112, *random.integers(0, 100, 14).tolist(), 127]
    if share < 0.5:
        return alert(random)
    if share < 0.6:
        return [116, 112, *_mmsi(random), 110, *_mmsi(random), *_distress(random), 127]
    if share < 0.8:
        return [120, *_mmsi(random), 108, *_mmsi(random), 118, *[126] * 7, 117]
    frequency = _pairs(f"{random.integers(16_050, 275_000):06}")
    return [120, *_mmsi(random), 100, *_mmsi(random), 109, 126, *frequency * 2, 117]


def bits_of(symbols, band):
    dots = np.resize([1, 0], dot_count(symbols, band))
    return np.concatenate((dots, CHARACTER_BITS[list(frame(symbols))].ravel()))


def phasor(turns):
    angles = (2 * np.pi * (turns - np.floor(turns))).astype(np.float32)
    return np.cos(angles) + 1j * np.sin(angles)


def keyed(tones_hz, baud, random, rate=SAMPLE_RATE):
    """Return phase-continuous FSK with random timing and phase."""
    edges = random.random() + np.concatenate(([0], np.cumsum(tones_hz))) / baud
    times = np.arange(random.random(), len(tones_hz) * rate / baud) * (baud / rate)
    return phasor(np.interp(times, np.arange(len(edges)), edges))


def modulate(bits, band, random, error_hz=None, clock=1.0, rate=SAMPLE_RATE):
    """Return the bits between short silences, mistuned by up to 10 Hz unless told how much."""
    centre_hz = 1700 + (random.uniform(-10, 10) if error_hz is None else error_hz)
    tones_hz = centre_hz + SHIFT_HZ[band] * (0.5 - bits)
    signal = keyed(tones_hz * clock, BAUD[band] * clock, random, rate)
    bit = rate // BAUD[band]
    return np.pad(signal, (random.integers(20 * bit, 40 * bit), 30 * bit))


def to_pcm(sound):
    scaled = sound * (_RMS / sound.std())
    return scaled.clip(-32768, 32767).astype(np.int16)


def feed(receiver, samples):
    receiver.feed(array("h", samples.tobytes()), len(samples))


def receive(samples, band):
    receiver = Receiver(band)
    feed(receiver, samples)
    receiver.flush()
    return receiver.calls


def verdict(call, *sent):
    """Return the call's check, with "wrong" before it unless it is one of those sent."""
    if call.check != BAD:
        return call.check if call.symbols in sent else "wrong " + call.check
    if not call.rings():
        return "silent"
    is_right = any(all(got in (None, s) for got, s in zip(call.symbols, one)) for one in sent)
    return BAD if is_right else "wrong " + BAD
