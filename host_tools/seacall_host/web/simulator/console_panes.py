"""The Telex and Telephone panes of one station, which both work through its serial console."""

from collections import deque

from seacall_host.errors import InputError
from seacall_host.formats import telex_text
from seacall_host.web.unit_view import Fields

MOST_TELEX_CHARACTERS = 20_000  # waiting at one station: about an hour of sending

_PAPER_PIECES = 1000
# A console line's first word: how the teleprinter shows the rest, and what it ends with.
_PAPER = {"telex>": ("sent", "\n"), "telex<+": ("heard", "")}
_PAPER |= dict.fromkeys(("telex<", "navtex<"), ("heard", "\n"))
_PAPER |= dict.fromkeys(("telex:", "navtex:"), ("note", "\n"))

_PANES = dict.fromkeys(("telex", "send", "navtex"), "telex")
_PANES |= dict.fromkeys(("phone", "hangup"), "telephone")
_SEND = "send "
_AFTER_THE_TEXT = ("telex over", "telex wru", "telex end")
_NO_ROOM = "telex has no room yet"
_LINK_ENDS = ("closed", "not delivered")
_RETRY_S = 10  # one line's time on the air; the teleprinter holds four
_ANSWER_WITHIN_S = 5
_ANSWERED_IN_S = 0.2  # after this, a reply cannot be to an earlier line


class ConsolePanes:
    """A teleprinter holds only a few lines, so each waits here until the one before is taken."""

    def __init__(self) -> None:
        self._paper: list[tuple[str, str]] = []
        self._refusals = dict.fromkeys(_PANES.values(), "")
        self._typed: deque[tuple[float, str]] = deque(maxlen=50)  # when, and from which pane
        self._queue: deque[tuple[str, str]] = deque()  # a console line, and who typed it
        self._offered_at_s: float | None = None  # of the first, while its reply is awaited
        self._next_at_s = 0.0
        self._stops = False
        self._unsent = ""

    def fields(self, has_telex: bool) -> Fields:
        fields: Fields = {f"{pane}_refusal": text for pane, text in self._refusals.items()}
        if has_telex:
            fields |= {"paper": self._paper, "queued": len(self._queue), "unsent": self._unsent}
        return fields

    def queue_text(self, text: str, by: str) -> None:
        """Queue all of the text, or raise InputError and queue none."""
        queued = sum(len(line.removeprefix(_SEND)) + 1 for line, _ in self._queue)
        if queued + len(text) > MOST_TELEX_CHARACTERS:
            raise InputError(f"not sent: at most {MOST_TELEX_CHARACTERS} characters may wait")
        try:
            lines = telex_text.sendable(text or "\n")
        except ValueError as error:
            raise InputError(f"not sent: {error}") from None
        self._queue += [(_SEND + line, by) for line in lines]
        self._refusals["telex"] = self._unsent = ""

    def queue_order(self, line: str, by: str) -> bool:
        """Put an order such as "telex end" behind the text, and tell whether it had to wait."""
        if not self._queue or line not in _AFTER_THE_TEXT:
            return False
        if line != self._queue[-1][0]:
            self._queue.append((line, by))
        return True

    def take_back(self) -> None:
        """Give back the text that the teleprinter has not taken, once that is known."""
        self._stops = bool(self._queue)

    def line_due(self, now_s: float) -> tuple[str, str] | None:
        """Return the line to type now, and who typed it; no one, if it is being tried again."""
        if not self._queue:
            return None
        if self._offered_at_s is not None:
            if now_s > self._offered_at_s + _ANSWER_WITHIN_S:
                self._give_back("the unit does not answer")
        elif self._stops:
            self._give_back(self._refusals["telex"])
        elif now_s >= self._next_at_s:
            line, by = self._queue.popleft()
            if line.startswith(_SEND):
                self._queue.appendleft((line, ""))
                self._offered_at_s = now_s
            return line, by
        return None

    def note_typed(self, line: str, now_s: float) -> None:
        """Take each line that goes to the console, so that an error is shown in its own pane."""
        pane = _PANES.get("".join(line.lower().split()[:1]), "")
        self._typed.append((now_s, pane))
        self._next_at_s = max(self._next_at_s, now_s + _ANSWERED_IN_S)
        if pane:
            self._refusals[pane] = ""

    def take_reply(self, line: str, at_s: float) -> None:
        mark, _, text = line.partition(" ")
        # An event's time is rounded.
        is_awaited = self._offered_at_s is not None and at_s >= round(self._offered_at_s, 4)
        if mark == "error:" and not is_awaited:
            panes = [pane for typed_s, pane in self._typed if round(typed_s, 4) <= at_s]
            if panes and panes[-1]:
                self._refusals[panes[-1]] = text
        elif mark == "error:" and text.startswith(_NO_ROOM):
            self._offered_at_s, self._next_at_s = None, at_s + _RETRY_S
        elif mark == "error:":
            self._give_back(text)
        elif mark in _PAPER:
            kind, end = _PAPER[mark]
            self._paper = [*self._paper[1 - _PAPER_PIECES :], (kind, text + end)]
            if mark == "telex>" and is_awaited:
                self._queue.popleft()
                self._offered_at_s = None
                self._stops = self._stops and bool(self._queue)
            elif mark == "telex:" and text.startswith(_LINK_ENDS) and self._queue:
                # The next link may be with another station, for which the rest is not meant.
                self._refusals["telex"], self._stops = "the link has ended", True

    def _give_back(self, refusal: str) -> None:
        lines = [line.removeprefix(_SEND) for line, _ in self._queue if line.startswith(_SEND)]
        self._refusals["telex"], self._unsent = refusal, "\n".join(lines)
        self._queue.clear()
        self._offered_at_s, self._next_at_s, self._stops = None, 0.0, False
