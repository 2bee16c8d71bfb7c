"""The text that an ARQ station has yet to deliver, cut into blocks (M.625 §3.7.2, §3.7.3)."""

from seacall.nbdp.alphabet import WRU, Encoder, check
from seacall.nbdp.code import BETA, FIGS, letter

CAPACITY = 256  # characters: 38 s of sending

# These stand in the text for a whole block.
OVER = 1
WHO_ARE_YOU = ord(WRU)
_IDLE = 2
_BLOCKS = {
    OVER: bytes((FIGS, letter("Z"), letter("B"))),  # FIGS + ? (§3.7.11.1)
    WHO_ARE_YOU: bytes((FIGS, letter("D"), BETA)),  # §3.7.13.1
    _IDLE: bytes((BETA, BETA, BETA)),
}


class Outbox:
    """A character stays here until the block that holds it has been acknowledged."""

    def __init__(self) -> None:
        self.block = b""  # sent, and not yet acknowledged
        self._text = bytearray()
        self._in_block = 0  # characters at the head of the text
        self._automatic = 0  # characters at its head that the user did not write
        self._encoder = Encoder()

    def room(self) -> int:
        return CAPACITY - len(self._text) + self._automatic

    def is_all_sent(self) -> bool:
        """Say whether nothing follows the block in hand."""
        return self._in_block == len(self._text)

    def write(self, text: str) -> int:
        """Take as much of `text` as there is room for, and return how much that is."""
        check(text)
        taken = text[: self.room()]
        self._text.extend(taken.upper().encode())
        return len(taken)

    def request(self, code: int) -> bool:
        """Put OVER or WHO_ARE_YOU after the text, if there is room."""
        if not self.room():
            return False
        self._text.append(code)
        return True

    def answer(self, answerback: str) -> None:
        """Send the answerback and two idle blocks, and hand back, before any text (§3.7.13.2)."""
        self._put_first(answerback.encode() + bytes((_IDLE, _IDLE, OVER)))

    def hand_back(self) -> None:
        self._put_first(bytes((OVER,)))

    def unsent(self) -> str:
        return "".join(chr(code) for code in self._text[self._automatic :] if code not in _BLOCKS)

    def begin_turn(self) -> None:
        self._encoder.forget_shift()  # the other station's text has moved the shift

    def next_block(self) -> bytes:
        text = self._text
        if text and text[0] in _BLOCKS:
            self.block = _BLOCKS[text[0]]
            self._in_block = 1
            self._encoder.forget_shift()
            return self.block
        block = bytearray(_BLOCKS[_IDLE])
        for place in range(3):
            if self._in_block == len(text) or text[self._in_block] in _BLOCKS:
                break
            signals = self._encoder.encode(chr(text[self._in_block]))
            block[place] = signals[0]
            if len(signals) == 1:  # otherwise that was its shift, and it takes the next place
                self._in_block += 1
        self.block = bytes(block)
        return self.block

    def acknowledge(self) -> None:
        self._text[: self._in_block] = b""
        self._automatic = max(0, self._automatic - self._in_block)
        self._in_block = 0
        self.block = b""

    def clear(self) -> None:
        self._in_block = len(self._text)
        self.acknowledge()
        self.begin_turn()

    def _put_first(self, codes: bytes) -> None:
        self._text[: self._automatic] = codes
        self._automatic = len(codes)
