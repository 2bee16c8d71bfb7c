"""MicroPython never moves an object, so the heap must be kept from fragmenting."""

import gc

_COLLECT_BYTES = 16_000  # at 12 KB, a Pico with two busy VHF inputs loses samples
_MOST_PERCENT = 30  # of what is free, where that is less


def keep_in_one_piece() -> None:
    """Collect garbage early, so that long-lived objects stay at the low end of the heap.

    If collection waited for a full heap they would be scattered, and after some tens of calls no
    free piece would be large enough to open a file.
    """
    gc.collect()
    gc.threshold(min(_COLLECT_BYTES, gc.mem_free() * _MOST_PERCENT // 100))
