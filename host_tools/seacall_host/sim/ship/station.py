"""A ship: the unmodified firmware on a simulated board, wired to a radio and a GPS."""

from array import array
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np

from seacall.board import BLOCK, KEY_MIC, Inputs, Outputs
from seacall.controller import Controller
from seacall.core.clock import SAMPLE_RATE
from seacall.radio import plan
from seacall.store.config import save_settings
from seacall.store.directory import Directory
from seacall_host.formats import report
from seacall_host.formats.memory_files import MemoryFiles
from seacall_host.sim import scenario as sc
from seacall_host.sim.air import Air, Audio, Dial
from seacall_host.sim.dial_watch import DialWatch
from seacall_host.sim.events import Report, Trace, dial_fields
from seacall_host.sim.radios import make_radio
from seacall_host.sim.ship import gps, uart
from seacall_host.sim.ship.contacts import Contacts
from seacall_host.sim.ship.sdr import SimulatedSdr
from seacall_host.sim.ship.serial_line import SerialLine
from seacall_host.sim.station import SimulatedStation

_FAST_BAUD = 115_200  # for the console, and for CAT replies, which the radio has already paced


class Ship(SimulatedStation):
    def __init__(
        self, setup: sc.ShipSetup, air: Air, trace: Trace, seed: int, start: datetime
    ) -> None:
        settings = setup.settings
        super().__init__(setup.name, settings.band, air, trace, seed)
        self._setup = setup
        self._start = start
        self._track = setup.track
        self._track_from_s = 0
        self.flash = MemoryFiles()
        save_settings(self.flash, settings)
        if setup.directory:
            Directory(self.flash).replace(list(setup.directory))
        self.radio = make_radio(
            settings.radio,
            home=plan.home(settings.band, settings.watch_hz),
            baud=settings.cat_baud,
            address=settings.cat_address,
            tuner=settings.tuner,
            tuner_seconds=setup.tuner_seconds,
            refuses_marine=setup.refuses_marine,
        )
        self.radio.refuses_mhz.update(setup.refuses_mhz)
        self.contacts = Contacts()
        self._gps_line = SerialLine()
        self._cat_line = SerialLine()
        self._console_line = SerialLine()
        self._dial = DialWatch(self.radio.rx_hz, self.radio.tx_hz, self._report)
        self._inputs = Inputs()
        self._heard = np.frombuffer(self._inputs.audio, np.int16)
        self._watch_dial: Dial | None = None
        if settings.watch_receiver_hz:
            self._watch_dial = Dial.to_receive(plan.dsc_simplex(settings.watch_receiver_hz))
            self._inputs.watch_audio = array("h", self._inputs.audio)
        self._sdr = SimulatedSdr(setup.sdr_hz, settings.band, air) if setup.sdr_hz else None
        self._inputs.sdr = self._sdr
        self.outputs = Outputs()
        self._controller: Controller | None = None
        # As last reported.
        self._keyed = False
        self._mic_since: int | None = None
        self._alarm = self.outputs.alarm
        self._screen = self.outputs.screen
        self._switch(on=True)

    def apply(self, action: sc.Action, now: int) -> None:
        match action:
            case sc.Press(key):
                self.contacts.tap(key, now)
            case sc.Hold(key, seconds):
                self.contacts.hold(key, now, round(seconds * SAMPLE_RATE))
            case sc.Key(key, down):
                self.contacts.move(key, down, now)
            case sc.Move(lat, lon) if self._track:
                self._track = replace(self._track, lat=lat, lon=lon)
                self._track_from_s = now // SAMPLE_RATE
            case sc.Guard(is_open):
                self.contacts.guard_open = is_open
            case sc.Nmea(data, baud):
                self._gps_line.send(data, baud)
            case sc.ConsoleLine(line):
                self._console_line.send(line.encode() + b"\r\n", _FAST_BAUD)
            case sc.Power(on):
                self._switch(on)
            case sc.Cat(silent):
                self.radio.silent = silent
            case sc.Sdr(stalled) if self._sdr:
                self._sdr.stall(stalled, now)
            case sc.TurnDial(rx_hz, tx_hz):
                self.radio.turn_dial(rx_hz, tx_hz)
                self._dial.look(now, self.radio.rx_hz, self.radio.tx_hz, cat_busy=False)
                self._dial.settle()

    def step(self, now: int) -> Audio | None:
        radio, outputs = self.radio, self.outputs
        listening = Dial(radio.mode, radio.rx_hz)
        self._fill_inputs(now, listening)
        if self._controller:
            self._controller.step()
        self._drive_radio(now)
        sending = Dial(radio.mode, radio.tx_hz)
        self._report_calls(now, listening, sending)
        self._report_mic(now)
        self._report_panel(now)
        if not radio.radiating:
            return None
        audio = np.frombuffer(outputs.audio, np.int16)
        self._air.send(self, sending, audio)
        return audio

    def finish(self) -> None:
        self._dial.settle()

    def held_back(self) -> list[Report]:
        return self._dial.unsettled()

    @property
    def inputs(self) -> Inputs:
        """What the firmware was given for the last block."""
        return self._inputs

    def position(self, now: int) -> tuple[float, float] | None:
        seconds = now // SAMPLE_RATE - self._track_from_s
        return gps.position_after(self._track, seconds) if self._track else None

    def _switch(self, on: bool) -> None:
        if on == (self._controller is not None):
            return
        self._controller = None
        self.outputs = Outputs()
        if on:
            self.outputs.sent, self.outputs.received, self.outputs.navtex = [], [], []
            seed = int(self._random.integers(1, 2**30))
            self._controller = Controller(self._inputs, self.outputs, self.flash, seed)

    def _fill_inputs(self, now: int, listening: Dial) -> None:
        inputs, track = self._inputs, self._track
        # A real receiver, too, drops a fix that its line has no time for.
        if track and now % SAMPLE_RATE == 0 and not self._gps_line.busy:
            start = self._start + timedelta(seconds=self._track_from_s)
            fix = gps.sentences(track, start, now // SAMPLE_RATE - self._track_from_s)
            baud = self._setup.gps_sends_baud or self._setup.settings.gps_baud
            heard_baud = self.outputs.gps_baud
            self._gps_line.send(uart.misread(fix, baud, heard_baud), heard_baud)
        self._heard[:] = self._air.hear(listening if self.radio.hearing else None, self._random)
        if inputs.watch_audio is not None:  # on its own antenna, so it hears our own calls too
            heard = self._air.hear(self._watch_dial, self._random)
            np.frombuffer(inputs.watch_audio, np.int16)[:] = heard
        if self._sdr:
            self._sdr.listen(now, self._random)
        self._gps_line.deliver(inputs.gps)
        self._cat_line.deliver(inputs.cat)
        self._console_line.deliver(inputs.console)
        inputs.keys = self.contacts.read(now)

    def _drive_radio(self, now: int) -> None:
        radio, outputs = self.radio, self.outputs
        commands = b"".join(outputs.cat)
        outputs.cat.clear()
        if commands:
            radio.write(commands)
        by_wire = self._setup.settings.ptt == "wire"  # otherwise no wire is fitted
        # The radio moves a block at a time, so a wire that falls inside one holds to its end.
        wire = by_wire and (outputs.ptt or (self._keyed and outputs.ptt_sample > 0))
        radio.ptt_wire = wire or bool(self._inputs.keys & KEY_MIC)
        reply = radio.advance(BLOCK / SAMPLE_RATE)
        self._cat_line.send(reply, _FAST_BAUD)
        if self._controller and self._controller.is_scanning():
            self._dial.hop(now, radio.rx_hz, radio.tx_hz)
        else:
            self._dial.look(now, radio.rx_hz, radio.tx_hz, cat_busy=bool(commands or reply))

        keyed = outputs.ptt if by_wire else radio.ptt_cat
        if keyed != self._keyed:
            self._keyed = keyed
            self._dial.settle()
            self._report(now + (outputs.ptt_sample if by_wire else 0), "ptt", {"on": keyed})

    def _report_calls(self, now: int, listening: Dial, sending: Dial) -> None:
        outputs = self.outputs
        while outputs.received:
            reception = outputs.received.pop(0)
            by_second = reception.by_watch_receiver
            dial = (by_second and self._watch_dial) or (self._sdr and self._sdr.dial_of(reception))
            self._report_rx(now, reception, dial or listening)
        while outputs.navtex:
            message = outputs.navtex.pop(0)
            self._report(now, "rx", report.navtex_fields(message) | {"khz": message.hz / 1000})
        while outputs.sent:
            symbols, expansion, first_sample = outputs.sent.pop(0)
            self._dial.settle()
            self._report_tx(now + first_sample, symbols, expansion, sending, self.radio.radiating)

    def _report_mic(self, now: int) -> None:
        is_down, since = bool(self._inputs.keys & KEY_MIC), self._mic_since
        if is_down != (since is not None):
            self._mic_since = now if is_down else None
            held = {} if since is None else {"held_s": (now - since) / SAMPLE_RATE}
            dial = dial_fields(self.radio.rx_hz, self.radio.tx_hz)
            self._report(now, "mic", {"on": is_down} | held | dial)

    def _report_panel(self, now: int) -> None:
        outputs = self.outputs
        if outputs.alarm != self._alarm:
            self._alarm = outputs.alarm
            self._report(now, "alarm", {"kind": outputs.alarm})
        if outputs.screen != self._screen:
            self._screen = outputs.screen
            self._report(now, "screen", {"lines": list(outputs.screen)})
        for event, lines in (("console", outputs.console), ("nmea_out", outputs.nmea)):
            for line in lines:
                self._report(now, event, {"line": line})
            lines.clear()
