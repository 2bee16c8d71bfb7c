"""A simulated ship whose unit is the Pico's image on the emulator, wired by its pins.

Its events are those that can be seen from outside: `screen`, `console`, `ptt` and `tune`.
"""

from contextlib import ExitStack, contextmanager
from unittest.mock import patch

import numpy as np
from seacall_pico import pins

from seacall import board
from seacall.core.clock import SAMPLE_RATE
from seacall_host.sim import world
from seacall_host.sim.ship.station import Ship
from tests.kit.pico.emulator import CAT, GPS, EmulatedPico, filesystem, image

_BLOCK_MS = 1000 * board.BLOCK / SAMPLE_RATE
_BLOCKS_A_LOOK = 5  # at the display, which is slow to read
_PINS = {
    getattr(board, name): pin
    for name, pin in vars(pins).items()
    if name.startswith(("KEY_", "GUARD_"))
}
_FINER = 8  # the emulator's ADC reads a sound that has this many times the samples
_OFFSETS = np.arange(-8 * _FINER, 8 * _FINER + 1)
_INTERPOLATOR = np.sinc(_OFFSETS / _FINER) * np.hanning(len(_OFFSETS))


@contextmanager
def on_the_emulator(name):
    """In this block, a simulation's ship of that name is a Pico."""
    with ExitStack() as stack:

        def make_ship(setup, *others):
            if setup.name != name:
                return Ship(setup, *others)
            ship = _PicoShip(setup, *others)
            stack.callback(ship._switch, on=False)
            return ship

        with patch.object(world, "Ship", make_ship):
            yield


class _PicoShip(Ship):
    _littlefs = None

    def _switch(self, on):
        if on == (self._controller is not None):
            return
        if self._controller:
            self._littlefs = self._controller.switch_off()
        self._controller, self.outputs = None, board.Outputs()
        if on:
            files = {f"store/{name}": data for name, data in self.flash._files.items()}
            littlefs = self._littlefs or filesystem(files)
            self._controller = _Wiring(self.inputs, self.outputs, littlefs, self.radio.setup.baud)


class _Wiring:
    """Stands where the simulator has the controller, and passes each block through the pins."""

    def __init__(self, inputs, outputs, littlefs, cat_baud):
        self._inputs, self._outputs, self._cat_baud = inputs, outputs, cat_baud
        self._pico = EmulatedPico(image(), littlefs)
        self._blocks = 0
        self._keys = 0
        self._heard = {}  # the last three blocks, by pin

    def switch_off(self):
        with self._pico as pico:
            return pico.littlefs()

    def is_scanning(self):
        return False  # no pin tells

    def step(self):
        self._blocks += 1
        self._drive_inputs()
        self._pico.run(1e-6, step_ms=self._blocks * _BLOCK_MS - self._pico.ms)
        self._read_outputs()

    def _drive_inputs(self):
        pico, inputs = self._pico, self._inputs
        self._play(inputs.audio, pins.AUDIO_IN)
        if inputs.watch_audio is not None:
            self._play(inputs.watch_audio, pins.WATCH_AUDIO_IN)
        for bit, pin in _PINS.items():
            if (inputs.keys ^ self._keys) & bit:
                pico.contact(pin, bool(inputs.keys & bit))
        self._keys = inputs.keys
        for uart, port, baud in (
            (GPS, inputs.gps, self._outputs.gps_baud),
            (CAT, inputs.cat, self._cat_baud),
        ):
            if port.count:
                pico.send(uart, port.data[: port.count], baud)
        if inputs.console.count:
            pico.type(inputs.console.data[: inputs.console.count])

    def _play(self, block, pin):
        """Play the block before this one, whose neighbours on both sides are now known."""
        earlier = self._heard.get(pin, np.zeros(3 * board.BLOCK))
        sound = self._heard[pin] = np.append(earlier[board.BLOCK :], np.array(block) / 32768)
        spaced = np.kron(sound, np.eye(1, _FINER)[0])
        fine = np.convolve(spaced, _INTERPOLATOR, "same")[_FINER * board.BLOCK :]
        self._pico.play(fine, _FINER * SAMPLE_RATE, pin)

    def _read_outputs(self):
        pico, outputs = self._pico, self._outputs
        ms, level = pico.audio_out(last_steps=2)
        times_ms = (self._blocks - 1) * _BLOCK_MS + 1000 * np.arange(
            -2, board.BLOCK - 2
        ) / SAMPLE_RATE
        sound = np.interp(times_ms, ms, level, 0, 0) if len(ms) else 0
        np.frombuffer(outputs.audio, np.int16)[:] = 32767 * sound
        outputs.ptt = bool(pico.level("PTT"))
        outputs.cat.append(bytes(pico.cat))
        pico.cat.clear()
        *lines, pico.console[:] = pico.console.split(b"\n")
        outputs.console += [line.decode(errors="replace").rstrip() for line in lines]
        if self._blocks % _BLOCKS_A_LOOK == 0:
            outputs.screen = tuple(pico.screen())
            if pico.events["sampling"]:  # by then the UART is set up
                outputs.gps_baud = pico.call("serialFormat", GPS)["baud"]
