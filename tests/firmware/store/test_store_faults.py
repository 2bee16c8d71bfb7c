"""What the log holds at a power cut, and what is shown while the flash fails."""

import pytest

from seacall.store.config import load_settings
from seacall.store.log import Log
from tests.kit.rig import OTHER, OWN, Rig

VHF = {"band": "vhf", "radio": "manual"}


def stored_log(rig):
    return list(Log(rig.files).entries())


def faults_of(rig):
    return rig.controller.station.faults.texts()


def break_files(rig, prefix):
    """Make the files whose names start so unwritable, and return what mends them."""
    store = rig.files._store

    def failing(name, kept, data):
        if name.startswith(prefix):
            raise OSError(5)
        store(name, kept, data)

    rig.files._store = failing
    return lambda: setattr(rig.files, "_store", store)


def type_mmsi(rig):
    rig.press("menu", "down", "ok")
    for _ in range(2):
        for digit in OWN[:9]:
            for _ in range(10):
                if rig.outputs.screen[2][len(rig.outputs.screen[3]) - 1] != digit:
                    rig.press("up")
            rig.press("ok")


def test_our_alert_is_in_flash_before_it_can_be_heard_and_no_write_spoils_it():
    rig = Rig()
    rig.set("guard")
    rig.set("distress")
    for _ in range(500):
        if not rig.outputs.ptt:
            rig.step()
    assert [(each["what"], each["check"]) for each in stored_log(rig)] == [("sent", "unconfirmed")]
    writes = rig.files.writes
    assert "not stored" in rig.type("position 5410N 00753E")[-1]
    while rig.outputs.ptt:
        assert rig.files.writes == writes
        rig.step()
    rig.run(3)
    assert [each["check"] for each in stored_log(rig)] == ["ok"]
    assert rig.controller.station.navigator.is_stored()


def test_a_fault_stays_until_its_own_file_is_written():
    rig = Rig(**VHF)
    mend = break_files(rig, "distress-log")
    rig.hear("distress", sender=OTHER)
    rig.hear("individual", sender=OTHER, to=OWN, category=100, telecommand=100)
    rig.run(3)
    assert len(stored_log(rig)) == 1 and "CANNOT WRITE THE LOG" in faults_of(rig)
    mend()
    rig.skip(62)
    assert len(stored_log(rig)) == 2 and "CANNOT WRITE THE LOG" not in faults_of(rig)


def test_a_log_that_could_not_be_read_is_opened_again():
    rig = Rig(**VHF)
    read = rig.files.read

    def failing(name, start=0, size=-1):
        if name.startswith("flood-log"):
            raise OSError(5)
        return read(name, start, size)

    rig.files.read = failing
    rig.restart()
    rig.hear("distress", sender=OTHER)
    rig.skip(70)
    assert "LOG UNREADABLE" in faults_of(rig)
    rig.files.read = read
    rig.skip(62)
    assert "LOG UNREADABLE" not in faults_of(rig)


def test_a_damaged_copy_of_the_settings_is_mended_once_it_can_be():
    rig = Rig(**VHF)
    rig.files.contents["settings.b"] = b"?"
    mend = break_files(rig, "settings")
    rig.restart()
    rig.hear("distress", sender=OTHER)
    rig.skip(70)
    assert "SETTINGS COPY DAMAGED" in faults_of(rig)
    mend()
    rig.skip(62)
    assert "SETTINGS COPY DAMAGED" not in faults_of(rig)
    del rig.files.contents["settings.a"]
    assert load_settings(rig.files).mmsi == OWN[:9]


def test_with_both_copies_damaged_a_typed_mmsi_is_not_called_stored():
    rig = Rig(**VHF)
    rig.files.contents = {"settings.a": b"?", "settings.b": b"?"}
    rig.restart()
    type_mmsi(rig)
    assert rig.shows("MMSI NOT STORED") and rig.shows(OWN[:9]) and rig.shows("LOST")
    assert "SETTINGS UNREADABLE" in faults_of(rig)
    assert rig.controller.settings.mmsi == OWN[:9]
    assert "until a restart" in rig.type("set answer_tests off")[-1]


def test_an_mmsi_that_the_flash_refused_is_stored_later():
    rig = Rig(mmsi="", **VHF)
    rig.files.full = True
    type_mmsi(rig)
    assert rig.outputs.screen[0] == "MMSI NOT STORED"
    assert "MMSI NOT STORED" in faults_of(rig) and "NO MMSI: RECEIVE ONLY" not in faults_of(rig)
    rig.files.full = False
    rig.skip(62)
    assert load_settings(rig.files).mmsi == OWN[:9] and "MMSI NOT STORED" not in faults_of(rig)


@pytest.mark.parametrize(
    "unix_s, has_gps, stamp",
    [
        (1_798_200_000, False, (9855, 43_200, "computer")),  # 2026-12-25 12:00
        (1_798_200_000, True, (9810, 50_700, None)),
        (60, False, (None, None, None)),
    ],
)
def test_the_computers_clock_dates_only_the_log_and_only_with_no_gps(unix_s, has_gps, stamp):
    rig = Rig(**VHF)
    rig.inputs.computer_time_s = unix_s
    rig.step()
    if has_gps:
        rig.gps()
    rig.hear("distress", sender=OTHER)
    rig.run(2)
    entry = stored_log(rig)[0]
    assert (entry["day"], entry["utc_s"], entry.get("clock")) == stamp
    assert (rig.controller.station.gps.utc_s() is not None) == has_gps


def test_slow_audio_is_a_fault():
    rig = Rig(**VHF)
    for is_slow in (True, False):
        rig.inputs.audio_slow = is_slow
        rig.run(2)
        assert rig.shows("AUDIO IS TOO SLOW") == is_slow
