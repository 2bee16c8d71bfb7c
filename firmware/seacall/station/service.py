"""A procedure that not every ship uses. Each lives in a package of `services`.

Once it is loaded it is polled, and is sent STOP when the operator returns to the watch. An
exception, wherever it is raised, ends in an ERROR row of its table.
"""

from seacall.station.procedure import Procedure
from seacall.station.responses import Responses

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from seacall.board import Inputs
    from seacall.dsc.call import Call
    from seacall.radio.tuning import Tuning


class Service(Procedure):
    HAS_SCREEN = True
    needs_each_block = False

    def __init__(self, responses: Responses, name: str) -> None:
        super().__init__(responses.station, name)
        self._responses = responses
        self.began_s = 0  # when its present work did

    def hear(self, call: "Call", check: str, heard_on: "Tuning") -> bool:
        """Take a call of the service's own format, and tell whether it is to be logged."""
        try:
            return self._hear(call, check, heard_on)
        except Exception as error:
            self.fail(error)
            return call.to is not None

    def poll(self) -> None:
        try:
            self._poll()
        except Exception as error:
            self.fail(error)

    def step(self, inputs: "Inputs") -> None:
        """Work one block, after the radio's turn. It is called only if `needs_each_block`."""

    def fail(self, error: Exception) -> None:
        self.station.faults.caught(self.name, error)
        self.recover()

    def yields_screen(self) -> bool:
        """Tell whether there is distress traffic that is unseen, or came during this work."""
        return self._responses.has_distress_to_show(self.began_s)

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
