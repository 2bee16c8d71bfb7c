"""Where each type of sentence keeps its time, position, validity and date. Nothing allocates."""

from seacall.dsc.position import DEGREE, MINUTE
from seacall.nav.calendar import day_number
from seacall.nav.nmea0183.sentence import Sentence

# Autonomous, differential, precise and RTK; not dead reckoning, manual or simulator.
_REAL_MODES = b"ADPRF"
_REAL_QUALITIES = b"12345"


class Layout:
    """The numbers of the fields of one type of sentence; 0 for what it does not have."""

    def __init__(
        self,
        fewest: int,
        most: int,
        time: int,
        lat: int = 0,
        status: int = 0,
        mode: int = 0,
        quality: int = 0,
        modes: int = 0,
        date: int = 0,
        day: int = 0,
    ) -> None:
        self.fewest = fewest  # fields, in the oldest version of the standard
        self.most = most  # and in the newest
        self.time = time
        self.lat = lat  # then N or S, the longitude, and E or W
        self.status = status
        self.mode = mode  # optional
        self.quality = quality
        self.modes = modes  # a letter for each system of satellites
        self.date = date  # ddmmyy
        self.day = day  # then the month and the year


LAYOUTS = {
    int.from_bytes(name, "big"): layout
    for name, layout in (
        (b"RMC", Layout(11, 13, time=1, lat=3, status=2, mode=12, date=9)),
        (b"GGA", Layout(14, 14, time=1, lat=2, quality=6)),
        (b"GLL", Layout(6, 7, time=5, lat=1, status=6, mode=7)),
        (b"GNS", Layout(12, 13, time=1, lat=2, modes=6)),
        (b"ZDA", Layout(6, 6, time=1, day=2)),
    )
}


def is_real_fix(sentence: Sentence, layout: Layout) -> bool:
    """Go by the flags: without a fix, receivers send zeros, an old position or a demo track."""
    if layout.quality:
        return sentence.letter(layout.quality) in _REAL_QUALITIES
    if layout.modes:
        return sentence.has_any(layout.modes, _REAL_MODES)
    return sentence.letter(layout.status) == ord("A") and (
        sentence.width(layout.mode) == 0 or sentence.letter(layout.mode) in _REAL_MODES
    )


def looks_whole(sentence: Sentence, layout: Layout) -> bool:
    """Judge by its form alone whether a line with no checksum has lost or gained anything."""
    if not layout.fewest <= sentence.fields <= layout.most:
        return False
    # Receivers give both angles to the same number of places, so a lost digit shows.
    return not layout.lat or sentence.width(layout.lat + 2) == sentence.width(layout.lat) + 1


def time_s(sentence: Sentence, layout: Layout) -> int | None:
    """Return the seconds since midnight. A leap second counts as the one before it."""
    hhmmss = sentence.number(layout.time, 6)
    hours, minutes, seconds = hhmmss // 10_000, hhmmss // 100 % 100, hhmmss % 100
    if hhmmss < 0 or hours > 23 or minutes > 59 or seconds > 60:
        return None
    return hours * 3600 + minutes * 60 + min(seconds, 59)


def latitude(sentence: Sentence, layout: Layout) -> int | None:
    return _angle(sentence, layout.lat, 4, 90 * DEGREE, b"NS")


def longitude(sentence: Sentence, layout: Layout) -> int | None:
    return _angle(sentence, layout.lat + 2, 5, 180 * DEGREE, b"EW")


def _angle(sentence: Sentence, field: int, digits: int, limit: int, sides: bytes) -> int | None:
    number = sentence.number(field, digits, 4)
    minutes = number % (100 * MINUTE)
    angle = number // (100 * MINUTE) * DEGREE + minutes
    side = sentence.letter(field + 1)
    if number < 0 or minutes >= DEGREE or angle > limit or side not in sides:
        return None
    return angle if side == sides[0] else -angle


def day(sentence: Sentence, layout: Layout) -> int | None:
    """Return the date as the receiver gives it, in days since 2000-01-01."""
    if layout.day:
        return day_number(
            sentence.number(layout.day + 2, 4),
            sentence.number(layout.day + 1, 2),
            sentence.number(layout.day, 2),
        )
    ddmmyy = sentence.number(layout.date, 6) if layout.date else -1
    if ddmmyy < 0:
        return None
    year = 1980 + (ddmmyy - 80) % 100  # GPS began in 1980
    return day_number(year, ddmmyy // 100 % 100, ddmmyy // 10_000)
