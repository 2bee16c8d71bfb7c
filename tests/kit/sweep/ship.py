"""The safety bench as the sweep needs it: no one touches the dial but the operator and a fault."""

import re

from seacall.store.directory import Directory
from tests.kit.rig import COAST
from tests.kit.safety.bench import Bench

_DIGITS = re.compile(r"\d+")
_MODE = {"hf": "usb", "vhf": "fm"}
_COUNTDOWN = re.compile(r"(?:IN|ANSWER) (?:(\d+):)?(\d+)")
_LONGEST_JUMP_S = 30
_WARNING_S = 11  # a screen may have something new to say this long before its countdown ends
_BLOCKS_TO_A_JUMP = 4


def has_dial(bench):
    return bench.settings.radio != "sa818"


def needs_cat(bench):
    """Tell whether no way through is left without it."""
    return not has_dial(bench) or bench.settings.ptt == "cat"


def is_tuned(bench, dial):
    radio = bench.radio.set
    return (radio.rx_hz, radio.tx_hz) == dial and radio.mode == _MODE[bench.settings.band]


def tune(bench, dial):
    radio = bench.radio.set
    radio.vfo.mode = _MODE[bench.settings.band]
    radio.turn_dial(*dial)
    bench.upset_at = bench.awake


class Ship(Bench):
    tunes_unbidden = False
    is_misled = False  # the radio is elsewhere or will not send, and nothing could tell seacall
    _seen = None

    def __init__(self, **settings):
        super().__init__(**settings)
        Directory(self.files).add("COAST", COAST[:9])

    def cut_power(self, *args, **kwargs):
        if self.settings.radio == "fixed" and not self.tunes_unbidden:
            self.is_misled |= (
                not self.watch.is_kept()
            )  # at a start there is only the setting's word
        super().cut_power(*args, **kwargs)

    def step(self, lost_s=0):
        if lost_s and self._seen is not None and _words(self.screen) != _words(self._seen):
            lost_s = 0  # the operator has yet to read it
        if self._wired() != self.down:
            lost_s = 0  # a key has yet to count
        super().step(lost_s)

    def pass_time(self, most_s):
        """Run a few blocks, with one jump if all is quiet. None jumps over news on the screen."""
        jump_s = _LONGEST_JUMP_S
        if countdown := _COUNTDOWN.search("\n".join(self.screen)):
            left_s = 60 * int(countdown[1] or 0) + int(countdown[2])
            jump_s = max(1, min(jump_s, left_s - _WARNING_S))
        self._seen = self.screen
        self.skip(most_s, jump_s, _BLOCKS_TO_A_JUMP)
        self._seen = None


def _words(screen):
    return _DIGITS.sub("", "\n".join(screen))
