"""Measure allocation, in tests marked `micropython_only`: CPython allocates even for integers."""

import gc


def allocated_bytes(action):
    """Call `action` once, and return the bytes of heap that it took, garbage included."""
    gc.collect()
    gc.disable()
    try:
        before = gc.mem_alloc()
        action()
        return gc.mem_alloc() - before
    finally:
        gc.enable()
