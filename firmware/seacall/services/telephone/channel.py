"""The working channel that a coast station names in a call of the automatic service.

The order of two frequencies cannot be trusted. M.493-16 §8.3.2 has it reversed in an
acknowledgement, but M.1082 §3.3.8 makes one that is identical to the call. So the frequency plan
decides which is the ship's, wherever it can.
"""

from seacall.dsc.call import Call
from seacall.radio import plan
from seacall.radio.tuning import VOICE, Tuning
from seacall.station.calls import working

# On MF, where only coast stations send, and where only ships send on a pair.
_COAST_MF_HZ = (1_606_500, 1_800_000)
_SHIP_MF_HZ = (2_000_000, 2_160_000)
_MOST_CHANNELS = 56  # in an HF band


def named_in(call: Call, band: str, present: Tuning | None = None) -> Tuning | None:
    """Return our tuning, if we may use it. `present` is the channel that this one would replace."""
    tuning = working.named_tuning(call, band)
    if tuning is not None and tuning.channel is None:
        rx_hz, tx_hz = tuning.rx_hz, tuning.tx_hz
        if call.tx is None and rx_hz == tx_hz:
            tuning = _pair_with(rx_hz, present)
        elif _is_reversed(rx_hz, tx_hz, present):
            tuning = Tuning(VOICE, tx_hz, rx_hz)
    return tuning if tuning and plan.is_for_telephone(tuning) else None


def _pair_with(hz: int, present: Tuning | None) -> Tuning | None:
    """Return the channel of which only one frequency was given (M.493-16 §8.3.2 Note 1)."""
    if present is not None and hz in (present.rx_hz, present.tx_hz):
        return present
    mhz = hz // 1_000_000
    for band in (mhz, mhz - 1):  # the coast's half can lie in the next megahertz
        for index in range(1, _MOST_CHANNELS + 1):
            pair = plan.hf_channel(100 * band + index)
            if pair is not None and hz in (pair.rx_hz, pair.tx_hz):
                return pair
    return None if _is_within(hz, _COAST_MF_HZ) else Tuning(VOICE, hz, hz)


def _is_reversed(rx_hz: int, tx_hz: int, present: Tuning | None) -> bool:
    if rx_hz > plan.MF_LIMIT_HZ:
        return rx_hz < tx_hz  # the ship's is always the lower
    if _is_within(rx_hz, _COAST_MF_HZ) != _is_within(tx_hz, _COAST_MF_HZ):
        return _is_within(tx_hz, _COAST_MF_HZ)
    if _is_within(rx_hz, _SHIP_MF_HZ) != _is_within(tx_hz, _SHIP_MF_HZ):
        return _is_within(rx_hz, _SHIP_MF_HZ)
    if present is None or present.rx_hz == present.tx_hz:
        return False
    return (rx_hz < tx_hz) != (present.rx_hz < present.tx_hz)  # a station's pairs are mostly alike


def _is_within(hz: int, limits: tuple[int, int]) -> bool:
    return limits[0] <= hz <= limits[1]
