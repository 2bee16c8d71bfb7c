"""The operator's end of a telex link: text that waits to be sent, and text that has come."""

from seacall.core.clock import Clock, Timer
from seacall.nbdp.alphabet import END, check

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_MAX_QUEUED = 300  # characters
_LONGEST_LINE = 80
_KEPT = 160  # for the screen
_PAUSE_MS = 2000  # after this, a line that has not ended is given as far as it goes


class Teleprinter:
    """Prints to the console, with `telex<` before a whole line and `telex<+` before a part."""

    def __init__(self, say: "Callable[[str], None]", clock: Clock) -> None:
        self.queue = ""
        self.recent = ""  # both ways
        self.used_s = clock.seconds  # when text was last typed or printed
        self.printed_s = clock.seconds
        self._say = say
        self._clock = clock
        self._line = ""
        self._pause = Timer(clock)
        self._status = ""
        self._is_opening = True

    def type(self, line: str) -> None:
        """Queue a line, or raise ValueError and queue none of it."""
        check(line)
        if len(self.queue) + len(line) > _MAX_QUEUED:
            raise ValueError("telex has no room yet; send that line again")
        self.queue += line.upper() + "\r\n"
        arriving = self.recent[self.recent.rfind("\n") + 1 :]
        self.recent = self.recent[: len(self.recent) - len(arriving)]
        self._keep(line.upper() + "\n" + arriving)
        self._say("telex> " + line.upper())

    def take(self, count: int) -> str:
        taken, self.queue = self.queue[:count], self.queue[count:]
        return taken

    def print(self, text: str) -> None:
        self.printed_s = self._clock.seconds
        self._pause.start(_PAUSE_MS)
        self._keep(text)
        for character in text:
            if character == "\n":
                self._say("telex< " + self._line)
                self._line = ""
            elif character >= " ":
                self._line += character
                if len(self._line) >= _LONGEST_LINE:
                    self.flush()

    def print_fec(self, printed: list[str]) -> None:
        """Empty a FecReceiver's list, less the new line that opens a transmission (§4.6.1)."""
        while printed:
            text = printed.pop(0)
            if text == END:
                self._is_opening = True
            elif text := text.lstrip("\r\n") if self._is_opening else text:
                self._is_opening = False
                self.print(text)

    def poll(self) -> None:
        if self._pause.fired():
            self.flush()

    def flush(self) -> None:
        if self._line:
            self._say("telex<+ " + self._line)
            self._line = ""

    def report(self, status: str) -> None:
        """Print the link's status, if it has changed."""
        if status != self._status:
            self._status = status
            self.flush()
            self._say("telex: " + status)

    def quiet_s(self) -> int:
        return self._clock.seconds - self.used_s

    def unprinted_s(self) -> int:
        return self._clock.seconds - self.printed_s

    def _keep(self, text: str) -> None:
        self.used_s = self._clock.seconds
        self.recent = (self.recent + text)[-_KEPT:]
