"""Sound cards as inputs, through PortAudio, which is an optional extra."""

import importlib
import queue
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from seacall_host.audio import pcm
from seacall_host.audio.sound_files import Sound, convert
from seacall_host.errors import InputError
from seacall_host.terminal import note

_PERIOD_S = 0.05
_MOST_PERIODS = 1200  # waiting to be decoded
_STOPPED_AFTER_S = 5


def load_portaudio() -> Any:
    try:
        return importlib.import_module("sounddevice")
    except ModuleNotFoundError:
        raise InputError(
            "the module sounddevice is needed for a sound card: install seacall with its extra,"
            " as in `pip install '.[sound]'`"
        ) from None
    except OSError as error:
        raise InputError(f"{error}: install the package libportaudio2") from None


def listing() -> list[str]:
    """Return a line for each card that can record, with the number that also names it."""
    portaudio = load_portaudio()
    return [
        f"{card['index']:2}  {card['name']}"
        + (" (default)" if card["index"] == portaudio.default.device[0] else "")
        for card in _inputs(portaudio)
    ]


def check(name: str) -> None:
    """Refuse a name that `record` would."""
    _find(load_portaudio(), name)


@contextmanager
def record(name: str) -> Iterator[Iterator[Sound]]:
    """Give the sound of a card, by its number or a part of its name; "" is the default card."""
    portaudio = load_portaudio()
    card = _find(portaudio, name)
    form = pcm.Form(round(card["default_samplerate"]), min(2, card["max_input_channels"]))
    capture = _Capture(card["name"])
    try:
        with portaudio.RawInputStream(
            form.rate,
            round(form.rate * _PERIOD_S),
            card["index"],
            form.channels,
            "int16",
            latency="high",
            callback=capture.callback,
        ):
            note(f"Listening to {card['name']} at {form.rate} Hz. Ctrl-C ends.")
            yield convert(pcm.frames(capture.read, form), block=None)
    except portaudio.PortAudioError as error:
        raise InputError(f"cannot record from {card['name']}: {error}") from None


def _inputs(portaudio: Any) -> list[dict[str, Any]]:
    if cards := [card for card in portaudio.query_devices() if card["max_input_channels"]]:
        return cards
    raise InputError("found no sound card that can record")


def _find(portaudio: Any, name: str) -> Any:
    names = ", ".join(f"{card['index']} {card['name']}" for card in _inputs(portaudio))
    try:
        return portaudio.query_devices(int(name) if name.isdecimal() else name or None, "input")
    except (portaudio.PortAudioError, ValueError, OverflowError):
        wanted = f"no single sound card fits {name!r}" if name else "no sound card is the default"
        raise InputError(f"{wanted}; these can record: {names}") from None


class _Capture:
    """Between PortAudio's thread, which must never wait, and the reader."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._periods: queue.Queue[bytes] = queue.Queue(_MOST_PERIODS)
        self._has_gap = False

    def callback(self, heard: Any, frames: int, times: Any, status: Any) -> None:
        if status.input_overflow or self._periods.full():
            self._has_gap = True
        if not self._periods.full():
            self._periods.put(bytes(heard))

    def read(self, _: int) -> bytes:
        if self._has_gap:
            self._has_gap = False
            note(f"Some audio from {self._name} was lost: the computer did not keep up.")
        try:
            return self._periods.get(timeout=_STOPPED_AFTER_S)
        except queue.Empty:
            raise InputError(f"the audio from {self._name} has stopped") from None
