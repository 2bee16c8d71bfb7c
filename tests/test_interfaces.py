"""What other programs may rely on. Add to these lists, and never take from them or change them."""

import inspect
import re

import numpy as np
import pytest

from seacall.store.settings import Settings
from seacall_host import api
from seacall_host.cli import main
from tests.kit.paths import ROOT
from tests.kit.rig import COAST, OTHER, Rig

FUNCTIONS = {
    "decode": "source rate mode band centre_hz include_bad",
    "encode": "kind band fields",
    "simulate": "scenario",
    "Simulation": "scenario folder",
}
FLAGS = {
    "decode": "--device --list-devices --raw --mode --band --centre --json --all --csv --start"
    " --iq --frequency --channel --format --ppm",
    "encode": "--band --output --repeat --pre-emphasis --rate --from --to --area --category"
    " --casualty --nature --position --utc --mode --khz --tx-khz --channel --reason"
    " --telecommand2 --number --duration --id --text --file",
    "sim": "--port --classroom --address --json --record",
    "run": "--store --sound-card --cat --gps --nmea-out --console --port --no-page"
    " --nmea2000 --signalk --signalk-token",
    "radios": "--json",
    "image": "--board --micropython --output",
    "flash": "--mpy --port --drive --no-setup",
    "setup": "--store --port",
    "backup": "--store --port",
    "restore": "--store --port",
    "console": "--port --wait",
    "telex": "--file --port",
    "log": "--store --port --csv",
}
CONSOLE = (
    "status ready log call test where poll ack unable phone atis telex send navtex hangup radio"
    " tuned position directory add remove set selftest help"
)
SETTINGS = (
    "mmsi x10 name call_sign groups equipment_class band watch_hz radio cat_baud cat_address ptt"
    " tuner tuner_timeout_s tx_delay_ms tx_level pre_emphasis gps_baud nmea_without_checksum"
    " nmea_out_baud watch_receiver_hz nmea_out answer_tests answer_polling answer_position"
    " change_channel far_alert_miles return_to_watch_min atis atis_switch inland telex selcall"
    " turn_round_ms navtex navtex_stations_off navtex_subjects_off"
)
EVENTS = {
    "tx": "mode symbols expansion khz radiated kind from to lat lon utc",
    "rx": "mode band check kind from to lat lon utc symbols khz",
    "tune": "rx_khz tx_khz",
    "ptt": "on",
    "alarm": "kind",
    "screen": "lines",
    "console": "line",
    "nmea_out": "line",
}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_functions_and_their_arguments(name):
    wanted = FUNCTIONS[name].split()
    assert list(inspect.signature(getattr(api, name)).parameters)[: len(wanted)] == wanted
    assert name in api.__all__ and api.SAMPLE_RATE == 9600


@pytest.mark.parametrize("command", FLAGS)
def test_the_commands_and_their_flags(capsys, command):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert set(FLAGS[command].split()) <= set(re.findall(r"--[\w-]+", capsys.readouterr().out))


def test_the_console_commands_and_the_settings():
    assert set(CONSOLE.split()) <= {line.split()[0] for line in Rig().type("help")}
    assert set(SETTINGS.split()) <= set(Settings().values())


def test_the_fields_of_a_call():
    audio = api.encode("distress", band="hf", position="54 10 N 7 53 E", utc="12:35")
    [call] = api.decode(audio)
    wanted = {"t": 2.0, "mode": "dsc", "band": "hf", "check": "ok", "kind": "distress"}
    wanted |= {"from": "200123456", "to": None, "lat": 54.1667, "lon": 7.8833, "utc": "12:35"}
    wanted |= {"symbols": [112, 20, 1, 23, 45, 60, 107, 5, 41, 0, 7, 53, 12, 35, 109, 127]}
    wanted |= {"nature": "undesignated", "centre_hz": 1700, "inverted": False}
    assert {name: call[name] for name in wanted} == wanted


def test_the_fields_of_navtex_and_of_atis():
    [message] = api.decode(np.repeat(api.encode("navtex", id="EA39", text="Fog"), 2), rate=19_200)
    wanted = {"mode": "navtex", "id": "EA39", "text": "FOG", "errors": 0, "complete": True}
    assert {name: message[name] for name in wanted} == wanted and "t" in message
    [burst] = api.decode(api.encode("atis", sender=9244038075), mode="atis")
    assert (burst["mode"], burst["from"], burst["call_sign"]) == ("atis", "9244038075", "PC8075")


def test_the_fields_of_events():
    events = list(api.simulate(ROOT / "examples/distress.toml"))
    for kind, fields in EVENTS.items():
        first = next(event for event in events if event["event"] == kind)
        assert {"t", "station", *fields.split()} <= set(first)


def test_the_fields_of_the_consoles_log():
    rig = Rig()
    rig.hear("distress-ack", sender=COAST, casualty=OTHER)
    for name in ("n", "what", "symbols", "expansion", "check", "hz", "day", "utc_s"):
        assert f'"{name}":' in rig.type("log json")[0]


@pytest.mark.parametrize(
    "mistake",
    [
        lambda: api.encode("distress"),
        lambda: api.encode("mayday", band="hf"),
        lambda: api.encode("test", band="hf", colour="red"),
        lambda: list(api.decode("no such file.wav")),
        lambda: list(api.decode(np.zeros((2, 9)))),
        lambda: list(api.decode([0], rate=100)),
        lambda: list(api.decode([0], mode="morse")),
        lambda: list(api.simulate("seconds = -1\n")),
        lambda: list(api.decode([0], rate=None)),
        lambda: list(api.decode([[1], [1, 2]])),
        lambda: list(api.decode("a\0b")),
        lambda: api.simulate(None),
    ],
)
def test_bad_input_is_an_input_error(mistake):
    with pytest.raises(api.InputError):
        mistake()


def test_the_manuals_example(capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    page = (ROOT / "docs/developer/python.md").read_text("utf-8")
    code, printed = re.findall(r"```\w*\n(.*?)```", page, re.DOTALL)
    exec(code, {})
    assert capsys.readouterr().out == printed


def test_arguments_as_python_has_them():
    fields = {"to": 2009990, "casualty": None, "position": (54.5, -7.25)}
    [call] = api.decode(api.encode("distress-relay", band="VHF", **fields), rate=9600.0)
    assert (call["to"], call["lat"], call["lon"]) == ("002009990", 54.5, -7.25)
    assert next(api.simulate('\ufeffseconds = 1\n[[station]]\nname = "a"\n'))["station"] == "a"
