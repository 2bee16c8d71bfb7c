"""Measures a channel 70 call in its IQ. `span_hz` is the part of the stream that the SDR covers."""

import numpy as np

from seacall_host.decode import snr
from seacall_host.iq.demodulators import FM_RATE
from seacall_host.iq.samples import IQ

_FM_HALF_HZ = 9000  # all but a trace of the signal
_CENTRING_ROUNDS = 12
_FIRST_SIDEBANDS_HZ = (300, 2300)  # from the carrier: clear of it, and of the second sidebands
_MOST_POWER_HZ = 4500  # a wider band would add more noise than signal
_CLEAR_DB = 5  # below this the envelope tells too little
_PIECE = FM_RATE // 300  # too short for a fade to show, and most have no impulse
_IMPULSE = 3  # a piece's noise, in medians
_LEAST_OVER_AUDIO_DB = 1.7  # at any index, the first sidebands have at most 68% of the power
_TAPERED = 20  # one part in this many, at each end


def by_envelope(samples: IQ, near_hz: float, span_hz: tuple[float, float]) -> snr.Measurement:
    """Measure a call that is above a discriminator's threshold, and find its carrier."""
    spectrum, hz = _spectrum(samples)
    power, edge = np.abs(spectrum) ** 2, len(samples) // _TAPERED
    centre_hz, inside = near_hz, np.ones(len(hz), bool)
    # The sidebands balance about the carrier, and so does the noise once the band is centred.
    for _ in range(_CENTRING_ROUNDS):
        half_hz = min(_FM_HALF_HZ, centre_hz - span_hz[0], span_hz[1] - centre_hz)
        inside = np.abs(hz - centre_hz) <= half_hz
        if total := power[inside].sum():
            centre_hz = float(power[inside] @ hz[inside] / total)
    envelope = np.abs(np.fft.ifft(spectrum * inside)[edge : len(samples) - edge]) ** 2
    mean, variance = _moments(envelope, float(inside.mean()))
    # The signal's envelope is constant and the noise's is not, so two moments tell them apart.
    signal = max(0.0, mean**2 - variance) ** 0.5
    return snr.Measurement(snr.snr_db(signal, mean - signal, FM_RATE * inside.mean()), centre_hz)


def _moments(envelope: np.ndarray, band_share: float) -> tuple[float, float]:
    """Return the mean and the variance, without what fading and impulses would add.

    `band_share` is the bandwidth over the rate, and so the share of samples that are independent.
    """
    if len(envelope) < _PIECE or band_share * _PIECE < 2:
        return float(envelope.mean()), float(envelope.var())
    pieces = envelope[: len(envelope) // _PIECE * _PIECE].reshape(-1, _PIECE)
    means, variances = pieces.mean(axis=1), pieces.var(axis=1) / (1 - 1 / (band_share * _PIECE))
    noises = variances / (means + np.finfo(float).tiny)  # once or twice the noise, at any level
    kept = noises <= _IMPULSE * np.median(noises)
    return float(means[kept].mean()), float(variances[kept].mean())


def at_any_level(
    samples: IQ, carrier_hz: float, audio_db: float, span_hz: tuple[float, float]
) -> float:
    """Return a call's SNR, given that of the audio in its first sidebands.

    That ratio parts the sidebands' power into signal and noise, which gives the noise's density.
    It counts distortion as noise, so a strong call is measured by its envelope.
    """
    envelope_db = by_envelope(samples, carrier_hz, span_hz).snr_db
    if envelope_db >= _CLEAR_DB:
        return envelope_db
    spectrum, hz = _spectrum(samples)
    power, apart_hz = np.abs(spectrum) ** 2, np.abs(hz - carrier_hz)
    bin_hz = FM_RATE / len(samples)
    whole = (apart_hz < _MOST_POWER_HZ) & (span_hz[0] < hz) & (hz < span_hz[1])
    first = whole & (_FIRST_SIDEBANDS_HZ[0] < apart_hz) & (apart_hz < _FIRST_SIDEBANDS_HZ[1])
    first_hz = snr.NOISE_BAND_HZ * 10 ** (audio_db / 10)  # of noise that has as much power
    density = float(power[first].sum() / (first_hz + bin_hz * first.sum()))
    signal = float(power[whole].sum() - density * bin_hz * whole.sum())
    return max(round(audio_db + _LEAST_OVER_AUDIO_DB, 1), snr.snr_db(signal, density, 1))


def _spectrum(samples: IQ) -> tuple[np.ndarray, np.ndarray]:
    """Return the spectrum and each bin's frequency."""
    # The ends are tapered, or a strong neighbour would leak in there.
    ramp = np.minimum(np.arange(len(samples)), np.arange(len(samples))[::-1])
    taper = np.sin(np.pi / 2 * (ramp / (len(samples) // _TAPERED + 1)).clip(max=1)) ** 2
    return np.fft.fft(samples * taper), np.fft.fftfreq(len(samples), 1 / FM_RATE)
