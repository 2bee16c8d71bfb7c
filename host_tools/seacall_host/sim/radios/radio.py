"""What every simulated radio has: a dial, a transmitter, an antenna tuner and a serial port."""

from collections import deque
from dataclasses import dataclass
from math import inf

TUNERS = ("none", "command", "rf")

_TONES_HZ = (1615, 1785)  # of DSC and telex, in USB

_AMATEUR_BANDS_KHZ = (
    (1800, 2000),
    (3500, 4000),
    (5250, 5450),
    (7000, 7300),
    (10100, 10150),
    (14000, 14350),
    (18068, 18168),
    (21000, 21450),
    (24890, 24990),
    (28000, 29700),
    (50000, 54000),
    (144000, 148000),
)


@dataclass(frozen=True)
class Setup:
    """How a radio is installed."""

    name: str
    baud: int
    stop_bits: int
    address: int
    tuner: str
    tuner_seconds: float
    refuses_marine: bool


@dataclass
class Vfo:
    hz: int
    mode: str
    data: bool = False


def around(centre_hz: int, width_hz: int) -> tuple[int, int]:
    return centre_hz - width_hz // 2, centre_hz + width_hz // 2


class SimulatedRadio:
    """A radio with no CAT. A protocol adds `_receive`, and answers with `_reply`.

    The delays are plausible, not measured.
    """

    TURN_ROUND_SECONDS = 0.03  # from PTT to full power
    SETTLE_SECONDS = 0.02  # the synthesiser, after a change of frequency
    REPLY_SECONDS = 0.01  # from the end of a command to the start of its answer

    def __init__(self, setup: Setup, hz: int, mode: str) -> None:
        self.setup = setup
        self.vfos = [Vfo(hz, mode), Vfo(hz, mode)]
        self.selected = 0
        self.split = False
        self.rit = False
        self.xit = False
        self.clarifier_hz = 0
        self.ptt_wire = False
        self.ptt_cat = False
        self.silent = False
        self.refuses_mhz: set[int] = set()  # whole-megahertz bands in which it will not transmit
        self.tuner_in_line = False
        self._tuner_seconds = setup.tuner_seconds
        self._now = 0.0
        self._byte_seconds = (9 + setup.stop_bits) / setup.baud if setup.baud else 0.0
        self._inbound: deque[tuple[float, int]] = deque()  # each byte, and when it has arrived
        self._outbound: deque[tuple[float, int]] = deque()
        self._keyed_seconds = 0.0
        self._settled_on_hz = hz
        self._settled_at = 0.0
        self._tuner_done_at = -inf
        self._matched_hz = 0  # what an "rf" tuner is working on, and for how long it has had RF
        self._matched_seconds = 0.0

    @property
    def vfo(self) -> Vfo:
        return self.vfos[self.selected]

    @property
    def other_vfo(self) -> Vfo:
        return self.vfos[1 - self.selected]

    @property
    def tx_vfo(self) -> Vfo:
        return self.other_vfo if self.split else self.vfo

    @property
    def rx_hz(self) -> int:
        return self.vfo.hz + (self.clarifier_hz if self.rit else 0)

    @property
    def tx_hz(self) -> int:
        return self.tx_vfo.hz + (self.clarifier_hz if self.xit else 0)

    @property
    def mode(self) -> str:
        return (self.tx_vfo if self.keyed else self.vfo).mode

    @property
    def keyed(self) -> bool:
        return self.ptt_wire or self.ptt_cat

    @property
    def transmitting(self) -> bool:
        """What the radio would say if it were asked."""
        return self.keyed and self._may_transmit()

    @property
    def tuner_busy(self) -> bool:
        return self._now < self._tuner_done_at

    @property
    def radiating(self) -> bool:
        if not self.transmitting or self._keyed_seconds < self.TURN_ROUND_SECONDS:
            return False
        if self.setup.tuner == "rf":
            matched = self._matched_hz == self.tx_hz
            return matched and self._matched_seconds >= self._tuner_seconds
        return not self.tuner_busy

    @property
    def passband_hz(self) -> tuple[int, int]:
        """The lowest and the highest audio frequency that the receiver passes in USB."""
        return 300, 2700

    @property
    def passes_tones(self) -> bool:
        low_hz, high_hz = self.passband_hz
        return self.vfo.mode != "usb" or (low_hz < _TONES_HZ[0] and _TONES_HZ[1] < high_hz)

    @property
    def hearing(self) -> bool:
        is_receiving = not self.keyed and not self.tuner_busy and self._now >= self._settled_at
        return is_receiving and self.passes_tones

    def turn_dial(self, rx_hz: int, tx_hz: int) -> None:
        """Tune the radio by hand."""
        self.vfo.hz = rx_hz
        self.split = rx_hz != tx_hz
        if self.split:
            self.other_vfo.hz = tx_hz
            self.other_vfo.mode = self.vfo.mode
        self._settle()

    def write(self, data: bytes) -> None:
        """Put the controller's bytes on the line."""
        if self.setup.baud:
            self._queue(self._inbound, data, self._now)

    def advance(self, seconds: float) -> bytes:
        """Let time pass, and return the bytes that reached the controller."""
        end = self._now + seconds
        while self._inbound and self._inbound[0][0] <= end:
            arrival, byte = self._inbound.popleft()
            self._run_until(arrival)
            if not self.silent:
                self._receive(byte)
                self._settle()
        self._run_until(end)
        if not self._outbound:
            return b""
        arrived = bytearray()
        while self._outbound and self._outbound[0][0] <= end:
            arrived.append(self._outbound.popleft()[1])
        return b"" if self.silent else bytes(arrived)

    def _run_until(self, time: float) -> None:
        seconds = time - self._now
        self._now = time
        if not self.keyed:
            self._keyed_seconds = 0.0
            return
        self._keyed_seconds += seconds
        if self._matched_hz != self.tx_hz:
            self._matched_hz = self.tx_hz
            self._matched_seconds = 0.0
        if self._may_transmit():
            self._matched_seconds += seconds

    def _settle(self) -> None:
        if self.rx_hz != self._settled_on_hz:
            self._settled_on_hz = self.rx_hz
            self._settled_at = self._now + self.SETTLE_SECONDS

    def _may_transmit(self) -> bool:
        return self.tx_hz // 1_000_000 not in self.refuses_mhz and self._is_in_band()

    def _is_in_band(self) -> bool:
        return not self.setup.refuses_marine or any(
            low <= self.tx_hz / 1000 <= high for low, high in _AMATEUR_BANDS_KHZ
        )

    def _start_tuner(self) -> bool:
        """Start a tuning cycle, if there is a tuner to command and it may have a carrier."""
        if self.setup.tuner != "command" or not self._may_transmit():
            return False
        self.tuner_in_line = True
        self._tuner_done_at = self._now + self._tuner_seconds
        return True

    def _stop_tuner(self, in_line: bool) -> None:
        self.tuner_in_line = in_line and self.setup.tuner == "command"
        self._tuner_done_at = -inf

    def _receive(self, byte: int) -> None:
        """Take one byte from the controller."""

    def _reply(self, data: bytes, extra_seconds: float = 0.0) -> None:
        self._queue(self._outbound, data, self._now + self.REPLY_SECONDS + extra_seconds)

    def _queue(self, line: deque[tuple[float, int]], data: bytes, start: float) -> None:
        if line:
            start = max(start, line[-1][0])
        line.extend((start + count * self._byte_seconds, b) for count, b in enumerate(data, 1))
