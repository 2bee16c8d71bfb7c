"""A computer whose USB has only what a test plugs in, so that no real board is ever touched."""

from contextlib import ExitStack
from types import SimpleNamespace

import pytest

from seacall.store.config import save_settings
from seacall.store.directory import Directory
from seacall.store.log import Log
from seacall.store.settings import Settings
from seacall_host.device import archive, console, finder
from tests.kit.known_calls import CALLS
from tests.kit.pico.bootsel import BootselDrive
from tests.kit.pico.model_board import ModelBoard
from tests.kit.user import command_line


@pytest.fixture(autouse=True)
def usb(monkeypatch, tmp_path):
    usb = SimpleNamespace(ports=[], boards=[], mounts=[])

    def comports():
        running = [board for board in usb.boards if not board.in_bootloader]
        return usb.ports + [
            SimpleNamespace(device=each.port, vid=0x2E8A, pid=5, serial_number=each.root.name)
            for each in running
        ]

    def partitions(all=False):
        return [SimpleNamespace(mountpoint=str(path), fstype="vfat") for path in usb.mounts]

    monkeypatch.setattr("serial.tools.list_ports.comports", comports)
    monkeypatch.setattr("psutil.disk_partitions", partitions)
    monkeypatch.setattr("platformdirs.user_data_path", lambda *_, **__: tmp_path / "data")
    monkeypatch.setattr(finder, "_LABELS", tmp_path / "by-label")
    monkeypatch.chdir(tmp_path)
    return usb


@pytest.fixture
def seacall(monkeypatch, capsys):
    return command_line(monkeypatch, capsys)


@pytest.fixture
def plug_in(usb, tmp_path, monkeypatch):
    monkeypatch.setattr(finder, "_POLL_S", 0.02)
    monkeypatch.setattr("seacall_host.device.maintenance._LINGER_S", 0.05)
    with ExitStack() as stack:

        def plug_in(started=True, **options):
            name = f"board{len(usb.boards)}"
            board = stack.enter_context(ModelBoard(tmp_path / name, **options))
            if started:
                board.start()
            drive = stack.enter_context(BootselDrive(tmp_path / f"{name}-drive", board, board.chip))
            usb.boards.append(board)
            usb.mounts.append(drive.path)
            return board

        yield plug_in


@pytest.fixture
def impatient(monkeypatch):
    """For a test in which a board is silent."""
    monkeypatch.setattr(console, "ANSWER_S", 1)


@pytest.fixture
def board(plug_in):
    """A board that has been in use."""
    board = plug_in()
    save_settings(board.store, Settings(mmsi="200123456", tx_level=33))
    Directory(board.store).replace([("COAST", "002009990")])
    log = Log(board.store)
    entry = {"what": "received", "day": 9810, "utc_s": 50_730, "hz": 8_414_500, "check": "ok"}
    log.add(entry | {"symbols": CALLS["sinking"][0], "expansion": None}, distress=True)
    log.write_one()
    board.start()
    return board


@pytest.fixture
def backups():
    """A function that returns what each backup that was made unasked holds."""
    return lambda: [archive.load(path).contents for path in archive.backups_folder().glob("*.zip")]
