"""Radio paths. Each takes (bits, band, Eb/N0 in dB, random) and returns the audio received."""

from functools import partial

import numpy as np

from seacall.core.clock import SAMPLE_RATE
from tests.kit.signals.audio import BAUD
from tests.kit.signals.traffic import modulate, phasor

_FADING_RATE = 200  # Hz
RF_RATE = 4 * SAMPLE_RATE
_IF_HZ = 15_000
_MODULATION_INDEX = 2  # M.493 §1.3.2: with its pre-emphasis, this is phase modulation
_VOICE_HZ = (300, 3000)


def noise(count, band, eb_n0_db, random, power=0.5):
    """Return the white noise that puts a signal of this power at this Eb/N0."""
    rms = (power * SAMPLE_RATE / BAUD[band] / 2 / 10 ** (eb_n0_db / 10)) ** 0.5
    return random.standard_normal(count, np.float32) * np.float32(rms)


def _noisy(signal, band, eb_n0_db, random):
    return signal.real + noise(len(signal), band, eb_n0_db, random)


def white(bits, band, eb_n0_db, random, error_hz=None, ppm=0):
    """The errors of tuning and of the clock take either sign."""
    tuning_sign, clock_sign = random.choice([-1, 1], 2)
    error_hz = error_hz and error_hz * tuning_sign
    signal = modulate(bits, band, random, error_hz, 1 + clock_sign * ppm / 1e6)
    return _noisy(signal, band, eb_n0_db, random)


def _rayleigh(count, spread_hz, random):
    """Return a gain of mean power 1. Its spectrum is Gaussian, and the spread is two sigma."""
    size = 2 * count * _FADING_RATE // SAMPLE_RATE + 10 * _FADING_RATE
    shape = np.exp(-((np.fft.fftfreq(size, 1 / _FADING_RATE) / spread_hz) ** 2))
    lines = random.normal(size=size) + 1j * random.normal(size=size)
    gain = np.fft.fft(lines * shape) / np.sqrt(2 * shape @ shape)
    return np.interp(np.arange(count) * (_FADING_RATE / SAMPLE_RATE), np.arange(size), gain)


def watterson(bits, band, eb_n0_db, random, delay_ms, spread_hz):
    """Two equal paths that fade independently (ITU-R F.1487). Eb is the long-term mean."""
    signal = modulate(bits, band, random)
    paths = (signal, np.roll(signal, round(delay_ms * SAMPLE_RATE / 1000)))
    faded = sum(path * _rayleigh(len(path), spread_hz, random) for path in paths) / 2**0.5
    return _noisy(faded, band, eb_n0_db, random)


moderate = partial(watterson, delay_ms=1, spread_hz=0.5)
disturbed = partial(watterson, delay_ms=2, spread_hz=1)
flutter = partial(watterson, delay_ms=3, spread_hz=10)  # high latitudes, moderate


def impulses(bits, band, eb_n0_db, random):
    """One crash in 20 bits, from 0.1 to 2 bits long and from 10 to 30 dB above the noise."""
    signal = modulate(bits, band, random).real
    bit = SAMPLE_RATE // BAUD[band]
    envelope = np.ones(len(signal), np.float32)
    for start in random.integers(len(signal), size=random.poisson(len(signal) / bit / 20)):
        length = round(bit * 0.1 * 20 ** random.random())
        envelope[start : start + length] = 10 ** random.uniform(0.5, 1.5)
    return signal + envelope * noise(len(signal), band, eb_n0_db, random)


def carrier(bits, band, eb_n0_db, random, above_db, apart_hz):
    """A steady tone on either side of the centre, at a distance within the range `apart_hz`."""
    signal = modulate(bits, band, random)
    tone_hz = 1700 + random.choice([-1, 1]) * random.uniform(*apart_hz)
    tone = phasor(np.arange(len(signal)) * (tone_hz / SAMPLE_RATE)) * 10 ** (above_db / 20)
    return _noisy(signal + tone, band, eb_n0_db, random)


def discriminate(radio, de_emphasis):
    size = -(-len(radio) // 4096) * 4096
    spectrum = np.fft.fft(radio, size)
    narrow = np.fft.ifft(spectrum * (abs(np.fft.fftfreq(size, 1 / RF_RATE)) < _IF_HZ / 2))
    audio = np.fft.rfft(np.angle(narrow * np.roll(narrow, 1).conj()))[: size // 8 + 1]
    hz = np.arange(len(audio)) * (RF_RATE / size)
    low_hz, high_hz = _VOICE_HZ
    audio *= (low_hz < hz) & (hz < high_hz)
    if de_emphasis:
        audio /= 1 + 1j * hz / low_hz
    return np.fft.irfft(audio)[: len(radio) // 4]


def _fm_pair(bits, eb_n0_db, random, error_hz):
    """Return a carrier, keyed for the length of the call, and the noise at the radio's input."""
    tones = modulate(bits, "vhf", random, error_hz * random.choice([-1, 1]), rate=RF_RATE)
    radio = phasor(_MODULATION_INDEX / (2 * np.pi) * tones.real) * (tones != 0)
    rms = (RF_RATE / BAUD["vhf"] / 2 / 10 ** (eb_n0_db / 10)) ** 0.5
    return radio, rms * random.standard_normal(2 * len(radio), np.float32).view(np.complex64)


def fm(bits, band, eb_n0_db, random, de_emphasis=True, clipped=False, error_hz=0):
    """A VHF radio with its squelch open. Eb/N0 is that of the carrier at the radio's input."""
    radio, hiss = _fm_pair(bits, eb_n0_db, random, error_hz)
    audio = discriminate(radio + hiss, de_emphasis)
    limit = audio.std() / 2 if clipped else np.inf
    return audio.clip(-limit, limit)


def fm_audio_db(eb_n0_db, random):
    """Return the Eb/N0 of the de-emphasised audio, with N0 taken between the two tones."""
    radio, hiss = _fm_pair(random.integers(2, size=20_000), eb_n0_db, random, 0)
    clean, heard = (discriminate(sound, True)[400:-400] for sound in (radio, radio + hiss))
    signal = clean * (heard @ clean) / (clean @ clean)
    density = 2 * abs(np.fft.rfft(heard - signal)) ** 2 / len(heard) / SAMPLE_RATE
    between = abs(np.fft.rfftfreq(len(heard), 1 / SAMPLE_RATE) - 1700) < 400
    return 10 * np.log10(signal.var() / BAUD["vhf"] / density[between].mean())


def overlapping(first, second, band, random):
    """Two calls up to 10 dB apart. The second starts with the first, in step, or at any time."""
    signals = [modulate(bits, band, random).real for bits in (first, second)]
    starts = [np.flatnonzero(signal)[0] for signal in signals]
    pair = 20 * SAMPLE_RATE // BAUD[band]  # a DX and an RX character
    delay = random.integers(len(signals[0]))
    delay = random.choice([0, delay - delay % pair, delay])
    sound = np.zeros(2 * sum(map(len, signals)), np.float32)
    sound[: len(signals[0])] = signals[0]
    later = signals[1][starts[1] :] * 10 ** random.uniform(-0.5, 0.5)
    sound[starts[0] + delay :][: len(later)] += later
    sound = sound[: np.flatnonzero(sound)[-1] + 2 * pair]
    return sound + noise(len(sound), band, random.uniform(5, 25), random)
