"""Measure ARQ's speed, and its residual errors, between two links that have a Pico's delays."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from difflib import SequenceMatcher
from functools import partial
from typing import Any

import numpy as np

from seacall.nbdp.alphabet import Encoder
from tests.kit.signals.arq_path import Path, prose

ROUGH = {"delay_ms": 20, "ppm": 60, "error_hz": 20}
# name: (the path, whether it has drop-outs, the share of --characters that is sent)
PATHS: dict[str, tuple[dict[str, Any], bool, float]] = {
    "Clean": ({}, False, 1),
    **{f"White noise, {db} dB": ({"eb_n0_db": db}, False, 0.2) for db in (12, 10, 8, 7, 6, 5)},
    "Fading, 20 dB": (ROUGH | {"eb_n0_db": 20, "fading": (1, 0.5)}, True, 1),
    "Fading, 14 dB": (ROUGH | {"eb_n0_db": 14, "fading": (1, 0.5)}, True, 1),
    "Fast fading, 20 dB": (ROUGH | {"eb_n0_db": 20, "fading": (2, 1)}, True, 1),
}


def row(characters: int, name: str) -> str:
    """A drop-out comes each 2 minutes, lasts 1 to 20 s, and deafens one station or both."""
    options, drops_out, share = PATHS[name]
    path, random = Path(1, **options), np.random.default_rng(1)
    text = prose(round(characters * share), 1)
    text = text if options else "".join(char if char.isalpha() else " " for char in text)
    if not path.connect():
        return f"| {name} | {len(text)} | no contact | | | |"
    ship, start, written, rephasings, status = path.ship.protocol, path.seconds, 0, 0, ""
    while (written < len(text) or ship.unsent()) and ship.status() != "standby":
        written += ship.write(text[written : written + 100])
        if drops_out and round(path.seconds - start) % 120 == 119:
            path.cut_off = [{path.ship}, {path.coast}, {path.ship, path.coast}][random.integers(3)]
            path.run(random.uniform(1, 20))
            path.cut_off = set()
        rephasings += ship.status() == "rephasing" != status
        status = ship.status()
        path.run(0.2)
    got, seconds = path.coast.text, path.seconds - start
    sent = text if ship.status() != "standby" else text[: len(got)]
    changes = [] if sent == got else SequenceMatcher(None, sent, got, False).get_opcodes()
    wrong = sum(min(b - a, d - c) for kind, a, b, c, d in changes if kind != "equal")
    slipped = sum(abs(b - a - d + c) for _, a, b, c, d in changes)
    signals = len(Encoder().encode(sent)) / seconds
    amount = f"{len(sent)}" + ("" if sent == text else ", then contact was lost")
    return f"| {name} | {amount} | {signals:.2f} | {rephasings} | {slipped} | {wrong} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--characters", type=int, default=10_000)
    characters = parser.parse_args().characters
    print("| Path, Eb/N0 | Characters | Signals/s | Rephasings | Lost or doubled | Wrong |")
    print("|---" * 6 + "|")
    with ProcessPoolExecutor() as pool:
        for line in pool.map(partial(row, characters), PATHS):
            print(line, flush=True)


if __name__ == "__main__":
    main()
