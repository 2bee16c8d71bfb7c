"""The Pico's budgets: `python -m tests.benchmarks.board [--profile] [CASE...]`.

The image is the one that users flash. It starts with full logs, hears noise and then alerts on each
of its inputs, and has a GPS that talks. Cycles include the misses of the flash cache. The exit
status is 1 if a budget is broken.
"""

import argparse
import re
import subprocess
import sys
from bisect import bisect
from collections import Counter
from pathlib import Path

import numpy as np
from seacall_pico import pins
from seacall_pico.chip import RP2040

from seacall.radio.plan import DISTRESS_VOICE_HZ
from seacall_host.build.image import firmware_files
from tests.kit.pico.bench import (
    BLOCK_MS,
    MAX_LAG_MS,
    MAX_STACK_BYTES,
    MMSI,
    REPORT_LOSS,
    alerts,
    full_logs,
    hiss,
    lags_ms,
    load_everything,
    lost_samples,
    on_spare_pin,
    send_alert,
    switched_on,
    talk_gps,
    times_heard,
    trigger,
)
from tests.kit.pico.emulator import STORE_OFFSET, filesystem, image, store, uf2_blocks
from tests.kit.signals.recordings import RATE

_VHF = {"band": "vhf", "radio": "sa818"}
_HF = {"band": "hf", "radio": "icom-m803"}
_SCAN = {"watch_hz": list(DISTRESS_VOICE_HZ)}
CASES = {
    "vhf": _VHF,
    "vhf+receiver": _VHF | {"watch_receiver_hz": 156_525_000},
    "hf": _HF,
    "hf+scan": _HF | _SCAN,
    "hf+receiver": _HF | {"watch_receiver_hz": 2_187_500},
    "hf+scan+receiver": _HF | _SCAN | {"watch_receiver_hz": 2_187_500},
}
# By the number of inputs. Loads are in per cent of one core.
MAX_WATCH_LOAD = {1: 15, 2: 25}
MAX_CALL_LOAD = {1: 45, 2: 80}
MAX_LAGS_MS = {1: MAX_LAG_MS, 2: 475}  # what the ring holds
MAX_START_S = 3
MIN_FREE_KB = 40
MIN_FREE_WITH_SERVICES_KB = 24
CYCLES_A_MS = RP2040.clock_hz // 1000
WATCH_S = 30  # noise sets off a closer look now and then, so a short time would mislead
IDLE_PART_S = 3
MIN_IDLE_S = 24  # of WATCH_S
VHF_CALLS_S = 120
PROFILE_S = 5  # of the calls
PROFILE_ROWS = 30

HEAP_PROBE = on_spare_pin("gc.collect(); print('free', gc.mem_free(), 'bytes')")


class Symbols:
    """The addresses in the image: of the interpreter's entries, and of each function's code."""

    def __init__(self):
        listing = subprocess.check_output(["arm-none-eabi-nm", image().with_suffix(".elf")])
        rows = [line.split() for line in listing.decode().splitlines()]
        addresses = {row[2]: int(row[0], 16) for row in rows if len(row) == 3}
        self._routines = sorted((int(row[0], 16), row[2]) for row in rows if row[1] in "tT")
        self.entries = {
            "bytecode": addresses["mp_execute_bytecode"],
            "kernel": addresses["kernel_call"],
            "allocate": addresses["gc_alloc"],
        }
        self._paths = {
            path.removesuffix(".py").replace("/", "_"): path for path in firmware_files()
        }
        self._symbols = {
            address & ~1: found[1]
            for name, address in addresses.items()
            if (found := re.fullmatch(r"(?:fun_data|kernel)_(.*)", name))
        }

    def routine(self, address):
        """Return the name of the C function at an address."""
        index = bisect(self._routines, (address + 1,))
        return self._routines[index - 1][1] if index else "the ROM"

    def name(self, address):
        """Return a function's file and its name."""
        symbol = self._symbols.get(address & ~1, "")
        modules = [module for module in self._paths if symbol.startswith(module + "_")]
        if not modules:  # it was already running when the profile began
            return "seacall_boards/mcu/loop.py", "the loop"
        module = max(modules, key=len)
        return self._paths[module], symbol.removeprefix(module + "_")


def measure(pico, symbols, seconds):
    """Run, and return the load in per cent, the bytes allocated a second, and the profiles.

    The first profile is by Python's functions, and the second by C's.
    """
    start_ms = pico.ms
    pico.call("startProfile", symbols.entries)
    pico.run(seconds)
    machine_code, functions = pico.call("machineCodeProfile"), pico.call("endProfile")
    span_ms = pico.ms - start_ms
    profile = {}
    for address, use in functions.items():
        profile.setdefault(symbols.name(int(address)), Counter()).update(
            own=100 * use["self"] / CYCLES_A_MS / span_ms,
            total=100 * use["total"] / CYCLES_A_MS / span_ms,
            calls=1000 * use["calls"] / span_ms,
            bytes=1000 * use["bytes"] / span_ms,
        )
    routines = Counter()
    for address, cycles in machine_code:
        routines[symbols.routine(address)] += 100 * cycles / CYCLES_A_MS / span_ms
    whole = sum(profile.values(), Counter())
    return whole["own"], whole["bytes"], (profile, routines)


def print_profile(title, profile, routines):
    parts = Counter()
    for (path, _), use in profile.items():
        parts[Path(path).parent.name] += use["own"]
    print(f"\n  {title}:", ", ".join(f"{part} {load:.1f}%" for part, load in parts.most_common()))
    print("    own %  total %  calls/s  bytes/s")
    whole_bytes = sum(use["bytes"] for use in profile.values())
    ranked = sorted(profile.items(), key=lambda row: -row[1]["own"])
    for rank, ((path, name), use) in enumerate(ranked):
        if rank < PROFILE_ROWS or use["bytes"] > whole_bytes / 50:
            figures = f"{use['own']:9.2f}{use['total']:9.2f}{use['calls']:9.0f}{use['bytes']:9.0f}"
            print(f"{figures}  {path} {name}")
    for name, load in routines.most_common(PROFILE_ROWS // 2):
        print(f"{load:9.2f}  in C: {name}")


def print_start(symbols, littlefs, settings):
    """Show where the start's time and its allocations go, by file."""
    with switched_on(littlefs=littlefs, wait=False, **settings) as pico:
        pico.call("startProfile", symbols.entries)
        pico.run_until_on_watch(seconds=60)
        files = {}
        for address, use in pico.call("endProfile").items():
            files.setdefault(symbols.name(int(address))[0], Counter()).update(use)
    print("\n  start:\n       ms  bytes allocated, garbage included")
    for path, use in sorted(files.items(), key=lambda row: -row[1]["self"])[: PROFILE_ROWS // 2]:
        print(f"{use['self'] / CYCLES_A_MS:9.0f}{use['bytes']:9}  {path}")


def free_kb(pico):
    trigger(pico)
    answer = pico.ask(b"", b" bytes")
    return int(re.search(rb"free (\d+)", answer)[1]) / 1024


def reads_a_call(profiles):
    """Tell whether the receiver began to read a call, as it does when noise resembles phasing."""
    by_function, _ = profiles
    return any(path.endswith("rx/decision.py") for path, _ in by_function)


def watch_figures(pico, symbols, inputs, profiles):
    for pin in inputs:
        pico.play(np.roll(hiss(2 * WATCH_S + 12), RATE * pin), RATE, pin)
    pico.run(7)  # the greeting, the tuning, and the finding that there is no GPS
    parts = [measure(pico, symbols, IDLE_PART_S) for _ in range(WATCH_S // IDLE_PART_S)]
    idle_parts = [part for part in parts if not reads_a_call(part[2])]
    _, idle_bytes, idle = max(idle_parts or parts, key=lambda part: part[1])
    talk_gps(pico, WATCH_S + VHF_CALLS_S + 30)
    pico.run(2)
    load, gps_bytes, profiles["on watch"] = measure(pico, symbols, WATCH_S)
    if idle_bytes:
        profiles["idle"] = idle
    yield "load on watch", load, "%", "<=", MAX_WATCH_LOAD[len(inputs)]
    yield "idle in noise", len(idle_parts) * IDLE_PART_S, "s", ">=", MIN_IDLE_S
    yield "allocated when idle", idle_bytes, "bytes/s", "<=", 0
    yield "allocated with a GPS", gps_bytes, "bytes/s", None, None


def call_figures(pico, symbols, inputs, profiles, band, vhf_s):
    """Send each input alerts from ships of its own. They overlap those on the other input."""
    # On VHF four ships take turns, so that each alert must be logged. MF/HF has a single alert.
    count = int(np.ceil(vhf_s * RATE / len(alerts([MMSI], band)))) if band == "vhf" else 1
    sent, first = Counter(), len(pico.events["feed"])
    for pin in inputs:
        senders = [f"2006543{pin % 2}{alert % 4}" for alert in range(count)]
        sent.update(senders)
        sound = np.pad(alerts(senders, band), (pin % 2 * RATE // 7, 6 * RATE))
        pico.play(sound + np.roll(hiss(len(sound) / RATE), RATE * pin), RATE, pin)
    calls_s = len(alerts(senders, band)) / RATE
    *_, profiles["during the calls"] = measure(pico, symbols, min(PROFILE_S, calls_s))
    pico.run(calls_s - PROFILE_S)
    cycles = [cycles for _, cycles in pico.events["feed"][first:]]
    pico.run(5)  # the last is decided and logged
    heard = sum(min(times_heard(pico, sender), sent[sender]) for sender in sent)
    title = f"load in {calls_s:.0f} s of calls"
    yield title, sum(cycles) / CYCLES_A_MS / calls_s / 10, "%", "<=", MAX_CALL_LOAD[len(inputs)]
    overlapping = "overlapping " if inputs[1:] else ""
    yield f"{overlapping}alerts heard", heard, "", ">=", sent.total()
    yield "samples lost", lost_samples(pico), "", "<=", 0
    yield f"worst block of {BLOCK_MS} ms", max(cycles) / CYCLES_A_MS, "ms", None, None
    yield "worst lag", max(lags_ms(pico)), "ms", "<=", MAX_LAGS_MS[len(inputs)]


def service_figures(settings):
    settings = settings | {"telex": True, "navtex": True, "ais": True}
    littlefs = filesystem(store(mmsi=MMSI, **settings) | full_logs())
    with switched_on(littlefs=littlefs, **settings) as pico:
        pico.restart_with(HEAP_PROBE, seconds=60)
        load_everything(pico)
        yield "heap free, every service", free_kb(pico), "KB", ">=", MIN_FREE_WITH_SERVICES_KB
        send_alert(pico)
        pico.run(1)
        yield "and in distress", free_kb(pico), "KB", None, None
        yield "deepest stack, with them", pico.stack_bytes, "bytes", "<=", MAX_STACK_BYTES


def figures(settings, symbols, profiles, vhf_s):
    """Yield each figure's title, value, unit, relation and budget."""
    inputs = [pins.AUDIO_IN, pins.WATCH_AUDIO_IN][: 1 + ("watch_receiver_hz" in settings)]
    with switched_on(littlefs=full_store(settings), wait=False, **settings) as pico:
        pico.run_until_on_watch(seconds=60)
        yield "on watch after", pico.ms / 1000, "s", "<=", MAX_START_S
        pico.restart_with(HEAP_PROBE + REPORT_LOSS, seconds=60)
        yield from watch_figures(pico, symbols, inputs, profiles)
        yield from call_figures(pico, symbols, inputs, profiles, settings["band"], vhf_s)
        yield "heap free", free_kb(pico), "KB", ">=", MIN_FREE_KB
        yield "deepest stack", pico.stack_bytes, "bytes", "<=", MAX_STACK_BYTES
    if settings["band"] == "hf":  # VHF has no telex or NAVTEX
        yield from service_figures(settings)


def full_store(settings):
    return filesystem(store(mmsi=MMSI, **settings) | full_logs())


def run_case(name, symbols, arguments):
    """Print one case's figures, and return whether they keep to the budgets."""
    print(name)
    kept, profiles = True, {}
    for figure in figures(CASES[name], symbols, profiles, arguments.vhf_seconds):
        title, value, unit, relation, budget = figure
        broken = relation is not None and (value > budget if relation == "<=" else value < budget)
        verdict = f"budget {relation} {budget}{'  BROKEN' if broken else ''}" if relation else ""
        print(f"  {title:<26}{value:8.1f} {unit:<8}{verdict}".rstrip(), flush=True)
        kept = kept and not broken
    if arguments.profile:
        for title, profile in profiles.items():
            print_profile(title, *profile)
        print_start(symbols, full_store(CASES[name]), CASES[name])
    return kept


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--profile", action="store_true", help="show each function's share")
    parser.add_argument(
        "--vhf-seconds", type=int, default=VHF_CALLS_S, help="of back-to-back calls"
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.cases) - set(CASES):
        parser.error(f"there is no case {unknown.pop()}")
    symbols = Symbols()
    size = max(offset + len(data) for offset, data in uf2_blocks(image()))
    print(f"The image takes {size} of {STORE_OFFSET} bytes, and runs at {CYCLES_A_MS / 1000} MHz.")
    kept = [run_case(name, symbols, arguments) for name in arguments.cases or CASES]
    return 0 if all(kept) else 1


if __name__ == "__main__":
    sys.exit(main())
