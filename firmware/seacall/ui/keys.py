"""Debouncing: a contact counts once it has been the same for two looks, 20 ms apart."""

from seacall.core.clock import samples_in

_SETTLE = samples_in(20)


class Keys:
    """The debounced keys, as masks of `board.KEY_` bits. One down at start is not `pressed`."""

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self.down = 0
        self.pressed = 0
        self.released = 0
        self._last = -1
        self._samples = 0

    def update(self, contacts: int, samples: int) -> None:
        self.pressed = self.released = 0
        self._samples += samples
        if self._last < 0:
            self.down = self._last = contacts
        if self._samples < _SETTLE:
            return
        changed = (contacts ^ self.down) & ~(contacts ^ self._last)
        self._last, self._samples = contacts, 0
        self.down ^= changed
        self.pressed, self.released = changed & contacts, changed & ~contacts
