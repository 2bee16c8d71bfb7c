"""The SA818S and DRA818V VHF modules, and their AT commands."""

import re

from seacall_host.sim.radios.radio import Setup, SimulatedRadio

_GROUP = re.compile(r"([01]),(\d{3}\.\d{4}),(\d{3}\.\d{4}),\w{4},([0-8]),\w{4}")
_GROUP_SECONDS = 0.15


class Sa818(SimulatedRadio):
    TURN_ROUND_SECONDS = 0.15
    SETTLE_SECONDS = 0.1
    REPLY_SECONDS = 0.02

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup, 145_500_000, "fm")
        self.reads_back = setup.name == "sa818"
        self.wide = False
        self.squelch = 4
        self.emphasis = False
        self._line = ""

    def _is_in_band(self) -> bool:
        return True

    def _receive(self, byte: int) -> None:
        self._line = self._line[-80:] + chr(byte)
        if byte != ord("\n"):
            return
        line, self._line = self._line.strip(), ""
        if not self.keyed:
            answer = self._obey(*line.partition("=")[::2])
            self._reply(f"+DMO{answer}\r\n".encode(), _GROUP_SECONDS * ("SETGROUP" in answer))

    def _obey(self, command: str, value: str) -> str:
        match command:
            case "AT+DMOCONNECT":
                return "CONNECT:0"
            case "AT+DMOSETGROUP":
                return "SETGROUP:0" if self._set_group(value) else "SETGROUP:1"
            case "AT+DMOSETVOLUME":
                return "SETVOLUME:0" if re.fullmatch("[1-8]", value) else "SETVOLUME:1"
            case "AT+SETFILTER" if re.fullmatch("[01],[01],[01]", value):
                self.emphasis = value[0] == "0"
                return "SETFILTER:0"
            case "AT+DMOREADGROUP" if self.reads_back:
                frequencies = f"{self.tx_hz / 1e6:.4f},{self.rx_hz / 1e6:.4f}"
                return f"READGROUP:{self.wide:d},{frequencies},0000,{self.squelch},0000"
        return "ERROR"

    def _set_group(self, value: str) -> bool:
        group = _GROUP.fullmatch(value)
        if not group or not all(134 <= float(mhz) <= 174 for mhz in group.group(2, 3)):
            return False
        self.wide = group[1] == "1"
        self.squelch = int(group[4])
        self.turn_dial(round(float(group[3]) * 1e6), round(float(group[2]) * 1e6))
        return True
