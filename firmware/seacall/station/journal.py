"""What goes into the log, and when the log and other waiting records are written to flash."""

from seacall.board import Files
from seacall.core import faults
from seacall.core.clock import Clock, Timer
from seacall.dsc.call import Call
from seacall.dsc.reception import OK, Reception
from seacall.nav.calendar import DAY_S
from seacall.nav.keeper import FixKeeper
from seacall.radio.tuning import Tuning
from seacall.station.incident import ATTEMPT_S, QUALITY
from seacall.store.log import Book, Log
from seacall.store.saver import Saver

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from seacall.store.records import Record

BLIND = "blind"  # the check of a call that was sent

_QUIET_MS = 1000
# On a channel that never falls quiet, write anyway, but not during two attempts of five copies.
_MAX_WAITING = 12
_ECHO_S = 60
_RETRY_MS = 60_000
_UNIX_DAYS = 10_957  # from 1970 to 2000
_BURST = 20
_BURST_REFILL_S = 3600


class _RateLimit:
    """Allows `_BURST` entries at once, and after those one an hour."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._full_at_s = 0

    def take(self) -> bool:
        now_s = self._clock.seconds
        if self._full_at_s - now_s > (_BURST - 1) * _BURST_REFILL_S:
            return False
        self._full_at_s = max(self._full_at_s, now_s) + _BURST_REFILL_S
        return True


class Journal:
    def __init__(
        self,
        files: Files,
        clock: Clock,
        gps: FixKeeper,
        report: faults.Faults,
        is_keying: "Callable[[], bool]",
    ) -> None:
        self.log = Log(files)
        self.computer_time_s: int | None = None  # dates the entries when no GPS does
        self._files = files
        self._is_keying = is_keying
        self._savers: list[Saver] = []
        self._failed: list[Book | Saver] = []  # not to be tried again before `_retry` fires
        self._clock = clock
        self._gps = gps
        self._faults = report
        self._quiet = Timer(clock)
        self._retry = Timer(clock)
        self._next: tuple[list[int], list[int] | None, bool] | None = None
        self._keyed: Record | None = None  # the entry of the call that is going out
        self._echoes: list[list[int]] = []  # two, as the next may start before one is decided
        self._echo_until_s = 0
        # Two attempts can overlap. For each: the ship, her last entry, and when her attempt ends.
        self._attempts: list[tuple[str, Record, int]] = []
        self._next_is_our_answer = False
        self._distress_limit = _RateLimit(clock)  # the excess goes to the flood log
        self._error_limit = _RateLimit(clock)  # errors in every block would wear the flash out
        self.heard_s: dict[int, int] = {}  # by frequency, when any call was last heard there
        self.last_heard_s = 0
        self._tests = self.saver("tests")
        for book in self.log.books:
            self._open(book)

    def saver(self, name: str) -> Saver:
        """Return a stored record that `poll` writes whenever it waits."""
        self._savers.append(Saver(self._files, name, self._faults, self._is_keying))
        return self._savers[-1]

    def sending(self, symbols: list[int], expansion: list[int] | None, distress: bool) -> None:
        """Note the call that is next to go out. It is logged only at its `keying`."""
        self._next = (symbols, expansion, distress)

    def keying(self, tuning: Tuning) -> None:
        """Log the call just before PTT. Distress traffic is written at once: keying on a failing
        battery resets boards, and the stall of a later write would spoil the call."""
        self._log_sent(tuning)
        while self.log.own.waiting and self._write(self.log.own):
            pass

    def keyed(self, confirmed: bool, is_blind: bool = False) -> None:
        """Note whether the radio confirmed the call. Until it has, the log says unconfirmed.

        A blind radio has only echoed its tuning.
        """
        entry, self._keyed = self._keyed, None
        if entry is not None and confirmed:
            # This is enough for an entry that still waits to be written.
            entry["check"] = BLIND if is_blind else OK
            self.log.correct(entry, entry)

    def _log_sent(self, tuning: Tuning) -> None:
        assert self._next is not None
        symbols, expansion, distress = self._next
        self._echoes = (
            [symbols] + self._echoes[:1] if self._clock.seconds < self._echo_until_s else [symbols]
        )
        self._echo_until_s = self._clock.seconds + _ECHO_S
        entry = self._entry("sent", symbols=symbols, expansion=expansion, hz=tuning.tx_hz)
        entry["check"] = "unconfirmed"
        self._keyed = entry
        self.log.add(entry, book=self.log.own if distress else None)

    def answered(self) -> None:
        """Note that the call that is next `received` has stopped our alert."""
        self._next_is_our_answer = True

    def note_heard(self, reception: Reception, heard_on: Tuning) -> bool:
        """Note a decided call, and tell whether it is another station's.

        Our own comes back from a sidetone or a second receiver. Our MMSI alone proves nothing, as
        another set aboard, or a handheld, has it too.
        """
        now_s = self._clock.seconds
        if now_s < self._echo_until_s and any(
            _agree(reception.symbols, each) for each in self._echoes
        ):
            return False
        self.last_heard_s = self.heard_s[heard_on.rx_hz] = now_s
        self._quiet.start(_QUIET_MS)  # its next copy may have begun, with no receiver busy yet
        return True

    def received(self, reception: Reception, tuning: Tuning, call: Call) -> None:
        """Log a call. The copies of one attempt share an entry, which holds the best of them."""
        distress = call.is_distress_traffic()
        entry = self._entry(
            "received",
            symbols=reception.symbols,
            expansion=reception.expansion,
            check=reception.check,
            hz=tuning.rx_hz,
        )
        last = self._earlier_copy(reception) if distress else None
        if self._next_is_our_answer:
            self._next_is_our_answer = False
            self.log.add(entry, book=self.log.own)
        elif last is not None and _quality(entry) <= _quality(last):
            return
        elif last is None or not self.log.correct(last, entry):
            is_flood = distress and not self._distress_limit.take()
            self.log.add(entry, distress, self.log.flood if is_flood else None)
        if distress:
            self._note_attempt((call.in_distress() or "")[:9], entry)

    def _note_attempt(self, ship: str, entry: "Record") -> None:
        """Remember `entry`, and the one before it if that is surely about another ship."""
        others = [
            each
            for each in self._attempts
            if each[0] != ship and each[1]["check"] == entry["check"] == OK
        ]
        self._attempts = [(ship, entry, self._clock.seconds + ATTEMPT_S)] + others[:1]

    def _earlier_copy(self, reception: Reception) -> "Record | None":
        for _, entry, until_s in self._attempts:
            if self._clock.seconds < until_s and _agree(entry["symbols"], reception.symbols):
                return entry
        return None

    def test_acknowledged(self, tuning: Tuning) -> None:
        tests = self.last_tests()
        tests[str(tuning.rx_hz)] = [self._gps.day(), self._gps.utc_s()]
        self._tests.save(tests)

    def last_tests(self) -> "Record":
        """Return, by frequency, the day and the time when a test call was last acknowledged."""
        return self._tests.load()

    def poll(self, channel_in_use: bool, is_behind: bool) -> None:
        """Write one record, unless the stall could spoil a call (ours or another's)."""
        while self._faults.errors:
            text = self._faults.errors.pop(0)
            if self._error_limit.take():
                self.log.add(self._entry("error", text=text))
        if self._retry.fired():
            self._failed.clear()
        due = self._next_due()
        if due is None:
            return
        if channel_in_use:
            self._quiet.start(_QUIET_MS)
        is_quiet = not self._quiet.running or self._quiet.fired()
        is_overdue = isinstance(due, Book) and self.log.waiting() >= _MAX_WAITING
        if not is_quiet and (not is_overdue or is_behind or self._is_keying()):
            return
        if isinstance(due, Saver):
            if due.waiting is not None and not due.save(due.waiting):
                self._try_later(due)
        elif due.waiting:
            self._write(due)
        else:
            self._open(due)

    def _next_due(self) -> Book | Saver | None:
        for book in self.log.books:
            if (book.waiting or not book.is_open) and book not in self._failed:
                return book
        for saver in self._savers:
            if saver.waiting is not None and saver not in self._failed:
                return saver
        return None

    def _open(self, book: Book) -> None:
        try:
            self.log.open_book(book)
            self._faults.set_file(book.name, "")
        except (OSError, ValueError):
            self._faults.set_file(book.name, "LOG UNREADABLE")
            self._try_later(book)

    def _write(self, book: Book) -> bool:
        try:
            book.write_next()
        except OSError:
            self._faults.set_file(book.name, "CANNOT WRITE THE LOG")
            self._try_later(book)
            return False
        self._faults.set_file(book.name, "" if book.is_open else "LOG UNREADABLE")
        return True

    def _try_later(self, file: Book | Saver) -> None:
        if file not in self._failed:
            self._failed.append(file)
        if not self._retry.running:
            self._retry.start(_RETRY_MS)

    def _entry(self, what: str, **fields: object) -> "Record":
        entry = dict(fields, what=what, day=self._gps.day(), utc_s=self._gps.utc_s())
        if entry["day"] is None and self.computer_time_s is not None:
            day, utc_s = divmod(self.computer_time_s, DAY_S)
            if day >= _UNIX_DAYS:  # a computer with no clock of its own starts in 1970
                entry.update(day=day - _UNIX_DAYS, utc_s=utc_s, clock="computer")
        return entry


def _agree(one: "list[int | None]", other: "list[int | None] | list[int]") -> bool:
    return len(one) == len(other) and all(
        a == b or a is None or b is None for a, b in zip(one, other)
    )


def _quality(entry: "Record") -> tuple[int, int, bool]:
    unreadable = entry["symbols"].count(None)
    return QUALITY.index(entry["check"]), -unreadable, entry["expansion"] is not None
