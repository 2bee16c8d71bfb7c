"""Speed, memory and sensitivity of `seacall decode --iq`: `python -m tests.benchmarks.iq`."""

import io
import platform
import sys
import time
from itertools import repeat

import numpy as np
import psutil
from threadpoolctl import threadpool_limits

from seacall_host.iq import channels, samples
from seacall_host.iq.decoder import IqDecoder
from tests.kit.signals import iq
from tests.kit.signals.traffic import alert

TRIES = 80
SPANS = [  # a name, the rate, the centre, any named channels, and the seconds to time
    ("2187.5 and 4207.5 kHz", 2_400_000, 3_197_500, (2_187_500, 4_207_500), 40),
    ("channel 70", 2_400_000, 156_800_000, (), 40),
    ("all from 6 to 8 MHz", 2_400_000, 7_370_000, (), 20),
    ("all below 10 MHz", 10_000_000, 5_000_000, (), 8),
]
# A name, the SDR's error in Hz, and how far away a carrier is that is 40 dB stronger.
HF_CASES = [
    ("alone", 0, None),
    ("carrier 2 kHz away", 0, 2000),
    ("250 Hz off", 250, None),
    ("250 Hz off, carrier", 250, 2000),
]
VHF_CASES = [("alone", 0, None), ("carrier 25 kHz away", 0, 25_000), ("10 kHz off", 10_000, None)]
BANDS = {  # the channel, the rate, the baud rate, the cases and the Eb/N0 of each point
    "hf": (8_414_500, 12_000, 100, HF_CASES, (1, 2, 3, 4)),
    "vhf": (156_525_000, 96_000, 1200, VHF_CASES, (3, 4, 5, 6)),
}


def speed(name, rate, centre_hz, named_hz, seconds):
    """Time cu8 noise, from its bytes on, once the histories have filled."""
    noise = np.random.default_rng(1).normal(127.5, 20, 2 * rate).astype(np.uint8).tobytes()
    wanted = channels.in_span(centre_hz, rate, named_hz)
    decoder = IqDecoder(centre_hz, rate, wanted)

    def run(seconds):
        for second in repeat(noise, seconds):
            for block in samples.blocks(
                io.BytesIO(second).read, samples.RAW_FORMATS["cu8"], rate // 4
            ):
                decoder.feed(block)
        return time.process_time(), psutil.Process().memory_info().rss / 1e6

    (start, first_mb), (end, last_mb) = run(seconds // 4), run(seconds)
    share = (end - start) / seconds
    print(
        f"{rate / 1e6:4} MS/s  {name:22}  {len(wanted):2} channels  {share:6.1%} of a core"
        f"  {3600 * share:5.0f} s an hour  {first_mb:.0f} MB, then {last_mb:.0f} MB"
    )


def trial(band, error_hz, apart_hz, eb_n0_db, seed):
    """Return whether the alert was read and placed, the wrong calls, and the error of snr_db."""
    hz, rate, baud, *_ = BANDS[band]
    random = np.random.default_rng(seed)  # the same alerts and noise for each case
    symbols, (side, sign) = alert(random), random.choice([-1, 1], 2)
    offset_hz = rate / 8 + sign * error_hz + random.uniform(-10, 10)
    call = (iq.hf_call if band == "hf" else iq.vhf_call)(symbols, offset_hz, rate)
    snr_db = eb_n0_db + 10 * np.log10(baud / 3000)
    signal = iq.noisy(np.pad(call, random.integers(rate // 4, rate // 2)), snr_db, rate, random)
    if apart_hz:
        signal += 100 * iq.tone(offset_hz + side * apart_hz, len(signal), rate)
    calls = [call for call in iq.heard(signal, hz - rate / 8, rate) if call["check"] != "bad"]
    right = [call for call in calls if (call["symbols"], call["khz"]) == (symbols, hz / 1000)]
    return bool(right), len(calls) - len(right[:1]), right[0]["snr_db"] - snr_db if right else 0


def sensitivity(band):
    *_, cases, levels_db = BANDS[band]
    print(f"{band}: % of {TRIES} single alerts right at an Eb/N0 of {levels_db} dB")
    for name, error_hz, apart_hz in cases:
        outcomes = np.array(
            [[trial(band, error_hz, apart_hz, db, n) for n in range(TRIES)] for db in levels_db]
        )
        shares = outcomes[..., 0].mean(axis=1)
        needed_db = np.interp(0.9, np.maximum.accumulate(shares), levels_db, np.nan, np.nan)
        print(
            f"  {name:22}{''.join(f'{100 * share:5.0f}' for share in shares)}"
            f"  90% at {needed_db:4.1f} dB  {outcomes[..., 1].sum():.0f} wrong or twice"
            f"  snr_db out by at most {np.abs(outcomes[..., 2]).max():.1f}"
        )


def main(parts):
    print(f"CPython {platform.python_version()} on {platform.machine()}, by CPU time")
    with threadpool_limits(1):
        for band in BANDS:
            trial(band, 0, None, 20, 0)  # compiles the modem's kernels
        for span in SPANS if "speed" in parts else ():
            speed(*span)
        for band in BANDS:
            if band in parts:
                sensitivity(band)


if __name__ == "__main__":
    main(sys.argv[1:] or ["speed", *BANDS])
