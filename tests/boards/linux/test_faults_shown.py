"""What the panel says when the computer cannot do its part."""

import csv
import io
import os
import select
from contextlib import ExitStack, closing

import pytest
from seacall_linux import board, display, gpio, ports
from seacall_linux.options import Options
from seacall_linux.radio_lines import RadioLines

from seacall.board import SerialIn
from seacall.store.settings import Settings
from seacall_host.cli import main
from tests.kit.linux.bench import Pty, wait_until
from tests.kit.linux.pi_model import Pi
from tests.kit.linux.voyage import FakeTime, Voyage
from tests.kit.nmea import line

FIX = line("GPRMC,123519,A,5410.500,N,00753.250,E,0.0,0.0,251226,,,A")


def send_alert(voyage):
    yield 3
    yield from voyage.arm()
    voyage.armed_screen = voyage.screen()
    yield from voyage.hold(3.5)
    yield 8


def test_a_sound_station_says_sent(tmp_path, monkeypatch):
    voyage = Voyage(tmp_path, monkeypatch)
    voyage.sail(send_alert(voyage))
    assert voyage.has_said_sent() and voyage.faults() == ["GPS: NO BYTES"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "fault"),
    [
        ({"audio_out": None}, "NO AUDIO OUTPUT"),
        ({"audio_out": os.devnull}, "NO AUDIO OUTPUT"),
        ({"audio_out": "/dev/full"}, "AUDIO OUTPUT FAILED"),
        ({"ptt": None}, "NO PTT TO THE RADIO"),
        ({"ptt": "rts", "ptt_port": "absent"}, "PTT PORT IS LOST"),
    ],
)
def test_one_that_cannot_transmit_says_so_first_and_never_says_sent(
    tmp_path, monkeypatch, options, fault
):
    monkeypatch.chdir(tmp_path)
    voyage = Voyage(tmp_path, monkeypatch, **options)
    voyage.sail(send_alert(voyage))
    assert "DISTRESS ARMED" in voyage.armed_screen and fault in voyage.armed_screen
    assert voyage.keyed_at and not voyage.has_said_sent()


@pytest.mark.slow
@pytest.mark.parametrize(("speed", "band"), [(0.5, "hf"), (0.5, "vhf"), (0.8, "vhf")])
def test_with_slow_audio_the_hold_and_the_keying_keep_real_time(tmp_path, monkeypatch, speed, band):
    voyage = Voyage(tmp_path, monkeypatch, speed, band=band)

    def script():
        yield 4
        assert "AUDIO IS TOO SLOW" in voyage.screen()
        yield from voyage.arm()
        yield from voyage.hold(2.8)
        yield 1
        assert not voyage.keyed_at
        yield from voyage.hold(3.3)
        yield 50 if band == "hf" else 10

    voyage.sail(script())
    times = voyage.keyed_at
    ends = [a for a, b in zip(times, [*times[1:], 1e9], strict=True) if b - a > 0.07]
    assert 2 < ends[0] - times[0] <= 45
    assert not voyage.has_said_sent()


@pytest.mark.slow
def test_slow_audio_costs_neither_a_call_nor_the_fix(tmp_path, monkeypatch):
    call = "distress --from 200654321 --band=vhf --rate=9600 -o"
    assert main(["encode", *call.split(), str(tmp_path / "alert.wav")]) == 0
    heard = bytes(19_200) + (tmp_path / "alert.wav").read_bytes().partition(b"data")[2][4:]
    with closing(Pty(tmp_path / "gps")) as gps:
        voyage = Voyage(tmp_path, monkeypatch, 0.5, heard, gps=gps.path)

        def script():
            yield 1.5
            for start in range(0, len(FIX), 20):
                gps.write(FIX[start : start + 20])
                wait_until(lambda: select.select([gps.theirs], [], [], 0)[0])
                yield 0.05
            yield 0.6
            assert voyage.inputs.audio_slow and "54°10" in voyage.screen()
            yield 4

        voyage.sail(script())
    assert "200654321" in voyage.screen()


def test_with_no_gps_the_log_has_the_computers_time(tmp_path, monkeypatch, capsys):
    voyage = Voyage(tmp_path, monkeypatch)
    voyage.sail(send_alert(voyage))
    command = ["log", "--store", str(tmp_path / "store")]
    capsys.readouterr()
    assert main(command) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines and all(each.startswith("2026-12-25 12:35:") for each in lines)
    assert all(each.endswith("[time from the computer's clock]") for each in lines)
    assert main([*command, "--csv"]) == 0
    rows = csv.DictReader(io.StringIO(capsys.readouterr().out))
    assert {(row["date"], row["clock"]) for row in rows} == {("2026-12-25", "computer")}


@pytest.mark.parametrize(
    ("option", "fault"), [("nmea_out", "NMEA OUTPUT IS LOST"), ("console", "THE CONSOLE IS LOST")]
)
def test_an_output_that_is_unplugged(tmp_path, monkeypatch, option, fault):
    monkeypatch.setattr(ports, "_RETRY_S", 0)
    with closing(Pty(tmp_path / "tty")) as pty:
        given = [pty.path] if option == "nmea_out" else pty.path
        voyage = Voyage(tmp_path, monkeypatch, **{option: given})

        def script():
            for change, is_shown in ((list, False), (pty.close, True), (pty.plug_in, False)):
                change()
                yield 2
                assert (fault in voyage.screen()) == is_shown

        voyage.sail(script())


def test_a_terminal_whose_reader_has_gone_is_lost():
    screen, printed = os.pipe()
    terminal = ports.Terminal(None, printed)
    assert not terminal.is_lost()
    os.close(screen)
    terminal.write(b"a line\r\n")
    wait_until(terminal.is_lost)
    os.close(printed)


def test_keying_by_cat_needs_its_port(tmp_path, monkeypatch):
    monkeypatch.setattr(RadioLines, "_command", lambda self, release: None)
    settings = Settings(radio="kenwood-ts480", ptt="cat")
    with ExitStack() as stack:
        assert (
            RadioLines(stack, Options(), settings, gpio.NoGpio()).fault() == "NO PTT TO THE RADIO"
        )
        pty = Pty(tmp_path / "tty")
        radio = RadioLines(stack, Options(cat=pty.path), settings, gpio.NoGpio())
        assert radio.fault() == ""
        pty.close()
        radio.cat.read_into(SerialIn())
        assert radio.fault() == "CAT PORT IS LOST"


def test_a_display_is_lost_after_three_seconds_with_no_answer(tmp_path, monkeypatch):
    clock, pi = FakeTime(monkeypatch), Pi(tmp_path / "pi")
    oled, seen = display.Display(pi, "ssd1306"), []
    for is_unplugged in (False, True, False):
        pi.state["unplugged"] = is_unplugged
        for _ in range(3):
            clock.sleep(2)
            oled.refresh()
            seen.append(oled.is_lost())
    assert seen == [False] * 4 + [True] * 2 + [False] * 3


@pytest.mark.parametrize(
    ("chip", "bus", "is_shown"),
    [("ssd1306", "hung", True), ("ssd1306", "off", True), ("none", "off", False)],
)
def test_a_lost_display_is_a_fault(tmp_path, monkeypatch, chip, bus, is_shown):
    monkeypatch.setattr(board, "open_gpio", lambda stack: gpio.NoGpio())
    never_refreshed = display.Display(None, "ssd1306") if bus == "hung" else None
    monkeypatch.setattr(board, "open_display", lambda stack, chip: never_refreshed)
    voyage = Voyage(tmp_path, monkeypatch, no_gpio=False, display=chip)
    voyage.sail(iter([5]))
    assert ("NO DISPLAY" in voyage.faults()) == is_shown
