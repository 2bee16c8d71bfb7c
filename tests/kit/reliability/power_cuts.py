"""Use the store as a unit does, and start again from a cut in each write and erase of the flash."""

from collections import Counter

import numpy as np

from seacall.store import log as log_module
from seacall.store.config import change_settings, load_settings, repair_settings, save_settings
from seacall.store.directory import Directory
from seacall.store.log import Log
from seacall.store.records import Slot
from seacall.store.settings import Settings
from tests.kit import floods
from tests.kit.pico import flash as pico_flash

MMSI = "200123456"
_BOOKS = ("own", "distress", "flood", "other")


class _Store:
    def __init__(self, flash, block_cycles):
        self.files = pico_flash.mount(flash, block_cycles)
        self.log = Log(self.files)
        self.log.open()

    def write(self, book, number):
        entry = {"book": book, "number": number, "symbols": floods.call("distress", number)}
        self.log.add(entry, book == "distress", getattr(self.log, book, None))
        self.log.write_one()
        return entry

    def slots(self):
        files = self.files
        return (
            load_settings(files).values(),
            Directory(files).entries(),
            Slot(files, "alert").load(),
        )

    def entries(self):
        return {entry["n"]: entry for entry in self.log.entries()}


def _size(book):
    return log_module.OTHER_ENTRIES if book == "other" else log_module.DISTRESS_ENTRIES


def _steps(store, rounds, written):
    """Do one thing to the store between yields. `written` gets each completed log entry."""
    files, settings = store.files, load_settings(store.files)
    for number in range(rounds):
        for book in _BOOKS:
            written.append(store.write(book, number))
            yield
        better = dict(written[-1], number=-number)
        assert store.log.correct(written[-1], better)
        store.log.write_one()
        written[-1] = better
        yield
        if number % 3 == 0:
            change_settings(files, settings, tx_level=1 + number % 100)
        elif number % 3 == 1:
            Directory(files).add(f"SHIP {number % 40}", floods.ship(number))
        else:
            Slot(files, "alert").save({"mmsi": MMSI, "age_s": number} if number % 2 else {})
        yield


def cut_everywhere(rounds, block_cycles=100):
    """Return counts of what was tried. Each book begins nearly full, and starts a file anew."""
    flash, random, counts = pico_flash.formatted(), np.random.default_rng(1), Counter()
    store = _Store(flash, block_cycles)
    save_settings(store.files, Settings(mmsi=MMSI))
    written = [store.write(book, 0) for book in _BOOKS for _ in range(2 * _size(book) - 2)]
    image, before = bytes(flash.buffer), (store.slots(), store.entries())
    flash.trace.clear()
    for _ in _steps(store, rounds, written):
        after = (store.slots(), store.entries())
        for book in _BOOKS:
            newest = [entry for entry in written if entry["book"] == book][-_size(book) :]
            assert all(after[1].get(entry["n"]) == entry for entry in newest), book
        for cut in pico_flash.cut_images(image, flash.trace, random):
            _check(pico_flash.Flash(cut), block_cycles, before, after)
            counts["cuts"] += 1
        counts["writes and erases"] += len(flash.trace)
        counts["rotations"] += len(after[1]) < len(before[1])
        image, before = bytes(flash.buffer), after
        flash.trace.clear()
    return counts


def _check(flash, block_cycles, before, after):
    store = _Store(flash, block_cycles)
    repair_settings(store.files)
    slots = store.slots()
    assert slots[0]["mmsi"] == MMSI and slots in (before[0], after[0])
    # It must go on working, too.
    added = store.write("other", 999)
    entries = store.entries()
    assert list(entries) == sorted(entries) and entries.pop(added["n"]) == added
    assert added["n"] > max(before[1])
    assert all(entry in (before[1].get(n), after[1].get(n)) for n, entry in entries.items())
    kept = before[1].keys() & after[1].keys()
    others = sorted(n for n in kept if before[1][n]["book"] == "other")
    may_go = set(others[: 1 - _size("other")])  # to make room for the one that was added
    assert kept - may_go <= entries.keys()
