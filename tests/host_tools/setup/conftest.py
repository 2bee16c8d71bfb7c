import pytest

from seacall_host.device.state_directory import DirectoryFiles
from tests.kit.user import command_line


@pytest.fixture
def setup(monkeypatch, capsys, tmp_path):
    """`seacall setup` for the store in `tmp_path`, with a file that holds `toml` if it is given."""
    seacall = command_line(monkeypatch, capsys)

    def run(*arguments, toml=None, **user):
        if toml is not None:
            (tmp_path / "settings.toml").write_text(toml, "utf-8")
            arguments += (tmp_path / "settings.toml",)
        return seacall("setup", "--store", tmp_path / "store", *arguments, **user)

    return run


@pytest.fixture
def files(tmp_path):
    return DirectoryFiles(tmp_path / "store")
