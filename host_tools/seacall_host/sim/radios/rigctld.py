"""A radio behind Hamlib's daemon, which is spoken to in long commands with `;` in front."""

from seacall_host.sim.radios.radio import Setup, SimulatedRadio, around

_MODES = ("LSB", "USB", "CW", "AM", "FM")
_VFOS = ("VFOA", "VFOB")
_BAD_PARAMETER = -1


class Rigctld(SimulatedRadio):
    def __init__(self, setup: Setup) -> None:
        super().__init__(setup, 7_150_000, "lsb")
        self._line = ""
        self.width_hz = 2400

    @property
    def passband_hz(self) -> tuple[int, int]:
        return around(1500, self.width_hz)

    def _receive(self, byte: int) -> None:
        if byte != ord("\n"):
            self._line = self._line[-80:] + chr(byte)
            return
        line, self._line = self._line, ""
        name, _, arguments = line.removeprefix(";\\").partition(" ")
        if values := self._read(name):
            self._reply(f"{name}:;{values};RPRT 0\n".encode())
            return
        try:
            if not self._set(name, arguments.split()):
                return  # an unknown command gets no answer at all
            code = 0
        except ValueError:
            code = _BAD_PARAMETER
        self._reply(f"{name}: {arguments};RPRT {code}\n".encode("latin-1"))

    def _read(self, name: str) -> str | None:
        return {
            "get_freq": f"Frequency: {self.vfo.hz}",
            "get_mode": f"Mode: {self.vfo.mode.upper()};Passband: {self.width_hz}",
            "get_split_vfo": f"Split: {self.split:d};TX VFO: {_VFOS[self.selected ^ self.split]}",
            "get_split_freq": f"TX Frequency: {self.tx_vfo.hz}",
            "get_split_mode": f"TX Mode: {self.tx_vfo.mode.upper()};TX Passband: 2400",
            "get_ptt": f"PTT: {self.transmitting:d}",
        }.get(name)

    def _set(self, name: str, arguments: list[str]) -> bool:
        vfo = self.tx_vfo if "split" in name else self.vfo
        match name, arguments:
            case "set_freq" | "set_split_freq", [hz]:
                vfo.hz = int(hz)
            case "set_mode" | "set_split_mode", [mode, width]:
                if int(width) > 0 and vfo is self.vfo:
                    self.width_hz = int(width)
                if mode in _MODES:  # any other is reported as a success too
                    vfo.mode = mode.lower()
            case "set_vfo", [which]:
                self.selected = _VFOS.index(which)
            case "set_split_vfo", [on, _]:
                self.split = bool(int(on))
            case "set_ptt", [source]:
                self.ptt_cat = bool(int(source))
            case "set_cache", [_]:
                pass
            case _:
                return False
        return True
