"""Mode B on our radio: it prints what it hears, and keys when there is text (M.625 §4)."""

from seacall.core.clock import Timer
from seacall.core.machine import Refused
from seacall.nbdp.fec.receiver import FecReceiver
from seacall.nbdp.fec.sender import FecSender
from seacall.nbdp.identity import from_number
from seacall.nbdp.teleprinter import Teleprinter
from seacall.services.telex.mode import Mode
from seacall.station.station import Station

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from seacall.board import Inputs
    from seacall.radio.keyer import Keyer

_KEYING_MS = 39_000  # with the radio's and the board's delays, within the keyer's limit
_GAP_MS = 1000  # between two keyings
_LINGER_S = 3  # for the next line to be typed
_IN_BOARD = 3  # signals of text in the Pico's output, less CR and LF
_AHEAD = 16  # signals in the sender, which lasts from one `poll` to the next


class Fec(Mode):
    """One FEC link, selective with `called`. If `is_forced`, it waits for no clear channel."""

    NAME = "FEC"

    def __init__(
        self, station: Station, printer: Teleprinter, called: str, is_forced: bool
    ) -> None:
        settings = station.settings
        ours = tuple(from_number(number) for number in (settings.mmsi, settings.selcall) if number)
        self._receiver = FecReceiver(identities=ours)
        self._sender = FecSender(from_number(called) if called else b"", settings.tx_level)
        self._station = station
        self._printer = printer
        self._is_forced = is_forced
        self._gap = Timer(station.clock)
        self._is_leaving = False
        self._in_sender: list[tuple[str, int]] = []  # lines, with the number of their signals

    def listen(self, inputs: "Inputs") -> bool:
        self._receiver.feed(inputs.audio, len(inputs.audio))
        is_clear = self._is_forced or not self._receiver.busy
        return is_clear and self.waiting() > 0 and not self._gap.seconds_left()

    def keying(self, keyer: "Keyer", inputs: "Inputs") -> "Iterator[None]":
        sender, audio = self._sender, self._station.outputs.audio
        self._receiver.reset()
        yield from keyer.key()
        if keyer.problem and not self._is_forced:
            return
        keyer.ask_if_transmitting()
        sender.start(_KEYING_MS)
        if not sender.waiting():
            self._take_line()
        while sender.fill(audio, 0, len(audio)) == len(audio):
            yield
        yield from keyer.drain()
        keyer.check_transmitted()
        self._gap.start(_GAP_MS)

    def poll(self) -> bool:
        sender, printer = self._sender, self._printer
        self._printer.print_fec(self._receiver.printed)
        printer.report(self.status())
        if sender.busy and sender.waiting() < _AHEAD:
            length = printer.queue.find("\n") + 1
            if length and sender.has_room(length + length // 4):
                self._take_line()
            elif length or self._is_leaving or printer.quiet_s() >= _LINGER_S:
                sender.finish()  # a keying ends between two lines
        return not self._is_leaving or self.waiting() > 0 or self._station.radio.is_keying

    def order(self, word: str) -> None:
        if word != "end":
            raise Refused("only ARQ has that")
        self._is_leaving = True

    def status(self) -> str:
        if self._station.radio.is_keying:
            return "sending"
        return "receiving" if self._receiver.busy else "standby"

    def waiting(self) -> int:
        return len(self._printer.queue) + self._sender.waiting()

    def close(self) -> None:
        self._receiver.reset()
        self._printer.print_fec(self._receiver.printed)
        left = "".join(line for line, _ in self._unfinished()) + self._printer.queue
        if left.strip():
            self._printer.report("not delivered: " + " ".join(left.split()))

    def _take_line(self) -> None:
        line, lines = self._printer.take(self._printer.queue.find("\n") + 1), self._unfinished()
        before = self._sender.waiting()
        self._sender.write(line)
        self._in_sender = lines + [(line, self._sender.waiting() - before)]

    def _unfinished(self) -> list[tuple[str, int]]:
        """Return the lines of which some signal may not yet have been on the air."""
        lines, waiting = self._in_sender, self._sender.waiting()
        first, left = len(lines), waiting + _IN_BOARD if waiting else 0
        while first and left > 0:
            first -= 1
            left -= lines[first][1]
        return lines[first:]
