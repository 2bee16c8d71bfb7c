"""Unloads modules, to free the heap that their code takes."""

import sys


def unload(*names: str) -> None:
    """Forget modules, and whatever is below them, until they are imported again.

    Objects that were made from them go on working. Only MicroPython is short of heap.
    """
    if sys.implementation.name != "micropython":
        return
    for name in names:
        if name in sys.modules:
            parent, _, child = name.rpartition(".")
            if hasattr(sys.modules.get(parent), child):
                delattr(sys.modules[parent], child)
        for loaded in [each for each in sys.modules if (each + ".").startswith(name + ".")]:
            del sys.modules[loaded]
