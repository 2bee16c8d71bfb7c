"""Compares the audio with the computer's clock, as the controller counts time in samples."""

_DRIFT = 0.005  # far more than a sound crystal is ever off; this much is never held against it
_JITTER_S = 0.4  # audio may come this much late or early, as it does in bursts
_SHOWN_S = 10.0  # a fault lasts this long after its last sign, so that it does not flicker


class Pace:
    def __init__(self) -> None:
        self.is_slow = False
        self.is_fast = False
        self.surplus_s = 0.0  # how much too much has come, until the caller takes it away
        self._counted_at: float | None = None
        self._behind_s = self._ahead_s = 0.0
        self._slow_until = self._fast_until = self._resumed_until = float("-inf")
        self._was_stopped = False

    def count(self, audio_s: float, came_at: float, is_stopped: bool) -> float:
        """Take the audio that had come by a time, and return the seconds that it falls short."""
        real_s = audio_s if self._counted_at is None else came_at - self._counted_at
        self._counted_at = came_at
        late_s, drift_s = real_s - audio_s, _DRIFT * max(0.0, real_s)
        self._behind_s = max(0.0, self._behind_s + late_s - drift_s)
        self._ahead_s = 0.0 if is_stopped else max(0.0, self._ahead_s - late_s - drift_s)
        short_s = max(0.0, self._behind_s - _JITTER_S)
        self._behind_s -= short_s
        if self._ahead_s > _JITTER_S:
            self.surplus_s += self._ahead_s - _JITTER_S
            self._ahead_s, self._fast_until = _JITTER_S, came_at + _SHOWN_S

        if self._was_stopped and not is_stopped:
            self._resumed_until = came_at + _SHOWN_S
        keeps_stopping = is_stopped and not self._was_stopped and came_at < self._resumed_until
        self._was_stopped = is_stopped
        if keeps_stopping or (short_s and not is_stopped):
            self._slow_until = came_at + _SHOWN_S
        self.is_slow, self.is_fast = came_at < self._slow_until, came_at < self._fast_until
        return short_s + drift_s if short_s else 0.0  # slow audio is allowed no drift
