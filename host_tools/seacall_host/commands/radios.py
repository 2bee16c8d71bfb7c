"""`seacall radios`: the models that seacall can tune."""

import argparse
import json
import sys

from seacall.radio.models import MODELS, Model
from seacall_host.terminal import say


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
    )


def run(arguments: argparse.Namespace) -> None:
    if arguments.json:
        for model in MODELS.values():
            say(json.dumps(model._asdict()), sys.stdout)
        return
    rows = [_cells(model) for model in MODELS.values()]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        say("  ".join(map(str.ljust, row, widths)).rstrip(), sys.stdout)
