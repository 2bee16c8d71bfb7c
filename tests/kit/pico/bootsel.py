"""A model of the drive that a Pico shows in BOOTSEL mode, and UF2 files to put on it."""

import shutil
import struct
import threading

FAMILIES = {"RP2040": 0xE48BFF56, "RP2350": 0xE48BFF59}
_BOARD_IDS = {"RP2040": "RPI-RP2", "RP2350": "RP2350"}


def make_uf2(program, family=FAMILIES["RP2040"], address=0x1000_0000):
    """Return `program` in the format of github.com/microsoft/uf2."""
    pages = [program[at : at + 256] for at in range(0, len(program), 256)]
    return b"".join(
        struct.pack("<4I", 0x0A324655, 0x9E5D5157, 0x2000, address + 256 * number)
        + struct.pack("<4I476sI", 256, number, len(pages), family, page, 0x0AB16F30)
        for number, page in enumerate(pages)
    )


def show_drive(path, board_id):
    path.mkdir(exist_ok=True)
    info = f"UF2 Bootloader v3.0\nModel: Raspberry Pi RP2\nBoard-ID: {board_id}\n"
    (path / "INFO_UF2.TXT").write_text(info)


class BootselDrive:
    """A folder that is there while `board.in_bootloader`. A whole UF2 goes to `board.drop_uf2`."""

    def __init__(self, path, board, chip="RP2040"):
        self.path = path
        self._board = board
        self._board_id = _BOARD_IDS[chip]
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._serve)

    def __enter__(self):
        self._poll()
        self._thread.start()
        return self

    def __exit__(self, *error):
        self._stop.set()
        self._thread.join()

    def _serve(self):
        while not self._stop.wait(0.02):
            self._poll()

    def _poll(self):
        if self._board.in_bootloader and not self.path.exists():
            show_drive(self.path, self._board_id)
        for file in list(self.path.glob("*.uf2")):
            data = file.read_bytes()
            if len(data) >= 512 and len(data) == 512 * struct.unpack_from("<I", data, 24)[0]:
                taken = file.replace(self.path.with_name("taken.uf2"))
                shutil.rmtree(self.path)
                self._board.drop_uf2(taken)
