"""Stores that earlier releases wrote open whole. Never write these fixtures again: add others."""

import re
import shutil

import pytest

from seacall.store.config import load_settings
from seacall.store.directory import Directory
from seacall.store.records import FORMAT
from seacall_host.cli import main
from tests.kit.memory_files import MemoryFiles
from tests.kit.paths import ROOT
from tests.kit.rig import Rig

LOG = [
    "sent test from 200123456-4 to 002009990",
    "received test-ack from 002009990 to 200123456-4",
    "received individual from 200654321 to 200123456-4",
    "received all-ships from 002009990",
    "received distress from 200654321, sinking, 50 12'N 004 07'W at 14:05 utc",
    "received distress-ack from 002009990 about 200654321, sinking",
    "error in screen: ValueError: an example",
    "sent distress from 200123456, undesignated, 50 12.3456'N 004 07.8912'W at 14:05 utc",
]


@pytest.fixture(params=range(1, FORMAT + 1))
def files(request):
    folder = ROOT / "tests" / "fixtures" / f"store-format-{request.param}"
    return MemoryFiles({path.name: path.read_bytes() for path in folder.iterdir()})


def started_on(files):
    rig = Rig()
    rig.files = files
    rig.restart()
    return rig


def test_the_settings_and_the_directory(files):
    wanted = {"mmsi": "200123456", "x10": 4, "name": "ALBA", "call_sign": "2ABC3", "tx_level": 35}
    wanted |= {"groups": ["020012345"], "watch_hz": [2_187_500], "answer_position": True}
    assert load_settings(files).values().items() >= wanted.items()
    assert Directory(files).entries() == [("BRISA", "2006543210"), ("NORTH COAST", "0020099900")]


def test_the_log_and_the_last_test_call(files):
    rig = started_on(files)
    for line, wanted in zip(rig.type("log")[:-1], LOG, strict=True):
        assert line.startswith("2026-11-10 14:05 " + wanted) and "(bad)" not in line
    assert " TEST OK 2026-11-10" in rig.type("ready")


def test_the_alert_resumes_and_the_log_goes_on(files):
    rig = started_on(files)
    rig.skip(30)
    rig.finish_sending()
    _, call, khz = rig.sent[4]
    assert (call.position.digits, call.position.decimals) == ("1501200407", "34568912")
    assert (call.sender, call.utc, khz) == ("2001234560", "1405", 2185.8)
    rig.run(2)
    rig.restart()
    assert [entry["n"] for entry in rig.controller.station.journal.log.entries()] == [*range(1, 10)]


def test_damaged_lines_of_a_log_are_counted(tmp_path, capsys):
    shutil.copytree(ROOT / "tests/fixtures/store-format-1", tmp_path / "store")
    book = tmp_path / "store/distress-log.b"
    book.write_bytes(book.read_bytes().replace(b"received", b"recieved", 1))
    assert main(["log", "--store", str(tmp_path / "store")]) == 0
    assert re.search(r"1 of the \d lines of distress-log.b cannot be read", capsys.readouterr().err)
