"""Icom's CI-V bus: `FE FE to from command data FD`, on one wire that echoes what is sent."""

from binascii import unhexlify

from seacall.core.clock import Clock
from seacall.radio.driver import Driver
from seacall.radio.drivers import cat
from seacall.radio.drivers.exchanges import Exchange, Fault
from seacall.radio.models import Model
from seacall.radio.tuning import Tuning

# What a model can be told or asked.
_VFOS = 1
_SPLIT = 2
_READS_SPLIT = 4
_RIT = 8

# The default address, the digits of a frequency, the step in Hz, the command for data mode, the
# flags above, and how to get a filter of 2.4 kHz: by its width, or as USB with the normal filter.
_PROFILES = {
    "icom-ic7300": (0x94, 10, 1, "1a06", _VFOS | _SPLIT | _READS_SPLIT | _RIT, "1a0328"),
    "icom-ic705": (0xA4, 10, 1, "1a06", _VFOS | _SPLIT | _READS_SPLIT | _RIT, "1a0328"),
    "icom-ic7100": (0x88, 10, 1, "1a06", _VFOS | _SPLIT | _READS_SPLIT, "1a0328"),
    "icom-ic7200": (0x76, 10, 1, "1a04", _VFOS | _SPLIT, "1a0228"),
    "icom-ic7000": (0x70, 10, 1, "", _VFOS | _SPLIT, "1a0328"),
    "icom-ic718": (0x5E, 10, 1, "", _VFOS | _SPLIT, "060102"),
    "icom-ic706mk2g": (0x58, 10, 1, "", _VFOS | _SPLIT, "060101"),
    "icom-ic78": (0x62, 10, 1, "", 0, "060102"),
    "icom-ic735": (0x04, 8, 10, "", _VFOS, ""),
}

_CONTROLLER = 0xE0
_REFUSED = 0xFA
_ACCEPTED = 0xFB
_JAM = 0xFC
_END = 0xFD
_PREAMBLE = 0xFE


class IcomCivDriver(cat.CatDriver):
    """Commands are written in hexadecimal, as in Icom's manuals."""

    WAIT_MS = 450  # at 300 Bd with no echo, the longest request takes 370 ms

    def __init__(self, model: Model, clock: Clock, cat_out: list[bytes], address: int) -> None:
        profile = _PROFILES[model.name]
        default_address, self._digits, step_hz, self._data, self._has, self._filter = profile
        super().__init__(model, clock, cat_out, step_hz)
        self._address = address or default_address
        self._collided = False
        if model.cat_ptt:
            query = self._query("1c00", ("00", "01"))
            self._ptt = cat.Ptt(self._set("1c0001"), self._set("1c0000"), query)
        if model.tuner_command:
            query = self._query("1c01", ("01", "02", "00"))
            self._tuner = cat.Tuner(self._set("1c0102"), self._set("1c0100"), query)

    def _request(self, command: str) -> bytes:
        return unhexlify(f"fefe{self._address:02x}e0{command}fd")

    def _answer(self, body: str) -> bytes:
        return unhexlify(f"fefee0{self._address:02x}{body}")

    def _set(self, command: str, fault: str = "", shown: bool = False) -> Exchange:
        accepted = (self._answer("fbfb"),)
        return Exchange(self._request(command), self._answer("fb"), accepted, fault, shown=shown)

    def _query(self, command: str, values: tuple[str, ...], fault: str = "") -> Exchange:
        wanted = tuple(self._answer(command + value) for value in values)
        return Exchange(self._request(command), self._answer(command), wanted, fault)

    def _plan_vfo(self, hz: int, dsc: bool, fault: str, shown: bool) -> "cat.Plan":
        digits = f"{hz:010d}"[-self._digits :]
        bcd = "".join(digits[end - 2 : end] for end in range(self._digits, 0, -2))
        settings = [self._set("0601", cat.WRONG_MODE, shown), self._set("05" + bcd, fault, shown)]
        queries = [self._query("03", (bcd,), fault), self._query("04", ("01",), cat.WRONG_MODE)]
        if self._data:
            flag = "01" if dsc else "00"  # the filter follows: the widest, or none
            settings.append(self._set(self._data + flag + flag, cat.WRONG_MODE, shown))
            queries.append(self._query(self._data, (flag,), cat.WRONG_MODE))
        return settings, queries

    def _plan(self, rx_hz: int, tx_hz: int, dsc: bool) -> "cat.Plan":
        settings = []
        if rx_hz != tx_hz:
            if not self._has & _SPLIT:
                raise Fault("RADIO HAS NO SPLIT")
            tx_settings, tx_queries = self._plan_vfo(tx_hz, dsc, cat.WRONG_TX_FREQUENCY, False)
            settings = [self._set("0701", cat.WRONG_SPLIT)] + tx_settings + tx_queries
        if self._has & _VFOS:
            settings.append(self._set("0700", cat.WRONG_SPLIT))
        rx_settings, queries = self._plan_vfo(rx_hz, dsc, cat.WRONG_FREQUENCY, True)
        split = "00" if rx_hz == tx_hz else "01"
        if self._has & _SPLIT:
            settings.append(self._set("0f" + split, cat.WRONG_SPLIT, self._has & _READS_SPLIT > 0))
        if self._has & _READS_SPLIT:
            queries.append(self._query("0f", (split,), cat.WRONG_SPLIT))
        if self._has & _RIT:
            for command in ("2101", "2102"):
                settings.append(self._set(command + "00", cat.RIT_ON, True))
                queries.append(self._query(command, ("00",), cat.RIT_ON))
        if dsc and self._filter:
            is_width = self._filter.startswith("1a")
            rx_settings.append(self._set(self._filter, cat.WRONG_PASSBAND, is_width))
            if is_width:
                queries.append(self._query(self._filter[:4], ("28",), cat.WRONG_PASSBAND))
        return settings + rx_settings, queries

    def _plan_hop(self, hz: int) -> "cat.Plan":
        (_, set_frequency, *_), _ = self._plan_vfo(hz, True, cat.WRONG_FREQUENCY, True)
        _, queries = self._plan(hz, hz, True)
        return [set_frequency, queries[0]], queries  # "accepted" has no checksum behind it

    def _send(self, exchange: Exchange, tries: int) -> None:
        self._collided = False
        super()._send(exchange, tries)

    def _take(self, byte: int) -> None:
        if byte == _PREAMBLE:  # there may be any number of them
            self._length = 0
            self._keep(byte)
        self._keep(byte)
        if byte == _JAM:
            self._collided = True
        elif byte == _END and self._length > 5:
            self._take_frame()

    def _take_frame(self) -> None:
        frame = self._frame
        if frame[3] == _CONTROLLER and self._exchange and not self._echoes(self._exchange.request):
            # The radio heard something else, so its answer is worthless: time out, and resend.
            self._collided = True
        if frame[4] == _ACCEPTED or frame[4] == _REFUSED:
            # Give both verdicts the same beginning, so that one pattern finds either.
            frame[5] = frame[4]
            frame[4] = _ACCEPTED
        if not self._collided:
            self._offer()
        self._length = 0

    def _echoes(self, request: bytes) -> bool:
        return self._length == len(request) and self._begins(request)


def make(model: Model, clock: Clock, cat_out: list[bytes], home: Tuning, address: int) -> Driver:
    return IcomCivDriver(model, clock, cat_out, address)
