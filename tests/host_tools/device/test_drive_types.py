"""Each system has its own name for the file system of a board in BOOTSEL."""

from types import SimpleNamespace

import pytest

from seacall_host.device import finder
from seacall_host.errors import InputError


@pytest.fixture
def mount(monkeypatch, tmp_path):
    (tmp_path / "INFO_UF2.TXT").write_text("UF2 Bootloader v3.0\nBoard-ID: RPI-RP2\n")

    def mount(fstype, has_device=True):
        drive = SimpleNamespace(mountpoint=str(tmp_path), fstype=fstype)
        monkeypatch.setattr(
            "psutil.disk_partitions", lambda all=False: [drive] * (all or has_device)
        )

    return mount


@pytest.mark.parametrize(
    ("fstype", "has_device"),
    [("vfat", True), ("FAT", True), ("msdos", True), ("lifs", True), ("lifs", False)],
)
def test_the_drive_is_found(mount, tmp_path, fstype, has_device):
    mount(fstype, has_device)
    assert finder.find_board(None, None).path == tmp_path


def test_a_network_drive_is_not_looked_into(mount):
    mount("nfs")
    with pytest.raises(InputError, match="no board found"):
        finder.find_board(None, None)
