"""Turn the sheets into netlists, and run them in ngspice on the benches in `benches/`."""

import os
import re
import subprocess
from collections.abc import Iterator, Mapping
from pathlib import Path

from hardware import starter
from hardware.schematic import sheets
from hardware.sheet import Sheet

BENCHES = Path(__file__).parent / "benches"
_PATIENCE_S = 60
# On a busy machine, ngspice's threads spend their time waiting for one another.
_ENVIRONMENT = os.environ | {"OMP_THREAD_LIMIT": "1"}
_SHEETS = sheets() | starter.sheets()


def deck(bench: str, scale: Mapping[str, float] | None = None, **parameters: float) -> str:
    """Return a whole netlist: the bench, with each `.sheet NAME` replaced by what that sheet draws.

    `scale` multiplies values by reference, and `parameters` replace the bench's own.
    """
    text = (BENCHES / f"{bench}.cir").read_text("utf-8")
    for name, value in parameters.items():
        text, count = re.subn(rf"(?m)^\.param {name}=\S+", f".param {name}={value}", text)
        if not count:
            raise ValueError(f"the bench {bench} has no parameter {name}")
    text = text.replace(".include models.lib", (BENCHES / "models.lib").read_text("utf-8"))
    return re.sub(
        r"(?m)^\.sheet (\w+)", lambda m: "\n".join(_cards(_SHEETS[m[1]], scale or {})), text
    )


def simulate(
    bench: str, scale: Mapping[str, float] | None = None, **parameters: float
) -> dict[str, float]:
    """Return the bench's measurements by name."""
    netlist = deck(bench, scale, **parameters)
    run = subprocess.run(
        ["ngspice", "-b"],
        input=netlist,
        capture_output=True,
        text=True,
        timeout=_PATIENCE_S,
        env=_ENVIRONMENT,
    )
    found = dict(re.findall(r"(?m)^(\w+) *= *(\S+)", run.stdout))
    wanted = re.findall(r"(?m)^\.meas \w+ (\w+)", netlist)
    if run.returncode or any(found.get(name, "failed") == "failed" for name in wanted):
        raise RuntimeError(f"ngspice failed on {bench}:\n{run.stdout}{run.stderr}")
    return {name: float(found[name]) for name in wanted}


def _cards(sheet: Sheet, scale: Mapping[str, float]) -> Iterator[str]:
    nets = sheet.nets()
    for part in sheet.parts:
        name, kind = part.reference, part.reference.rstrip("0123456789")
        by_pin = {pin: nets[at].replace("-", "m") for pin, at in part.terminals.items()}
        nodes = " ".join(by_pin[pin] for pin in sorted(by_pin))
        value = part.value.replace("µ", "u").removesuffix("H")
        if kind in ("J", "U") and not part.unit:  # a bench reaches pin 1 of J301 as J301_1
            yield from (f"V{name}_{pin} {name}_{pin} {net} 0" for pin, net in by_pin.items())
        if kind == "J":
            continue
        if kind in ("R", "C", "L"):
            yield f"{name} {nodes} {{{value}*{scale.get(name, 1)}}}"
        elif kind == "RV":
            yield f"X{name} {nodes} trimmer ohms={value} setting={{{name}}}"
        elif kind in ("F", "T"):
            yield f"X{name} {nodes} {'fuse' if kind == 'F' else 'transformer'}"
        elif part.unit:
            yield f"X{name}{part.unit} {' '.join(by_pin.values())} 3V3 amplifier"
        else:
            yield f"X{name} {nodes} part_{part.value}"
