"""The alarm and its sounds (M.493 §12). No alarm replaces one of higher priority."""

from seacall.core.clock import SAMPLE_RATE, Clock, Timer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Protocol

    class Sounder(Protocol):
        """The alarm's part of `board.Outputs`."""

        alarm: str
        alarm_output: bool
        buzzer_hz: int


OFF = "off"
WARNING = "warning"
ROUTINE = "routine"
SAFETY = "safety"
URGENCY = "urgency"
DISTRESS = "distress"

_NEW_MS = 1000

# kind: (rank, seconds until it ends by itself or 0, the tone in Hz of each quarter second)
_SOUNDS = {
    OFF: (0, 0, (0,)),
    WARNING: (1, 2, (1800, 0)),
    ROUTINE: (2, 120, (750, 650, 750, 650, 0, 0, 0, 0, 0, 0, 0, 0)),
    SAFETY: (3, 120, (1000, 1000, 0, 1000, 1000, 0, 0, 0, 0, 0)),
    URGENCY: (4, 0, (2200, 0)),
    DISTRESS: (5, 0, (2200, 1300)),
}


class Alarm:
    def __init__(self, outputs: "Sounder", clock: Clock) -> None:
        self._outputs = outputs
        self._clock = clock
        self._start = (0, 0)
        self._seconds = 0
        self._until_key = OFF  # the highest alarm that waits for a key; a timed one only masks it
        self._new = Timer(clock)
        self.kind = OFF
        self.distress_rings = 0  # so that one cause can tell whether another has rung since
        self.has_refused_key = False  # if so, more calls of this kind lock the keys no longer

    def ring(self, kind: str, seconds: int | None = None) -> None:
        """Sound `kind` for `seconds`, by default its usual time. 0 is until a key is pressed."""
        rank, usual_seconds, _ = _SOUNDS[kind]
        seconds = usual_seconds if seconds is None else seconds
        if not seconds and rank > _SOUNDS[self._until_key][0]:
            self._until_key = kind
        if rank >= _SOUNDS[self.kind][0]:
            if kind != WARNING and (kind != self.kind or not self.has_refused_key):
                self._new.start(_NEW_MS)
            self.distress_rings += kind == DISTRESS
            if kind == self.kind == DISTRESS:  # a second cause does not shorten the first's
                seconds = max(seconds, self._start[0] + self._seconds - self._clock.seconds)
            self._sound(kind, 0 if kind == self._until_key else seconds)

    def silence(self) -> None:
        self._until_key = OFF
        self._sound(OFF, 0)

    def _sound(self, kind: str, seconds: int) -> None:
        self.kind = self._outputs.alarm = kind
        self._outputs.alarm_output = self.is_emergency()
        self._outputs.buzzer_hz = _SOUNDS[kind][2][0]
        self._seconds = seconds
        self.has_refused_key = self.has_refused_key and kind != OFF
        self._start = (self._clock.seconds, self._clock.sample)

    def is_new(self) -> bool:
        """Tell whether a call's alarm has only just begun, so that a key cannot be meant for it."""
        return self.is_for_a_call() and self._new.running and not self._new.fired()

    def is_emergency(self) -> bool:
        return self.kind == DISTRESS or self.kind == URGENCY

    def is_for_a_call(self) -> bool:
        return self.kind != OFF and self.kind != WARNING

    def cut_short(self, kind: str) -> None:
        """End a `kind` that was to end by itself. One that waits for a key goes on."""
        if kind == self.kind and self._seconds:
            self._sound(self._until_key, 0)

    def poll(self) -> None:
        seconds = self._clock.seconds - self._start[0]
        quarters = 4 * seconds + 4 * (self._clock.sample - self._start[1]) // SAMPLE_RATE
        if self._seconds and quarters >= 4 * self._seconds:
            self._sound(self._until_key, 0)
        else:
            tones = _SOUNDS[self.kind][2]
            self._outputs.buzzer_hz = tones[quarters % len(tones)]
