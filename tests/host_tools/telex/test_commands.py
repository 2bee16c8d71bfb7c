"""`seacall decode` and `seacall encode` with NAVTEX, other mode B and ARQ."""

import json

import numpy as np
import pytest
import soxr

from seacall_host.audio import synthesis
from seacall_host.cli import main
from seacall_host.formats import telex_text
from tests.kit.paths import ROOT
from tests.kit.signals import fec
from tests.kit.signals.arq_path import COAST, SHIP, Path
from tests.kit.signals.recordings import decoded, fsk, noise, refusal, save
from tests.kit.signals.traffic import keyed

RECORDINGS = ROOT.parent / "shared/recordings"
TEXT = "GALE 8 IN FORTIES\n56-10.5N 002-30.0E"


@pytest.mark.shared
@pytest.mark.parametrize("name", ["mondolfo", "now_is_the_time", "phasing_and_header"])
def test_the_recordings_give_their_texts(capsys, name):
    known = json.loads((RECORDINGS / "expected.json").read_text())
    [expected] = [each for each in known if each["file"] == f"navtex/{name}.wav"]
    [got] = decoded(capsys, RECORDINGS / expected["file"])
    text = (f"ZCZC {got['id']}\n" if got["id"] else "") + got["text"]
    assert expected["text"].replace("\r", "").strip() in text and not got["errors"]
    assert abs(got["centre_hz"] - expected["centre_hz"]) <= 10


def broadcast(centre_hz=1700, inverted=False, clock=1.0):
    text = "\r\nZCZC EB12\r\n" + TEXT.replace("\n", "\r\n") + "\r\nNNNN\r\n\n"
    tones_hz = centre_hz + (-170 if inverted else 170) * (0.5 - fec.bits_of(text, phasing=40))
    return keyed(tones_hz * clock, 100 * clock, np.random.default_rng(1)).real / 4


@pytest.mark.parametrize(
    "options",
    [{}, {"centre_hz": 500}, {"centre_hz": 2210, "inverted": True}, {"clock": 1.005}],
    ids=str,
)
def test_a_message_is_found_wherever_it_lies(tmp_path, capsys, options):
    sound = broadcast(**options)
    path = save(tmp_path / "a.wav", sound + noise(len(sound)) / 10)
    [got] = decoded(capsys, path)
    assert (got["mode"], got["id"], got["text"], got["complete"]) == ("navtex", "EB12", TEXT, True)
    assert got["inverted"] == options.get("inverted", False) and 4.5 < got["t"] < 7.5


def test_one_channel_of_a_stereo_file_and_a_call_beside_it(tmp_path, capsys):
    sound = broadcast(centre_hz=900)
    call = np.resize(
        np.pad(fsk([116, 110, 20, 1, 23, 45, 60, *[126] * 8, 127], "hf"), 60_000), len(sound)
    )
    path = save(
        tmp_path / "a.wav", soxr.resample(np.array([call, sound]).T, 9600, 44_100).T, 44_100
    )
    assert sorted(each["mode"] for each in decoded(capsys, path)) == ["dsc", "navtex"]
    for mode in ("dsc", "navtex"):
        assert [each["mode"] for each in decoded(capsys, path, "--mode", mode)] == [mode]
    assert decoded(capsys, path, "--mode", "atis") == []


def test_a_late_start_has_no_header_and_a_later_copy_is_whole(tmp_path, capsys):
    path = save(tmp_path / "a.wav", np.concatenate((broadcast()[75_000:], broadcast())))
    late, whole = decoded(capsys, path, "--centre", "1700")
    assert (late["id"], whole["id"], whole["text"]) == (None, "EB12", TEXT)
    assert late["text"].endswith(TEXT[-25:])


def test_encode_writes_a_broadcast_from_a_file(tmp_path, capsys):
    (tmp_path / "a.txt").write_bytes("Tromsø: 5 °C\r\n“Fog”".encode("utf-16"))
    words = ["encode", "navtex", "--id", "ea39", "--file", str(tmp_path / "a.txt")]
    assert main([*words, "-o", str(tmp_path / "a.wav")]) == 0
    assert main(["decode", str(tmp_path / "a.wav")]) == 0
    assert capsys.readouterr().out.split("\n")[:3] == [
        "0:00:10.6  HF   NAVTEX EA39, navigational warning",
        "    TROMSOE: 5 DEG C",
        "    'FOG'",
    ]


def test_selective_fec_names_its_station(tmp_path, capsys):
    path = save(tmp_path / "a.wav", synthesis.mode_b("FOR YOU", to=SHIP).whole() / 32768)
    [got] = decoded(capsys, path)
    assert (got["to"], got["text"], got["id"]) == (SHIP, "FOR YOU", None)


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("navtex --id E39", "two letters and two digits"),
        ("navtex --text ok\\n1½", "'½' in line 2, column 2"),
        ("navtex --text NNNN", "would break the message"),
        ("fec --text \\n", "no text to send"),
        ("navtex --band vhf", "band hf"),
        ("fec --id EA01", "no place for --id"),
        ("distress --band hf --text x", "no place for --text"),
    ],
)
def test_what_encode_refuses(tmp_path, capsys, words, reason):
    assert reason in refusal(capsys, "encode", *words.split(), "-o", tmp_path / "a.wav")


def test_long_lines_are_folded_and_nothing_is_dropped():
    lines = telex_text.sendable("Straße & café " * 20)
    assert max(map(len, lines)) <= 69 and " ".join(lines).split() == ["STRASSE", "AND", "CAFE"] * 20


@pytest.mark.parametrize("inverted", [False, True])
def test_an_arq_exchange_is_followed(tmp_path, capsys, inverted):
    options = {"inverted": inverted, "centre_hz": 1700}
    path = Path(1, eb_n0_db=20, records=True, ship=options, coast=options)
    assert path.connect() and path.send("AAAAAA QTC 12\r\n", 20)
    path.ship.protocol.hand_over()
    assert path.send("R R 73\r\n", 20, path.coast)
    path.ship.protocol.end()
    path.run(6)
    heard = [np.concatenate(station.heard) for station in (path.ship, path.coast)]
    length = min(map(len, heard))
    [got] = decoded(
        capsys, save(tmp_path / "a.wav", (heard[0][:length] + heard[1][:length]) / 32768)
    )
    assert (got["mode"], got["from"], got["to"], got["complete"]) == ("arq", SHIP, COAST, True)
    assert got["turns"] == ["AAAAAA QTC 12\n+?", "R R 73\n"] and got["inverted"] == inverted
