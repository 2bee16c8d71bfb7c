"""Test signals, from the standard's figures and not our transmitter. Runs on MicroPython."""

import math
from array import array

from seacall.board import BLOCK
from seacall.core.clock import SAMPLE_RATE
from seacall.dsc.framing import frame
from seacall.dsc.rx.receiver import Receiver
from seacall.dsc.symbols import encode_symbol

BAUD = {"hf": 100, "vhf": 1200}
SHIFT_HZ = {"hf": 170, "vhf": 800}
SILENT = None  # in place of a bit


class Random:
    """The same numbers on every Python."""

    def __init__(self, seed):
        self._state = seed * 7919 + 1

    def below(self, limit):
        self._state = (self._state * 1103515245 + 12345) % 2**31
        return (self._state >> 8) % limit

    def noise(self, count, rms):
        """Return nearly normal noise."""
        peak = round(rms * 1.5**0.5 * 2**0.5)
        return [sum(self.below(2 * peak + 1) - peak for _ in range(4)) // 2 for _ in range(count)]


def bits_of(characters, dots=20):
    """Return the bits on the air. A character is a symbol, ten bits in a list, or SILENT."""
    bits = [1, 0] * (dots // 2)
    for character in characters:
        if character is SILENT:
            bits += [SILENT] * 10
        elif isinstance(character, list):
            bits += character
        else:
            bits += [encode_symbol(character) >> i & 1 for i in range(10)]
    return bits


def fsk(bits, band, peak=8000, centre_hz=1700, inverted=False, clock=1.0, keeps_phase=True):
    """Return samples. Without `keeps_phase` the bits switch between two oscillators."""
    half_shift_hz = SHIFT_HZ[band] / (-2 if inverted else 2)
    tones_hz = (centre_hz + half_shift_hz, centre_hz - half_shift_hz)
    bit_samples = SAMPLE_RATE / BAUD[band] / clock
    samples = []
    turns = [0.0, 0.0 if keeps_phase else 0.3]  # of each oscillator, at the start of the bit
    for i, bit in enumerate(bits):
        tone = bit or 0
        step = tones_hz[tone] * clock / SAMPLE_RATE
        for n in range(len(samples), math.ceil((i + 1) * bit_samples)):
            turn = turns[tone] + (n - i * bit_samples) * step
            samples.append(0 if bit is SILENT else round(peak * math.sin(2 * math.pi * turn)))
        turns = [(turns[t] + tones_hz[tone if keeps_phase else t] / BAUD[band]) % 1 for t in (0, 1)]
    return samples


def call_audio(symbols, band, expansion=None, **options):
    return fsk(bits_of(frame(symbols, expansion)), band, **options)


def silence(bits, band):
    return [0] * (bits * SAMPLE_RATE // BAUD[band])


def mixed(first, second, delay=0):
    samples = first + [0] * (delay + len(second) - len(first))
    for i, sample in enumerate(second):
        samples[delay + i] += sample
    return samples


def blocks(samples, size=BLOCK):
    """Yield the samples as a board would, clipped to 16 bits."""
    for start in range(0, len(samples), size):
        yield array("h", [max(-32768, min(32767, x)) for x in samples[start : start + size]])


def receive(samples, band, block=BLOCK, **options):
    """Return the calls in a whole recording."""
    receiver = Receiver(band, **options)
    for audio in blocks(samples, block):
        receiver.feed(audio, len(audio))
    receiver.flush()
    return receiver.calls
