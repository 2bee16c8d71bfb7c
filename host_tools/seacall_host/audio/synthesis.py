"""Audio from the firmware's own transmitters."""

from array import array
from collections.abc import Iterator
from copy import deepcopy
from pathlib import Path
from typing import NamedTuple

import numpy as np

from seacall.board import MAX_BLOCK
from seacall.core.clock import SAMPLE_RATE
from seacall.dsc import layouts
from seacall.dsc.fields import write_expansion
from seacall.dsc.transmitter import Transmitter
from seacall.nbdp.fec.sender import MIN_PHASING, PAIR_MS, FecSender
from seacall.nbdp.identity import from_number
from seacall_host.audio.sound_files import Samples
from seacall_host.errors import InputError
from seacall_host.formats import compose, telex_text
from seacall_host.formats.text_files import MB, read_text

MODE_B = {"navtex": ("id", "text", "file"), "fec": ("to", "text", "file")}  # and their flags

_ONE_BAND = {"atis": "vhf", "navtex": "hf", "fec": "hf"}


class Transmission(NamedTuple):
    """Audio that is made as it is read, since a long one would not fit in memory."""

    length: int  # in samples
    blocks: Iterator[Samples]

    def whole(self) -> Samples:
        samples, at = np.empty(self.length, np.int16), 0
        for block in self.blocks:
            samples[at : at + len(block)] = block
            at += len(block)
        return samples


def band_for(kind: str, band: str | None) -> str:
    band = band or _ONE_BAND.get(kind)
    if band not in ("hf", "vhf"):
        raise InputError("--band is required, and must be hf or vhf")
    return band


def of_kind(kind: str, band: str, given: dict[str, str]) -> Transmission:
    """Return one call or transmission. `given` has the flags of `seacall encode`."""
    if kind not in MODE_B:
        return call(*symbols_of(kind, band, given), band, copies=1, pre_emphasis=False)
    for flag in given.keys() - MODE_B[kind]:
        takes = ", ".join("--" + each for each in MODE_B[kind])
        raise InputError(f"{kind} has no place for --{flag}; it takes {takes}")
    if band != "hf" or given.keys() >= {"text", "file"}:
        raise InputError(f"{kind} takes the band hf, and its text after either --text or --file")
    text = given.get("text", "TEST MESSAGE").replace("\\n", "\n")
    if "file" in given:
        text = read_text(Path(given["file"]), MB)
    try:
        id = given.get("id", "ZZ01") if kind == "navtex" else None
        return mode_b(text, id, given.get("to", "").replace(" ", ""))
    except ValueError as error:
        raise InputError(str(error)) from None


def symbols_of(kind: str, band: str, given: dict[str, str]) -> tuple[list[int], list[int] | None]:
    """Return the symbols of a call, and those of its expansion."""
    if kind not in compose.KINDS:
        raise InputError(f"there is no kind {kind!r}; `seacall encode --help` lists them")
    try:
        made = compose.compose(kind, band, given)
        return layouts.encode(made), write_expansion(made)
    except ValueError as error:
        raise InputError(str(error)) from None


def call(
    symbols: list[int], expansion: list[int] | None, band: str, copies: int, pre_emphasis: bool
) -> Transmission:
    def blocks() -> Iterator[Samples]:
        transmitter = Transmitter(band, pre_emphasis=pre_emphasis)
        for copies_left in range(copies, 0, -1):
            transmitter.start(symbols, expansion if copies_left == 1 else None)
            yield from _drained(transmitter)

    return Transmission(sum(map(len, blocks())), blocks())


def mode_b(text: str, navtex_id: str | None = None, to: str = "") -> Transmission:
    """Return one transmission. Text that cannot be sent raises ValueError."""
    sender, lines = FecSender(from_number(to) if to else b""), telex_text.sendable(text.rstrip())
    if not lines:
        raise ValueError("there is no text to send")
    if navtex_id is None:
        sender.write("".join(line + "\r\n" for line in lines))
    else:
        sender.write(telex_text.navtex_frame(navtex_id, lines))
    sender.start(phasing=MIN_PHASING if navtex_id is None else telex_text.NAVTEX_PHASING)
    sender.finish()
    pairs = sum(1 for _ in iter(deepcopy(sender).next_pair, None))
    return Transmission(pairs * PAIR_MS * SAMPLE_RATE // 1000, _drained(sender))


def _drained(source: Transmitter | FecSender) -> Iterator[Samples]:
    block = array("h", bytes(2 * MAX_BLOCK))
    while source.busy:
        audio = array("h")
        while source.busy and len(audio) < SAMPLE_RATE:
            audio += block[: source.fill(block, 0, MAX_BLOCK)]
        if audio:
            yield np.asarray(audio, np.int16)
