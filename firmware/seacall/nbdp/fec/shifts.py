"""Decodes signals to text when the shift between letters and figures is in doubt.

One lost or false shift would spoil a whole line. So where a signal may have been a shift, the text
is read on in both cases, and held back until one reading is clearly the likelier.
"""

from seacall.nbdp.alphabet import LOST, Decoder
from seacall.nbdp.code import SIGNALS
from seacall.nbdp.fec.scores import NAT

_SETTLED = 14 * NAT  # a reading that costs this much more than the other is dropped
_MAX_HELD = 24  # characters
_SHIFT_COST = NAT  # more than that of any one letter or figure
# How much less likely each of A to Z is in the figures case than as a letter, in half nats from
# "m". The figures of D, F, G, H and J are unassigned or rare; those of P, Q and W are 0, 1 and 2.
_AS_FIGURE = b"prqwnwwwntnpkonjfnsnnrknlm"


class ShiftReader:
    """Reads in both cases at once, keeping the cost and text of each since they last agreed."""

    def __init__(self, is_known: bool) -> None:
        """Start in the letters case, or if that is not known, in either."""
        self._decoders = (Decoder(), Decoder())
        self._decoders[1].figures = True
        self._costs = [0, _SETTLED if is_known else NAT]
        self._texts = ["", ""]

    def take(self, index: int, to_letters: int, to_figures: int) -> str:
        """Return the text that is now settled.

        `index` in SIGNALS is that of the likeliest signal other than a shift, or -1 if it is lost.
        The others are by how much LTRS and FIGS cost more than it does.
        """
        costs, texts = self._costs, self._texts
        stays = [cost if cost < _SETTLED else 99 * NAT for cost in costs]
        before = 0 if costs[0] <= costs[1] else 1
        shifted = texts[before] + (LOST if index < 0 and min(to_letters, to_figures) > -NAT else "")
        if 0 <= index < len(_AS_FIGURE):
            stays[1] += (_AS_FIGURE[index] - ord("m")) * NAT // 2
        for case, to_case in enumerate((to_letters, to_figures)):
            # Few senders shift to the case that they are in.
            shift_cost = to_case + (2 * _SHIFT_COST if case == before else 0)
            if shift_cost < stays[case]:
                costs[case], texts[case] = shift_cost, shifted
            else:
                costs[case] = stays[case]
                texts[case] += LOST if index < 0 else self._decoders[case].decode(SIGNALS[index])
        least = min(costs)
        costs[0] -= least
        costs[1] -= least
        if max(costs) >= _SETTLED or len(texts[0]) >= _MAX_HELD:
            return self.settle()
        if texts[0] == texts[1]:
            text = texts[0]
            texts[0] = texts[1] = ""
            return text
        return ""

    def settle(self) -> str:
        """Return the likelier reading of what is held back, and go on in its case."""
        case = 0 if self._costs[0] <= self._costs[1] else 1
        text = self._texts[case]
        self._costs[case], self._costs[1 - case] = 0, _SETTLED
        self._texts[0] = self._texts[1] = ""
        return text
