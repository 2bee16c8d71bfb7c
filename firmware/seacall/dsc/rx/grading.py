"""The likeliest call with a good ECC, and how sure it is. Costs and doubts are in 1/4 nat."""

from seacall.dsc.reception import BAD, OK, REPAIRED
from seacall.dsc.rx.priors import ANY

TYPE_CHECKING = False
if TYPE_CHECKING:
    from seacall.dsc.rx.tally import Tally

_GRADES = (
    # The least lead over any other call with a good ECC, and the most doubt left for the ECC to
    # settle. A symbol that only the ECC supplies leaves nothing to check the rest with (§10.3).
    (OK, 44, 12),
    (REPAIRED, 21, 32),
)
_HOPELESS = 64  # so much doubt before the priors that the search is not worth its time


def grade(
    tally: "Tally",
    rows: list[int],
    priors: tuple[bytearray, ...],
    ends: dict[int, int],
    caution: int,
) -> tuple[list[int], str]:
    """Return the symbols up to the EOS and their check, or no symbols if that is BAD.

    `rows` ends with the ECC's, and leaves out the EOS, for which `ends` gives the costs.
    `caution` comes off the lead.
    """
    if sum(tally.doubt(row) for row in rows) >> 4 <= _HOPELESS:
        symbols, cost, runner_up, doubt = tally.search(rows, priors + (ANY,), ends)
        lead = runner_up - cost - caution
        for check, least_lead, most_doubt in _GRADES:
            if lead >= least_lead and (doubt >> 4) + cost <= most_doubt:
                return symbols[:-2] + symbols[-1:], check
    return [], BAD
