"""The base class of simulated ships and coast stations."""

import zlib
from abc import ABC, abstractmethod

import numpy as np

from seacall.dsc.reception import OK, Reception
from seacall_host.formats import report
from seacall_host.sim.air import Air, Audio, Dial
from seacall_host.sim.events import Event, Report, Trace, assigned_fields
from seacall_host.sim.scenario import Action


class SimulatedStation(ABC):
    """Times are in samples from the start of the scenario."""

    def __init__(self, name: str, band: str, air: Air, trace: Trace, seed: int) -> None:
        self.name = name
        self.band = band
        self._air = air
        self._trace = trace
        # By name, so that adding a station does not change the others' random numbers.
        self._random = np.random.default_rng([seed, zlib.crc32(name.encode())])

    @abstractmethod
    def apply(self, action: Action, now: int) -> None:
        """Do what a step of the scenario says."""

    @abstractmethod
    def step(self, now: int) -> Audio | None:
        """Hear the block that ended at `now`, and send the next. Return it if it was radiated."""

    def finish(self) -> None:  # noqa: B027
        """Report whatever was being held back."""

    def held_back(self) -> list[Report]:
        """Return what `finish` would report."""
        return []

    def _report(self, sample: int, event: str, fields: Event) -> None:
        self._trace.add(sample, self.name, event, fields)

    def _report_rx(self, now: int, reception: Reception, dial: Dial) -> None:
        self._report(now, "rx", report.fields(reception, self.band) | assigned_fields(dial))

    def _report_tx(
        self,
        start: int,
        symbols: list[int],
        expansion: list[int] | None,
        dial: Dial,
        radiated: bool,
    ) -> None:
        call = report.fields(Reception(list(symbols), OK, expansion), self.band)
        call["expansion"] = expansion  # unlike `rx`, even if there is none
        self._report(start, "tx", call | assigned_fields(dial) | {"radiated": radiated})
