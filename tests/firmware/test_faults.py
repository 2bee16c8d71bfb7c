"""Each fault is shown to the operator, and the distress button still sends."""

from binascii import crc32

import pytest

from seacall.core.faults import Faults
from seacall.core.machine import ANY, IDLE
from seacall.services import registry
from seacall.station.distress import table as distress_table
from seacall.store.config import change_settings, load_settings, save_settings
from seacall.store.records import pack
from seacall.store.settings import Settings
from tests.kit.rig import COAST, OTHER, OWN, Rig

VHF = {"band": "vhf", "radio": "fixed"}
FIVE = ["distress"] * 5


def broken(*_):
    raise ZeroDivisionError("broken on purpose")


def assert_the_button_sends(rig):
    rig.sent.clear()
    rig.send_alert()
    assert rig.kinds()[-5:] == FIVE and not rig.outputs.ptt


def line_of(body):
    return f"\n{crc32(body):08x} ".encode() + body + b"\n"


def unreadable(rig, bad_name):
    """Have a file fail as it does in a bad block, until it is written anew."""
    read, old = rig.files.read, rig.files.contents[bad_name]

    def failing(name, start=0, size=-1):
        if name == bad_name and rig.files.contents[name] is old:
            raise OSError(84)
        return read(name, start, size)

    rig.files.contents[bad_name] = old = old + b"\n"
    rig.files.read = failing


# Unplugged


@pytest.mark.parametrize(
    ("part", "words"),
    [
        ("gps", "GPS: NO BYTES"),
        ("radio", "NO DSC WATCH"),
        ("audio lead", "RECEIVER IS SILENT"),
        ("converter", "NO AUDIO INPUT"),
        ("display", "NO DISPLAY"),
    ],
)
def test_a_part_that_is_unplugged(part, words):
    rig = Rig()
    rig.gps()
    assert not rig.shows(words)
    rig.radio.silent = part == "radio"
    rig.inputs.audio_stopped = part == "converter"
    rig.inputs.display_lost = part == "display"
    rig.hiss(0 if part in ("audio lead", "converter") else 200)
    rig.skip(610 if part == "gps" else 90)
    assert rig.shows(words) and "warning" in rig.alarms
    assert_the_button_sends(rig)
    assert rig.sent[-1][1].position.digits == "1501200407"


# The store


@pytest.mark.parametrize("name", ["settings.a", "settings.b"])
@pytest.mark.parametrize("damage", ["a digit", "cut short", "gone", "bad block", "not ours"])
def test_a_damaged_copy_of_the_settings_is_shown_and_restored(name, damage):
    rig = Rig(**VHF)
    whole = rig.files.contents[name]
    rig.files.contents[name] = {
        "a digit": whole.replace(b"200123456", b"200123457"),
        "cut short": whole[:100],
        "gone": b"",
        "bad block": whole,
        "not ours": line_of(b"[1, 2]") + line_of(b"7") + line_of(b"{"),
    }[damage]
    if damage == "bad block":
        unreadable(rig, name)
    rig.restart()
    assert rig.shows("SETTINGS WAS DAMAGED") and rig.alarms == ["warning"]
    assert rig.files.read("settings.a") and rig.files.read("settings.b")
    assert_the_button_sends(rig)
    assert rig.sent[0][1].sender == OWN
    rig.restart()
    assert not any("damaged" in line for line in rig.console[-2:])


@pytest.mark.parametrize("fault", ["damaged", "full"])
def test_a_typed_mmsi_serves_the_button_although_it_cannot_be_stored(fault):
    rig = Rig(mmsi="", radio="manual")
    if fault == "damaged":
        rig.files.contents = {"settings.a": b"?", "settings.b": b"?"}
        rig.restart()
    rig.files.full = fault == "full"
    try:
        change_settings(rig.files, rig.controller.settings, mmsi=OWN[:9])
    except OSError:
        assert fault == "full"
    assert_the_button_sends(rig)


def test_settings_too_long_to_read_back_are_refused():
    rig = Rig()
    with pytest.raises(ValueError, match="too much"):
        save_settings(rig.files, Settings(groups=[f"0200{n:05d}" for n in range(300)]))
    assert load_settings(rig.files).mmsi == OWN[:9]


def test_a_stored_alert_that_makes_no_sense_does_not_stop_the_start():
    rig = Rig(**VHF)
    rig.files.contents["alert.a"] = pack({"mmsi": OWN[:9], "position": 5})
    rig.restart()
    assert rig.shows("FLASH UNREADABLE")
    assert_the_button_sends(rig)


def test_one_unreadable_book_leaves_the_others_in_order():
    rig = Rig(**VHF)
    rig.hear("distress", sender="2006543210")
    rig.hear("individual", sender="2006543210", to=OWN, category=100, telecommand=100)
    rig.run(2)
    unreadable(rig, "distress-log.b")
    rig.restart()
    assert rig.shows("LOG UNREADABLE")
    assert_the_button_sends(rig)
    assert rig.controller.station.journal.log.own.last_added["n"] == 3


def test_the_log_of_a_later_release_is_left_alone():
    rig = Rig(**VHF)
    later = rig.files.contents["own-log.b"] = line_of(b'[2, {"n": 1}]')
    rig.restart()
    assert_the_button_sends(rig)
    rig.run(2)
    assert "CANNOT WRITE THE LOG" in rig.controller.station.faults.texts()
    assert rig.files.read("own-log.a") + rig.files.read("own-log.b") == later


def test_an_alert_that_ended_while_the_flash_failed_does_not_resume():
    rig = Rig(**VHF)
    rig.send_alert()
    rig.files.full = True
    rig.hear("distress-ack", sender=COAST, casualty=OWN)
    rig.run(1)
    rig.files.full = False
    rig.skip(11)
    rig.restart()
    assert rig.controller.watch.distress.state == distress_table.INTERRUPTED


# Exceptions


def with_every_procedure():
    rig = Rig(**VHF)
    rig.errors_expected = True
    for name in registry.NAMES:
        rig.controller.watch.services.get(name)
    return rig, rig.controller.watch.procedures


def rows():
    found = []
    for index, procedure in enumerate(with_every_procedure()[1]):
        found += [(procedure.name, index, row) for row in procedure.TABLE if row[4]]
    return found


@pytest.mark.parametrize(("name", "index", "row"), rows())
def test_an_error_in_any_action_of_any_table(name, index, row):
    rig, procedures = with_every_procedure()
    procedure, (state, event, _, _, action) = procedures[index], row
    states = [each[0] for each in procedure.TABLE if each[0] not in (ANY, IDLE)]
    procedure.state = (states or ["at work"])[0] if state == ANY else state
    procedure.TABLE = ((state, event, "", row[3], action),) + procedure.TABLE  # past the guards
    setattr(procedure, action, broken)
    procedure.handle(event)
    del procedure.TABLE
    rig.run(0.1)
    assert "ERROR IN " + name.upper() in rig.controller.station.faults.texts()
    assert rig.shows("ERROR") and "warning" in rig.alarms
    if name == "distress":  # the button needs some of these
        delattr(procedure, action)
    assert_the_button_sends(rig)


@pytest.mark.parametrize("method", ["poll", "handle"])
def test_a_procedure_that_is_wholly_broken(method):
    for index in range(1, len(with_every_procedure()[1])):
        rig, procedures = with_every_procedure()
        setattr(procedures[index], method, broken)
        procedures[index].timer.start(0)
        rig.type("hangup")
        assert rig.shows("ERROR IN")
        assert_the_button_sends(rig)


def test_an_error_in_every_attempt_neither_ends_the_alert_nor_jams_the_channel():
    rig, _ = with_every_procedure()
    rig.controller.watch.distress._await_answer = broken
    rig.send_alert()
    rig.skip(900)
    starts = [seconds for seconds, _, _ in rig.sent[::5]]
    assert starts[1] - starts[0] < 30 and 210 <= starts[-1] - starts[-2] <= 270


def test_an_alert_whose_acknowledgement_met_an_error_does_not_resume():
    rig, _ = with_every_procedure()
    rig.send_alert()
    rig.controller.watch.distress._tune_voice = broken
    rig.hear("distress-ack", sender=COAST, casualty=OWN)
    assert rig.controller.watch.distress.state == distress_table.ACKNOWLEDGED
    rig.restart()
    assert rig.controller.watch.distress.state == distress_table.INTERRUPTED


def test_errors_in_every_block_do_not_wear_the_flash():
    rig, _ = with_every_procedure()
    controller, writes = rig.controller, rig.files.writes
    controller._receivers.receiver.feed = controller._panel._first_active_view = broken
    rig.skip(120)
    assert 2 <= rig.files.writes - writes <= 20


def test_a_microphone_that_is_held_on_the_dsc_frequency_is_no_watch():
    rig = Rig()
    rig.set("mic")
    rig.run(1)
    assert rig.shows("NO DSC WATCH")


def test_a_poll_of_the_category_safety_is_not_answered_by_itself():
    rig = Rig()
    rig.hear("polling", sender=OTHER, to=OWN, category=108)
    rig.run(5)
    assert not rig.sent and "safety" in rig.alarms


def test_a_fix_in_the_same_second_replaces_a_typed_position():
    rig = Rig()
    rig.type("position 0122S 11252E")
    rig.gps()
    assert rig.controller.station.navigator.position().digits == "1501200407"


def test_an_unkeying_that_a_tuning_overtakes_still_raises_its_alarm():
    rig = Rig(ptt="cat")
    rig.type("call 200654321")
    rig.run(4)
    rig.radio.silent = True
    rig.type("hangup")
    rig.run(3.2)
    assert rig.shows("RADIO MAY BE KEYED")


def test_a_typed_position_also_expires():
    rig = Rig(**VHF)
    rig.type("position 0122S 11252E")
    rig.skip(84_700)
    rig.send_alert()
    assert rig.sent[0][1].position.is_unknown()


def test_a_radio_keyed_by_cat_that_is_silent_after_a_restart_may_still_be_keyed():
    rig = Rig(ptt="cat")
    assert not rig.shows("MAY BE KEYED")
    rig.radio.silent = True
    rig.restart()
    rig.run(5)
    assert rig.shows("RADIO MAY BE KEYED") and rig.outputs.alarm == "warning"
    rig.radio.silent = False
    rig.run(5)
    assert not rig.shows("MAY BE KEYED")


def test_a_store_fault_stays_until_its_own_file_is_written():
    faults = Faults()
    faults.set_file("alert", "CANNOT WRITE FLASH")
    faults.set_file("navtex", "NAVTEX LOG UNREADABLE")
    faults.set_file("log", "")
    assert faults.texts() == ["CANNOT WRITE FLASH"]
    faults.set_file("alert", "")
    assert faults.texts() == ["NAVTEX LOG UNREADABLE"]
    faults.set_file("navtex", "")
    assert faults.texts() == []
