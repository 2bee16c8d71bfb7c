"""What Kenwood's and Yaesu's text protocols share."""

import re

from seacall_host.sim.radios.radio import Setup, SimulatedRadio, Vfo

MODES = {"1": "lsb", "2": "usb", "3": "cw", "4": "fm", "5": "am", "6": "fsk"}
MODE_CODES = {mode: code for code, mode in MODES.items()}


class AsciiRadio(SimulatedRadio):
    """`stored` holds settings that are taken with any digits, and can be read back."""

    def __init__(self, setup: Setup, digits: int, stored: dict[str, str]) -> None:
        super().__init__(setup, 7_150_000, "lsb")
        self._digits = digits
        self.stored = {"AI": "0", "PS": "1", **stored}
        self._command = ""

    def _receive(self, byte: int) -> None:
        if byte != ord(";"):
            self._command = self._command[-40:] + chr(byte)
            return
        command, self._command = self._command, ""
        value = self._read(command) or self.stored.get(command)
        if value is not None:
            self._reply(f"{command}{value};".encode())
        elif not (self._set(command) or self._store(command)):
            self._reply(b"?;")

    def _read(self, command: str) -> str | None:
        """Return the value that `command` asks for, or None if it is not a query."""
        raise NotImplementedError

    def _set(self, command: str) -> bool:
        """Obey `command`, or return False."""
        raise NotImplementedError

    def _store(self, command: str) -> bool:
        for name in self.stored:
            if re.fullmatch(name + r"\d+", command, re.ASCII):
                self.stored[name] = command[len(name) :]
                return True
        return False

    def _frequency(self, vfo: Vfo) -> str:
        return f"{vfo.hz:0{self._digits}d}"

    def _set_frequency(self, vfo: Vfo, digits: str) -> bool:
        if not re.fullmatch(rf"[0-9]{{{self._digits}}}", digits):
            return False
        if not 30_000 <= int(digits) <= 60_000_000:
            return False
        vfo.hz = int(digits)
        return True
