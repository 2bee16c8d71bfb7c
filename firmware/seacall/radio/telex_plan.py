"""The frequencies for telex and NAVTEX, all as assigned (Radio Regulations, Appendices 15, 17)."""

from seacall.radio import plan
from seacall.radio.tuning import TELEX, Tuning

# Each MF/HF distress frequency for DSC, and the telex frequency that goes with it.
_DISTRESS_HZ = {
    2_187_500: 2_174_500,
    4_207_500: 4_177_500,
    6_312_000: 6_268_000,
    8_414_500: 8_376_500,
    12_577_000: 12_520_000,
    16_804_500: 16_695_000,
}
# The first unpaired frequency of each band. On MF, national rules choose it.
_INTERSHIP_KHZ = (2142, 4203, 6301, 8397, 12560, 16785, 18893, 22352, 25193)
# Broadcasts of maritime safety information.
_MSI_HZ = (4_209_500, 4_210_000, 6_314_000, 8_416_500, 12_579_000, 16_806_500) + (
    19_680_500,
    22_376_000,
    26_100_500,
)
# The paired channels of Appendix 17, in runs of 500 Hz steps. A run has its band in MHz, its first
# and last channel, and the first's ship and coast frequencies. The distress channels are left out.
_CHANNELS = (
    (4, 1, 10, 4_172_500, 4_210_500),
    (4, 12, 19, 4_178_000, 4_215_500),
    (6, 1, 10, 6_263_000, 6_314_500),
    (6, 12, 26, 6_268_500, 6_319_500),
    (6, 27, 34, 6_281_000, 6_327_000),
    (8, 2, 40, 8_377_000, 8_417_000),
    (12, 1, 86, 12_477_000, 12_579_500),
    (12, 88, 146, 12_520_500, 12_622_500),
    (12, 147, 156, 12_555_000, 12_652_000),
    (16, 1, 23, 16_683_500, 16_807_000),
    (16, 25, 101, 16_695_500, 16_818_500),
    (16, 102, 193, 16_739_000, 16_857_000),
    (18, 1, 45, 18_870_500, 19_681_000),
    (22, 1, 135, 22_284_500, 22_376_500),
    (25, 1, 40, 25_173_000, 26_101_000),
)
_HALF_CHANNEL_HZ = 500
_MF_GUARD_HZ = (2_173_500, 2_190_500)  # kept for distress and calling


class TelexChannel(Tuning):
    """A tuning for telex. `mode` is its DSC telecommand, and `called` whom we are to call there."""

    def __init__(self, rx_hz: int, tx_hz: int, mode: int, called: str = "") -> None:
        super().__init__(TELEX, rx_hz, tx_hz)
        self.mode = mode
        self.called = called


def distress_hz(dsc: Tuning) -> int:
    return _DISTRESS_HZ[plan.nearest_distress_hz(dsc.rx_hz)]


def intership_hz(dsc: Tuning) -> int:
    return 1000 * min(_INTERSHIP_KHZ, key=lambda khz: abs(1000 * khz - dsc.tx_hz))


def channel_hz(number: int) -> tuple[int, int]:
    """Return a ship's receive and transmit frequencies for a paired channel, or two zeros.

    The number is the band in MHz and then two digits or three, so 802 is also 8002.
    """
    for band, first, last, ship_hz, coast_hz in _CHANNELS:
        for scale in (100, 1000):
            if number // scale == band and first <= number % scale <= last:
                step_hz = 500 * (number % scale - first)
                return coast_hz + step_hz, ship_hz + step_hz
    return 0, 0


def may_send_on(hz: int) -> bool:
    """Tell whether routine telex may: in a marine band, and clear of distress and calling."""
    narrow = tuple(_DISTRESS_HZ) + tuple(_DISTRESS_HZ.values()) + _MSI_HZ
    voice = plan.DISTRESS_VOICE_HZ.values()
    return (
        plan.in_marine_band(hz)
        and all(abs(hz - kept) >= _HALF_CHANNEL_HZ for kept in narrow)
        and not any(-_HALF_CHANNEL_HZ < hz - carrier < 3000 + _HALF_CHANNEL_HZ for carrier in voice)
        and not _MF_GUARD_HZ[0] <= hz <= _MF_GUARD_HZ[1]
        and not plan.is_routine_dsc(hz)
    )


def typed_hz(text: str) -> int:
    hz = plan.typed_hz(text.replace(",", "."))
    if 400_000 <= hz < 30_000_000:
        return hz
    raise ValueError(f"{text} is not a frequency from 400 to 29999.9 kHz")
