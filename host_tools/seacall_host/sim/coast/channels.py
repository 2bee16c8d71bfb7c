"""A coast station's working channels, and how a call names one."""

from collections.abc import Iterable
from functools import cache

from seacall.dsc.call import Call
from seacall.dsc.frequency import Element
from seacall.dsc.words import khz_text
from seacall.radio import plan
from seacall_host.sim.scenario import Channel

_VHF = (26, 25, 24)
_MF_HZ = ((2_069_000, 1_767_000), (2_078_000, 1_734_000), (2_123_000, 1_698_000))
_HF = [100 * mhz + index for mhz in (4, 6, 8, 12, 16, 18, 22, 25) for index in (1, 2, 3)]
# The first telex channel of each band, in kHz: the ship's frequency, and the coast's.
_TELEX_KHZ = (
    *((2143.0, 1612.5), (4172.5, 4210.5), (6263.0, 6314.5), (8377.0, 8417.0)),
    *((12477.0, 12579.5), (16683.5, 16807.0), (18870.5, 19681.0), (22284.5, 22376.5)),
    (25173.0, 26101.0),
)


def numbered(number: int, band: str) -> Channel:
    tuning = plan.vhf_channel(number) if band == "vhf" else plan.hf_channel(number)
    if tuning is None:
        raise ValueError(f"there is no {band.upper()} channel {number}")
    return Channel(str(number), tuning.tx_hz, tuning.rx_hz, tuning.channel)


def paired(ship_hz: int, coast_hz: int) -> Channel:
    return Channel(f"{khz_text(ship_hz)}/{khz_text(coast_hz)}", ship_hz, coast_hz)


@cache
def usual(band: str) -> tuple[Channel, ...]:
    """Return three channels in each band."""
    if band == "vhf":
        return tuple(numbered(number, band) for number in _VHF)
    return (*(paired(*pair) for pair in _MF_HZ), *(numbered(number, band) for number in _HF))


def for_telex() -> list[Channel]:
    return [paired(round(1000 * ship), round(1000 * coast)) for ship, coast in _TELEX_KHZ]


def in_band(channels: Iterable[Channel], ship_hz: int) -> list[Channel]:
    """Return those in the band of a ship's frequency."""
    return [each for each in channels if _band_of(each.ship_hz) == _band_of(ship_hz)]


def _band_of(hz: int) -> int:
    if hz < 4_000_000 or hz > 30_000_000:
        return 2_000_000 if hz < 4_000_000 else plan.CHANNEL_70.rx_hz
    return min(plan.routine_frequencies()[1:], key=lambda band_hz: abs(band_hz - hz))


def name_in(call: Call, channel: Channel, acknowledging: bool) -> None:
    """An acknowledgement gives our receiver first, and a call the ship's (M.493 §8.2.2)."""
    if channel.vhf_number is not None:
        call.rx = Element.of_vhf_channel(channel.vhf_number)
    else:
        ours = [Element.of_hz(channel.ship_hz), Element.of_hz(channel.coast_hz)]
        call.rx, call.tx = ours if acknowledging else reversed(ours)
