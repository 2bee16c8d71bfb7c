"""The log. It is kept in several books, so that a burst of calls overwrites only its own book."""

from seacall.board import Files
from seacall.store.records import pack, read_records

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from seacall.store.records import Record

DISTRESS_ENTRIES = 100
OTHER_ENTRIES = 200
_MAX_WAITING = 24


class Book:
    """At least the last `size` entries, in two files: when one is full, the other starts anew.

    An entry is corrected by writing it again under the same serial number, "n".
    """

    def __init__(self, files: Files, name: str, size: int) -> None:
        self.name = name
        self._files = files
        self._size = size
        self._names = [name + ".a", name + ".b"]  # the one being filled comes last
        self._count = 0
        self._is_of_later_release = False
        self.is_open = False
        self.last_serial = 0
        self.last_added: Record | None = None
        self.waiting: list[Record] = []

    def open(self) -> None:
        try:
            self._names.sort(key=lambda name: (self._first_serial(name), name))
            self._count = self.last_serial = 0
            for entry in self._read(self._names[1]):
                self._note(entry)
            self.is_open = True
        except ValueError:
            self._is_of_later_release = True
            raise

    def write(self, entry: "Record") -> None:
        if self._is_of_later_release:
            raise OSError("the log was written by a later release of seacall")
        if entry["n"] != self.last_serial and self._count >= self._size:
            self._files.write(self._names[0], pack(entry))
            self._names.reverse()
            self._count = 0
        else:
            self._files.append(self._names[1], pack(entry))
        self._note(entry)

    def write_next(self) -> None:
        """Write the entry that has waited longest. If that fails, it goes on waiting."""
        self.write(self.waiting[0])
        self.waiting.pop(0)

    def entries(self) -> "Iterator[Record]":
        held = None
        for source in [self._read(name) for name in self._names] + [self.waiting]:
            for entry in source:
                if held and held["n"] != entry["n"]:
                    yield held
                held = entry
        if held:
            yield held

    def _note(self, entry: "Record") -> None:
        self._count += entry["n"] != self.last_serial
        self.last_serial = entry["n"]

    def _first_serial(self, name: str) -> int:
        for entry in self._read(name):
            return int(entry["n"])
        return 0

    def _read(self, name: str) -> "Iterator[Record]":
        return (entry for entry in read_records(self._files, name) if type(entry.get("n")) is int)


class Log:
    """The log. Entries wait in memory until `write_one`, as a write to flash stalls the board."""

    def __init__(self, files: Files) -> None:
        self.own = Book(files, "own-log", DISTRESS_ENTRIES)  # our own distress traffic
        self._distress = Book(files, "distress-log", DISTRESS_ENTRIES)
        self.flood = Book(
            files, "flood-log", DISTRESS_ENTRIES
        )  # others', beyond the journal's rate limit
        self._other = Book(files, "log", OTHER_ENTRIES)
        self.books = (self.own, self._distress, self.flood, self._other)  # the most important first
        self._serial = 0

    def open(self) -> None:
        """Find where each book ends. One that cannot be read raises, once the rest are open."""
        failure = None
        for book in self.books:
            try:
                self.open_book(book)
            except (OSError, ValueError) as error:
                failure = error
        if failure is not None:
            raise failure

    def open_book(self, book: Book) -> None:
        try:
            book.open()
        finally:
            self._serial = max(self._serial, book.last_serial)

    def add(self, entry: "Record", distress: bool = False, book: Book | None = None) -> None:
        book = book or (self._distress if distress else self._other)
        self._serial += 1
        entry["n"] = self._serial
        self._queue(book, entry)

    def correct(self, old: "Record", new: "Record") -> bool:
        """Put `new` in the place of `old`, which can be done only to the last entry of a book."""
        for book in self.books:
            if book.last_added is old:
                new["n"] = old["n"]
                if book.waiting:
                    book.waiting.pop()
                self._queue(book, new)
                return True
        return False

    def waiting(self) -> int:
        count = 0
        for book in self.books:
            count += len(book.waiting)
        return count

    def write_one(self) -> None:
        for book in self.books:
            if book.waiting:
                book.write_next()
                return

    def entries_of(self, distress: bool) -> "Iterator[Record]":
        return _in_order(self.books[:-1] if distress else self.books[-1:])

    def entries(self) -> "Iterator[Record]":
        """Yield every entry, oldest first."""
        return _in_order(self.books)

    def _queue(self, book: Book, entry: "Record") -> None:
        book.last_added = entry
        book.waiting.append(entry)
        if self.waiting() > _MAX_WAITING:  # the flash is full or broken
            [each for each in self.books if each.waiting][-1].waiting.pop(0)


def _in_order(books: "tuple[Book, ...]") -> "Iterator[Record]":
    sources = [book.entries() for book in books]
    heads = [next(source, None) for source in sources]
    while serials := [(head["n"], index, head) for index, head in enumerate(heads) if head]:
        _, index, oldest = min(serials)
        yield oldest
        heads[index] = next(sources[index], None)
