"""Reading the screen as an operator does."""

import re

from seacall.radio import plan

_CHANNEL = re.compile(r"TUNE RADIO TO CH (\d+)")
_DIAL = re.compile(r"TUNE (?:RX )?([\d.]+) (?:kHz )?USB(?:\n  AND TX ([\d.]+))?")


def chosen(screen):
    """Return the row of a menu that OK would take."""
    return next((line[1:] for line in screen if line.startswith(">")), "")


def is_dialog(screen):
    """Tell whether it is a menu, an entry or a page."""
    is_page = "OK: BACK" in screen or "DOWN: MORE" in screen
    return is_page or any(line.startswith(">") or line.endswith("^") for line in screen)


def asked_tuning(lines):
    """Return the dial, receiving and sending, to which these lines tell the operator to turn."""
    text = "\n".join(lines)
    if asked := _CHANNEL.search(text):
        channel = plan.vhf_channel(int(asked[1]))
        return channel.rx_hz, channel.tx_hz
    if asked := _DIAL.search(text):
        return tuple(round(1000 * float(khz)) for khz in (asked[1], asked[2] or asked[1]))
    return None
