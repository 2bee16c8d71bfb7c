"""What the radio's owner tells a borrower about a keying that has ended."""

from seacall.radio.tuning import Tuning

# The problems that a procedure may act on. Each is also its text for the screen.
UNCONFIRMED = "RADIO NOT CONFIRMED"
DIAL_TURNED = "THE DIAL WAS TURNED"
REFUSED = "RADIO DID NOT SEND"
TUNER_FAILED = "ANTENNA TUNER FAILED"


class Outcome:
    """The result of a keying. With no `problem`, the radio was on `tuning` before and after it.

    For a radio without CAT, the operator's confirmation counts as that. If a radio with CAT does
    not answer, the confirmation sets `is_by_hand`, and the keying stays UNCONFIRMED. A blind
    radio has only echoed its tuning before and after, and the screen must say so.
    """

    def __init__(
        self, tuning: Tuning, problem: str, was_keyed: bool, is_by_hand: bool = False
    ) -> None:
        self.tuning = tuning
        self.problem = problem
        self.may_be_out = was_keyed and problem != REFUSED
        self.is_by_hand = is_by_hand and problem == UNCONFIRMED
