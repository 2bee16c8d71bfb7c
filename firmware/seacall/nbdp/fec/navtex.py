"""NAVTEX messages in the text of mode B: ZCZC, an identity of four characters, text and NNNN."""

from seacall.nbdp.alphabet import END, LOST

SEARCH_AND_RESCUE = "D"
ALWAYS_WANTED = "ABDL"
KEPT = 200  # messages, in the log and in the list of those already heard
GOOD_PERCENT = 4  # of lost characters, up to which no further copy is wanted
POOR_PERCENT = 33  # beyond which a message is of no use
SUBJECTS = {
    "A": "navigational warning",
    "B": "weather warning",
    "C": "ice report",
    "D": "search and rescue",
    "E": "weather forecast",
    "F": "pilot service",
    "G": "AIS",
    "H": "LORAN",
    "J": "satellite navigation",
    "K": "other navigation aids",
    "L": "navigational warning",
    "Z": "nothing on hand",
}

_LONGEST_LINE = 160  # a line is broken here, as its end may have been lost
_LONGEST = 5000  # characters: more than a station's ten minutes hold


class Message:
    """`id` is None for text outside a frame, and has * for each character that was lost."""

    def __init__(self, id: str | None) -> None:
        self.id = id
        self.hz = 0  # where it was heard, once that has been noted
        self.lines: list[str] = []
        self.length = 0
        self.errors = 0
        self.is_complete = False  # NNNN was heard

    def add(self, line: str) -> None:
        if line or self.lines:
            self.lines.append(line)
            self.length += len(line)
            self.errors += line.count(LOST)

    def has_sound_id(self) -> bool:
        return self.id is not None and self.id[:2].isalpha() and self.id[2:].isdigit()

    def subject(self) -> str:
        return self.id[1] if self.id else ""

    def error_percent(self) -> int:
        """Return the share of characters that were lost, rounded up."""
        return -(-100 * self.errors // max(1, self.length))

    def is_wanted(self, stations_off: str, subjects_off: str) -> bool:
        if self.id is None or self.id[2:] == "00" or self.id[1] == SEARCH_AND_RESCUE:
            return True
        is_subject_wanted = self.id[1] in ALWAYS_WANTED or self.id[1] not in subjects_off
        return is_subject_wanted and self.id[0] not in stations_off


class Framer:
    """Appends each message to `messages` when it ends, for the caller to remove."""

    def __init__(self, longest: int = _LONGEST) -> None:
        self._longest = longest
        self.messages: list[Message] = []
        self.message = Message(None)  # being received
        self.line = ""

    def feed(self, text: str) -> None:
        """Take what a FecReceiver has printed."""
        for character in text:
            if character == "\n" or character == END or len(self.line) >= _LONGEST_LINE:
                self._take_line()
            if character == END:
                self._begin(None)
            elif character >= " ":
                self.line += character

    def _take_line(self) -> None:
        line, self.line = self.line.rstrip(), ""
        at = _find_start(line)
        if at >= 0:
            if at:
                self._take_text(line[:at])
            self._begin(line[at + 5 : at + 9])
            line = line[at + 9 :].lstrip(" " + LOST)  # the end of the line was lost
        self._take_text(line)

    def _take_text(self, line: str) -> None:
        is_alone = len(line.strip()) == 4
        ends = line.endswith("NNNN") or (is_alone and line.count("N") == 3 and LOST in line)
        self.message.add(line[:-4].rstrip() if ends else line)
        self.message.is_complete = ends
        if ends or self.message.length + len(self.message.lines) > self._longest:
            self._begin(None)

    def _begin(self, id: str | None) -> None:
        message, self.message = self.message, Message(id)
        while message.lines and not message.lines[-1]:
            message.lines.pop()
        if message.id is not None or message.length > message.errors:
            self.messages.append(message)


def _find_start(line: str) -> int:
    """Return where "ZCZC " stands before an identity, with one character wrong at most, or -1."""
    if "ZC" in line:
        for at in range(len(line) - 8):
            wrong = sum(line[at + place] != "ZCZC "[place] for place in range(5))
            if not wrong or (wrong == 1 and _may_be_id(line[at + 5 : at + 9])):
                return at
    return -1


def _may_be_id(id: str) -> bool:
    letters, digits = id[:2].replace(LOST, "A"), id[2:].replace(LOST, "0")
    return letters.isalpha() and digits.isdigit()
