"""A record whose failed write is shown as a fault, and is tried again until it is stored."""

from seacall.board import Files
from seacall.core.faults import Faults
from seacall.store.records import Slot

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from seacall.store.records import Record


class Saver:
    """One stored record. The journal writes what is `waiting` when the stall can spoil no call."""

    def __init__(
        self, files: Files, name: str, faults: Faults, is_keying: "Callable[[], bool]"
    ) -> None:
        self.name = name
        self.waiting: Record | None = None
        self._slot = Slot(files, name)
        self._faults = faults
        self._is_keying = is_keying

    def load(self) -> "Record":
        """Return the latest record, stored or not; an empty one if none can be read."""
        if self.waiting is not None:
            return self.waiting
        try:
            return self._slot.load() or {}
        except (OSError, ValueError):
            return {}

    def save(self, record: "Record") -> bool:
        """Write at once, unless a call of ours is going out. Tell whether it is stored."""
        self.waiting = record
        if self._is_keying():
            return False
        try:
            self._slot.save(record)
            self.waiting = None
        except (OSError, ValueError):
            pass
        self._faults.set_file(self.name, "" if self.waiting is None else "CANNOT WRITE FLASH")
        return self.waiting is None
