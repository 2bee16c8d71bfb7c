"""The two FSK channels, 100 Bd and 1200 Bd (M.493 §1.3), and the receivers' settings for each."""

import math

from seacall.core.clock import SAMPLE_RATE
from seacall.dsp.kernel import angle_step

CENTRE_HZ = 1700


class Band:
    def __init__(
        self,
        baud: int,
        shift_hz: int,
        steps: int,
        offsets_hz: tuple[int, ...],
        timing_gain: int,
        snr_cap: int,
        crash_splatter: int,
        fades: bool,
        probes: bool,
    ) -> None:
        self.shift_hz = shift_hz  # B is above Y by this much (§1.4)
        self.bit_samples = SAMPLE_RATE // baud
        self.steps = steps  # baseband samples to a bit
        self.step_samples = self.bit_samples // steps
        self.shift = angle_step(shift_hz, baud * steps)  # the angle that B gains on Y in a step
        self.offsets = [angle_step(hz, baud * steps) for hz in offsets_hz]  # mistunings searched
        self.max_offset = angle_step(max(offsets_hz) + 40, baud * steps)
        self.timing_gain = timing_gain  # 1/256 bit of timing error for a unit of early-late
        self.snr_cap = snr_cap  # a bit's SNR is capped at this, unless the signal is strong
        self.crash_splatter = crash_splatter  # the splatter of a crash, in quarters of the usual
        self.fades = fades  # on a sky wave, the two tones fade and shift phase independently
        self.probes = probes  # the processor has time to test every faint match by its waveform
        # How much of one tone shows in a bit's correlation with the other, of 256.
        half = math.pi * shift_hz / baud
        self.leak = round(256 * math.sin(half) / (steps * math.sin(half / steps)))


BANDS = {
    "hf": Band(
        baud=100,
        shift_hz=170,
        steps=8,
        offsets_hz=(0, -40, 40, -80, 80),
        timing_gain=128,
        snr_cap=6,
        crash_splatter=8,
        fades=True,
        probes=True,
    ),
    "vhf": Band(
        baud=1200,
        shift_hz=800,
        steps=4,
        offsets_hz=(0,),
        timing_gain=230,
        snr_cap=3,  # FM's clicks can invert a bit and leave it looking clean
        crash_splatter=13,
        fades=False,
        probes=False,
    ),
}
