"""What is wrong at the moment, for the screen and the console."""

# The parts that can be at fault, the most serious first.
PTT, SETTINGS, MMSI, TRANSMIT, BUTTON, AUDIO, RADIO, SDR, SOFTWARE, STORE, DISPLAY, GPS = range(12)


class Faults:
    def __init__(self) -> None:
        self._texts = [""] * (GPS + 1)
        self._files: dict[str, str] = {}  # the fault of each stored file that has one
        self.changes = 0
        self.fresh = False  # one has appeared that the operator has not been warned of
        self.errors: list[str] = []  # exceptions that are still to be logged
        self.last_error = ""

    def set(self, part: int, text: str, warn: bool = True) -> None:
        """Show `text` for `part`, or clear its fault with ""."""
        if text != self._texts[part]:
            self.fresh = self.fresh or (warn and not self._texts[part])
            self._texts[part] = text
            self.changes += 1

    def set_file(self, name: str, text: str) -> None:
        """Show `text` for one stored file, or clear that file's fault with ""."""
        if text:
            self._files[name] = text
        elif not self._files.pop(name, ""):
            return
        self.set(STORE, min(self._files.values()) if self._files else "")

    def has(self, part: int) -> bool:
        return bool(self._texts[part])

    def texts(self) -> list[str]:
        return [text for text in self._texts if text]

    def caught(self, where: str, error: Exception) -> None:
        """Report an exception. One that comes again at every block is logged only once."""
        self.set(SOFTWARE, "ERROR IN " + where.upper())
        text = f"{where}: {type(error).__name__}: {error}"[:120]
        if text != self.last_error and len(self.errors) < 4:
            self.last_error = text
            self.errors.append(text)
