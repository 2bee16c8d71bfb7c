"""`seacall radios`: the models that seacall can tune."""

import argparse
import json
import sys

from seacall.radio.models import BLIND, MODELS, Model
from seacall_host.formats.radio_names import OWN_DSC, USB_ONLY
from seacall_host.terminal import say

_MARKS = (
    ("usb_only", USB_ONLY, "USB only: not for a Pico"),
    ("own_dsc", OWN_DSC, "has DSC of its own"),
    ("blind", BLIND, "cannot be read back"),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")


def _cells(model: Model) -> tuple[str, ...]:
    port = f"{model.baud} 8N{model.stop_bits}" if model.baud else "no CAT"
    return (
        model.name,
        model.title,
        ", ".join("MF/HF" if band == "hf" else "VHF" for band in model.bands),
        "TCP" if model.protocol == "rigctld" else port,
        "PTT by wire or CAT" if model.cat_ptt else "PTT by wire",
        "tuner command" if model.tuner_command else "",
        ", ".join(text for _, names, text in _MARKS if model.name in names),
    )


def run(arguments: argparse.Namespace) -> None:
    if arguments.json:
        for model in MODELS.values():
            marks = {field: model.name in names for field, names, _ in _MARKS}
            say(json.dumps(model._asdict() | marks), sys.stdout)
        return
    rows = [_cells(model) for model in MODELS.values()]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        say("  ".join(map(str.ljust, row, widths)).rstrip(), sys.stdout)
