"""Measures a decoded call's signal-to-noise ratio and its centre frequency.

The call's waveform is made again from its symbols and fitted to the sound, a character at a time.
What is left over is the noise under the call itself, so neither a squelch nor a narrow filter in
the radio misleads it.
"""

from functools import cache
from math import ceil, log10
from typing import NamedTuple

import numpy as np

from seacall.core.clock import SAMPLE_RATE
from seacall.dsc.framing import frame
from seacall.dsc.reception import BAD, Reception
from seacall.dsc.symbols import FORMAT_DISTRESS, encode_symbol
from seacall_host.audio.sound_files import Samples
from seacall_host.compiled import compiled_in_any_order
from seacall_host.decode.tones import BANDS, Tones

NOISE_BAND_HZ = 3000
_LIMITS_DB = (-40, 60)
_PHASING_CHARACTERS = 12
_STEPS = 4  # to a bit, in the search for the timing
_FINE_STEPS = 32  # to a bit, in the waveform that is fitted
_START_BITS = 2  # how far out the receiver's time for the start may be
_CLOCK_ERRORS = np.linspace(-0.006, 0.006, 13)
_FREQUENCIES = 128  # that are tried, over as many Hz as there are steps in a second
_RESPONSE_TERMS = 5  # of the polynomial in frequency that stands for the radio's filter
_SIZE = 10 * _STEPS  # of a character
# From the middle of a character back to each step of its first half, at each frequency.
_ANGLES = np.outer(
    (_SIZE - 1) / 2 - np.arange(_SIZE // 2), 2 * np.pi * np.fft.fftfreq(_FREQUENCIES)
)
_COSINES, _SINES = np.cos(_ANGLES).astype(np.float32), np.sin(_ANGLES).astype(np.float32)


class Measurement(NamedTuple):
    snr_db: float
    centre_hz: float


def snr_db(signal: float, noise: float, noise_band_hz: float) -> float:
    """Return a signal's power over that of the noise in 3 kHz, given the noise in another band."""
    least, most = (10 ** (db / 10) for db in _LIMITS_DB)
    ratio = signal / noise * noise_band_hz / NOISE_BAND_HZ if noise > 0 else most
    return round(10 * log10(min(max(ratio, least), most)), 1)


def measure(samples: Samples, start: int, reception: Reception, tones: Tones) -> Measurement:
    """Measure the call whose phasing begins at `start` in the samples."""
    band = tones.band
    bits = _known_bits(reception, max(1, (len(samples) - start) // band.character))
    # The turns of phase that each bit gains on the centre.
    turns = (0.5 - bits) * (-1 if tones.inverted else 1) * band.shift_hz / band.baud
    margin = _START_BITS + ceil(_CLOCK_ERRORS[-1] * len(bits))
    length = -(-(len(bits) + 2 * margin) // 64) * 64  # in bits; a quick size for the FFT
    first = start - margin * band.bit
    sound = np.pad(samples[max(0, first) :], (max(0, -first), 0))
    # Without a `norm`, numpy would work in double precision, which takes several times as long.
    spectrum = np.fft.rfft(sound.astype(np.float32), length * band.bit, norm="ortho")
    bin_hz = SAMPLE_RATE / band.bit / length

    centre = round(tones.centre_hz / bin_hz)
    wide = np.fft.ifft(_around(spectrum, centre, _STEPS * length), norm="ortho")
    delay, clock_error, offset = _align(wide, turns, margin)
    centre += round(offset * length)

    # At this rate the samples just cover the signal's band, so their noise is independent.
    steps = round(band.shift_hz / band.baud + 1)
    heard = np.fft.ifft(_around(spectrum, centre, steps * length), norm="ortho")
    times = (np.arange(_FINE_STEPS * length) / _FINE_STEPS - delay) / (1 + clock_error)
    edges = np.rint(steps * (delay + np.arange(0, len(bits), 10) * (1 + clock_error))).astype(int)
    characters = (edges[:, np.newaxis] + np.arange(10 * steps)) % len(heard)
    signal, noise = _fit(heard, _phase(turns, times), characters)
    return Measurement(snr_db(signal, noise, steps * band.baud), centre * bin_hz)


@cache
def compile_loops() -> None:
    """Measure silence, so that the first call does not have to wait for the compiler."""
    measure(np.zeros(SAMPLE_RATE, np.int16), 0, Reception([], BAD), Tones(BANDS["vhf"]))


def _known_bits(reception: Reception, most_characters: int) -> np.ndarray:
    symbols = [symbol for symbol in reception.symbols if symbol is not None]
    if reception.check == BAD:  # only its phasing is certain, and that is alike in every call
        characters = frame([FORMAT_DISTRESS])[:_PHASING_CHARACTERS]
    else:
        characters = frame(symbols)
    words = np.array([encode_symbol(symbol) for symbol in characters[:most_characters]])
    return np.ravel(words[:, np.newaxis] >> np.arange(10) & 1)


def _phase(turns: np.ndarray, times: np.ndarray) -> np.ndarray:
    """Return the phase in radians at these times, which are in bits."""
    at_edges = np.concatenate(([0], np.cumsum(turns)))
    return np.asarray(np.interp(times, np.arange(len(at_edges)), 2 * np.pi * at_edges), np.float32)


def _wave(phase: np.ndarray) -> np.ndarray:
    """Return exp(j phase), far sooner than `np.exp` would."""
    wave = np.empty(len(phase), np.complex64)
    wave.real, wave.imag = np.cos(phase), np.sin(phase)
    return wave


def _around(spectrum: np.ndarray, centre: int, count: int) -> np.ndarray:
    """Return `count` bins of a real signal's spectrum, as a spectrum with `centre` at 0 Hz."""
    bins = centre + _bins(count)
    return np.where((bins >= 0) & (bins < len(spectrum)), spectrum.take(bins, mode="clip"), 0)


def _bins(count: int) -> np.ndarray:
    """Return the numbers of the bins about 0 Hz, in the FFT's order."""
    return np.concatenate((np.arange((count + 1) // 2), np.arange(-(count // 2), 0)))


def _align(heard: np.ndarray, turns: np.ndarray, margin: int) -> tuple[float, float, float]:
    """Return the first bit's time in bits, the clock's error, and the mistuning in turns a bit."""
    wave = _wave(_phase(turns, np.arange(_STEPS * len(turns)) / _STEPS)).reshape(-1, _SIZE)
    starts = _SIZE * np.arange(len(wave))
    first_lags = np.arange((margin - _START_BITS) * _STEPS, (margin + _START_BITS) * _STEPS + 1)
    drifts = np.rint(np.outer(starts, _CLOCK_ERRORS)).astype(int)
    totals = np.zeros((len(_CLOCK_ERRORS), len(first_lags), _FREQUENCIES), np.float32)
    _add_matches(heard, wave, starts[:, np.newaxis] + first_lags[0] + drifts, totals)
    clock, lag, frequency = np.unravel_index(totals.argmax(), totals.shape)
    below, peak, above = totals[clock, lag].take(frequency + np.arange(-1, 2), mode="wrap")
    between = (above - below) / (2 * (2 * peak - above - below) or 1)  # the top of a parabola
    offset = (np.fft.fftfreq(_FREQUENCIES)[frequency] + between / _FREQUENCIES) * _STEPS
    return float(first_lags[lag] / _STEPS), float(_CLOCK_ERRORS[clock]), float(offset)


@compiled_in_any_order
def _add_matches(
    heard: np.ndarray, wave: np.ndarray, places: np.ndarray, totals: np.ndarray
) -> None:
    """Add up the power with which each character of `wave` matches, by clock, lag and frequency.

    `places` has where each character begins at the first lag, for each clock from the fastest.
    """
    lags = totals.shape[1]
    products = np.empty(_SIZE, np.complex64)
    re, im = np.empty(_FREQUENCIES, np.float32), np.empty(_FREQUENCIES, np.float32)
    for character in range(len(wave)):
        for place in range(places[character, 0], places[character, -1] + lags):
            for n in range(_SIZE):
                products[n] = heard[place + n] * wave[character, n].conjugate()
            for k in range(_FREQUENCIES):
                re[k] = im[k] = 0
            # Steps equally far before and after the middle share a cosine and a sine.
            for n in range(_SIZE // 2):
                early, late = products[n], products[_SIZE - 1 - n]
                even, odd = early + late, early - late
                for k in range(_FREQUENCIES):
                    re[k] += even.real * _COSINES[n, k] - odd.imag * _SINES[n, k]
                    im[k] += even.imag * _COSINES[n, k] + odd.real * _SINES[n, k]
            for clock in range(len(totals)):
                lag = place - places[character, clock]
                if 0 <= lag < lags:
                    for k in range(_FREQUENCIES):
                        totals[clock, lag, k] += re[k] * re[k] + im[k] * im[k]


def _fit(heard: np.ndarray, phase: np.ndarray, characters: np.ndarray) -> tuple[float, float]:
    """Return the power of the signal and of the noise. `characters` has each one's samples."""
    wave = _wave(phase)
    spectra = np.fft.fft((wave, wave * phase), norm="ortho")[:, _bins(len(heard))]
    responses = np.vander(np.fft.fftfreq(len(heard)), _RESPONSE_TERMS, increasing=True).T
    terms = list(np.fft.ifft([*spectra[0] * responses, spectra[1]])[:, characters])
    # The last of those allows for a wrong shift, and these for fading and for a wrong clock.
    ramp = np.linspace(-1, 1, characters.shape[1])
    terms += [terms[0] * ramp, terms[0] * ramp**2, terms[1] * ramp]
    pieces = heard[characters].astype(np.complex128)
    rows = np.stack([*terms, pieces], axis=1)
    _make_orthogonal(rows)
    left = np.square(np.abs(rows[:, -1])).sum(axis=1)
    fitted = np.square(np.abs(pieces)).sum(axis=1) - left
    # Each term takes up one sample's worth of the noise. The median passes over static crashes.
    noise = float(np.median(left)) / (len(ramp) - len(terms))
    return (float(fitted.mean()) - len(terms) * noise) / len(ramp), noise


@compiled_in_any_order
def _make_orthogonal(characters: np.ndarray) -> None:
    """Take from each of a character's rows all that the rows before it can fit (Gram-Schmidt)."""
    _, count, size = characters.shape
    for rows in characters:
        for first in range(count - 1):
            power = 0.0
            for n in range(size):
                power += rows[first, n].real ** 2 + rows[first, n].imag ** 2
            if not power:
                continue
            for later in range(first + 1, count):
                share = 0j
                for n in range(size):
                    share += rows[later, n] * rows[first, n].conjugate()
                share *= 1 / power
                for n in range(size):
                    rows[later, n] -= share * rows[first, n]
