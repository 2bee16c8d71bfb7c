"""IQ as an SDR would give it, computed at its own rate with none of the channeliser's code."""

import struct

import numpy as np

from seacall_host.decode import results
from seacall_host.decode.decoder import decode_all
from seacall_host.iq import channels
from seacall_host.iq.decoder import IqDecoder
from tests.kit.signals.recordings import wav_bytes
from tests.kit.signals.traffic import bits_of, phasor


def tone(hz, count, rate):
    return phasor(np.arange(count) * (hz / rate))


def _turns(bits, baud, y_hz, b_hz, rate):
    edges = np.concatenate(([0], np.cumsum(np.where(bits, y_hz, b_hz)) / baud))
    times = np.arange(int(len(bits) * rate / baud)) * (baud / rate)
    return np.interp(times, np.arange(len(edges)), edges)


def f1b(bits, offset_hz, rate):
    """Return 100 Bd FSK of power 1, with B on the higher frequency."""
    return phasor(_turns(np.asarray(bits), 100, offset_hz - 85, offset_hz + 85, rate))


def hf_call(symbols, offset_hz, rate, dots=20):
    bits = bits_of(symbols, "vhf")[20:]
    return f1b(np.concatenate((np.resize([1, 0], dots), bits)), offset_hz, rate)


def vhf_call(symbols, offset_hz, rate, index=2, **flaws):
    return vhf_calls([symbols], offset_hz, rate, index, **flaws)


def vhf_calls(calls, offset_hz, rate, index=2, **flaws):
    """Return calls in one transmission of power 1, between two tenths of a second of silence."""
    bits = np.concatenate([bits_of(symbols, "vhf") for symbols in calls])
    audio = phasor(_turns(bits, 1200, 1300, 2100, rate)).imag
    return np.pad(transmitted(audio, offset_hz, rate, index, **flaws), rate // 10)


def transmitted(audio, offset_hz, rate, index=2, corner_hz=0, settling_hz=0, drift_hz_s=0):
    """Return what an FM transmitter makes of audio of peak 1, with this index at 1700 Hz.

    Its pre-emphasis rises from `corner_hz`: 0 is phase modulation, and infinity is none at all.
    Its carrier starts `settling_hz` out and settles with a time constant of 50 ms.
    """
    slope = np.arctan(corner_hz / 1700)
    integral = np.cumsum(audio - audio.mean()) * (2 * np.pi * 1700 / rate)
    radians = index * (np.cos(slope) * audio + np.sin(slope) * integral)
    seconds = np.arange(len(audio)) / rate
    carrier_hz = offset_hz + settling_hz * np.exp(-seconds / 0.05) + drift_hz_s * seconds
    return phasor(radians / (2 * np.pi) + np.cumsum(carrier_hz) / rate)


def faded(signal, doppler_hz, rate, random, direct=0):
    """Return it by 16 scattered paths and a direct one, with `direct` times the power of those.

    The mean power of this signal is kept, so a call's SNR is known.
    """
    shifts_hz = doppler_hz * np.cos(random.uniform(0, np.pi, (16, 1)))
    marks = np.linspace(0, len(signal), 1 + 1000 * len(signal) // rate)
    paths = phasor(shifts_hz * marks / rate + random.random((16, 1)))
    heard = signal * np.interp(np.arange(len(signal)), marks, paths.sum(axis=0) / 4 + direct**0.5)
    return heard * (np.linalg.norm(signal) / np.linalg.norm(heard))


def with_phase_noise(signal, width_hz, rate, random):
    """Let the phase walk at random, so that a carrier is this wide at half its power."""
    steps = random.normal(0, (2 * np.pi * width_hz / rate) ** 0.5, len(signal))
    return signal * np.exp(1j * np.cumsum(steps))


def together(*signals):
    longest = max(map(len, signals))
    return sum(np.pad(signal, (0, longest - len(signal))) for signal in signals)


def noisy(signal, snr_db, rate, random=None):
    """Add the noise that puts a signal of power 1 at this ratio in 3 kHz."""
    random = random or np.random.default_rng(1)
    rms = (rate / 3000 / 2 / 10 ** (snr_db / 10)) ** 0.5
    return signal + rms * random.standard_normal(2 * len(signal), np.float32).view(np.complex64)


def _levelled(signal):
    pairs = np.stack((signal.real, signal.imag), axis=1)
    return pairs * (0.9 / np.abs(pairs).max())


def raw_bytes(signal, form):
    scale, zero, kind = {
        "cu8": (127.5, 127.5, "u1"),
        "cs8": (128, 0, "i1"),
        "cs16": (32768, 0, "<i2"),
        "cf32": (1, 0, "<f4"),
    }[form]
    values = _levelled(signal) * scale + zero
    return (values if form == "cf32" else np.rint(values)).astype(kind).tobytes()


def iq_wav(signal, rate, form="s16", auxi=None):
    data = wav_bytes(_levelled(signal).T, rate, form)
    chunk = b"auxi" + struct.pack("<I", len(auxi)) + auxi if auxi else b""
    return data[:36] + chunk + data[36:]


def heard(signal, centre_hz, rate, named_hz=(), block=None, ppm=0):
    """Return the JSON fields of all that the decoder finds, with the calls that failed."""
    decoder = IqDecoder(centre_hz, rate, channels.in_span(centre_hz, rate, named_hz), ppm)
    signal, block = signal.astype(np.complex64), block or rate // 4
    blocks = (signal[at : at + block] for at in range(0, len(signal), block))
    return [results.fields(each) for each in decode_all(decoder, blocks)]
