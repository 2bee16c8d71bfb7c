"""Icom's amateur sets on the CI-V bus."""

from typing import NamedTuple

from seacall_host.sim.radios.radio import Setup, SimulatedRadio, Vfo, around


class _Profile(NamedTuple):
    address: int
    commands: str  # besides frequency and mode; "0f?" is the reading of split
    frequency_bytes: int = 5
    narrow_filter: int | None = None  # its number, on a set that has no width to adjust


_NEWEST = "07 0f 0f? 1a03 1a06 1c 21 25 26"
_PROFILES = {
    "icom-ic7300": _Profile(0x94, _NEWEST),
    "icom-ic705": _Profile(0xA4, _NEWEST),
    "icom-ic7100": _Profile(0x88, "07 0f 0f? 1a03 1a06 1c 25 26"),
    "icom-ic7200": _Profile(0x76, "07 0f 1a02 1a04 1c"),
    "icom-ic7000": _Profile(0x70, "07 0f 1a03 1c"),
    "icom-ic718": _Profile(0x5E, "07 0f", narrow_filter=3),
    "icom-ic706mk2g": _Profile(0x58, "07 0f", narrow_filter=2),
    "icom-ic78": _Profile(0x62, "", narrow_filter=3),
    "icom-ic735": _Profile(0x04, "07", 4),
}
_MODES = ("lsb", "usb", "am", "cw", "fsk", "fm")
_WIDTHS_HZ = (*range(50, 501, 50), *range(600, 3601, 100))
_DONE = b"\xfb"
_REFUSED = b"\xfa"


class IcomCiv(SimulatedRadio):
    def __init__(self, setup: Setup) -> None:
        super().__init__(setup, 7_150_000, "lsb")
        self.echo = True
        self._profile = _PROFILES[setup.name]
        self._commands = {"03", "04", "05", "06", *self._profile.commands.split()}
        self._address = setup.address or self._profile.address
        self._frame = bytearray()
        self.filter = 1
        self.widths_hz = {False: 2400, True: 1200}  # without data mode, and with it

    @property
    def passband_hz(self) -> tuple[int, int]:
        is_narrow = self.filter == self._profile.narrow_filter  # the socket may hold a CW filter
        return around(1500, 500 if is_narrow else self.widths_hz[self.vfo.data])

    def turn_dial(self, rx_hz: int, tx_hz: int) -> None:
        super().turn_dial(rx_hz, tx_hz)
        self._send(0x00, b"\x00" + self._bcd(rx_hz))  # transceive

    def _send(self, receiver: int, body: bytes) -> None:
        self._reply(bytes((0xFE, 0xFE, receiver, self._address)) + body + b"\xfd")

    def _receive(self, byte: int) -> None:
        if self.echo:
            self._queue(self._outbound, bytes((byte,)), self._now - self._byte_seconds)
        self._frame.append(byte)
        if byte != 0xFD:
            return
        _, preamble, frame = bytes(self._frame[:-1]).rpartition(b"\xfe\xfe")
        self._frame.clear()
        if preamble and len(frame) > 2 and frame[0] == self._address and 0xFC not in frame:
            self._send(frame[1], self._answer(frame[2:]))

    def _answer(self, command: bytes) -> bytes:
        if not {command[:1].hex(), command[:2].hex()} & self._commands:
            return _REFUSED
        try:
            value = self._read(command)
            if value is not None:
                return command + value
            return _DONE if self._set(command) else _REFUSED
        except (ValueError, IndexError):  # not BCD, or no such mode
            return _REFUSED

    def _read(self, command: bytes) -> bytes | None:
        match list(command):
            case [0x03]:
                return self._bcd(self.vfo.hz)
            case [0x04]:
                return bytes((_MODES.index(self.vfo.mode), self.filter))
            case [0x0F] if "0f?" in self._commands:
                return bytes((self.split,))
            case [0x1A, 0x02 | 0x03]:
                return bytes.fromhex(f"{_WIDTHS_HZ.index(self.widths_hz[self.vfo.data]):02d}")
            case [0x1A, 0x04 | 0x06]:
                return bytes((self.vfo.data, self.vfo.data))
            case [0x1C, 0x00]:
                return bytes((self.transmitting,))
            case [0x1C, 0x01]:
                return bytes((2 if self.tuner_busy else self.tuner_in_line,))
            case [0x21, 0x01 | 0x02 as which]:
                return bytes((self.rit if which == 1 else self.xit,))
            case [0x25, 0 | 1 as other]:
                return self._bcd(self._either(other).hz)
            case [0x26, 0 | 1 as other]:
                vfo = self._either(other)
                return bytes((_MODES.index(vfo.mode), vfo.data, 1))
        return None

    def _set(self, command: bytes) -> bool:
        match list(command):
            case [0x05, *bcd]:
                return self._set_frequency(self.vfo, bcd)
            case [0x06, mode, *chosen]:
                self.vfo.mode, self.vfo.data = _MODES[mode], False
                if chosen and self._profile.narrow_filter:
                    self.filter = chosen[0]
            case [0x07, 0 | 1 as selected]:
                self.selected = selected
            case [0x07, 0xB0]:
                self.vfos.reverse()
            case [0x0F, 0 | 1 as on]:
                self.split = bool(on)
            case [0x1A, 0x02 | 0x03, index]:
                self.widths_hz[self.vfo.data] = _WIDTHS_HZ[int(f"{index:x}")]
            case [0x1A, 0x04 | 0x06, 0 | 1 as on, *_]:
                self.vfo.data = bool(on)
            case [0x1C, 0x00, 0 | 1 as on]:
                self.ptt_cat = bool(on)
            case [0x1C, 0x01, 0 | 1 as on]:
                self._stop_tuner(in_line=bool(on))
            case [0x1C, 0x01, 0x02]:
                return self._start_tuner()
            case [0x21, 0x01, 0 | 1 as on]:
                self.rit = bool(on)
            case [0x21, 0x02, 0 | 1 as on]:
                self.xit = bool(on)
            case [0x25, 0 | 1 as other, *bcd]:
                return self._set_frequency(self._either(other), bcd)
            case [0x26, 0 | 1 as other, mode, *rest]:
                vfo = self._either(other)
                vfo.mode, vfo.data = _MODES[mode], rest[:1] == [1]
            case _:
                return False
        return True

    def _either(self, other: int) -> Vfo:
        return self.other_vfo if other else self.vfo

    def _bcd(self, hz: int) -> bytes:
        return bytes.fromhex(f"{hz:010d}")[::-1][: self._profile.frequency_bytes]

    def _set_frequency(self, vfo: Vfo, bcd: list[int]) -> bool:
        hz = int(bytes(reversed(bcd)).hex())
        if len(bcd) != self._profile.frequency_bytes or not 30_000 <= hz <= 60_000_000:
            return False
        vfo.hz = hz
        return True
