"""Radios with no CAT link: the operator tunes them, and says so."""

from seacall.core.clock import Clock
from seacall.radio.driver import ASKING, DONE, Driver
from seacall.radio.models import Model
from seacall.radio.tuning import DSC, Tuning


class ManualDriver(Driver):
    """Asks for each change. `left_on` is where a fixed set stands until someone may move it."""

    def __init__(self, clock: Clock, cat_out: list[bytes], left_on: Tuning | None) -> None:
        super().__init__(clock, cat_out)
        self._confirmed = left_on
        self._asked = left_on

    def tune(self, tuning: Tuning) -> None:
        self._asked = tuning
        if tuning != self._confirmed:
            self._confirmed = None  # the operator may turn the dial, and never say so
        self.status = DONE if self._confirmed else ASKING

    def confirm(self) -> None:
        if self.status == ASKING:
            self._confirmed = self._asked
            self.status = DONE

    def forget_tuning(self) -> None:
        self._confirmed = None

    def check(self) -> None:
        self.status = DONE if self._confirmed else ASKING

    def read_transmitting(self) -> None:
        self.check()

    def release(self) -> None:
        # An operator who takes the radio off the watch will turn the dial, and we cannot see it.
        if self._confirmed and self._confirmed.service == DSC:
            self._confirmed = None
        self.status = DONE


def make(model: Model, clock: Clock, cat_out: list[bytes], home: Tuning, address: int) -> Driver:
    return ManualDriver(clock, cat_out, home if model.name == "fixed" else None)
