from pathlib import Path

import pytest

from seacall_host.device import state_directory
from seacall_host.device.state_directory import DirectoryFiles
from seacall_host.errors import InputError


def test_files(tmp_path):
    files = DirectoryFiles(tmp_path / "new" / "store")
    assert files.read("log") == b""
    files.append("log", b"old and long")
    files.write("log", b"abc")
    files.append("log", b"def")
    parts = [files.read("log"), files.read("log", 2, 3), files.read("log", 9)]
    assert parts == [b"abcdef", b"cde", b""]


def test_root_gives_a_new_file_to_the_stores_owner(tmp_path, monkeypatch):
    given = []
    monkeypatch.setattr("os.geteuid", lambda: 0)
    monkeypatch.setattr("os.fchown", lambda fd, *owner: given.append(owner))
    for _ in range(2):
        DirectoryFiles(tmp_path).append("log", b"line")
    assert given == [(tmp_path.stat().st_uid, tmp_path.stat().st_gid)]


def test_one_user_at_a_time(tmp_path):
    first, second = DirectoryFiles(tmp_path), DirectoryFiles(tmp_path)
    for holder, other in ((first, second), (second, first)):
        with holder.locked(), pytest.raises(InputError, match="another seacall"), other.locked():
            pass


def test_a_file_is_not_a_store(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot make the store"):
        DirectoryFiles(tmp_path / "file")


def test_the_default_is_the_services_or_else_the_users(monkeypatch):
    for name in ("XDG_STATE_HOME", "STATE_DIRECTORY"):
        monkeypatch.delenv(name, raising=False)
    for name, value, path in (
        ("HOME", "/home/a", "/home/a/.local/state/seacall"),
        ("XDG_STATE_HOME", "/state", "/state/seacall"),
        ("STATE_DIRECTORY", "/var/lib/seacall", "/var/lib/seacall"),
    ):
        monkeypatch.setenv(name, value)
        assert state_directory.default() == Path(path)
