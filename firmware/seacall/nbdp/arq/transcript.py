"""Turns the blocks and control signals that a third party overhears into identities and text."""

from seacall.nbdp.alphabet import WRU, Decoder
from seacall.nbdp.arq.circuit import CHANGE_BLOCK, END_BLOCK, LONG, REPEAT_BLOCK
from seacall.nbdp.arq.slave import part_of, without
from seacall.nbdp.code import ALPHA, CS1, CS2, RQ
from seacall.nbdp.identity import is_identification, spelled, to_number


class Exchange:
    def __init__(self) -> None:
        self.called = ""  # an MMSI or a selective call number, if the call was heard
        self.calling = ""  # an MMSI, if the identification was heard
        self.turns: list[str] = []  # the text, cut at each change-over
        self.has_ended = False  # the end of communication was heard
        self.age = 0  # samples from its first block to the end of the audio fed, once it is over

    def text(self) -> str:
        return "".join(self.turns)


def _number(parts: "list[bytes]") -> str:
    """Return the number for an identity's three parts, if all are known."""
    identity = b"".join(parts)
    if len(identity) == LONG or (len(identity) == 4 and not parts[2]):
        return to_number(identity) or spelled(identity)
    return ""


class Transcript:
    def __init__(self, finished: "list[Exchange]") -> None:
        self._finished = finished
        self.forget()

    def forget(self) -> None:
        self.exchange: Exchange | None = None
        self._decoder = Decoder()
        self._called = [b"", b"", b""]
        self._calling = [b"", b"", b""]
        self._call_place = -1  # which call block a master that is calling sends in this cycle
        self._is_identifying = False
        self._is_new_turn = True
        self._last_block = b""  # of text
        self._control = 0  # the last CS1 or CS2
        self._asked_by = 0  # that which was heard just before the last block of text
        self._is_fresh = False  # `_control` was heard in the last cycle

    def close(self, age: int) -> None:
        if self.exchange:
            self.exchange.age = age
            self._finished.append(self.exchange)
        self.forget()

    def begin_turn(self) -> None:
        self._is_new_turn = True

    def take(self, block: bytes, answer: int, cycles: int) -> bool:
        """Take a block, `cycles` after the last, and its answer or 0. Return whether it ends."""
        if not self.exchange:
            if block == END_BLOCK:  # a repetition of the last exchange's
                return False
            self.exchange = Exchange()
        if self._call_place >= 0:
            self._call_place = (self._call_place + cycles) % 3
        if block == END_BLOCK:
            self.exchange.has_ended = True
        elif block == CHANGE_BLOCK:
            self._is_new_turn = True
            self._call_place = -1
        elif block == REPEAT_BLOCK:
            self._is_identifying = False
            self._call_place = -1
        elif not self._take_identity(self.exchange, block):
            self._take_text(self.exchange, block, answer, cycles)
        self._is_fresh = answer == CS1 or answer == CS2
        if self._is_fresh:
            self._control = answer
        return self.exchange.has_ended

    def _take_identity(self, exchange: Exchange, block: bytes) -> bool:
        """Take in a block of a call or an identification, and return whether it was one."""
        call_part, own_part = part_of(block, RQ), part_of(block, ALPHA)
        if 0 <= own_part < 2 or (own_part == 2 and self._is_identifying):
            self._is_identifying, self._call_place = True, -1
            self._calling[own_part] = without(block, ALPHA)
            if all(self._calling):
                exchange.calling = _number(self._calling)
        elif block[2] == RQ and is_identification(block[0]) and is_identification(block[1]):
            self._called[1:] = [block[:2], b""]
            self._call_place = -1
            exchange.called = _number(self._called)
        elif 0 <= call_part < 2 or call_part == self._call_place == 2:
            self._call_place = call_part
            self._called[call_part] = without(block, RQ)
            if all(self._called):
                exchange.called = _number(self._called)
        else:
            return RQ in block or ALPHA in block
        return True

    def _take_text(self, exchange: Exchange, block: bytes, answer: int, cycles: int) -> None:
        self._call_place = -1
        self._is_identifying = False
        # A block's number is the control signal that asked for it (M.625 §3.7.8). Without those,
        # a block like the last is taken for a repetition.
        asked_by = self._control if self._is_fresh and cycles == 1 else 0
        is_renumbered = bool(asked_by and self._asked_by and asked_by != self._asked_by)
        if block == self._last_block and not is_renumbered:
            self._asked_by = self._asked_by or asked_by
            return
        text = "".join(self._decoder.decode(signal) for signal in block).replace(WRU, "")
        if text and self._is_new_turn:
            exchange.turns.append("")
            self._is_new_turn = False
        if text:
            exchange.turns[-1] += text
        self._last_block, self._asked_by = block, asked_by
