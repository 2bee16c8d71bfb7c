"""Asking the user. Questions go to standard error, as they are not results."""

import sys
import textwrap

from seacall_host.errors import InputError
from seacall_host.terminal import note, read_line

_WIDTH = 78


def tell(text: str) -> None:
    for paragraph in text.split("\n"):
        note(textwrap.fill(paragraph, _WIDTH, break_on_hyphens=False))


def ask(prompt: str) -> str:
    print(prompt, end=" ", file=sys.stderr, flush=True)
    line = read_line()
    if line is None:
        note("")
        raise InputError("the input ended; nothing was stored")
    return line


def agrees(question: str, default: str) -> bool:
    """Ask until the answer is plain. Enter alone gives `default`, which is yes or no."""
    while True:
        answer = ask(f"{question} (yes or no) [{default}]:").lower() or default
        if answer in ("yes", "y", "no", "n"):
            return answer.startswith("y")
