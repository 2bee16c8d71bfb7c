"""Icom's marine SSB sets, and their `$PICOA` sentences."""

import re

import pynmea2

from seacall_host.sim.radios.radio import Setup, SimulatedRadio

_IDS = {"icom-m710": 1, "icom-m700pro": 2, "icom-m802": 8, "icom-m803": 20}
_TX_BANDS_MHZ = ((1.6, 3), (4, 5), (6, 7), (8, 9), (12, 14), (16, 20), (22, 23), (25, 27.5))
_SENTENCE = re.compile(r"\$(PICOA,(\d\d),(\d\d),([A-Z]+)(?:,([^,*]*))?)\*([0-9A-F]{2})\r?\n")


class IcomMarine(SimulatedRadio):
    """The two VFOs hold the receive and the transmit frequency, in one mode."""

    TURN_ROUND_SECONDS = 0.05
    SETTLE_SECONDS = 0.05
    REPLY_SECONDS = 0.03

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup, 2_182_000, "am")
        self.split = True
        self.remote = False
        self.modes = {"USB": "usb", "LSB": "lsb", "AM": "am", "CW": "cw"}
        self.modes["AFS" if setup.name == "icom-m710" else "J2B"] = "fsk"
        self._id = setup.address or _IDS[setup.name]
        self._step_hz = 100 if setup.name == "icom-m700pro" else 1
        self._line = ""
        self.answers_queries = setup.name != "icom-m710"
        self.echoes = True
        self.swaps_ids = setup.name != "icom-m710"  # an M710's echo may have either order

    def turn_dial(self, rx_hz: int, tx_hz: int) -> None:
        super().turn_dial(rx_hz, tx_hz)
        self.split = True
        self.other_vfo.hz, self.other_vfo.mode = tx_hz, self.vfo.mode

    def _is_in_band(self) -> bool:
        return any(low <= self.tx_hz / 1e6 < high for low, high in _TX_BANDS_MHZ)

    def _receive(self, byte: int) -> None:
        self._line = "$" if byte == ord("$") else self._line[-80:] + chr(byte)
        if byte != ord("\n") or not (sentence := _SENTENCE.fullmatch(self._line)):
            return
        body, sender, receiver, command, value, checksum = sentence.groups()
        if int(checksum, 16) != pynmea2.NMEASentence.checksum(body):
            return
        if int(receiver) not in (0, self._id):
            return
        if value:
            self._set(command, value)
        if not (self.echoes if value else self.answers_queries):
            return
        ids = f"{self._id:02d},{sender}" if self.swaps_ids else f"{sender},{receiver}"
        body = f"PICOA,{ids},{command},{self._values().get(command, '')}"
        self._reply(f"${body}*{pynmea2.NMEASentence.checksum(body):02X}\r\n".encode())

    def _values(self) -> dict[str, str]:
        return {
            "REMOTE": "ON" if self.remote else "OFF",
            "RXF": f"{self.rx_hz / 1e6:.6f}",
            "TXF": f"{self.tx_hz / 1e6:.6f}",
            "MODE": next(name for name, mode in self.modes.items() if mode == self.vfo.mode),
            "TRX": "TX" if self.transmitting else "RX",
            "TUNER": "TUNE" if self.tuner_busy else "ON" if self.tuner_in_line else "OFF",
        }

    def _set(self, command: str, value: str) -> None:
        """Obey a setting. A refusal shows only in that the answer has the old value."""
        if command == "REMOTE":
            self.remote = value == "ON"
            return
        if value != "RX":
            if self.setup.name == "icom-m710" and not self.remote:
                return
            self.remote = True
        match command, value:
            case "RXF" | "TXF", _ if re.fullmatch(r"\d+\.\d+", value):
                hz = round(float(value) * 1e6) // self._step_hz * self._step_hz
                if 500_000 <= hz < 30_000_000:
                    self.vfos[command == "TXF"].hz = hz
            case "MODE", _ if value in self.modes:
                self.vfo.mode = self.other_vfo.mode = self.modes[value]
            case "TRX", "TX" | "RX":
                self.ptt_cat = value == "TX" and self._may_transmit()
            case "TUNER", "ON":
                self._start_tuner()
            case "TUNER", "OFF":
                self._stop_tuner(in_line=False)
