"""Kenwood's sets, and the Elecraft K3."""

from seacall_host.sim.radios.ascii import MODE_CODES, MODES, AsciiRadio
from seacall_host.sim.radios.radio import Setup, around

_FILTERS = {"FW": "0000", "SH": "10", "SL": "03"}
# What SL and SH choose. In a TS-590's data mode they are a width and its centre.
_LOW_CUTS_HZ = (0, 50, *range(100, 1001, 100))
_HIGH_CUTS_HZ = (*range(1000, 3001, 200), 3400, 4000, 5000)
_DATA_WIDTHS_HZ = (50, 80, 100, 150, 200, 250, 300, 400, 500, 600, 1000, 1500, 2000, 2500)
_DATA_CENTRES_HZ = (*range(1000, 2101, 100), 2210)

# The identity, the commands that the model lacks, and its stored settings.
_PROFILES = {
    "kenwood-ts480": ("020", "DA", _FILTERS),
    "kenwood-ts590s": ("021", "", {**_FILTERS, "FV": "2.05"}),
    "kenwood-ts590sg": ("023", "", {**_FILTERS, "FV": "1.04"}),
    "kenwood-ts2000": ("019", "DA", {**_FILTERS, "SA": "0000000        "}),
    "kenwood-ts570d": ("017", "DA", _FILTERS),
    "kenwood-ts50s": ("013", "AC DA FR FT XT", {}),
    "elecraft-k3": (
        "017",
        "AC DA",
        {"K2": "0", "K3": "0", "OM": " AP----------", "RVM": "05.67", "DT": "0"}
        | {"BW": "0270", "BW$": "0270"},
    ),
}


def _entry(table: tuple[int, ...], index: int) -> int:
    return table[min(index, len(table) - 1)]


class Kenwood(AsciiRadio):
    def __init__(self, setup: Setup) -> None:
        self._identity, lacks, stored = _PROFILES[setup.name]
        super().__init__(setup, 11, stored)
        self._lacks = lacks.split()
        self._elecraft = setup.name == "elecraft-k3"
        self.data_filter = {"SL": "13", "SH": "05"}

    @property
    def passband_hz(self) -> tuple[int, int]:
        if self._elecraft:
            return around(1500, 10 * int(self.stored["BW"]))
        if self.vfo.data:
            width, centre = (int(self.data_filter[name]) for name in ("SL", "SH"))
            return around(_entry(_DATA_CENTRES_HZ, centre), _entry(_DATA_WIDTHS_HZ, width))
        if self.setup.name in ("kenwood-ts570d", "kenwood-ts50s"):  # their steps are not known
            return super().passband_hz
        high = int(self.stored["SH"]) + (2 if self.setup.name == "kenwood-ts2000" else 0)
        return _entry(_LOW_CUTS_HZ, int(self.stored["SL"])), _entry(_HIGH_CUTS_HZ, high)

    def _read(self, command: str) -> str | None:
        if command in self._lacks:
            return None
        match command:
            case "ID":
                return self._identity
            case "FA" | "FB":
                return self._frequency(self.vfos[command == "FB"])
            case "FR":
                return str(self.selected)
            case "FT":
                return str(self.selected ^ self.split)
            case "MD":
                return MODE_CODES[self.vfo.mode]
            case "MD$" if self._elecraft:
                return MODE_CODES[self.vfos[1].mode]
            case "TQ" if self._elecraft:
                return f"{self.transmitting:d}"
            case "SL" | "SH" if self.vfo.data:
                return self.data_filter[command]
            case "DA":
                return f"{self.vfo.data:d}"
            case "AC":
                return f"{self.tuner_in_line:d}{self.tuner_in_line:d}{self.tuner_busy:d}"
            case "IF":
                return self._status()
        return None

    def _status(self) -> str:
        selected = self.selected ^ (self.split and self.transmitting)
        vfo = self.vfos[selected]
        return (
            f"{self._frequency(vfo)}     {self.clarifier_hz:+05d}{self.rit:d}{self.xit:d}000"
            f"{self.transmitting:d}{MODE_CODES[vfo.mode]}{selected}0{self.split:d}0000"
        )

    def _set(self, command: str) -> bool:
        name, value = command[:2], command[2:]
        if name in self._lacks:
            return False
        match name, value:
            case "FA" | "FB", _:
                return self._set_frequency(self.vfos[name == "FB"], value)
            case "FR", "0" | "1":
                self.selected = 0 if self._elecraft else int(value)
                self.split = False
            case "FT", "0" | "1":
                self.split = int(value) != self.selected
            case "FN", "0" | "1" if self.setup.name == "kenwood-ts50s":
                self.selected = int(value)
            case "SL" | "SH", _ if self.vfo.data and len(value) == 2 and value.isdecimal():
                self.data_filter[name] = value
            case "SP", "0" | "1" if self.setup.name == "kenwood-ts50s":
                self.split = value == "1"
            case "MD", _ if value in MODES:
                self.vfo.mode = MODES[value]
            case "MD", _ if self._elecraft and value[:1] == "$" and value[1:] in MODES:
                self.vfos[1].mode = MODES[value[1:]]
            case "DA", "0" | "1":
                self.vfo.data = value == "1"
            case "RT", "0" | "1":
                self.rit = value == "1"
            case "XT", "0" | "1":
                self.xit = value == "1"
            case ("TX", "" | "0" | "1") | ("RX", ""):
                self.ptt_cat = name == "TX"
            case "AC", "111":
                return self._start_tuner()
            case "AC", "000" | "110":
                self._stop_tuner(in_line=value == "110")
            case _:
                return False
        return True
