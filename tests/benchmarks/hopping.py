"""Count the single alerts that one SDR catches while it hops among the six MF/HF frequencies."""

import argparse
import time

import numpy as np
from threadpoolctl import threadpool_limits

from tests.kit.signals.dongle import SIX_HZ, HopBench, Station, call_bits
from tests.kit.signals.traffic import alert

USUAL = {"delay_s": (0.02, 0.1), "deaf_s": 0.05}
# A name, the rate, the Eb/N0, the model of the SDR, and its share of the tries.
CASES = [
    ("48 kS/s, six tunings", 48_000, 8, USUAL, 1),
    ("2.4 MS/s, four tunings", 2_400_000, 8, USUAL, 0.05),
    ("48 kS/s", 48_000, 6, USUAL, 0.2),
    ("48 kS/s, crystal 30 ppm out", 48_000, 8, USUAL | {"ppm": 30}, 0.2),
    ("48 kS/s, retuned 250 to 350 ms late", 48_000, 8, USUAL | {"delay_s": (0.25, 0.35)}, 0.2),
    ("48 kS/s, deaf for 100 ms", 48_000, 8, USUAL | {"deaf_s": 0.1}, 0.2),
]


def count(rate, eb_n0_db, model, tries):
    """Each alert starts at a random time, on the next frequency, mistuned by up to 10 Hz."""
    random, bench = np.random.default_rng(eb_n0_db), HopBench(rate, 2, **model)
    caught = wrong = 0
    for index in range(tries):
        hz, symbols = SIX_HZ[index % 6], alert(random)
        start_s = bench.dongle.now_s + random.uniform(0.5, 2)
        station = Station(hz + random.uniform(-10, 10), start_s, call_bits(symbols), eb_n0_db)
        bench.dongle.stations = [station]
        heard = bench.run(station.end_s + 2) or bench.run(station.end_s + 5)
        caught += (symbols, "ok", hz) in heard
        wrong += sum(each[1] == "ok" and each != (symbols, "ok", hz) for each in heard)
    return caught, wrong


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tries", type=int, default=400, help="alerts for the first figure")
    parser.add_argument("--case", type=int, action="append", choices=range(len(CASES)))
    arguments = parser.parse_args()
    threadpool_limits(1)
    print("| SDR | Eb/N0, dB | Caught | Wrong call or frequency | CPU s |\n|---|---|---|---|---|")
    for number in arguments.case or range(len(CASES)):
        name, rate, eb_n0_db, model, share = CASES[number]
        tries, began = max(1, round(share * arguments.tries)), time.process_time()
        caught, wrong = count(rate, eb_n0_db, model, tries)
        spent = time.process_time() - began
        print(f"| {name} | {eb_n0_db} | {caught} of {tries} | {wrong} | {spent:.0f} |", flush=True)


if __name__ == "__main__":
    main()
