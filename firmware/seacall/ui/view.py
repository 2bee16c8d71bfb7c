"""A view is one screen and what the keys do on it. The panel shows the first that is active."""

from seacall.radio.driver import ASKING
from seacall.station.watch import Watch

SILENCE = "UP: SILENCE"


class View:
    REPEATS = False  # whether UP and DOWN repeat while they are held

    def __init__(self, watch: Watch) -> None:
        self.watch = watch
        self.station = watch.station

    def is_active(self) -> bool:
        raise NotImplementedError

    def lines(self) -> list[str]:
        """Return up to seven lines, the title first. Faults and warnings fill those left."""
        raise NotImplementedError

    def press(self, key: int) -> None:
        pass

    def silences_by_up(self) -> bool:
        """Tell whether to offer UP against a call's sound (M.493-16 Annex 4 §3.1.1).

        Any key ends the sound, but OK might send a call, and Cancel close one.
        """
        return False

    def asks_for_dial(self) -> bool:
        """Tell whether its lines ask the operator to tune for an alert that has not begun."""
        return False

    def confirm_tuning(self) -> bool:
        """Take OK as the operator's confirmation that the radio is tuned as the screen asked.

        Return whether the key is used up by that. It is not if the radio has CAT.
        """
        radio = self.station.radio
        is_asking = radio.status == ASKING
        if radio.prompted is not radio.tuning or not (is_asking or radio.borrower):
            return False
        radio.confirm()
        return is_asking
