"""Logs once when a part fails and once when it works again, however often it is retried."""

import logging
import os


class Outage:
    def __init__(self, part: str) -> None:
        self._part = part
        self.is_ongoing = False

    def began(self, cause: object) -> None:
        if not self.is_ongoing:
            self.is_ongoing = True
            if isinstance(cause, OSError) and cause.errno:
                cause = os.strerror(cause.errno)  # pyserial's own text gives the path twice
            logging.warning("%s is not working, and will be tried again: %s", self._part, cause)

    def ended(self) -> None:
        if self.is_ongoing:
            self.is_ongoing = False
            logging.warning("%s is working again", self._part)
