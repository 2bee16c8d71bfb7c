"""A view is one screen and what the keys do on it. The panel shows the first that is active."""

from seacall.panel.text import dial_lines
from seacall.procedures.watch import Watch
from seacall.radio.driver import ASKING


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

    def confirm_tuning(self) -> bool:
        """Take OK as the operator's word that the radio is tuned, if the screen asked for that."""
        radio = self.station.radio
        if radio.status != ASKING or dial_lines(radio.tuning)[0] not in self.station.outputs.screen:
            return False
        radio.confirm()
        return True
