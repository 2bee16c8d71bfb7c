"""The maritime frequency plan (Radio Regulations, Appendices 15, 17 and 18)."""

from seacall.radio.tuning import DSC, VOICE, Tuning

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import TypeAlias

    Pairs: TypeAlias = Sequence[Sequence[int]]  # national DSC pairs: the ship's Hz, the coast's

# Each MF/HF distress frequency for DSC, and the voice frequency that goes with it.
DISTRESS_VOICE_HZ = {
    2_187_500: 2_182_000,
    4_207_500: 4_125_000,
    6_312_000: 6_215_000,
    8_414_500: 8_291_000,
    12_577_000: 12_290_000,
    16_804_500: 16_420_000,
}
FIRST_DISTRESS_HZ = 8_414_500
MF_LIMIT_HZ = 4_000_000  # HF lies above this
SHIP_TO_SHIP_HZ = 2_177_000
NAVTEX_HZ = (490_000, 518_000, 4_209_500)  # in the order that NRX sentences number them

# Routine DSC: the first ship and coast frequencies of a band, and the number of 500 Hz steps.
_ROUTINE_DSC = (
    (2_189_500, 2_177_000, 1),
    (4_208_000, 4_219_500, 3),
    (6_312_500, 6_331_000, 3),
    (8_415_000, 8_436_500, 3),
    (12_577_500, 12_657_000, 3),
    (16_805_000, 16_903_000, 3),
    (18_898_500, 19_703_500, 3),
    (22_374_500, 22_444_000, 3),
    (25_208_500, 26_121_000, 3),
)

# HF voice, by band in MHz: the first ship and coast kHz, and the number of 3 kHz channels.
_HF_CHANNELS = {
    4: (4065, 4357, 27),
    6: (6200, 6501, 8),
    8: (8195, 8719, 32),
    12: (12230, 13077, 41),
    16: (16360, 17242, 56),
    18: (18780, 19755, 15),
    22: (22000, 22696, 53),
    25: (25070, 26145, 10),
}

# One simplex frequency in each band for talk between ships.
_INTERSHIP_KHZ = (2048, 4146, 6224, 8294, 12353, 16528, 18825, 22159, 25100)

# Where a ship may transmit. MF is shared with other services, by national rules.
_SHIP_BANDS_KHZ = (
    (1605, 3800),
    (4000, 4438),
    (6200, 6525),
    (8100, 8815),
    (12230, 13200),
    (16360, 17410),
    (18780, 18900),
    (19680, 19800),
    (22000, 22855),
    (25070, 25210),
    (26100, 26175),
)

_VHF_SIMPLEX = (6, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 87, 88) + tuple(range(67, 78))
_VHF_DUPLEX_HZ = 4_600_000


def typed_hz(khz: str) -> int:
    """Return a frequency from its kHz as the operator types them, or 0 if it is none."""
    whole, _, fraction = khz.partition(".")
    if (whole + fraction).isdigit() and 0 < len(whole) <= 5 and len(fraction) <= 1:
        return 1000 * int(whole) + 100 * int(fraction or "0")
    return 0


def vhf_channel(number: int) -> Tuning | None:
    """Return a ship's tuning for a VHF channel, or None if there is no such channel."""
    # M.493 §8.3.2.2.2: 10xx is the ship's frequency as simplex, and 20xx the coast's.
    half, base = divmod(number, 1000)
    if half > 2 or not (1 <= base <= 28 or 60 <= base <= 88):
        return None
    ship_hz = 156_000_000 + 50_000 * base if base < 60 else 156_025_000 + 50_000 * (base - 60)
    if base in _VHF_SIMPLEX and half == 2:
        return None
    coast_hz = ship_hz if base in _VHF_SIMPLEX else ship_hz + _VHF_DUPLEX_HZ
    rx_hz = ship_hz if half == 1 else coast_hz
    tx_hz = coast_hz if half == 2 else ship_hz
    return Tuning(DSC if base == 70 else VOICE, rx_hz, tx_hz, number)


def vhf_number(hz: int) -> int:
    """Return the channel of which `hz` is the ship's or the coast's frequency."""
    steps = (hz - 156_000_000) % _VHF_DUPLEX_HZ // 25_000
    return steps // 2 + 60 * (steps % 2)


CHANNEL_70 = Tuning(DSC, 156_525_000, 156_525_000, 70)
CHANNEL_16 = Tuning(VOICE, 156_800_000, 156_800_000, 16)


def hf_channel(number: int) -> Tuning | None:
    """Return a ship's tuning for an HF voice channel, or None if there is no such channel."""
    band, index = divmod(number, 100)
    ship_khz, coast_khz, count = _HF_CHANNELS.get(band, (0, 0, 0))
    if not 1 <= index <= count:
        return None
    step_khz = 3 * (index - 1)
    return Tuning(VOICE, (coast_khz + step_khz) * 1000, (ship_khz + step_khz) * 1000)


def dsc_simplex(hz: int) -> Tuning:
    return CHANNEL_70 if hz == CHANNEL_70.rx_hz else Tuning(DSC, hz, hz)


def home(band: str, watch_hz: list[int]) -> Tuning:
    """Return where the watch is kept: on the first distress frequency of the list, if any."""
    if band == "vhf":
        return CHANNEL_70
    return dsc_simplex(([hz for hz in watch_hz if hz in DISTRESS_VOICE_HZ] or watch_hz)[0])


def distress_tunings(band: str, watch_hz: list[int]) -> list[Tuning]:
    """Return where an alert goes: the distress frequencies of the watch, 8414.5 kHz first."""
    if band == "vhf":
        return [CHANNEL_70]
    watched = [hz for hz in watch_hz if hz in DISTRESS_VOICE_HZ]
    watched.sort(key=lambda hz: (hz != FIRST_DISTRESS_HZ, hz))
    return [dsc_simplex(hz) for hz in watched or [nearest_distress_hz(watch_hz[0])]]


def routine_tuning(
    band: str, watch_hz: list[int], to_coast_station: bool, pairs: "Pairs" = ()
) -> Tuning:
    """Return where a routine call goes: never on an MF/HF distress frequency."""
    if band == "vhf":
        return CHANNEL_70
    hz = ([hz for hz in watch_hz if hz not in DISTRESS_VOICE_HZ] or [SHIP_TO_SHIP_HZ])[0]
    if not to_coast_station:
        return dsc_simplex(hz)
    ship_hz, coast_hz = routine_pair(hz, pairs)
    return Tuning(DSC, coast_hz, ship_hz)


def routine_frequencies() -> list[int]:
    """Return the first routine DSC frequency of each band, on which coast stations send."""
    return [coast_hz for _, coast_hz, _ in _ROUTINE_DSC]


def is_routine_dsc(hz: int) -> bool:
    """Tell whether `hz` is among the routine DSC frequencies, the ships' or the coast's."""
    return any(
        -500 < hz - first_hz < 500 * count
        for ship_hz, coast_hz, count in _ROUTINE_DSC
        for first_hz in (ship_hz, coast_hz)
    )


def routine_pair(hz: int, pairs: "Pairs" = ()) -> tuple[int, int]:
    """Return the (ship, coast) DSC frequencies of the pair with `hz` in it; else `hz` twice."""
    for ship_hz, coast_hz in pairs:
        if hz in (ship_hz, coast_hz):
            return ship_hz, coast_hz
    for ship_hz, coast_hz, count in _ROUTINE_DSC:
        for step_hz in range(0, 500 * count, 500):
            if hz - step_hz in (ship_hz, coast_hz):
                return ship_hz + step_hz, coast_hz + step_hz
    return hz, hz


def nearest_distress_hz(hz: int) -> int:
    return min(DISTRESS_VOICE_HZ, key=lambda distress_hz: abs(distress_hz - hz))


def distress_voice(dsc: Tuning) -> Tuning:
    """Return where distress traffic goes on after a call on `dsc`."""
    if dsc.channel is not None:
        return CHANNEL_16
    hz = DISTRESS_VOICE_HZ[nearest_distress_hz(dsc.rx_hz)]
    return Tuning(VOICE, hz, hz)


def intership_voice(dsc: Tuning) -> Tuning:
    """Return a working frequency to propose to a ship that is called on `dsc`."""
    if dsc.channel is not None:
        return Tuning(VOICE, 156_625_000, 156_625_000, 72)
    hz = 1000 * min(_INTERSHIP_KHZ, key=lambda khz: abs(1000 * khz - dsc.tx_hz))
    return Tuning(VOICE, hz, hz)


def in_marine_band(hz: int) -> bool:
    return any(1000 * low <= hz <= 1000 * high for low, high in _SHIP_BANDS_KHZ)


def is_for_voice(tuning: Tuning) -> bool:
    """Tell whether a ship may speak there: in a marine band, and clear of distress DSC."""
    if tuning.channel is not None:
        return tuning.service == VOICE
    # Speech in USB fills 300 to 2700 Hz above the carrier.
    on_dsc = any(0 <= hz - tuning.tx_hz <= 2800 for hz in DISTRESS_VOICE_HZ)
    return in_marine_band(tuning.rx_hz) and in_marine_band(tuning.tx_hz) and not on_dsc


def is_for_telephone(tuning: Tuning) -> bool:
    """Tell whether a ship may speak there, and be clear of the voice distress frequencies too."""
    return is_for_voice(tuning) and is_clear_of_distress(tuning)


def is_clear_of_distress(tuning: Tuning) -> bool:
    kept_clear = (CHANNEL_16.tx_hz,) + tuple(DISTRESS_VOICE_HZ.values())
    return all(abs(hz - tuning.tx_hz) >= 3000 for hz in kept_clear)
