"""A part that fails is tried again and again, but the user is told only once."""

import logging
import os


class Trouble:
    def __init__(self, part: str) -> None:
        self._part = part
        self.is_present = False

    def began(self, cause: object) -> None:
        if not self.is_present:
            self.is_present = True
            if isinstance(cause, OSError) and cause.errno:
                cause = os.strerror(cause.errno)  # pyserial's own text gives the path twice
            logging.warning("%s is not working, and will be tried again: %s", self._part, cause)

    def ended(self) -> None:
        if self.is_present:
            self.is_present = False
            logging.warning("%s is working again", self._part)
