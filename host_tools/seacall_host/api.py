"""seacall's Python interface. Every other module is internal, and may change in any release."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seacall.core.clock import SAMPLE_RATE
from seacall_host.audio import sound_files, synthesis
from seacall_host.decode import results
from seacall_host.decode.decoder import SoundDecoder, decode_all
from seacall_host.errors import InputError
from seacall_host.formats import settings_file
from seacall_host.sim import scenario_file, world
from seacall_host.sim.stepped import Simulation

__all__ = ["SAMPLE_RATE", "InputError", "Simulation", "decode", "encode", "simulate"]


def decode(
    source: str | os.PathLike[str] | ArrayLike,
    *,
    rate: float = SAMPLE_RATE,
    mode: str | None = None,
    band: str | None = None,
    centre_hz: float | None = None,
    include_bad: bool = False,
) -> Iterator[dict[str, Any]]:
    """Yield what `seacall decode --json` prints, for a file or for mono samples at `rate`."""
    with _checked():
        centre_hz = None if centre_hz is None else float(centre_hz)
        decoder, rate = SoundDecoder(_word(mode), _word(band), centre_hz), round(float(rate))
        place = _path(source) if isinstance(source, str | os.PathLike) else np.asarray(source)
    with ExitStack() as stack:
        if isinstance(place, str):
            recording = stack.enter_context(sound_files.Recording(place))
            blocks, start = recording.blocks(sound_files.LONG_BLOCK), recording.start()
        else:
            blocks, start = sound_files.blocks_of(place, rate), None
        for each in decode_all(decoder, blocks):
            if include_bad or results.is_shown_by_default(each):
                yield results.fields(each, results.time_of(each, start))


def encode(kind: str, *, band: str | None = None, **fields: object) -> NDArray[np.int16]:
    """Return the audio that `seacall encode` writes, at SAMPLE_RATE.

    The fields are its flags, as in `tx_khz=4393`, with `sender` for `--from`. None leaves one out.
    """
    given = {
        "from" if name == "sender" else name.replace("_", "-"): _text(name, value)
        for name, value in fields.items()
        if value is not None
    }
    kind = str(kind).lower()
    return synthesis.of_kind(kind, synthesis.band_for(kind, _word(band)), given).whole()


def simulate(scenario: str | os.PathLike[str] | dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Yield the events of `seacall sim --json`, for a scenario's path, its text or a dictionary."""
    return world.run(scenario_file.read_scenario(*scenario_file.parse_source(scenario, ".")))


@contextmanager
def _checked() -> Iterator[None]:
    try:
        yield
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"an argument is of the wrong kind: {error}") from None


def _word(value: str | None) -> str | None:
    return None if value is None else str(value).lower()


def _path(value: str | os.PathLike[str]) -> str:
    name = str(Path(value))
    if "\0" in name:
        raise InputError(f"{name!r} cannot be a file's name")
    return name


def _text(name: str, value: object) -> str:
    if isinstance(value, tuple | list):
        return ",".join(map(str, value))
    is_mmsi = name in ("sender", "to", "casualty") and isinstance(value, int)
    return settings_file.identity(value) if is_mmsi else str(value)
