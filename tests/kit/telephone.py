"""Telephone calls between a simulated ship and coast station, and harm done to their messages."""

from pathlib import Path

import numpy as np

from seacall.board import BLOCK
from seacall.core.clock import SAMPLE_RATE
from seacall.dsc.layouts import decode
from seacall_host.sim import scenario_file
from seacall_host.sim.ship.station import Ship
from seacall_host.sim.world import World
from tests.kit.scenarios import coast, screens, select, ship, step, table

COAST, NUMBER = "002009990", "00441632960001"
DIAL = step(2, console=f"phone {COAST} +44 1632 960001")
RING = step(2, "coast", console=f"phone 200123456 {NUMBER}")
HOME_KHZ = 8434.8  # the dial for 8436.5 kHz
# Of each MF/HF driver, the model that can work duplex at the slowest default speed.
# The M710 has a driver of its own.
SLOWEST = [
    "icom-m710",
    "icom-m802",
    "icom-ic718",
    "kenwood-ts50s",
    "yaesu-ft991",
    "yaesu-ft817",
    "rigctld",
]


def alba(**keys):
    return ship(**{"watch": [8436.5], "position": [50.2058, -4.1315]} | keys)


def shore(subscriber=None, **keys):
    line = table("station.subscriber", number=NUMBER, **subscriber) if subscriber else ""
    return coast(**{"watch": [8436.5]} | keys) + line


class Run:
    """A scenario that has been run. `harm` is (which message from 0, what is done, a seed)."""

    def __init__(self, seconds, *parts, harm=None):
        self.world = World(scenario_file.loads(f"seconds = {seconds}\n" + "".join(parts), Path()))
        saboteur = _Saboteur(self.world, *harm) if harm else None
        self.events = []
        while self.world.now < seconds * SAMPLE_RATE:
            if saboteur:
                saboteur.replay()
            self.events += self.world.step()
        self.events += self.world.finish()
        self.was_harmed = bool(saboteur and saboteur.harmed_blocks)
        assert not self.showed("ERROR")

    def sent(self, name="alba"):
        return [(e["t"], decode(e["symbols"]), e.get("khz")) for e in self._select(name, "tx")]

    def kinds(self, name="alba"):
        return [call.kind for _, call, _ in self.sent(name)]

    def sent_at(self, name="alba"):
        return [event["t"] for event in self._select(name, "tx")]

    def heard_at(self, name="alba"):
        return [event["t"] for event in self._select(name, "rx")]

    def tuned_at(self, rx_khz, after):
        tunings = self._select("alba", "tune")
        return next(e["t"] for e in tunings if e["t"] >= after and e.get("rx_khz") == rx_khz)

    def step_at(self, name, **fields):
        """Return when the coast station first took this step."""
        wanted = (fields | {"step": name}).items()
        return next(e["t"] for e in self._select("coast", "phone") if wanted <= e.items())

    def showed(self, words, name="alba"):
        return any(words in " ".join(screen.split()) for screen in screens(self.events, name))

    def console(self, name="alba"):
        return [event["line"] for event in self._select(name, "console")]

    def alarms(self, name="alba"):
        return [event["kind"] for event in self._select(name, "alarm")]

    def assert_at_rest(self):
        """Both ends keep the watch, with PTT off and every channel free."""
        shore, alba = self.world.stations["coast"], self.world.stations["alba"]
        assert not (shore.keyed or shore.telephone.calls or shore.telephone.in_use)
        radio = alba._controller.station.radio
        assert not alba.radio.keyed and radio.borrower is None and radio.is_on_dsc()
        assert alba.radio.rx_hz == radio.home.rx_hz - radio.home.usb_offset_hz() or radio.can_scan
        assert all(each.state == "idle" for each in alba._controller.watch.procedures)

    def _select(self, name, kind):
        return select(self.events, name, kind)


class _Saboteur:
    """Loses, damages or delays the audio of one message."""

    def __init__(self, world, which, how, seed):
        self.harmed_blocks = 0
        self._world, self._left, self._how = world, which, how
        self._random = random = np.random.default_rng(seed)
        self._delay = round(random.uniform(3, 30) * SAMPLE_RATE / BLOCK) * BLOCK
        first = int(random.integers(160, 280))
        self._spoilt = range(first, first + int(random.integers(30, 100)))  # blocks
        self._victim = None
        self._late = {}
        self._send, world.air.send = world.air.send, self._pass
        self._add, world._trace.add = world._trace.add, self._count

    def replay(self):
        if late := self._late.pop(self._world.now, None):
            self._send(self, *late)

    def _count(self, sample, station, event, fields):
        self._add(sample, station, event, fields)
        if event == "tx":
            self._left -= 1
            if self._left == -1:
                self._victim = self._source(self._world.stations[station])

    def _source(self, station):
        if isinstance(station, Ship):
            return station
        radios = station._radios + station.telephone.working_radios()
        return next(radio for radio in radios if radio.sending)

    def _pass(self, source, dial, audio, is_station=True):
        victim = self._victim
        if victim and not (victim.outputs.ptt if isinstance(victim, Ship) else victim.sending):
            self._victim = None
        if source is self._victim:
            self.harmed_blocks += 1
            if self._how == "delayed":
                self._late[self._world.now + self._delay] = (dial, audio.copy())
            if self._how != "damaged":
                return
            if self.harmed_blocks in self._spoilt:
                audio = self._random.normal(0, 8000, BLOCK).astype(np.int16)
        self._send(source, dial, audio, is_station)
