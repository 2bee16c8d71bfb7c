"""What a ship's SDR may watch, and what the screen says of it, aboard and in the simulator."""

from collections.abc import Sequence

from seacall.radio import plan


def frequencies(band: str, khz: Sequence[float] = ()) -> tuple[int, ...]:
    """Return the given DSC frequencies in Hz, or else each distress frequency of the band."""
    distress = (plan.CHANNEL_70.rx_hz,) if band == "vhf" else tuple(plan.DISTRESS_VOICE_HZ)
    named = sorted({round(1000 * each) for each in khz})
    for hz in named:
        is_routine = band == "hf" and plan.is_routine_dsc(hz) and hz % 500 == 0
        if hz not in distress and not is_routine:
            raise ValueError(
                f"{hz / 1000:.10g} kHz is not a DSC frequency for a ship whose band is {band};"
                f" give one such as {distress[0] / 1000:.10g}"
            )
    return tuple(named) or distress


def fault(failed: int, of: int) -> str:
    """Return the screen's line for so many SDRs that are not working."""
    if not failed:
        return ""
    return "SDR IS NOT WORKING" if failed == of else f"{failed} OF {of} SDRS FAILED"
