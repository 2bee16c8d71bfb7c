"""A write that fails leaves what was there, and its message names the file."""

import errno
import io
import os
import resource
import shutil
import sys
from contextlib import contextmanager

import pytest

from seacall_host.cli import main
from tests.kit.paths import ROOT
from tests.kit.user import command_line


@pytest.fixture
def seacall(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("platformdirs.user_data_path", lambda *_, **__: tmp_path / "data")
    monkeypatch.setattr("seacall_host.commands.image.build_image", lambda *_: ROOT / "README.md")
    shutil.copytree(ROOT / "tests/fixtures/store-format-1", "unit")
    (tmp_path / "level.toml").write_text("tx_level = 20")
    (tmp_path / "run.toml").write_text('seconds = 1\n[[station]]\nname = "a"')
    seacall = command_line(monkeypatch, capsys)
    assert seacall("backup", "old.zip", "--store", "unit").code == 0
    (tmp_path / "old").write_text("mine")
    return seacall


@contextmanager
def files_limited_to(size):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("command", "name"),
    [
        ("backup new.zip --store unit", "new.zip"),
        ("backup old.zip --store unit", "old.zip"),
        ("restore old.zip --store unit", "/backups/seacall-"),
        ("restore old.zip --store new --change-identity", "new/d"),
        ("setup level.toml --store unit", "unit/settings."),
        ("encode test --band hf -o old", "old"),
        ("encode test --band vhf --rate 8000 -o old", "old"),
        ("sim run.toml --record audio", "audio/a.wav"),
        ("image -o old", "old"),
    ],
)
def test_a_disk_that_fills(seacall, tmp_path, command, name):
    before = files_in(tmp_path)
    with files_limited_to(50):
        result = seacall(*command.split())
    assert "cannot write" in result.refusal() and name in result.refusal()
    assert files_in(tmp_path) == before


def test_a_file_that_is_replaced_keeps_its_mode(seacall, tmp_path):
    os.chmod("old.zip", 0o600)
    assert seacall("backup", "old.zip", "--store", "unit").code == 0
    assert os.stat("old.zip").st_mode & 0o777 == 0o600


class FullFile(io.FileIO):
    is_full = True

    def write(self, data):
        if self.is_full:
            raise OSError(errno.ENOSPC, "No space left on device")
        return len(data)


@pytest.mark.parametrize(
    "command", ["log --store unit", "radios", "sim run.toml", "encode test --band hf -o -"]
)
def test_standard_output_that_is_full(seacall, capsys, monkeypatch, command):
    file = FullFile("out", "w")
    with io.TextIOWrapper(io.BufferedWriter(file)) as output, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", output)
        code = main(command.split())
        file.is_full = False
    assert code == 2
    assert "cannot write standard output: No space left" in capsys.readouterr().err
