"""Count mode B's character errors against Eb/N0, beside a decoder of hard bits."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

from seacall.core.clock import SAMPLE_RATE
from tests.kit.signals import channels, fec

CHARACTERS = 400  # in each transmission
WHITE_DB = (2, 3, 4, 5, 6, 8, 10)
FADING_DB = (8, 12, 16, 20, 30)
PATHS = {
    "White noise": (channels.white, WHITE_DB),
    "Mistuned by 50 Hz, clock 500 ppm out": (partial(channels.white, error_hz=50, ppm=500), (4, 6)),
    "Static crashes": (channels.impulses, (6, 10)),
    "Fading: 1 ms, 0.5 Hz": (channels.moderate, FADING_DB),
    "Fading: 2 ms, 1 Hz": (channels.disturbed, FADING_DB),
    "Flutter: 3 ms, 10 Hz": (channels.flutter, FADING_DB),
}


def count(path: str, eb_n0_db: float, seed: int) -> tuple[int, int, int]:
    """Return the characters sent, and the errors of seacall and of the baseline."""
    random = np.random.default_rng([seed, round(10 * eb_n0_db)])
    text = "\r\n" + fec.bulletin(CHARACTERS, random)
    sound = PATHS[path][0](fec.bits_of(text), "hf", eb_n0_db, random)
    ours = "".join(fec.printed(sound))
    return len(text), fec.errors(text, ours), fec.errors(text, fec.by_hard_bits(sound))


def false_characters(seed: int) -> int:
    hour = np.random.default_rng(seed).standard_normal(3600 * SAMPLE_RATE, np.float32)
    return len("".join(fec.printed(hour)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tries", type=int, default=50, help="transmissions for each figure")
    parser.add_argument("--hours", type=int, default=4, help="of noise alone")
    arguments = parser.parse_args()
    print("| Path | Eb/N0, dB | seacall, % | Hard bits, % |\n|---|---|---|---|")
    with ProcessPoolExecutor() as pool:
        for path, (_, levels) in PATHS.items():
            counts = [pool.map(partial(count, path, db), range(arguments.tries)) for db in levels]
            sent, *wrong = np.array([list(each) for each in counts]).sum(axis=1).T
            ours, theirs = (", ".join(f"{x:.2f}" for x in 100 * each / sent) for each in wrong)
            print(f"| {path} | {', '.join(map(str, levels))} | {ours} | {theirs} |", flush=True)
        printed = sum(pool.map(false_characters, range(arguments.hours)))
    print(f"{printed} characters printed from {arguments.hours} hours of noise")


if __name__ == "__main__":
    main()
