"""One listener for every mode that is wanted."""

from collections.abc import Iterable, Iterator

from seacall.dsc.symbols import FORMAT_ATIS
from seacall_host.audio.sound_files import Sound
from seacall_host.decode.heard import Heard
from seacall_host.decode.listener import Listener
from seacall_host.decode.telex import ARQ, NAVTEX, TelexListener, Text
from seacall_host.decode.tones import BANDS, Band
from seacall_host.errors import InputError

DSC, ATIS = "dsc", "atis"
MODES = (DSC, ATIS, NAVTEX, ARQ)

Found = Heard | Text


class Modes:
    def __init__(self, mode: str | None, band: str | None, centre_hz: float | None) -> None:
        if mode not in (None, *MODES) or band not in (None, *BANDS):
            raise InputError(f"the modes are {', '.join(MODES)}, and the bands hf and vhf")
        if band == "vhf" and mode in (NAVTEX, ARQ):
            raise InputError(f"--mode {mode} is for the band hf")
        bands = _bands(band, centre_hz)
        centre_hz = None if centre_hz is None else round(centre_hz)
        self._modes = {mode} if mode else set(MODES)
        telex = self._modes & {NAVTEX, ARQ} if BANDS["hf"] in bands else set()
        self._calls = Listener(bands, centre_hz) if self._modes & {DSC, ATIS} else None
        self._telex = TelexListener(telex, centre_hz) if telex else None

    def found(self, blocks: Iterable[Sound]) -> Iterator[Found]:
        for block in blocks:
            yield from self.feed(block)
        yield from self.finish()

    def feed(self, block: Sound) -> list[Found]:
        calls = self._calls.feed(block) if self._calls else []
        return [*self._wanted(calls), *(self._telex.feed(block) if self._telex else ())]

    def finish(self) -> list[Found]:
        calls = self._calls.finish() if self._calls else []
        return [*self._wanted(calls), *(self._telex.finish() if self._telex else ())]

    def look_ahead(self, check: str | None = None) -> list[Found]:
        """As `Listener.look_ahead`. Telex has no squelch, and waits."""
        return self._wanted(self._calls.look_ahead(check) if self._calls else [])

    def _wanted(self, calls: list[Heard]) -> list[Found]:
        return [heard for heard in calls if _mode_of(heard) in self._modes]


def _bands(name: str | None, centre_hz: float | None) -> list[Band]:
    bands = [BANDS[name]] if name else list(BANDS.values())
    if centre_hz is None:
        return bands
    if fitting := [band for band in bands if band.centres_hz[0] <= centre_hz <= band.centres_hz[1]]:
        return fitting
    raise InputError("--centre must be from {} to {} Hz".format(*bands[0].centres_hz))


def _mode_of(heard: Heard) -> str:
    return ATIS if heard.reception.symbols[0] == FORMAT_ATIS else DSC
