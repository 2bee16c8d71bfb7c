"""A procedure that not every ship uses. To spare the heap, it is loaded when first wanted.

`Watch.service("telephone")` makes the class `Telephone` of `services/telephone/procedure.py`.
From then on it is polled, and is sent STOP when the operator returns to the watch. `ui/services.py` says
how it reaches the screen and the console. An exception, wherever it is raised, ends in an ERROR
row of the table.
"""

from seacall.core.procedure import Procedure
from seacall.station.incident import Incident

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from seacall.board import Inputs
    from seacall.dsc.call import Call
    from seacall.radio.tuning import Tuning
    from seacall.station.watch import Watch


class Service(Procedure):
    HAS_SCREEN = True

    def __init__(self, watch: "Watch", name: str) -> None:
        super().__init__(watch.station, name)
        self.watch = watch
        self.began_s = 0  # when its present work did

    def hear(self, call: "Call", check: str, heard_on: "Tuning") -> bool:
        """Take a call of the service's own format, and tell whether it is to be logged."""
        try:
            return self._hear(call, check, heard_on)
        except Exception as error:
            self.fail(error)
            return call.kind != "atis"

    def poll(self) -> None:
        try:
            self._poll()
        except Exception as error:
            self.fail(error)

    def step(self, inputs: "Inputs") -> None:
        """Work one block, after the radio's turn. Only those in `Watch.each_block` are asked."""

    def fail(self, error: Exception) -> None:
        self.station.faults.caught(self.name, error)
        self.recover()

    def yields_screen(self) -> bool:
        """Tell whether there is distress traffic that is unseen, or came during this work."""
        watch = self.watch
        for each in watch.inbox.messages:
            is_new = isinstance(each, Incident) and (each.at_s >= self.began_s or not each.seen)
            if is_new and self.station.radio.tuning != watch.voice_tuning(each):
                return True
        return False

    def _hear(self, call: "Call", check: str, heard_on: "Tuning") -> bool:
        return False

    def _poll(self) -> None:
        super().poll()

    def _guarded(self, steps: "Iterator[None]") -> "Iterator[None]":
        """Follow a keying's steps, whose errors would otherwise be taken for the radio's."""
        try:
            yield from steps
        except Exception as error:
            self.fail(error)
