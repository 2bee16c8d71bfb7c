"""A controller on a bench, with an Icom marine radio in outline. It runs on MicroPython too."""

from seacall import board
from seacall.controller import Controller
from seacall.core.clock import SAMPLE_RATE
from seacall.dsc.call import Call
from seacall.dsc.layouts import decode, encode
from seacall.dsc.reception import Reception
from seacall.store.config import save_settings
from seacall.store.settings import Settings
from tests.kit.memory_files import MemoryFiles
from tests.kit.nmea import line as sentence

OWN = "2001234560"
OTHER = "2006543210"
COAST = "0020099900"
FIX = "GPRMC,140500,A,5012.3456,N,00407.8912,W,5.0,90.0,101126,,,A"

KEYS = {
    "ok": board.KEY_OK,
    "cancel": board.KEY_CANCEL,
    "up": board.KEY_UP,
    "down": board.KEY_DOWN,
    "menu": board.KEY_MENU,
    "radio": board.KEY_RADIO,
    "distress": board.KEY_DISTRESS,
    "mic": board.KEY_MIC,
    "guard": board.GUARD_OPEN,
}


class Radio:
    """It keeps what it is set to, and answers at once."""

    def __init__(self):
        self.values = {"RXF": "4.000000", "TXF": "4.000000", "MODE": "AM", "TRX": "RX"}
        self.silent = False
        self.refuses = False
        self.heard = []

    def answer(self, line, ptt):
        self.heard.append(line)
        if self.silent:
            return b""
        _, _, address, *command = line.decode().split("*")[0].split(",")
        name = command[0]
        if len(command) > 1:
            self.values[name] = command[1]
        value = self.values.get(name, "")
        if name == "TRX":
            value = "TX" if (ptt or value == "TX") and not self.refuses else "RX"
        return sentence(f"PICOA,{address},90,{name},{value}")

    def dial_khz(self):
        return tuple(int(self.values[name].replace(".", "")) // 100 / 10 for name in ("RXF", "TXF"))


class Rig:
    def __init__(self, keys=0, sdr=None, **settings):
        self.sdr = sdr
        self.files = MemoryFiles()
        save_settings(self.files, Settings(**dict({"mmsi": OWN[:9]}, **settings)))
        self.radio = Radio()
        self.sent = []  # (seconds, Call, the radio's transmit dial in kHz)
        self.console = []
        self.nmea = []
        self.alarms = []
        self.seconds = 0
        self.restart(keys)

    def restart(self, keys=0, errors_expected=False):
        self.inputs, self.outputs = board.Inputs(), board.Outputs()
        self.inputs.keys, self.inputs.sdr = keys, self.sdr
        self.hiss(200)
        self.outputs.sent = []
        self.controller = Controller(self.inputs, self.outputs, self.files, seed=1)
        self.errors_expected = errors_expected
        self.run(1)

    def hiss(self, level):
        """A receiver is never quite silent. This whine is too high to be taken for a signal."""
        for index in range(board.BLOCK):
            self.inputs.audio[index] = level if index % 2 else -level

    def step(self, lost_samples=0):
        inputs, outputs = self.inputs, self.outputs
        inputs.lost_samples = lost_samples
        self.controller.step()
        self.seconds += (board.BLOCK + lost_samples) / SAMPLE_RATE
        inputs.gps.count = inputs.console.count = inputs.lost_samples = 0
        reply = b""
        while outputs.cat:
            reply += self.radio.answer(outputs.cat.pop(0), outputs.ptt)
        _put(inputs.cat, reply)
        while outputs.sent:
            symbols, expansion, _ = outputs.sent.pop(0)
            self.sent.append((self.seconds, decode(symbols, expansion), self.radio.dial_khz()[1]))
        for lines, kept in ((outputs.console, self.console), (outputs.nmea, self.nmea)):
            while lines:
                kept.append(lines.pop(0))
        if outputs.alarm != (self.alarms or ["off"])[-1]:
            self.alarms.append(outputs.alarm)
        errors = self.controller.station.faults.last_error
        assert self.errors_expected or not errors, errors

    def run(self, seconds):
        for _ in range(round(seconds * 50)):
            self.step()

    def skip(self, seconds):
        """Pass time quickly while all is quiet, and block by block while the radio is at work."""
        end = self.seconds + seconds
        radio = self.controller.station.radio
        while self.seconds < end:
            busy = radio.is_busy()
            jump_s = 0 if busy else min(max(1, int(seconds) // 300), int(end - self.seconds))
            self.step(jump_s * SAMPLE_RATE)
            self.step()

    def set(self, key, down=True):
        self.inputs.keys = self.inputs.keys | KEYS[key] if down else self.inputs.keys & ~KEYS[key]
        self.run(0.1)

    def hold(self, key, seconds):
        self.set(key)
        self.run(seconds - 0.1)
        self.set(key, down=False)

    def press(self, *keys):
        """Press as one who has read the screen, and so not as an alarm begins."""
        for key in keys:
            while self.outputs.alarm_output and self.controller.station.alarm.is_new():
                self.step()
            self.hold(key, 0.1)

    def gps(self, body=FIX):
        _put(self.inputs.gps, sentence(body))
        self.run(0.2)

    def type(self, line):
        """Type a line on the console, and return the lines that answer it."""
        before = len(self.console)
        _put(self.inputs.console, line.encode() + b"\r\n")
        self.run(0.2)
        while self.controller._console.listing:
            self.step()
        return self.console[before:]

    def hear(self, kind, check="ok", expansion=None, **fields):
        symbols = kind if isinstance(kind, list) else encode(Call(kind, **fields))
        self.controller.hear(Reception(symbols, check, expansion))
        self.run(0.2)

    def send_alert(self):
        """Make the two actions, and wait for the end of the attempt."""
        self.set("guard")
        self.hold("distress", 3.2)
        self.finish_sending()

    def finish_sending(self):
        for _ in range(500):
            if not self.outputs.ptt:
                self.step()
        while self.outputs.ptt:
            self.step()
        self.run(0.5)

    def kinds(self):
        return [call.kind for _, call, _ in self.sent]

    def shows(self, text):
        return text in "\n".join(self.outputs.screen)


def alerting(**settings):
    """Return a rig that has a fix and has sent one attempt, with its guard closed again."""
    rig = Rig(**settings)
    rig.gps()
    rig.send_alert()
    rig.set("guard", down=False)
    return rig


def _put(port, data):
    port.data[: len(data)] = data
    port.count = len(data)
