"""Yaesu's sets with the text protocol."""

import re
from dataclasses import replace
from typing import NamedTuple

from seacall_host.sim.radios.ascii import MODE_CODES, MODES, AsciiRadio
from seacall_host.sim.radios.radio import Setup, Vfo, around


class _Profile(NamedTuple):
    identity: str
    digits: int
    lacks: str
    timeout_menu: str  # Hamlib sets the CAT time-out
    widths_hz: dict[int, int]  # of the data filter, by the number after SH; 0 is the default
    width_switch: str = ""  # a digit that some models have before that number
    centre_hz: int = 1000  # of the data filter, with the menus as they come
    toggles_ft: bool = True  # FT0 and FT1 toggle split, and FT2 and FT3 set it
    tune: str = "002"


_NARROW_HZ = 500
_FINE_HZ = (_NARROW_HZ, *range(50, 501, 50))
_FT991 = dict(enumerate((*_FINE_HZ, 800, 1200, 1400, 1700, 2000, 2400, 3000)))
_FT710 = dict(enumerate((*_FINE_HZ, 600, 800, 1200, 1400, 1700, 2000, 2400, 3000, 3200, 3500)))
_FT950 = {0: 500} | dict(enumerate((100, 200, 300, 400, 500, 800, 1200, 1400, 1700, 2000, 2400), 3))
_FT450 = dict(enumerate(11 * [500] + 11 * [1800] + 10 * [2400]))

_PROFILES = {
    "yaesu-ft991": _Profile("0570", 9, "CF RF ST VS VV", "EX032", _FT991),
    "yaesu-ft891": _Profile("0650", 9, "FT RF RT VS VV XT", "EX0507", _FT991, "1"),
    "yaesu-ft450": _Profile("0241", 8, "AB CF RF ST XT", "EX010", _FT450, toggles_ft=False),
    "yaesu-ft950": _Profile("0310", 8, "CF ST VV", "EX027", _FT950),
    "yaesu-ft710": _Profile("0800", 9, "RF RT VV XT", "EX030106", _FT710, "0", 1500, False, "003"),
    "yaesu-ftdx10": _Profile("0761", 9, "CF VV", "EX030109", _FT710, "0", 1500),
}
# The FTDX10's roofing filters, which are set by one digit and read as another.
_ROOFING = {"0": "6", "1": "6", "2": "7", "3": "8", "4": "9", "5": "A"}
_DATA_MODES = {"8": "lsb", "A": "fm", "C": "usb"}
_DATA_MODE_CODES = {mode: code for code, mode in _DATA_MODES.items()}


def _mode_code(vfo: Vfo) -> str:
    return _DATA_MODE_CODES[vfo.mode] if vfo.data else MODE_CODES[vfo.mode]


class YaesuAscii(AsciiRadio):
    def __init__(self, setup: Setup) -> None:
        self._profile = profile = _PROFILES[setup.name]
        stored = {"NA0": "0", "BS": "03", "FR": "0", profile.timeout_menu: "0"}
        super().__init__(setup, profile.digits, stored)
        self._lacks = profile.lacks.split()
        self.widths = {False: 16, True: 0}  # the number after SH, without data mode and with it
        self.roofing = "7"

    @property
    def passband_hz(self) -> tuple[int, int]:
        if not self.vfo.data:
            return super().passband_hz
        width_hz = self._profile.widths_hz[self.widths[True]]
        if self.stored["NA0"] != "0" or self.roofing in "9A":
            width_hz = min(width_hz, _NARROW_HZ)
        return around(self._profile.centre_hz, width_hz)

    def _read(self, command: str) -> str | None:
        if command[:2] in self._lacks:
            return None
        match command:
            case "ID":
                return self._profile.identity
            case "FA" | "FB":
                return self._frequency(self.vfos[command == "FB"])
            case "IF" | "OI":
                vfo = self.vfos[command == "OI"]
                clarifier = f"{self.clarifier_hz:+05d}{self.rit:d}{self.xit:d}"
                return f"001{self._frequency(vfo)}{clarifier}{_mode_code(vfo)}00000"
            case "MD0" | "MD1":
                return _mode_code(self.vfo if command == "MD0" else self.other_vfo)
            case "FT" | "ST":
                return f"{self.split:d}"
            case "SH0":
                return f"{self._profile.width_switch}{self.widths[self.vfo.data]:02d}"
            case "RF0":
                return self.roofing
            case "VS":
                return str(self.selected)
            case "TX":
                return "0" if not self.transmitting else "1" if self.ptt_cat else "2"
            case "AC":
                return self._profile.tune if self.tuner_busy else f"00{self.tuner_in_line:d}"
        return None

    def _set(self, command: str) -> bool:
        name, value = command[:2], command[2:]
        if name in self._lacks:
            return False
        match name, value:
            case "FA" | "FB", _:
                return self._set_frequency(self.vfos[name == "FB"], value)
            case "MD", _ if value[:1] in ("0", "1") and value[1:] in MODES | _DATA_MODES:
                vfo = self.vfo if value[0] == "0" else self.other_vfo
                vfo.mode, vfo.data = (MODES | _DATA_MODES)[value[1:]], value[1:] in _DATA_MODES
            case "SH", _ if re.fullmatch(f"0{self._profile.width_switch}[0-9][0-9]", value):
                if self.vfo.data and int(value[-2:]) not in self._profile.widths_hz:
                    return False
                self.widths[self.vfo.data] = int(value[-2:])
            case "RF", _ if value[:1] == "0" and value[1:] in _ROOFING:
                self.roofing = _ROOFING[value[1:]]
            case "AB" | "VV", "":
                self.vfos[1] = replace(self.vfos[0])
            case "SV", "":
                self.vfos.reverse()
            case "VS", "0" | "1":
                self.selected = int(value)
            case "FT", "0" | "1" if self._profile.toggles_ft:
                self.split = not self.split
            case "FT", "2" | "3" if self._profile.toggles_ft:
                self.split = value == "3"
            case "FT" | "ST", "0" | "1":
                self.split = value == "1"
            case "RT", "0" | "1":
                self.rit = value == "1"
            case "XT", "0" | "1":
                self.xit = value == "1"
            case "CF", "000" | "00000000":
                self.rit = self.xit = False
            case "TX", "0" | "1":
                self.ptt_cat = value == "1"
            case "AC", self._profile.tune:
                return self._start_tuner()
            case "AC", "000" | "001":
                self._stop_tuner(in_line=value == "001")
            case _:
                return False
        return True
