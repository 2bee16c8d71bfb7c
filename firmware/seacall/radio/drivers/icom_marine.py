"""Icom's marine SSB sets, which speak NMEA: `$PICOA,from,to,command[,value]*hh`."""

from seacall.core.clock import Clock
from seacall.nav.nmea0183.sentence import checksum_of, framed
from seacall.radio.driver import Driver
from seacall.radio.drivers import cat
from seacall.radio.drivers.exchanges import Exchange
from seacall.radio.models import Model
from seacall.radio.tuning import Tuning

# The default ID, the tuning step in Hz, and whether the set must be told to take remote control.
_PROFILES = {
    "icom-m700pro": (2, 100, False),
    "icom-m710": (1, 1, True),
    "icom-m802": (8, 1, False),
    "icom-m803": (20, 1, False),
}

_HEX_DIGITS = b"0123456789ABCDEF"
_USB_NAMES = ("USB", "J3E")


def _mhz(hz: int) -> str:
    return f"{hz // 1_000_000}.{hz % 1_000_000:06d}"


class IcomMarineDriver(cat.CatDriver):
    def __init__(self, model: Model, clock: Clock, cat_out: list[bytes], address: int) -> None:
        default_id, step_hz, self._needs_remote = _PROFILES[model.name]
        super().__init__(model, clock, cat_out, step_hz)
        self._id = address or default_id
        self._usb_name = 0
        ask = self._sentence
        self._ptt = cat.Ptt(ask("TRX", "TX"), ask("TRX", "RX"), ask("TRX", "", ("RX", "TX")))
        self._tuner = cat.Tuner(
            ask("TUNER", "ON"), ask("TUNER", "OFF"), ask("TUNER", "", ("ON", "TUNE", "OFF"))
        )

    def _sentence(
        self, command: str, value: str, wanted: tuple[str, ...] = (), fault: str = ""
    ) -> Exchange:
        """Return a setting, or with no `value` a query. The answer to both carries the value."""
        body = f"PICOA,90,{self._id:02d},{command}" + ("," + value if value else "")
        request = framed(body).encode() + b"\r\n"
        answer = f"$PICOA,{self._id:02d},90,{command},".encode()
        answers = tuple(answer + text.encode() + b"*" for text in wanted)
        return Exchange(request, answer, answers, fault, shown=command != "REMOTE")

    def _plan(self, rx_hz: int, tx_hz: int, dsc: bool) -> "cat.Plan":
        # USB for DSC too: the telex modes differ by model, in name and perhaps in offset.
        # There is no split switch, so both frequencies are always set.
        values = (
            ("RXF", (_mhz(rx_hz),), cat.WRONG_FREQUENCY),
            ("TXF", (_mhz(tx_hz),), cat.WRONG_TX_FREQUENCY),
        )
        settings = [self._sentence("MODE", _USB_NAMES[self._usb_name])]
        settings += [self._sentence(name, hz[0], hz, fault) for name, hz, fault in values]
        if self._needs_remote:
            settings.insert(0, self._sentence("REMOTE", "ON", ("ON",), "REMOTE REFUSED"))
        queries = [self._sentence(name, "", hz, fault) for name, hz, fault in values]
        queries.append(self._sentence("MODE", "", _USB_NAMES, cat.WRONG_MODE))
        return settings, queries

    def _plan_hop(self, hz: int) -> "cat.Plan":
        settings, (rx_query, _, mode_query) = self._plan(hz, hz, True)
        return [settings[-2]], [rx_query, mode_query]  # RXF, whose answer is its own proof

    def _adapt(self, fault: str) -> None:
        if fault == cat.WRONG_MODE:  # some sets know upper sideband only by its other name
            self._usb_name ^= 1

    def release(self) -> None:
        give_back = self._sentence("REMOTE", "OFF")
        give_back.optional = not self._needs_remote
        self._begin(iter((give_back,)))

    def _take(self, byte: int) -> None:
        if byte == 0x24:  # $
            self._length = 0
        self._keep(byte)
        frame = self._frame
        star = self._length - 3
        if star > 0 and frame[star] == 0x2A:  # *
            checksum = checksum_of(frame, 1, star)
            if frame[star + 1] == _HEX_DIGITS[checksum >> 4] and byte == _HEX_DIGITS[checksum & 15]:
                self._offer()


def make(model: Model, clock: Clock, cat_out: list[bytes], home: Tuning, address: int) -> Driver:
    return IcomMarineDriver(model, clock, cat_out, address)
