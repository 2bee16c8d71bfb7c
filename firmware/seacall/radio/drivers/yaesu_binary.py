"""Yaesu's five-byte protocol: four parameters and an opcode, with no framing and no checksum.

After a lost byte the radio takes a parameter for an opcode. Ours are BCD, so none can be BC,
which writes the EEPROM; but 08 transmits.
"""

from binascii import unhexlify

from seacall.core.clock import Clock
from seacall.radio.driver import Driver
from seacall.radio.drivers import cat
from seacall.radio.drivers.exchanges import Exchange
from seacall.radio.models import Model
from seacall.radio.tuning import Tuning

_SET_FREQUENCY = 0x01
_SPLIT_ON = 0x02
_READ = 0x03
_SET_MODE = 0x07
_PTT_ON = 0x08
_SWAP_VFOS = 0x81
_SPLIT_OFF = 0x82
_CLARIFIER_OFF = 0x85
_PTT_OFF = 0x88
_READ_PTT = 0xF7

_USB = b"\x01"  # not DIG, whose sideband is a menu item that cannot be read back
_NONE = bytes(4)


def _set(opcode: int, parameters: bytes = _NONE, shown: bool = False) -> Exchange:
    # Not every radio sends the one-byte answer, and a swap must not be repeated for want of it.
    return Exchange(parameters + bytes((opcode,)), b"?", optional=True, shown=shown)


def _read(wanted: tuple[bytes, ...] = (), fault: str = "") -> Exchange:
    return Exchange(_NONE + bytes((_READ,)), b"?????", wanted, fault)


def _plan_vfo(hz: int, fault: str, shown: bool) -> tuple[list[Exchange], Exchange]:
    bcd = unhexlify(f"{hz // 10:08d}")
    settings = [_set(_SET_MODE, _USB + bytes(3), shown)]
    if _PTT_ON in list(bcd):
        settings.append(_read())  # a five-byte answer proves that the radio is in step
    settings.append(_set(_SET_FREQUENCY, bcd, shown))
    return settings, _read((bcd + _USB,), fault)


class YaesuBinaryDriver(cat.CatDriver):
    WAIT_MS = 260  # after 200 ms of silence the radio drops a partial command

    def __init__(self, model: Model, clock: Clock, cat_out: list[bytes]) -> None:
        super().__init__(model, clock, cat_out, 10)
        state = Exchange(_NONE + bytes((_READ_PTT,)), b"?", (b"\x80", b"\x00"))
        self._ptt = cat.Ptt(_set(_PTT_ON), _set(_PTT_OFF), state)

    def _plan(self, rx_hz: int, tx_hz: int, dsc: bool) -> "cat.Plan":
        # These cannot be read, so they are sent twice, with a read between to get back in step.
        unseen = [_set(_CLARIFIER_OFF), _set(_SPLIT_OFF if rx_hz == tx_hz else _SPLIT_ON)]
        settings, query = _plan_vfo(rx_hz, cat.WRONG_STATE, rx_hz == tx_hz)
        if rx_hz != tx_hz:
            # The two frequencies differ, so reading both back also proves that each swap worked.
            tx_settings, tx_query = _plan_vfo(tx_hz, cat.WRONG_TX_FREQUENCY, False)
            swap = _set(_SWAP_VFOS)
            settings += [swap] + tx_settings + [tx_query, swap]
        return [_read()] + settings + unseen + [_read()] + unseen, [query]

    def _plan_hop(self, hz: int) -> "cat.Plan":
        (_, *set_frequency), query = _plan_vfo(hz, cat.WRONG_STATE, True)
        return set_frequency + [query], [query]

    def _take(self, byte: int) -> None:
        exchange = self._exchange
        if exchange is None or exchange.answer is None:
            return
        size = len(exchange.answer)
        if self._length < size - 1:
            self._keep(byte)
        else:
            # Bit 7 is all that matters of the PTT state, and in the mode it is only the filter.
            self._keep(byte & (0x80 if size == 1 else 0x7F))
            self._offer()


def make(model: Model, clock: Clock, cat_out: list[bytes], home: Tuning, address: int) -> Driver:
    return YaesuBinaryDriver(model, clock, cat_out)
