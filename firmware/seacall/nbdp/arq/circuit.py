"""What a station knows of its ARQ circuit (M.625 §3.7.1), and the blocks of §3.9.1."""

from seacall.nbdp.alphabet import Decoder
from seacall.nbdp.arq.outbox import Outbox
from seacall.nbdp.code import ALPHA, BETA, CS1, RQ

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeAlias

    Judge: TypeAlias = Callable[["Circuit", bytes], str]
    """Names the event that the signals heard amount to."""
    Action: TypeAlias = Callable[["Circuit", bytes], bytes]
    """Acts on the signals heard, and returns those to send."""
    Table: TypeAlias = dict[str, tuple[int, Judge, dict[str, tuple[str, Action]]]]
    """state: (how many signals it awaits, its judge, {event: (next state, action)})"""

MUTILATED = 0  # stands for a signal that was not read with certainty
LONG = 7  # signals in an identity that is an MMSI

REPEAT_BLOCK = bytes((RQ, RQ, RQ))
CHANGE_BLOCK = bytes((BETA, ALPHA, BETA))
END_BLOCK = bytes((ALPHA, ALPHA, ALPHA))

# States, of the master:
CALLING = "calling"
IDENTIFYING = "identifying"
IDENTIFIED = "identified"  # it is sending the end-of-identification block
# Of the slave:
STANDBY = "standby"
CALLED_1 = "called 1"  # it has heard call block 1
CALLED_2 = "called 2"
ANSWERING = "answering"
CHECKING = "checking"  # it is sending check sums
# Of the ISS:
TAKING = "taking"  # the turn
SENDING = "sending"
GIVING = "giving"
ENDING = "ending"
# Of the IRS:
RECEIVING = "receiving"
ASKING = "asking"  # for the turn

OTHER = "other"  # the event for anything that a state has no use for, mutilated signals included

# How a circuit, or an attempt at one, ended.
ENDED = "ended"
NO_ANSWER = "no answer"
BUSY = "station busy"
WRONG_STATION = "wrong station"
NOT_IDENTIFIED = "identification failed"
LOST = "contact lost"
ABORTED = "aborted"


def call_blocks(identity: bytes) -> "tuple[bytes, ...]":
    """M.625 §3.5.3."""
    first = bytes((identity[0], RQ, identity[1]))
    if len(identity) == LONG:
        return first, bytes((RQ, identity[2], identity[3])), identity[4:]
    return first, bytes((identity[2], identity[3], RQ))


class Circuit:
    def __init__(self, identities: "list[bytes]", answerback: str) -> None:
        self.identity = max(identities, key=len)  # our own
        self.own_calls = [call_blocks(identity) for identity in identities]
        self.answerback = answerback
        self.outbox = Outbox()
        self.inbox = bytearray()
        self.outcome = ""
        self.previous = b""  # what was heard in the cycle before
        self.begin(False, b"")

    def begin(self, is_master: bool, peer: bytes) -> None:
        self.is_master = is_master
        self.peer = peer  # the other station's identity, if it is known
        self.call: tuple[bytes, ...] = call_blocks(peer) if peer else ()
        self.is_identified = False  # by §3.6
        self.is_sending = is_master  # we are the ISS, or were when contact was lost
        self.is_rephasing = False
        self.wants_turn = False
        self.wants_end = False
        self.control = CS1  # ISS: the number of the block in hand. IRS: of the block awaited.
        self.repeats = 0  # cycles without progress
        self.step = 0  # which call or identification block is in hand
        self.heard_blocks = [b"", b"", b""]  # the master's identification
        self.wrong_sums = 0
        self.last_wrong_sum = MUTILATED
        self.decoder = Decoder()
        self.last_printed = ""
