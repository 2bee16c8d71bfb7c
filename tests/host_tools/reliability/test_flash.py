"""The store on real littlefs, with the Pico's geometry."""

import pytest

from seacall.store import log
from seacall.store.config import save_settings
from seacall.store.records import Slot, pack
from seacall.store.settings import Settings
from tests.kit import floods
from tests.kit.pico import flash
from tests.kit.reliability import power_cuts
from tests.kit.rig import COAST, OWN, Rig


@pytest.fixture
def small_books(monkeypatch):
    monkeypatch.setattr(log, "DISTRESS_ENTRIES", 3)
    monkeypatch.setattr(log, "OTHER_ENTRIES", 4)


def test_a_cut_in_any_write_or_erase_loses_nothing_that_was_complete(small_books):
    counts = power_cuts.cut_everywhere(rounds=4)
    assert counts["rotations"] == 4 and counts["cuts"] > 150


def test_the_cuts_catch_a_store_that_erases_before_it_writes(small_books, monkeypatch):
    def save(slot, record):
        for data in (b"", pack(record)):
            for name in slot._names:
                slot._files.write(name, data)

    monkeypatch.setattr(Slot, "save", save)
    with pytest.raises(AssertionError):
        power_cuts.cut_everywhere(rounds=1)


def test_a_full_flash_is_shown_and_the_log_catches_up_when_there_is_room():
    rig = Rig()
    rig.files = files = flash.mount(flash.formatted())
    save_settings(files, Settings(mmsi=OWN[:9]))
    rig.restart()
    for number in range(4):  # past what littlefs keeps within the folder's own block
        rig.hear(floods.call("individual", number))
        rig.run(1)
    for size in (1 << 16, 4000):
        with pytest.raises(OSError, match="NOSPC"):
            for number in range(1000):
                files.write(f"junk-{size}-{number}", bytes(size))
    rig.hear(floods.call("individual", 4))
    rig.press("cancel")
    rig.run(2)
    assert rig.shows("CANNOT WRITE THE LOG")
    rig.send_alert()
    assert rig.kinds() == ["distress"] * 5
    rig.hear("distress-ack", sender=COAST, casualty=OWN)
    files.write("junk-65536-0", b"")
    rig.skip(70)
    rig.restart()
    assert rig.type("log")[-1] == "end of log: 7 in all"
    assert rig.shows("ANSWER FROM " + COAST[:9]) and not rig.shows("RESUMES")
