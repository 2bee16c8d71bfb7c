"""Merges the calls of several receivers, so that each comes out once and in time order."""

from dataclasses import dataclass, replace

from seacall.core.clock import SAMPLE_RATE
from seacall.dsc.reception import BAD, OK, REPAIRED, Reception
from seacall_host.decode.tones import UNKNOWN_ORIGIN, Origin, Tones

_CHECKS = (OK, REPAIRED, BAD)
_SAME_START_CHARACTERS = 20  # well under the 52 from an alert to its repeat
_MOST_MISREAD = 3
_ENDING_PAIRS = 3  # of DX and RX characters: the check, and the end of sequence twice more
_FRAME_PAIRS = 7 + _ENDING_PAIRS  # with the phasing and the second format specifier
_REMEMBERED = 60 * SAMPLE_RATE


@dataclass
class DecodedCall:
    reception: Reception
    tones: Tones
    channel: int  # of the recording
    start: int  # the first sample of the phasing
    decided: int
    phasing_strength: float = 0  # as `PhasingFinder` measured it on these tones
    snr_db: float | None = None
    measured_hz: float = 0  # the signal's own centre, which the receiver's may only be near
    origin: Origin = UNKNOWN_ORIGIN

    def rank(self) -> tuple[int, bool, int, bool, float]:
        """Return a key by which the best reading of a call comes first."""
        call = self.reception
        unread = call.symbols.count(None)
        return (
            _CHECKS.index(call.check),
            not call.rings(),
            unread,
            not call.expansion,
            -self.phasing_strength,
        )

    def adds_to(self, other: "DecodedCall") -> bool:
        """Tell whether this reading is surer than the other, or as sure and has the expansion."""
        if self.rank()[:2] != other.rank()[:2]:
            return self.rank() < other.rank()
        return bool(self.reception.expansion and not other.reception.expansion)

    def starts_near(self, start: int) -> bool:
        return abs(self.start - start) <= _SAME_START_CHARACTERS * self.tones.band.character

    def is_same_call(self, other: "DecodedCall") -> bool:
        if self.tones.band != other.tones.band or not self.starts_near(other.start):
            return False
        alike = self._differences(other) <= _MOST_MISREAD
        if self.channel == other.channel and self.tones.overlaps(other.tones):
            return alike or not (self.reception.rings() and other.reception.rings())
        # Elsewhere it is a harmonic or crosstalk, or else a second station.
        return alike and not self.contradicts(other)

    def is_misreading_of(self, other: "DecodedCall") -> bool:
        """Tell whether this is part of a valid call, misread in the wrong polarity or band.

        The complement of a character is a character too, so some digits read as a phasing.
        """
        mine, theirs = self.tones, other.tones
        if self.reception.check != BAD or other.reception.check == BAD:
            return False
        if (mine.band, mine.inverted) == (theirs.band, theirs.inverted):
            return False
        if not other.start <= self.start < other.end():
            return False
        if self.reception.rings():  # an alert that may be another station's is never dropped
            turned = replace(theirs, inverted=mine.inverted)
            return self.channel == other.channel and mine.covers(turned)
        reach_hz = sum(tones.band.shift_hz + tones.band.baud for tones in (mine, theirs)) / 2
        return abs(mine.centre_hz - theirs.centre_hz) < reach_hz

    def end(self) -> int:
        call = self.reception
        pairs = len(call.symbols) + _FRAME_PAIRS
        pairs += len(call.expansion) + _ENDING_PAIRS if call.expansion else 0
        return self.start + 2 * pairs * self.tones.band.character

    def contradicts(self, other: "DecodedCall") -> bool:
        return self.reception.check == other.reception.check == OK and self._differences(other) > 0

    def _differences(self, other: "DecodedCall") -> int:
        pairs = zip(self.reception.symbols, other.reception.symbols, strict=False)
        return sum(None not in pair and pair[0] != pair[1] for pair in pairs)


class Merger:
    def __init__(self) -> None:
        self.waiting: list[DecodedCall] = []
        self._released: list[DecodedCall] = []

    def add(self, heard: DecodedCall) -> None:
        self._released = [old for old in self._released if old.start > heard.start - _REMEMBERED]
        if self._is_stale(heard) or any(map(heard.is_misreading_of, self.waiting)):
            return
        self.waiting = [other for other in self.waiting if not other.is_misreading_of(heard)]
        readings = [other for other in self.waiting if heard.is_same_call(other)]
        self.waiting = [other for other in self.waiting if other not in readings]
        readings.append(heard)
        best = min(readings, key=DecodedCall.rank)
        if any(best.contradicts(other) for other in readings):
            best.reception.check = REPAIRED  # `ok` promises that no other call is as likely
        self.waiting.append(best)
        self.waiting.sort(key=lambda waiting: waiting.start)

    def release(self, decided_before: float) -> list[DecodedCall]:
        """Return the earliest calls, as far as they were decided before the given sample."""
        ready = []
        while self.waiting and self.waiting[0].decided < decided_before:
            ready.append(self.waiting.pop(0))
        self._released += ready
        return ready

    def release_early(self, calls: list[DecodedCall]) -> None:
        """Record calls that `look_ahead` has returned, so that they are not released again."""
        self._released += calls
        self.waiting = [heard for heard in self.waiting if not self._is_stale(heard)]

    def _is_stale(self, heard: DecodedCall) -> bool:
        # A better reading that comes too late to replace the first is still printed.
        return any(
            (heard.is_same_call(old) and not heard.adds_to(old)) or heard.is_misreading_of(old)
            for old in self._released
        )
