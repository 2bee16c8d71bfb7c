"""Compares the audio with the computer's clock, as the controller counts time in samples."""

_DRIFT = 0.005  # the error of rate that is allowed: far more than that of any sound card's crystal
_JITTER_S = 0.4  # audio may come this much late or early, as it does in bursts
_FAULT_HOLD_S = 10.0  # a fault lasts this long after its last sign, so that it does not flicker


class RateCheck:
    def __init__(self) -> None:
        self.is_slow = False
        self.is_fast = False
        self.surplus_s = 0.0  # audio ahead of the clock; the caller subtracts what it drops
        self._counted_at: float | None = None
        self._behind_s = self._ahead_s = 0.0
        self._slow_until = self._fast_until = self._resumed_until = float("-inf")
        self._was_stopped = False

    def count(self, audio_s: float, arrived_at: float, is_stopped: bool) -> float:
        """Count `audio_s` more audio. Return the seconds by which it has fallen behind."""
        real_s = audio_s if self._counted_at is None else arrived_at - self._counted_at
        self._counted_at = arrived_at
        late_s, drift_s = real_s - audio_s, _DRIFT * max(0.0, real_s)
        self._behind_s = max(0.0, self._behind_s + late_s - drift_s)
        self._ahead_s = 0.0 if is_stopped else max(0.0, self._ahead_s - late_s - drift_s)
        short_s = max(0.0, self._behind_s - _JITTER_S)
        self._behind_s -= short_s
        if self._ahead_s > _JITTER_S:
            self.surplus_s += self._ahead_s - _JITTER_S
            self._ahead_s, self._fast_until = _JITTER_S, arrived_at + _FAULT_HOLD_S

        if self._was_stopped and not is_stopped:
            self._resumed_until = arrived_at + _FAULT_HOLD_S
        keeps_stopping = is_stopped and not self._was_stopped and arrived_at < self._resumed_until
        self._was_stopped = is_stopped
        if keeps_stopping or (short_s and not is_stopped):
            self._slow_until = arrived_at + _FAULT_HOLD_S
        self.is_slow, self.is_fast = arrived_at < self._slow_until, arrived_at < self._fast_until
        return short_s + drift_s if short_s else 0.0  # slow audio is allowed no drift
