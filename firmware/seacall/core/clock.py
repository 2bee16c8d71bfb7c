"""Time, counted in audio samples, so that a simulation is exact and repeatable."""

SAMPLE_RATE = 9600  # 8 samples a bit on VHF, 96 on MF/HF


def samples_in(ms: int) -> int:
    """Return the number of samples in `ms` milliseconds, for spans of up to some hours."""
    return ms * (SAMPLE_RATE // 200) // 5


class Clock:
    """The time since start. It is two numbers because a 32-bit board allocates past 2**30."""

    def __init__(self) -> None:
        self.seconds = 0
        self.sample = 0

    def advance(self, samples: int) -> None:
        samples += self.sample
        self.seconds += samples // SAMPLE_RATE
        self.sample = samples % SAMPLE_RATE


class Timer:
    """A one-shot timer. Nothing here allocates."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._seconds = 0
        self._sample = 0
        self.running = False

    def start(self, ms: int) -> None:
        samples = self._clock.sample + samples_in(ms % 1000)
        self._seconds = self._clock.seconds + ms // 1000 + samples // SAMPLE_RATE
        self._sample = samples % SAMPLE_RATE
        self.running = True

    def stop(self) -> None:
        self.running = False

    def fired(self) -> bool:
        """Return True once, at the first call after the time is up."""
        if not self.running:
            return False
        late = self._clock.seconds - self._seconds
        if late < 0 or (late == 0 and self._clock.sample < self._sample):
            return False
        self.running = False
        return True

    def seconds_left(self) -> int:
        """Return the time left, rounded up as a countdown shows it."""
        if not self.running:
            return 0
        left = self._seconds - self._clock.seconds
        return max(0, left + 1 if self._sample > self._clock.sample else left)
