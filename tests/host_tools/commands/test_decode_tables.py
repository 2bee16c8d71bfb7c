"""Several files, the start time, CSV, and the fields that say where a call came from."""

import csv
import json

import pytest

from seacall_host import api
from seacall_host.cli import main
from seacall_host.formats import countries
from tests.kit.known_calls import symbols_of
from tests.kit.signals.recordings import decoded, fsk, noise, refusal, save, silence

ALERT, OTHER = symbols_of("off-air alert"), symbols_of("sinking")
QUICK = ["--band", "vhf", "--centre", "1700"]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "=day/later").mkdir(parents=True)
    save(tmp_path / "=day/a.WAV", fsk(ALERT, "vhf"))
    save(tmp_path / "=day/later/20260621T123500Z.wav", fsk(OTHER, "vhf"))
    for name in ("notes.txt", "._a.WAV"):
        (tmp_path / "=day" / name).write_text("no sound")
    return "=day"


def test_a_folder(folder, capsys):
    calls = decoded(capsys, folder, *QUICK)
    assert [(call["file"], call["from_country"], call.get("heard")) for call in calls] == [
        ("=day/a.WAV", "PT", None),
        ("=day/later/20260621T123500Z.wav", None, "2026-06-21T12:35:00Z"),
    ]
    (call,) = api.decode(calls[1].pop("file"), band="vhf", centre_hz=1700)
    assert call == calls[1]


def test_a_bad_file_does_not_stop_the_rest(folder, capsys):
    assert main(["decode", "=day/notes.txt", "=day/a.WAV", *QUICK]) == 2
    out, err = capsys.readouterr()
    assert out.startswith("=day/a.WAV  0:00:00.0  VHF  DISTRESS alert from 255805997")
    assert "notes.txt is not WAV" in err and "1 of 2 files" in err


def test_csv(folder, capsys):
    assert main(["decode", folder, "--csv", *QUICK]) == 0
    out = capsys.readouterr().out
    first, second = csv.DictReader(out.splitlines())
    assert (first["file"], first["from"], first["to"]) == ("'=day/a.WAV", "255-805-997", "")
    assert (second["lon"], second["heard"]) == ("-4.1167", "2026-06-21T12:35:00Z")
    assert out.isascii() and second["text"].startswith("DISTRESS alert from 200654321: sinking, ")


def test_a_message_in_csv_is_one_line_and_no_formula(tmp_path, capsys):
    path = save(tmp_path / "a.wav", api.encode("navtex", id="EA39", text="=1+1\nFog") / 40_000)
    assert main(["decode", str(path), "--csv", "--mode", "navtex"]) == 0
    (row,) = csv.DictReader(capsys.readouterr().out.splitlines())
    assert (row["id"], row["text"]) == ("EA39", "'=1+1 FOG")


@pytest.mark.parametrize("start", ["2026-12-31 23:59:59", "2027-01-01T01:59:59+02:00"])
def test_the_start_time(tmp_path, capsys, start):
    path = save(tmp_path / "20200101T000000Z.wav", [*silence(2), *fsk(ALERT, "vhf")])
    (call,) = decoded(capsys, path, "--start", start, *QUICK)
    assert call["heard"] == "2027-01-01T00:00:01Z"


def test_refusals(folder, tmp_path, capsys):
    (tmp_path / "empty").mkdir()
    assert "has no file that ends in .wav" in refusal(capsys, "decode", "empty")
    assert "one recording" in refusal(capsys, "decode", folder, "--start", "2026-06-21")
    assert "not a date" in refusal(capsys, "decode", folder, "--start", "noon")
    assert "not allowed with" in refusal(capsys, "decode", folder, "--csv", "--json")


def test_the_audio_channel_is_the_one_with_the_call_and_not_its_crosstalk(tmp_path, capsys):
    call = fsk(ALERT, "vhf") / 5
    path = save(tmp_path / "a.wav", [call / 20 + noise(len(call)) / 9000, call])
    assert [call["audio_channel"] for call in decoded(capsys, path)] == [2]
    assert "audio_channel" not in json.dumps(decoded(capsys, save(path, call), *QUICK))


@pytest.mark.parametrize(
    ("mmsi", "country"),
    [
        ("211123450", "DE"),
        ("002320001", "GB"),
        ("036612345", "US"),
        ("111257123", "NO"),
        ("824412345", "NL"),
        ("982191234", "DK"),
        ("995031234", "AU"),
        ("740123000", "FK"),
        ("972211234", None),
        ("009990000", None),
        ("200123456", None),
        (None, None),
    ],
)
def test_countries(mmsi, country):
    assert countries.of_mmsi(mmsi) == country


def test_the_country_of_an_atis_burst():
    (burst,) = api.decode(api.encode("atis", sender=9244038075), band="vhf", centre_hz=1700)
    assert burst["from_country"] == "NL"
