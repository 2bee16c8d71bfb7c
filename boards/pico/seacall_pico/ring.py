"""A ring buffer that DMA fills or empties without end, even while the processor is stalled."""

from array import array

from rp2 import DMA
from uctypes import addressof

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Indexes in DMA.registers of the aliases that set an address and start the channel.
_WRITE_ADDRESS_TRIGGER = 11
_READ_ADDRESS_TRIGGER = 15
_HALF_WORD = 1


def control(dma: "Any", chain_to: int | None = None, **fields: int) -> int:
    """Return a DMA control word. `pack_ctrl` alone sets the wrong chain bits on an RP2350."""
    chain_to = dma.channel if chain_to is None else chain_to  # chaining to itself means no chaining
    word: int = dma.pack_ctrl(ring_size=0, ring_sel=0, chain_to=chain_to, **fields)
    return word


def make_buffer(size: int) -> "array[int]":
    return array("H", range(size))  # unlike from bytes, this needs no second copy


class Ring:
    """A `buffer` of 16-bit samples, moved from or to a `register` whenever `dreq` asks.

    A second channel rewinds the first. DMA's own wrapping would need a buffer aligned to a power
    of two, which wastes as much heap again.
    """

    def __init__(self, buffer: "array[int]", register: int, dreq: int, inward: bool) -> None:
        self.size = len(buffer)
        self.buffer = buffer
        self._address = array("I", (addressof(self.buffer),))
        self._register = register
        self._dreq = dreq
        self._inward = inward
        self._transfer: Any = DMA()  # the stubs lack its registers
        self._rewinder: Any = DMA()

    def start(self) -> None:
        transfer, rewinder, inward = self._transfer, self._rewinder, self._inward
        trigger = _WRITE_ADDRESS_TRIGGER if inward else _READ_ADDRESS_TRIGGER
        rewinder.config(
            read=self._address,
            write=addressof(transfer.registers) + 4 * trigger,
            count=1,
            ctrl=control(rewinder, inc_read=False, inc_write=False),
        )
        transfer.config(
            read=self._register if inward else self.buffer,
            write=self.buffer if inward else self._register,
            count=self.size,
            ctrl=control(
                transfer,
                size=_HALF_WORD,
                inc_read=not inward,
                inc_write=inward,
                treq_sel=self._dreq,
                chain_to=rewinder.channel,
            ),
            trigger=True,
        )

    def position(self) -> int:
        """Return the index of the next sample to be moved."""
        left: int = self._transfer.count
        return (self.size - left) % self.size

    def stop(self) -> None:
        """Stop both channels. After a soft reset they would go on, writing into the new heap."""
        channels = (self._rewinder, self._transfer)
        for channel in channels:  # else an abort can set off the chain (erratum RP2350-E5)
            channel.ctrl = control(channel, enable=False)
        for channel in channels:
            channel.active(False)
