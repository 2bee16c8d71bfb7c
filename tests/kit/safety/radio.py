"""A simulated radio, and what can go wrong with it."""

import random

from seacall.radio import plan
from seacall_host.sim.radios import make_radio
from seacall_host.sim.radios.radio import Vfo
from tests.kit.radio_bench import fail_tuner, noisy

FAULTS = ("silent", "garbled", "wrong frequency", "refuses to key")
ELSEWHERE_HZ = {"hf": 12_359_000, "vhf": 156_650_000}


class _JammedVfo(Vfo):
    def __setattr__(self, name, value):
        if name != "hz" or name not in vars(self):
            super().__setattr__(name, value)


class FaultyRadio:
    def __init__(self, settings):
        self._home = home = plan.home(settings.band, settings.watch_hz)
        self.set = make_radio(settings.radio, home=home, tuner=settings.tuner, tuner_seconds=1)
        self.has_cat = bool(self.set.setup.baud)
        self.fault = ""
        self._elsewhere_hz = ELSEWHERE_HZ[settings.band]
        self._line = None
        self.has_failed_tuner = self.has_had_failed_tuner = False

    def fail_tuner(self):
        fail_tuner(self.set)
        self.has_failed_tuner = self.has_had_failed_tuner = True

    def is_sound(self):
        return not (self.fault or self.set.refuses_mhz or self.has_failed_tuner)

    def turn_dial(self):
        self.set.turn_dial(self._elsewhere_hz, self._elsewhere_hz)

    def restore_if_fixed(self):
        """At each start, seacall takes the word of the setting that such a radio is on DSC."""
        if self.set.setup.name == "fixed":
            self.set.turn_dial(self._home.rx_hz, self._home.tx_hz)

    def refuse(self, mhz):
        self.set.refuses_mhz.add(mhz)
        self.set.ptt_cat &= self.set.transmitting

    def mend(self):
        self._clear_fault()
        self.mend_transmitter()

    def mend_transmitter(self):
        """A tuning cycle that has already failed runs on."""
        self.set.refuses_mhz.clear()
        self.set._tuner_seconds, self.has_failed_tuner = self.set.setup.tuner_seconds, False

    def _clear_fault(self):
        self.fault, self._line, self.set.silent = "", None, False
        vars(self.set).pop("_may_transmit", None)
        for vfo in self.set.vfos:
            vfo.__class__ = Vfo

    def fail(self, fault, seed=0):
        """Have one of FAULTS, in place of any other of them."""
        self._clear_fault()
        self.fault = fault
        if fault == "silent":
            self.set.silent = True
        elif fault == "garbled":
            share = random.Random(seed).choice((0.003, 0.02, 0.2))
            self._line = noisy(seed, lost=share, garbled=share)
        elif fault == "wrong frequency":
            self.turn_dial()
            for vfo in self.set.vfos:
                vfo.__class__ = _JammedVfo
        else:
            self.set._may_transmit, self.set.ptt_cat = lambda: False, False

    def exchange(self, commands, seconds):
        """Take the controller's bytes, let time pass, and return the radio's."""
        if commands:
            self.set.write(b"".join(commands))
            commands.clear()
        reply = self.set.advance(seconds)
        return self._line(reply) if reply and self._line else reply
