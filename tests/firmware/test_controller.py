"""The controller fails safely, and is frugal."""

import pytest

from seacall import board
from seacall.dsc.transmitter import Transmitter
from seacall.station.procedure import Procedure
from tests.kit.allocation import allocated_bytes
from tests.kit.rig import OTHER, Rig

UNKEY = b"$PICOA,90,08,TRX,RX*01\r\n"


def broken(*_):
    raise ZeroDivisionError("broken on purpose")


def keyed(**settings):
    rig = Rig(**settings)
    rig.errors_expected = True
    rig.set("guard")
    rig.hold("distress", 3.1)
    rig.run(3)
    assert rig.outputs.ptt and any(rig.outputs.audio)
    return rig


def test_every_action_in_a_table_exists():
    for procedure in Rig().controller.watch.procedures:
        assert isinstance(procedure, Procedure)
        for row in procedure.TABLE:
            assert all(callable(getattr(procedure, name)) for name in (row[2], row[4]) if name)


def test_the_first_command_at_every_start_unkeys_the_radio():
    assert Rig(radio="icom-m802").radio.heard[0] == UNKEY


def test_an_error_while_keyed_unkeys_and_the_alert_is_not_given_up():
    rig = keyed(radio="icom-m802", ptt="cat")
    transmitter = rig.controller.station.radio._keyer._transmitter
    fill, transmitter.fill = transmitter.fill, broken
    rig.run(0.5)
    assert not rig.outputs.ptt and not any(rig.outputs.audio)
    assert rig.radio.values["TRX"] == "RX"
    assert rig.shows("MAY NOT BE OUT") and rig.shows("ERROR IN RADIO")
    transmitter.fill = fill
    rig.skip(275)
    assert len(rig.sent) > 1
    assert any("broken on purpose" in line for line in rig.type("log"))


def test_a_keying_that_never_ends_is_cut_off():
    rig = keyed()
    rig.controller.station.radio._keyer._transmitter.fill = lambda audio, start, stop: stop
    rig.run(42.5)
    assert not rig.outputs.ptt and rig.shows("KEYED TOO LONG")


def test_unkeying_by_cat_goes_on_until_the_radio_confirms():
    rig = keyed(band="hf", ptt="cat")
    rig.radio.silent = True
    rig.finish_sending()
    rig.skip(20)
    assert rig.shows("RADIO MAY BE KEYED") and rig.outputs.alarm == "warning"
    rig.radio.silent = False
    rig.skip(50)  # the unconfirmed alert is sent again first
    assert rig.radio.values["TRX"] == "RX" and not rig.shows("RADIO MAY BE KEYED")


@pytest.mark.parametrize("part", ["driver", "screen", "gps", "log", "receiver", "calling"])
def test_the_button_works_with_a_part_broken(part):
    rig = Rig()
    rig.errors_expected = True
    controller, station = rig.controller, rig.controller.station
    thing, name = {
        "driver": (station.radio._control.driver, "tune"),
        "screen": (controller._panel, "_compose"),
        "gps": (station.gps, "position"),
        "log": (station.journal.log, "add"),
        "receiver": (controller._receivers.receiver, "feed"),
        "calling": (controller.watch.calling, "_send"),
    }[part]
    rig.gps()
    setattr(thing, name, broken)
    rig.type("call " + OTHER)
    rig.run(1)
    rig.send_alert()
    assert rig.kinds()[-5:] == ["distress"] * 5
    assert "broken on purpose" in station.faults.last_error


def test_damaged_settings_are_shown_and_no_radio_is_guessed():
    rig = Rig()
    for name in ("settings.a", "settings.b"):
        rig.files.contents[name] = rig.files.contents[name].replace(b"200123456", b"200123457")
    rig.radio.heard.clear()
    rig.restart()
    assert rig.shows("SETTINGS UNREADABLE") and not rig.radio.heard


def test_stopped_audio_is_shown():
    rig = Rig()
    rig.inputs.audio_stopped = True
    rig.run(0.5)
    assert rig.shows("NO AUDIO INPUT") and rig.alarms == ["warning"]


def test_the_screen_has_its_size():
    screen = Rig().outputs.screen
    assert len(screen) == board.SCREEN_ROWS
    assert max(len(line) for line in screen) == board.SCREEN_COLUMNS


@pytest.mark.micropython_only
@pytest.mark.parametrize("band", ["hf", "vhf"])
def test_the_idle_watch_allocates_nothing(band):
    rig = Rig(band=band, radio="fixed")
    rig.gps()
    rig.run(12)
    step = rig.controller.step

    def watch():
        for _ in range(1000):
            step()

    assert allocated_bytes(watch) == 0


@pytest.mark.parametrize("band", ["hf", "vhf"])
def test_the_self_test_hears_a_loopback_cable(band):
    rig = Rig(band=band, radio="fixed")
    rig.type("selftest")
    for _ in range(1000):
        rig.inputs.audio[:] = rig.outputs.audio
        rig.step()
        assert not rig.outputs.ptt
    assert rig.shows("MODEM: PASSED") and rig.shows("LOOPBACK: PASSED")


def test_five_alerts_survive_a_flash_that_stalls_the_board():
    """Nothing is written, and so nothing is lost, until the last copy has been decided."""
    rig, transmitter = Rig(band="vhf", radio="fixed"), Transmitter("vhf")
    writes, audio, index = rig.files.writes, rig.inputs.audio, 0
    for _ in range(5):
        transmitter.start([112, 20, 6, 54, 32, 10, 105, 15, 1, 20, 4, 7, 14, 5, 109, 127])
        while (index := transmitter.fill(audio, index, len(audio))) == len(audio):
            rig.step()
            index = 0
    assert rig.files.writes == writes
    rig.step()
    for index in range(len(audio)):
        audio[index] = 0
    rig.run(2)
    assert sum("received distress" in line for line in rig.console) == 5
    # One entry in the log, and the two copies of the unread alert.
    assert rig.files.writes == writes + 3 and rig.alarms == ["distress"]


@pytest.mark.parametrize("backlog", [0, 2400])
def test_a_board_that_is_behind_writes_nothing_until_the_channel_is_quiet(backlog):
    rig = Rig(band="vhf", radio="fixed")
    rig.inputs.backlog, writes = backlog, rig.files.writes
    for ship in range(20):
        rig.hear([112, 20, 6, 54, ship, 10, 105, 15, 1, 20, 4, 7, 14, 5, 109, 127])
    assert (rig.files.writes == writes) == bool(backlog)
    rig.run(5)
    rig.restart()
    assert rig.outputs.alarm == "distress"
    assert sum("received" in line for line in rig.type("log")) == 20


def test_an_alert_with_a_gap_in_its_audio_is_not_shown_as_sent():
    rig = keyed()
    rig.step(lost_samples=4800)
    rig.finish_sending()
    assert rig.shows("MAY NOT BE OUT") and rig.shows("GAP")
