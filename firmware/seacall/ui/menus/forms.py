"""Asking the operator for the things that calls are made of."""

from seacall.board import SCREEN_COLUMNS
from seacall.dsc import symbols as sym
from seacall.dsc.address import identity_text, is_coast_station
from seacall.dsc.position import Area, Position
from seacall.dsc.words import NATURES, utc_text
from seacall.nav.navigator import Fix
from seacall.radio import plan
from seacall.radio.tuning import Tuning
from seacall.station.calls.requests import check_address
from seacall.station.calls.working import typed_tuning
from seacall.ui import services, text
from seacall.ui.dialogs import DIGITS, Dialogs, Entry

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

# "EPIRB emission" is a beacon's, and has been dropped from the standard.
NATURE_CHOICES = [sym.UNDESIGNATED] + [n for n in sorted(NATURES) if n not in (107, 112)]

_AREA_MILES = (500, 100, 250, 1000)
_MOST_MILES = 2900  # an area is at most 99° high
_NUMBER = {"#": DIGITS}
_POSITION = {"#": DIGITS, "6": DIGITS[:6], "2": "01", "n": "NS", "e": "EW"}


def fitting(*wordings: str, width: int = SCREEN_COLUMNS) -> str:
    """Return the first wording that fits a line, or else the last. A number is never cut."""
    for wording in wordings:
        if len(wording) <= width:
            break
    return wording


def short_label(who: str, name: str) -> str:
    """Return an MMSI, with its name if the two fit a line."""
    return fitting(who + " " + name, who) if name else who


def ask_mmsi(
    dialogs: Dialogs, title: str, done: "Callable[[str], object]", start: str = ""
) -> None:
    """Ask for nine digits, and give `done` those and a tenth, 0."""
    dialogs.open(Entry(title, "### ### ###", _NUMBER, start, lambda mmsi: done(mmsi + "0")))


def ask_station(
    dialogs: Dialogs, title: str, done: "Callable[[str], object]", coast_only: bool = False
) -> None:
    """Offer the directory, the ships that a service knows of, and then the typing of an MMSI."""
    known = dialogs.station.directory.entries()
    options = [
        (fitting(f"{name} {identity_text(identity)}", name, width=SCREEN_COLUMNS - 1), identity)
        for name, identity in known
        if is_coast_station(identity) or not coast_only
    ]

    finders = {entry.name: entry for entry in services.offered(dialogs) if entry.ships_row}
    if not coast_only:
        options += [(entry.ships_row, name) for name, entry in finders.items()]

    def typed(identity: str) -> None:
        check_address(identity)
        done(identity)

    def picked(identity: str) -> None:
        if identity in finders:
            services.run(dialogs.watch, finders[identity], "ask_ship", dialogs, done)
        elif identity:
            done(identity)
        else:
            ask_mmsi(dialogs, title, typed)

    dialogs.pick(title, options + [("TYPE AN MMSI", "")], picked)


def ask_nature(dialogs: Dialogs, done: "Callable[[int], object]") -> None:
    dialogs.pick("NATURE OF DISTRESS", [(text.nature_line(n), n) for n in NATURE_CHOICES], done)


def ask_voice(dialogs: Dialogs, start: Tuning | None, done: "Callable[[Tuning], object]") -> None:
    band = dialogs.station.settings.band

    def typed(number: str) -> None:
        done(typed_tuning(number, band))

    if band == "vhf":
        channel = f"{start.channel if start else 72:04d}"
        dialogs.open(Entry("VOICE CHANNEL", "####", _NUMBER, channel, typed))
    else:
        ask_khz(dialogs, "VOICE FREQUENCY", start.tx_hz if start else 0, typed)


def ask_dsc(
    dialogs: Dialogs, to: str | None, category: int, done: "Callable[[Tuning], object]"
) -> None:
    calls = dialogs.watch.calls

    def picked(tuning: Tuning | None) -> None:
        if tuning is not None:
            done(tuning)
        else:
            ask_khz(
                dialogs, "DSC FREQUENCY", 0, lambda khz: done(calls.typed_dsc(khz, to, category))
            )

    options: list[tuple[str, Tuning | None]] = [
        (dsc_text(tuning), tuning) for tuning in calls.tunings_for(to, category)
    ]
    dialogs.pick("SEND THE CALL ON", options + [("TYPE A FREQUENCY", None)], picked)


def relay_question(to: str | None, area: Area | None) -> str:
    whom = identity_text(to) if to else "AREA" if area else "ALL SHIPS"
    return f"RELAY TO {whom}?"


def dsc_text(dsc: Tuning) -> str:
    """Return the frequency on which a call is sent."""
    return str(plan.dsc_simplex(dsc.tx_hz))


def ask_khz(dialogs: Dialogs, title: str, start_hz: int, done: "Callable[[str], object]") -> None:
    def typed(digits: str) -> None:
        done(f"{int(digits[:5])}.{digits[5]}")

    dialogs.open(Entry(title, "#####.# kHz", _NUMBER, f"{start_hz // 100:06d}", typed))


def ask_position(dialogs: Dialogs, done: "Callable[[Position], object]") -> None:
    """Ask for a position. It starts from the last one, so that little has to be changed."""
    last = dialogs.station.navigator.position()
    start = ""
    if last is not None:
        quadrant = int(last.digits[0])
        start = last.digits[1:5] + "NS"[quadrant // 2] + last.digits[5:] + "EW"[quadrant % 2]

    def typed(places: str) -> None:
        position = Position.written(places[:5], places[5:])
        if position.lat_lon() is None:
            raise ValueError("latitude goes to 90° and longitude to 180°")
        if position.lat_lon() == (0, 0):
            raise ValueError("all zeros is not taken as a position")
        done(position)

    dialogs.open(Entry("POSITION", "##°6#n 2##°6#e", _POSITION, start, typed))


def ask_area(dialogs: Dialogs, centre: Position | None, done: "Callable[[Area], object]") -> None:
    """Ask for an area by its range and its centre (M.493-16 §12.8)."""

    def ask_centre() -> None:
        ask_position(dialogs, lambda typed: ask_area(dialogs, typed, done))

    place = centre and centre.lat_lon()
    if centre is None or not place:
        ask_centre()
        return

    def typed(digits: str) -> None:
        if not 0 < int(digits) <= _MOST_MILES:
            raise ValueError(f"a range goes from 1 to {_MOST_MILES} miles")
        done(Area.around(place[0], place[1], int(digits)))

    def picked(miles: int | None) -> None:
        if miles is None:
            ask_centre()
        elif miles:
            typed(str(miles))
        else:
            dialogs.open(Entry("RANGE", "#### MILES", _NUMBER, "0500", typed))

    options: list[tuple[str, int | None]] = [(f"{miles} MILES", miles) for miles in _AREA_MILES]
    options += [("TYPE A RANGE", 0), ("ANOTHER CENTRE", None)]
    note = "OF " + centre.text(places=0, minute="")  # on one line, as warnings may take the next
    dialogs.pick("ALL SHIPS WITHIN", options, picked, note)


def ask_fix(dialogs: Dialogs, done: "Callable[[Fix], object]") -> None:
    """Ask for a position, and then for its time."""
    station = dialogs.station

    def ask_time(position: Position) -> None:
        def typed(utc: str) -> None:
            if utc_text(utc) is None:
                raise ValueError("a time goes to 23:59")
            done(station.navigator.make_fix(position, utc))

        def picked(utc: str | None) -> None:
            if utc == "":
                dialogs.open(Entry("UTC OF THE POSITION", "##:6#", _POSITION, now, typed))
            else:
                done(station.navigator.make_fix(position, utc))

        utc_s = station.gps.utc_s()
        now = "" if utc_s is None else text.time_of_day(utc_s).replace(":", "")
        first = (f"NOW, {utc_text(now)} UTC", now) if now else ("NOT KNOWN", None)
        dialogs.pick("TIME OF THE POSITION", [first, ("TYPE THE UTC", "")], picked)

    ask_position(dialogs, ask_time)
