"""A signal's baud rate, shift, centre and polarity, and where in the input it was found."""

from dataclasses import dataclass
from typing import NamedTuple

from seacall.core.clock import SAMPLE_RATE
from seacall.dsp import bands


@dataclass(frozen=True)
class Modulation:
    name: str
    bit: int  # in samples
    shift_hz: int

    @property
    def baud(self) -> int:
        return SAMPLE_RATE // self.bit

    @property
    def character(self) -> int:
        return 10 * self.bit

    @property
    def centres_hz(self) -> tuple[int, int]:
        """The lowest and the highest centre at which both tones fit into the audio."""
        margin_hz = (self.shift_hz + self.baud) // 2
        return margin_hz, SAMPLE_RATE // 2 - margin_hz


BANDS = {
    name: Modulation(name, band.bit_samples, band.shift_hz) for name, band in bands.BANDS.items()
}


class Origin(NamedTuple):
    audio_channel: int | None = None  # from 1, in a recording with several
    assigned_hz: float | None = None
    offset_hz: int | None = None  # of the signal, above the assigned frequency


UNKNOWN_ORIGIN = Origin()


@dataclass(frozen=True)
class Tones:
    band: Modulation
    centre_hz: int = bands.CENTRE_HZ
    inverted: bool = False  # Y is the higher tone, as on the other sideband

    def covers(self, other: "Tones") -> bool:
        """Tell whether a receiver on these tones hears `other` as well as its own would."""
        return (self.band, self.inverted) == (other.band, other.inverted) and abs(
            self.centre_hz - other.centre_hz
        ) <= self.band.baud / 10

    def overlaps(self, other: "Tones") -> bool:
        apart_hz = abs(self.centre_hz - other.centre_hz)
        return self.band == other.band and apart_hz < self.band.shift_hz + self.band.baud
