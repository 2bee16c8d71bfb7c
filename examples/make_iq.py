"""Write practice.cf32: two calls as a software radio tuned to 2185 kHz would record them.

Decode it with `seacall decode practice.cf32 --iq --frequency 2185 --raw 48k`.
"""

import numpy as np
import numpy.typing as npt

from seacall_host import api

CENTRE_KHZ = 2185.0
RATE = 48_000
SECONDS = 12
AUDIO_CENTRE_HZ = 1700  # midway between the two tones


def on_the_air(audio: npt.NDArray[np.int16], khz: float) -> npt.NDArray[np.complex128]:
    """Return the audio in upper sideband, with its tones on either side of `khz`."""
    silence = np.zeros(api.SAMPLE_RATE)
    spectrum = np.fft.rfft(np.concatenate([silence, audio / 32768]), SECONDS * api.SAMPLE_RATE)
    # A spectrum with no negative frequencies is one sideband. Its padding raises the rate.
    sideband = np.fft.ifft(spectrum, SECONDS * RATE)
    shift_hz = (khz - CENTRE_KHZ) * 1000 - AUDIO_CENTRE_HZ
    return sideband * np.exp(2j * np.pi * shift_hz * np.arange(len(sideband)) / RATE)


def main() -> None:
    alert = api.encode("distress", band="hf", nature="sinking", position=(50.2, -4.1), utc="14:05")
    call = api.encode("individual", band="hf", sender="200654321", to="200111222")
    noise = np.random.default_rng(1).normal(0, 0.02, (SECONDS * RATE, 2)) @ [1, 1j]
    iq = on_the_air(alert, 2187.5) + on_the_air(call, 2177.0) + noise
    iq.astype("<c8").tofile("practice.cf32")
    print("Wrote practice.cf32")


if __name__ == "__main__":
    main()
