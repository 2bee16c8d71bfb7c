import json

import pytest

from seacall_host.errors import InputError
from seacall_host.formats import settings_file
from seacall_host.setup import identity
from tests.kit.scenarios import play, screens, select, ship, step
from tests.kit.signals.recordings import decoded, fsk, save

BURST = [121, 92, 44, 3, 80, 75, 127]


def barges(radio="sa818"):
    alba = ship(mmsi="244123456", band="vhf", radio=radio, atis=True, call_sign="PC8075")
    return alba + ship("brio", "200654321", band="vhf", atis="DK4697")


def test_a_burst_follows_the_release_with_the_transmitter_held_and_shows_as_a_call_sign():
    events = play(
        12,
        barges(),
        step(2, console="atis 10"),
        step(2, "brio", console="atis 10"),
        step(6, hold="mic", seconds=3),
    )
    [sent], [heard] = select(events, "alba", "tx"), select(events, "brio", "rx")
    assert (sent["mode"], sent["symbols"], sent["channel"]) == ("atis", BURST, 10)
    on, off = (event["t"] for event in select(events, "alba", "ptt"))
    assert on < 9 <= sent["t"] < 9.1 and 0.3 <= off - sent["t"] < 0.4
    assert (heard["mode"], heard["check"], heard["call_sign"]) == ("atis", "ok", "PC8075")
    assert "ID PC8075 9244038075" in screens(events, "brio")[-1]
    assert not [event for event in select(events, "brio", "alarm") if event["t"] > 6]


@pytest.mark.parametrize("radio", ["sa818", "rigctld"])
def test_a_radio_left_on_channel_70_sends_none_even_when_the_skipper_has_it(radio):
    events = play(9, barges(radio), step(3, press="radio"), step(5, hold="mic", seconds=2))
    assert not select(events, "alba", "ptt")


def test_a_dial_that_was_turned_from_channel_70_is_noticed():
    events = play(
        9,
        barges("rigctld"),
        step(3, press="radio"),
        step(4, dial=10),
        step(5, hold="mic", seconds=2),
    )
    assert [sent["channel"] for sent in select(events, "alba", "tx")] == [10]


@pytest.mark.parametrize(
    "change", [{"atis": ""}, {"atis": "9244038076"}, {"atis_switch": True}, {"inland": False}]
)
def test_set_up_changes_atis_only_on_purpose(change):
    old = {"mmsi": "244123456", "atis": "9244038075"}
    with pytest.raises(InputError, match="changes ATIS from 9244038075 to"):
        identity.confirm(old, old | change, allowed=False)
    with pytest.raises(InputError, match="to 9244038075;"):
        identity.confirm(old | change, old, allowed=False)


@pytest.mark.parametrize(
    "written, value", [(True, "on"), ("No", ""), (9244038075, "9244038075"), ("pc8075", "pc8075")]
)
def test_a_settings_file_gives_atis_as_people_write_it(tmp_path, written, value):
    (path := tmp_path / "settings.toml").write_text(f"atis = {json.dumps(written)}")
    assert settings_file.load(path).values == {"atis": value}


@pytest.mark.parametrize("dots", [0, 20])
def test_decode_reads_a_recording_that_holds_only_the_burst(tmp_path, capsys, dots):
    [call] = decoded(capsys, save(tmp_path / "burst.wav", fsk(BURST, "vhf", dots=dots)))
    assert (call["mode"], call["check"], call["call_sign"]) == ("atis", "ok", "PC8075")


def test_a_dial_that_was_turned_from_voice_to_channel_70_is_noticed():
    steps = step(2, console="atis 10"), step(5, dial=70), step(6, hold="mic", seconds=2)
    assert not select(play(10, barges("rigctld"), *steps), "alba", "ptt")


@pytest.mark.parametrize("radio", ["sa818", "rigctld"])
def test_a_short_press_is_identified_too(radio):
    events = play(8, barges(radio), step(2, console="atis 10"), step(6, press="mic"))
    assert [sent["channel"] for sent in select(events, "alba", "tx")] == [10]
