"""The state of a front panel's keys and guard over time. Times are in samples."""

import heapq
from collections import Counter

from seacall import board
from seacall.core.clock import samples_in

KEYS = {
    "ok": board.KEY_OK,
    "cancel": board.KEY_CANCEL,
    "up": board.KEY_UP,
    "down": board.KEY_DOWN,
    "menu": board.KEY_MENU,
    "radio": board.KEY_RADIO,
    "distress": board.KEY_DISTRESS,
    "mic": board.KEY_MIC,
}

_TAP = samples_in(120)  # well over the time that the firmware takes to debounce a key
_GAP = samples_in(120)
_BRIEFEST = samples_in(60)  # the least that the firmware is sure to notice
# A guard found open at start arms nothing, so the firmware first sees the panel at rest.
_AT_REST = samples_in(100)


class Contacts:
    def __init__(self) -> None:
        self.guard_open = False
        self._changes: list[tuple[int, int, int]] = []  # a heap of (time, key's bit, +1 or -1)
        self._fingers: Counter[int] = Counter()
        self._down = 0
        self._taps_end = _AT_REST + _GAP
        self._moved: dict[str, tuple[bool, int]] = {}  # by `move`: down or up, and when

    def tap(self, key: str, now: int) -> None:
        """Tap a key, after any taps that are still to come."""
        self.hold(key, now, _TAP)
        self._taps_end = max(now, self._taps_end) + _TAP + _GAP

    def hold(self, key: str, now: int, samples: int) -> None:
        """Hold a key, after any taps that are still to come. Later taps do not wait for it."""
        start = max(now, self._taps_end)
        heapq.heappush(self._changes, (start, KEYS[key], 1))
        heapq.heappush(self._changes, (start + samples, KEYS[key], -1))

    def move(self, key: str, down: bool, now: int) -> None:
        """Push a key or let it go. A click that is too brief to notice is drawn out."""
        was_down, since = self._moved.get(key, (False, _AT_REST))
        if down != was_down:
            start = max(now, since + _BRIEFEST)
            self._moved[key] = (down, start)
            heapq.heappush(self._changes, (start, KEYS[key], 1 if down else -1))

    def read(self, now: int) -> int:
        """Return the bits of `Inputs.keys`."""
        while self._changes and self._changes[0][0] <= now:
            _, bit, change = heapq.heappop(self._changes)
            self._fingers[bit] += change
            self._down = self._down | bit if self._fingers[bit] > 0 else self._down & ~bit
        return self._down | (board.GUARD_OPEN if self.guard_open and now >= _AT_REST else 0)
