"""A Pico in outline, behind a pty: the real controller on CPython, and MicroPython's prompts.

It is quick, and can be made to fail. The emulator's tests show that the real image agrees with it.
"""

import builtins
import os
import select
import shutil
import struct
import threading
import tty
from types import SimpleNamespace

from seacall.board import Inputs, Outputs
from seacall.controller import Controller
from seacall_host.device.state_directory import DirectoryFiles

_HEAPS = {"RP2040": 233_000, "RP2350": 490_000}
_MPY = {"RP2040": 4 << 10 | 0x306, "RP2350": 7 << 10 | 0x306}


class _Reset(BaseException):
    pass


class ModelBoard:
    """Its `state` is watch, prompt, raw, paste, program (someone else's) or bootsel."""

    def __init__(self, root, chip="RP2040", program=b"seacall_pico"):
        self.root = root  # its file system
        self.chip = chip
        self.program = program
        self.mpy = _MPY[chip]
        self.state = "bootsel"
        self.starts = 0
        self.in_distress = False
        self.fails_to_start = False
        self.after_flashing = lambda: None
        self.before_running = lambda code: None
        self.filter_console = lambda line: [line]
        self.heard = b""
        self._output = b""
        self._lock = threading.RLock()
        root.mkdir()
        self._ours, self._theirs = os.openpty()
        tty.setraw(self._theirs)
        os.set_blocking(self._ours, False)
        self.port = os.ttyname(self._theirs)
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._serve)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *error):
        self._stop.set()
        self._thread.join()
        os.close(self._ours)
        os.close(self._theirs)

    @property
    def in_bootloader(self):
        return self.state == "bootsel"

    @property
    def store(self):
        return DirectoryFiles(self.root / "store")

    def erase_store(self):
        shutil.rmtree(self.root / "store", ignore_errors=True)

    def drop_uf2(self, path):
        data = path.read_bytes()
        self.program = b"".join(data[at + 32 : at + 288] for at in range(0, len(data), 512))
        self.after_flashing()
        self.start()

    def start(self):
        with self._lock:
            self._line, self._names = b"", {"__builtins__": self._builtins()}
            main = self.root / "main.py"
            script = main.read_bytes() if main.exists() else b""
            self._imported = b"seacall_pico" in self.program + script
            if self._imported and not self.fails_to_start:
                self._inputs, self._outputs = Inputs(), Outputs()
                self.controller = Controller(self._inputs, self._outputs, self.store, 1)
                self.state = "watch"
            else:
                self.state = "program" if script and not self._imported else "prompt"
            self.starts += 1

    def _serve(self):
        while not self._stop.is_set():
            readable = select.select([self._ours], [], [], 0.002)[0]
            data = os.read(self._ours, 4096) if readable else b""
            self.heard += data
            with self._lock:
                try:
                    for byte in data:
                        getattr(self, "_in_" + self.state)(bytes([byte]))
                except _Reset:
                    pass  # and what else was on its way is lost
                if self.state == "watch":
                    self._step(b"")
            try:
                self._output = self._output[os.write(self._ours, self._output) :]
            except BlockingIOError:
                pass

    def _step(self, typed):
        self._inputs.console.data[: len(typed)] = typed
        self._inputs.console.count = len(typed)
        self.controller.step()
        self._outputs.cat.clear()
        while self._outputs.console:
            for line in self.filter_console(self._outputs.console.pop(0)):
                self._output += line.encode() + b"\r\n"

    def _in_bootsel(self, byte):
        pass

    def _in_program(self, byte):
        if byte == b"\x03":
            self.state = "prompt"

    def _in_watch(self, byte):
        self._line += byte
        if byte == b"\r" or len(self._line) == 256:
            line, self._line = self._line, b""
            if line != b"maintenance\r":
                self._step(line)
            elif self.in_distress:
                self._output += b"error: distress in progress\r\n"
            else:
                self._output += b"maintenance\r\n>>> "
                self.state = "prompt"

    def _in_prompt(self, byte):
        line, self._line = self._line, b""
        if byte == b"\x01":
            self._output += b"\r\nraw REPL; CTRL-B to exit\r\n>"
            self.state = "raw"
        elif byte == b"\x04":
            self._reset()
        elif byte == b"\r":
            self._output += line + b"\r\n"
            self._output += self._run(line) + b">>> "
        elif byte >= b" ":
            self._line = line + byte

    def _in_raw(self, byte):
        self._line += byte
        if self._line == b"\x05A\x01":
            self._output += b"R\x01" + struct.pack("<H", 60_000)
            self.state, self._line = "paste", b""
        elif byte in b"\x02\x03":
            self.state, self._line = "prompt" if byte == b"\x02" else "raw", b""

    def _in_paste(self, byte):
        self._line += byte
        if byte in b"\x03\x04":
            code, self._line, self.state = self._line[:-1], b"", "raw"
            self._output += b"\x04"
            error = self._run(code) if byte == b"\x04" else b"KeyboardInterrupt:\r\n"
            self._output += b"\x04" + error + b"\x04>"

    def _run(self, code):
        try:
            self.before_running(code.decode())
            exec(code, self._names)
        except Exception as error:
            return f"Traceback:\r\n{type(error).__name__}: {error}\r\n".encode()
        return b""

    def _reset(self):
        self.start()
        raise _Reset

    def _bootloader(self):
        self.state = "bootsel"
        raise _Reset

    def _builtins(self):
        def show(value, end="\n"):
            self._output += f"{value}{end}".replace("\n", "\r\n").encode()

        def open_file(path, mode):
            return open(self._at(path), mode, buffering=0)

        return vars(builtins) | {"print": show, "open": open_file, "__import__": self._import}

    def _at(self, path):
        return self.root / path.lstrip("/")

    def _import(self, name, *arguments):
        at = self._at
        if name == "seacall_pico" and not (self._imported or at("lib/seacall_pico").exists()):
            raise ImportError(f"no module named {name!r}")
        modules = {
            "gc": {"collect": int, "mem_alloc": int, "mem_free": lambda: _HEAPS[self.chip]},
            "machine": {
                "reset": self._reset,
                "bootloader": self._bootloader,
                "unique_id": self.root.name.encode,
            },
            "os": {
                "stat": lambda path: os.stat(at(path)),
                "listdir": lambda path: os.listdir(at(path)),
                "ilistdir": lambda path: [
                    (each.name, each.stat().st_mode & 0xC000) for each in at(path).iterdir()
                ],
                "mkdir": lambda path: at(path).mkdir(),
                "rmdir": lambda path: at(path).rmdir(),
                "remove": lambda path: at(path).unlink(),
                "rename": lambda old, new: at(old).rename(at(new)),
                "uname": lambda: SimpleNamespace(machine=f"Raspberry Pi Pico with {self.chip}"),
            },
            "sys": {
                "implementation": SimpleNamespace(_mpy=self.mpy),
                "modules": ["seacall_pico"] * self._imported,
            },
            "time": {"sleep": float},
            "uctypes": {"bytearray_at": lambda start, n: self.program[start - 0x1000_0000 :][:n]},
        }
        return SimpleNamespace(**modules[name]) if name in modules else __import__(name, *arguments)
