"""Icom's marine SSB sets, which speak NMEA: `$PICOA,from,to,command[,value]*hh`."""

from seacall.core.clock import Clock
from seacall.nav.nmea0183.sentence import checksum_of, framed
from seacall.radio.driver import FAILED, NO_ANSWER, Driver
from seacall.radio.drivers import cat
from seacall.radio.drivers.exchanges import UNANSWERED, Exchange, Fault
from seacall.radio.models import BLIND, Model
from seacall.radio.tuning import Tuning

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from seacall.radio.drivers.exchanges import Job

# The default ID, and the tuning step in Hz.
_PROFILES = {
    "icom-m700pro": (2, 100),
    "icom-m710": (1, 1),
    "icom-m802": (8, 1),
    "icom-m803": (20, 1),
}

_HEX_DIGITS = b"0123456789ABCDEF"
_USB_NAMES = ("USB", "J3E")
_ECHO_MS = 400  # so that a whole tuning is sent to a silent set within 3 s


def _mhz(hz: int) -> str:
    return f"{hz // 1_000_000}.{hz % 1_000_000:06d}"


class IcomMarineDriver(cat.CatDriver):
    ANSWER = "$PICOA,{:02d},90,"

    def __init__(self, model: Model, clock: Clock, cat_out: list[bytes], address: int) -> None:
        default_id, step_hz = _PROFILES[model.name]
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
        answer = (self.ANSWER.format(self._id) + command + ",").encode()
        answers = tuple(answer + text.encode() + b"*" for text in wanted)
        return Exchange(request, answer, answers, fault, shown=True)

    def _plan(self, rx_hz: int, tx_hz: int, dsc: bool) -> "cat.Plan":
        # USB for DSC too: the telex modes differ by model, in name and perhaps in offset.
        # There is no split switch, so both frequencies are always set.
        values = (
            ("RXF", (_mhz(rx_hz),), cat.WRONG_FREQUENCY),
            ("TXF", (_mhz(tx_hz),), cat.WRONG_TX_FREQUENCY),
        )
        settings = [self._sentence("MODE", _USB_NAMES[self._usb_name])]
        settings += [self._sentence(name, hz[0], hz, fault) for name, hz, fault in values]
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
        give_back.optional = True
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


class BlindDriver(IcomMarineDriver):
    """The M710, which answers no query. Settings stand in for them, so a check retunes it.

    An echo shows that the set heard a setting. Nothing shows a turned dial or a signal.
    """

    ANSWER = "$PICOA,??,??,"  # the IDs come in either order

    def __init__(self, model: Model, clock: Clock, cat_out: list[bytes], address: int) -> None:
        super().__init__(model, clock, cat_out, address)
        on, off = (self._sentence("TRX", state, ("RX", "TX")) for state in ("TX", "RX"))
        self._ptt, self._tuner = cat.Ptt(on, off, off), None
        self._unkeys_first = False

    def _plan(self, rx_hz: int, tx_hz: int, dsc: bool) -> "cat.Plan":
        (_, *frequencies), _ = super()._plan(rx_hz, tx_hz, dsc)
        remote = self._sentence("REMOTE", "ON", ("ON",), "REMOTE REFUSED")
        mode = self._sentence("MODE", _USB_NAMES[self._usb_name], _USB_NAMES, cat.WRONG_MODE)
        return [], [remote, mode] + frequencies

    def _plan_hop(self, hz: int) -> "cat.Plan":
        _, (_, mode, rx_frequency, _) = self._plan(hz, hz, True)
        return [rx_frequency], [mode]

    def tune(self, tuning: Tuning) -> None:
        # An unkeying that is owed becomes a step of the tuning, so that silence stops neither.
        self._unkeys_first, self._unkey_owed = self._unkey_owed, False
        super().tune(tuning)
        self._unkey_owed = self._unkeys_first

    def _run(self, steps: list[Exchange]) -> "Generator[Exchange, None, str]":
        """Send every step, echoed or not: a set that we cannot hear may still obey."""
        if self._unkeys_first:
            steps = [self._sentence("TRX", "RX", ("RX",), "RADIO WILL NOT UNKEY")] + steps
        fault, is_silent = "", True
        for step in steps:
            once = Exchange(step.request, step.answer, step.wanted, optional=True, wait_ms=_ECHO_MS)
            yield once
            is_silent = is_silent and self.match == UNANSWERED
            if self.match < 0 and not is_silent:
                self._retried = True
                yield once
            if self.match < 0:
                fault = fault or step.fault
        if is_silent:
            raise Fault(NO_ANSWER)
        if fault:
            self._retried = True
        else:
            self._unkey_owed = False
        return fault

    def read_back(self) -> None:
        self.check()

    def look_for(self, tuning: Tuning) -> None:
        self.status = FAILED

    def release(self) -> None:
        give_back = [self._sentence("REMOTE", "OFF", ("OFF",))]
        if self._queries:  # a check must now leave the dial alone
            self._queries = give_back
        self._begin(iter(give_back))

    def _key(self, ptt: cat.Ptt) -> "Job":
        return super()._key(cat.Ptt(ptt.on, ptt.off, ptt.on))

    def _read_ptt(self, ptt: cat.Ptt) -> "Job":
        return iter(())


def make(model: Model, clock: Clock, cat_out: list[bytes], home: Tuning, address: int) -> Driver:
    kind = BlindDriver if model.name in BLIND else IcomMarineDriver
    return kind(model, clock, cat_out, address)
