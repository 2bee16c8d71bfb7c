"""Simulated stations that a test works as a crew would: by reading the screen and pressing keys."""

import os

from seacall.dsc.layouts import decode
from seacall_host import api
from seacall_host.sim import scenario as sc
from tests.kit.paths import ROOT

SCREENS = ROOT / "tests/host_tools/operations/screens"

_DEFAULTS = {
    "alba": {"mmsi": "200123456", "position": [50.2058, -4.1315], "call_sign": "ZZA1"},
    "brisa": {"mmsi": "200654321", "position": [50.0512, -4.4021]},
    "cora": {"mmsi": "200777777", "position": [49.9, -4.0]},
    "coast": {"role": "coast", "ack_seconds": 2},
}


class Sea:
    """Each keyword names a station, and gives the keys in which it differs; None drops one."""

    def __init__(self, band, **stations):
        tables = [
            {"name": name, "band": band} | _DEFAULTS[name] | stations[name] for name in stations
        ]
        tables = [{key: each[key] for key in each if each[key] is not None} for each in tables]
        self._simulation = api.Simulation({"start": "2026-11-10T14:05:00Z", "station": tables})
        self.world = self._simulation._world  # these tests also look inside a station
        self.run = self._simulation.run
        for name in stations:
            setattr(self, name, Crew(self, name))
        self.run(2)

    @property
    def events(self):
        return self._simulation.events


class Crew:
    def __init__(self, sea, name):
        self.sea = sea
        self.name = name
        self.station = sea.world.stations[name]

    @property
    def screen(self):
        text = "\n".join(self.station.outputs.screen)
        assert "ERROR" not in text, text
        return text

    @property
    def alarm(self):
        return self.station.outputs.alarm

    @property
    def dial_khz(self):
        return self.station.radio.rx_hz / 1000

    def do(self, action, seconds=0.3):
        self.sea.world.apply(self.name, action)
        self.sea.run(seconds)

    def press(self, *keys):
        """Press as one who has read the screen, and so not as an alarm begins."""
        for key in keys:
            if self.station.outputs.alarm_output:
                self.sea.run(1)
            self.do(sc.Press(key))

    def type(self, line):
        self.do(sc.ConsoleLine(line))

    def choose(self, *labels):
        """Move down each menu to the row that starts with the label, and press OK."""
        for label in labels:
            for _ in range(20):
                if ">" + label in self.screen:
                    break
                self.press("down")
            assert ">" + label in self.screen, self.screen
            self.press("ok")

    def menu(self, *labels):
        self.press("menu")
        self.choose(*labels)

    def said(self):
        return [event["line"] for event in self.events("console")]

    def enter(self, places):
        """Fill in an entry, one place at a time."""
        for wanted in places:
            for _ in range(40):
                _, _, typed, cursor, *_ = self.screen.split("\n")
                if typed[cursor.index("^")] == wanted:
                    break
                self.press("up")
            self.press("ok")

    def alert(self):
        self.do(sc.Guard(True))
        self.do(sc.Hold("distress", 3.2), 3.4)

    def wait_for(self, words, seconds=30):
        for _ in range(5 * seconds):
            if words in self.screen:
                return
            self.sea.run(0.2)
        raise AssertionError(f"{self.name} never showed {words}:\n{self.screen}")

    def events(self, kind):
        self.sea.run(1.1)  # a `tune` event is reported late
        return [e for e in self.sea.events if (e["station"], e["event"]) == (self.name, kind)]

    def sent(self):
        return [decode(event["symbols"], event["expansion"]) for event in self.events("tx")]

    def shows(self, name):
        """Hold the screen to its snapshot. `make screens` takes them again."""
        path = SCREENS / f"{name}.txt"
        text = "".join(line.rstrip() + "\n" for line in self.screen.split("\n"))
        if os.environ.get("SEACALL_TAKE_SCREENS"):
            path.write_text(text, encoding="utf-8")
        assert text == path.read_text(encoding="utf-8")
