"""Simulates a UART that reads bytes which were sent at another baud rate."""

from fractions import Fraction

_HALF = Fraction(1, 2)


def misread(data: bytes, sent_baud: int, heard_baud: int) -> bytes:
    """Return the bytes that are read, with those whose stop bit is wrong."""
    if sent_baud == heard_baud:
        return data
    line = [level for byte in data for level in (0, *(byte >> bit & 1 for bit in range(8)), 1)]
    bit_time = Fraction(sent_baud, heard_baud)  # the reader's, in the sender's bits
    heard = bytearray()
    ready = Fraction(0)
    for edge, level in enumerate(line):
        if edge < ready or level or (edge and not line[edge - 1]):
            continue
        middles = [int(edge + (bit + _HALF) * bit_time) for bit in range(9)]
        start, *bits = (line[at] if at < len(line) else 1 for at in middles)
        if not start:
            heard.append(sum(value << bit for bit, value in enumerate(bits)))
            ready = edge + (9 + _HALF) * bit_time
    return bytes(heard)
