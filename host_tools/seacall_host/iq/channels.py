"""The frequencies to listen on, and which of them a mistuned call was sent on."""

from collections import deque
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from seacall.radio import plan
from seacall_host.decode.decoder import ATIS, DSC, MODES
from seacall_host.decode.telex import ARQ, NAVTEX
from seacall_host.errors import InputError

CALLS, TELEX = frozenset({DSC, ATIS}), frozenset({NAVTEX, ARQ})

_LOWEST_VHF_HZ = 30_000_000
_WORST_ERROR = 100e-6  # of a cheap dongle's crystal
_LEAST_REACH_HZ = 700
_LEAST_ROOM_HZ = {"hf": 150, "vhf": 4000}  # from a channel to the edge of the span
_ON_CHANNEL_HZ = 40  # a transmitter keeps within 10 Hz
_REMEMBERED_CALLS = 25

_DISTRESS_HZ = {*plan.DISTRESS_VOICE_HZ, plan.CHANNEL_70.rx_hz}
_ROUTINE_HZ = {
    hz
    for coast_hz in plan.routine_frequencies()
    for step_hz in (0, 500, 1000)
    if plan.is_routine_dsc(coast_hz + step_hz)
    for hz in plan.routine_pair(coast_hz + step_hz)
}
_DSC_HZ = _DISTRESS_HZ | _ROUTINE_HZ


class Channel(NamedTuple):
    hz: float  # as assigned
    modes: frozenset[str]

    @property
    def band(self) -> str:
        return "vhf" if self.hz >= _LOWEST_VHF_HZ else "hf"

    @property
    def reach_hz(self) -> float:
        """How far from its place a signal is looked for."""
        return max(_LEAST_REACH_HZ, _WORST_ERROR * self.hz)


_KNOWN = {hz: Channel(hz, CALLS) for hz in _DSC_HZ}
_KNOWN |= {hz: Channel(hz, frozenset({NAVTEX})) for hz in plan.NAVTEX_HZ}


def in_span(
    centre_hz: float,
    rate: float,
    named_hz: Sequence[float] = (),
    mode: str | None = None,
    band: str | None = None,
) -> list[Channel]:
    """Return the named channels or else all the known ones, for this mode and band."""

    def fits(channel: Channel) -> bool:
        return abs(channel.hz - centre_hz) <= rate / 2 - _LEAST_ROOM_HZ[channel.band]

    span = f"{(centre_hz - rate / 2) / 1000:.1f} to {(centre_hz + rate / 2) / 1000:.1f} kHz"
    channels = [_named(hz, mode) for hz in set(named_hz)]
    for channel in channels:
        if not fits(channel):
            raise InputError(f"--channel {channel.hz / 1000} is not within the IQ's span, {span}")
    found = []
    for channel in sorted(channels or filter(fits, _KNOWN.values())):
        modes = channel.modes & {mode} if mode else channel.modes
        modes &= CALLS if channel.band == "vhf" else modes
        if modes and band in (None, channel.band):
            found.append(Channel(channel.hz, modes))
    if found:
        return found
    if named_hz:
        raise InputError("no --channel fits that --mode and --band")
    what = " ".join(filter(None, (band, mode))).upper() or "DSC or NAVTEX"
    raise InputError(
        f"the IQ spans {span}, which has no known {what} frequency:"
        " check --frequency, which is in kHz, or name a --channel"
    )


def _named(hz: float, mode: str | None) -> Channel:
    if hz in _KNOWN and not mode:
        return _KNOWN[round(hz)]
    return Channel(hz, frozenset(MODES))


class FrequencyError:
    """The receiver's error, as the latest signals show it. Each has its sender's error too."""

    def __init__(self) -> None:
        self._shares: deque[float] = deque(maxlen=_REMEMBERED_CALLS)
        self.count = 0
        self.latest_hz = 0.0  # the last signal's channel

    def add(self, assigned_hz: float, measured_hz: float) -> None:
        self._shares.append(measured_hz / assigned_hz - 1)
        self.count += 1
        self.latest_hz = assigned_hz

    def share(self) -> float:
        """Return how much too high a signal appears, as a share of its frequency."""
        return median(self._shares) if self._shares else 0.0


def sent_on(
    measured_hz: float, is_for_safety: bool, channels: Sequence[Channel], error: float
) -> Channel | None:
    """Return the channel of a call, or None if it is on a known one that was not asked for.

    MF/HF channels are 500 Hz apart, which is less than a dongle may be out. `error` is the share
    by which earlier signals were too high.
    """
    corrected_hz = measured_hz / (1 + error)
    for hz in (corrected_hz, measured_hz):
        for channel in channels:
            if abs(hz - channel.hz) <= _ON_CHANNEL_HZ:
                return channel
        # Distress traffic is never dropped on a guess.
        if not is_for_safety and any(abs(hz - other) <= _ON_CHANNEL_HZ for other in _DSC_HZ):
            return None
    if is_for_safety:
        for channel in channels:
            if channel.hz in _DISTRESS_HZ and abs(measured_hz - channel.hz) <= channel.reach_hz:
                return channel
    return min(channels, key=lambda channel: abs(corrected_hz - channel.hz))
