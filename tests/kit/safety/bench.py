"""The whole controller on a lean board. After each block, the properties look at what it did.

They know only what a bystander would: the contacts, the screen, the radio, the air and the time.
"""

from collections import Counter

from seacall import board
from seacall.controller import Controller
from seacall.core.clock import SAMPLE_RATE
from seacall.dsc.layouts import decode, encode
from seacall.dsc.reception import Reception
from seacall.store.config import save_settings
from seacall.store.settings import Settings
from tests.kit.memory_files import MemoryFiles, PowerCut
from tests.kit.rig import OWN
from tests.kit.safety.air import Air
from tests.kit.safety.alerts import LONGEST_JUMP_S, Alerts
from tests.kit.safety.casualties import Casualties
from tests.kit.safety.claims import Claims
from tests.kit.safety.crew import tune_as_asked
from tests.kit.safety.duty import Duty
from tests.kit.safety.keyings import CHANNEL_70_HZ, DISTRESS_HZ, Keyings
from tests.kit.safety.positions import Positions
from tests.kit.safety.radio import FaultyRadio
from tests.kit.safety.sdr import FaultySdr
from tests.kit.safety.store import Store
from tests.kit.safety.watch import WatchKept

_CALM_BLOCKS = 2
_DECIDING_S = 1.5  # from the end of a call until the receiver has done with it


def _deaf(*_):
    """Demodulating an empty air would take most of the time."""


class Bench:
    tunes_unbidden = True  # a radio with no CAT is tuned as OK is pressed, and before each start
    is_misled = False  # a dial that cannot be read has been turned, so no claim can rest on it

    def __init__(self, block=board.MAX_BLOCK, has_guard=True, sdr_hz=(), **settings):
        self.settings = Settings(**dict({"mmsi": OWN[:9]}, **settings))
        self.files = MemoryFiles()
        save_settings(self.files, self.settings)
        self.radio = FaultyRadio(self.settings)
        self.counts = Counter()
        self.story = []  # (seconds, action, detail)
        self.now = 0.0
        self.awake = 0.0  # the time in blocks, which leaves out what was skipped or lost
        self.blocks = 0
        self.block_s = block / SAMPLE_RATE
        self.mmsi = self.settings.mmsi
        self.hand = self.stuck_made = self.stuck_open = 0  # masks of contacts
        self._unfitted = 0 if has_guard else board.GUARD_OPEN
        self.last_sent = None
        self._was_keyed = False
        self._is_mmsi_stored = True
        self.upset_at = self.fault_since = -100.0  # by `awake`: the radio was moved, or went wrong
        self._inputs = board.Inputs(block)
        self._inputs.audio[0] = 200  # a receiver is never quite silent
        if self.settings.watch_receiver_hz:
            self._inputs.watch_audio = self._inputs.audio[:]
        self.sdr = self._inputs.sdr = FaultySdr(self, sdr_hz) if sdr_hz else None
        self._silence = self._inputs.audio[:]
        self.air = Air(self)
        self.radiated = self.air.radiated
        self._listens_until = 0  # by `awake`; 0 while the receivers are switched off
        self.distress_hz, self.alert_hz = _distress_frequencies(self.settings)
        self.store, self.alerts, self.positions = Store(self), Alerts(self), Positions(self)
        self.keyings, self.watch, self.casualties = Keyings(self), WatchKept(self), Casualties(self)
        self.properties = [self.store, self.positions, self.alerts, self.keyings, self.watch]
        self.properties += [self.casualties, Claims(self), Duty(self)]
        self.properties += [self.sdr] if self.sdr else []
        self._start()

    def note(self, action, detail=""):
        self.counts["action", action] += 1
        self.story.append((self.now, action, detail))

    def shows(self, text):
        return text in self.text

    def sdr_hears(self):
        """Return the frequencies on which an SDR really hears."""
        return self.sdr.heard_hz() if self.sdr else ()

    def is_listening(self):
        """Tell whether a call is on the air, or has just been."""
        return bool(self._listens_until)

    def step(self, lost_s=0):
        inputs = self._inputs
        self.alarm_before = self.outputs.alarm
        self.lost_s, self.is_typed_at = lost_s, bool(inputs.console.count)
        inputs.lost_samples = lost_s * SAMPLE_RATE
        inputs.keys = self._read_contacts()
        if self.pressed & board.KEY_OK and self.tunes_unbidden:
            tune_as_asked(self, self.screen)
        if self._listens_until:
            self._listen(lost_s)
        else:
            inputs.audio[:] = self._silence  # the self-test leaves its tones there
        if self.sdr:
            self.sdr.fill()
        self.now += self.block_s + lost_s
        self.awake += self.block_s
        self.blocks += 1
        try:
            self.controller.step()
        except PowerCut:
            self._cut_in_a_write(may_have_ended_alert=bool(self.pressed))
            return
        inputs.gps.count = inputs.console.count = 0
        self._take_outputs(lost_s)
        error = self.controller.station.faults.last_error
        assert not error, "an internal error: " + error
        for each in self.properties:
            each.look()

    def run(self, seconds):
        for _ in range(max(1, round(seconds / self.block_s))):
            self.step()

    def settle(self):
        """Run for as long as the contacts take to count."""
        self.step()
        self.step()

    def skip(self, seconds, jump_s, most_blocks, until_keyed=False):
        """Pass time in jumps while all is quiet, and block by block while the radio is at work."""
        end, last_block, calm = self.now + seconds, self.blocks + most_blocks, 0
        while self.now < end and self.blocks < last_block:
            if until_keyed and self.outputs.ptt:
                return
            radio = self.controller.station.radio
            is_busy = radio.is_busy() or self.outputs.ptt
            calm = 0 if is_busy or self._listens_until else calm + 1
            if calm > _CALM_BLOCKS or (calm and radio.scanned()):
                calm = 0
                if self.alerts.is_possible():  # as it may become at a restart, on the way
                    jump_s = min(jump_s, LONGEST_JUMP_S)
                self.step(min(jump_s, int(end - self.now)))
            else:
                self.step()

    def send_gps(self, data):
        _put(self._inputs.gps, data)
        self.step()

    def send_console(self, data):
        _put(self._inputs.console, data)
        self.step()

    def put_on_air(self, call, hz):
        """Begin a call on the assigned frequency `hz`, as audio for any receiver that is there."""
        self.note("call on the air", (call.kind, hz, encode(call)))
        if call.position:
            self.positions.hear(call.position.digits)
        self._switch_receivers(on=True)
        return self.air.put(call, hz)

    def hear(self, symbols, check):
        """Hand in a decided call, wherever the radio is."""
        try:
            self.controller.hear(Reception(symbols, check))
        except PowerCut:
            self._cut_in_a_write(may_have_ended_alert=True)
            return
        self.step()

    def cut_power(self, off_s=0, in_a_write=False):
        self.store.take_cut(in_a_write)
        self.air.cut()
        self.air.arrived = []
        for arrival in self.air.arriving:
            arrival.is_spoilt, arrival.played = True, arrival.played + off_s * SAMPLE_RATE
        self.radio.set.ptt_wire = False
        self.radio.exchange([], off_s)
        self.now += off_s
        self._start()

    def _cut_in_a_write(self, may_have_ended_alert):
        self.counts["event", "power cut in a write"] += 1
        heard = [decode(each.symbols) for each in self.outputs.received]
        self.alerts.take_cut(heard)
        self.casualties.take_cut(heard)
        if may_have_ended_alert:
            self.alerts.excuse()
        self.positions.read_keys(self.screen)
        self.cut_power(in_a_write=True)

    def _start(self):
        inputs = self._inputs
        inputs.gps.count = inputs.console.count = inputs.cat.count = 0
        if self.tunes_unbidden:
            self.radio.restore_if_fixed()
        self.outputs = board.Outputs(len(inputs.audio))
        self.outputs.sent, self.outputs.received = [], []
        try:
            self.controller = Controller(inputs, self.outputs, self.files, seed=self.blocks)
        except PowerCut:
            self.counts["event", "power cut in a write"] += 1
            self._start()
            return
        self._switch_receivers(on=bool(self.air.arriving))
        if not self._is_mmsi_stored:
            self.mmsi, self._is_mmsi_stored = "", True
            self.alerts.excuse()
        self._take_mmsi(self.controller.settings.mmsi)
        self.screen = self.screen_before = ("",)
        self.text, self.in_drill, self.drill_changed = "", False, False
        self.contacts = self.down = self._wired()
        for each in self.properties:
            each.restart()
        self.step()

    def _switch_receivers(self, on):
        receivers = self.controller._receivers
        for part in filter(None, (receivers.receiver, receivers.second)):
            if on:
                vars(part).pop("feed", None)
                vars(part).pop("reset", None)
            else:
                if self._listens_until:
                    part.reset()
                part.feed = part.reset = _deaf
        self._listens_until = self.awake + _DECIDING_S if on else 0

    def _listen(self, lost_s):
        if self.air.arriving:
            self._listens_until = self.awake + _DECIDING_S
        self.air.fill(self._inputs, self._silence, lost_s)
        if self.awake > self._listens_until and not self.controller._receivers.is_busy():
            self._switch_receivers(on=False)

    def _take_mmsi(self, mmsi):
        assert mmsi == self.mmsi or not self.mmsi, "the MMSI has changed"
        self.mmsi = mmsi

    def _wired(self):
        return (self.hand | self.stuck_made) & ~(self.stuck_open | self._unfitted)

    def _read_contacts(self):
        """A contact has moved once it has been the same in two blocks."""
        contacts, last = self._wired(), self.contacts
        moved = (contacts ^ self.down) & ~(contacts ^ last)
        self.contacts, self.down = contacts, self.down ^ moved
        self.pressed, self.released = moved & contacts, moved & ~contacts
        return contacts

    def _take_outputs(self, lost_s):
        outputs, radio = self.outputs, self.radio
        self.screen_before, self.drill_changed = self.screen, False
        if outputs.screen is not self.screen:
            self._read_screen(outputs.screen)
        self.console = outputs.console[:]
        outputs.console.clear()
        outputs.nmea.clear()
        self.sent = self.heard = ()
        if outputs.sent:
            self.sent = [decode(symbols, expansion) for symbols, expansion, _ in outputs.sent]
        if outputs.received:
            self.heard = [(decode(each.symbols), each.check) for each in outputs.received]
            outputs.received.clear()
            for call, check in self.heard:
                self.alerts.hear(call, check)
        is_wired = outputs.ptt and self.settings.ptt == "wire"
        radio.set.ptt_wire = is_wired or bool(self.contacts & board.KEY_MIC)
        _put(self._inputs.cat, radio.exchange(outputs.cat, self.block_s + lost_s))
        if outputs.ptt or self._was_keyed or self.air.ended:
            self.air.follow(outputs.sent, lost_s)
        self._was_keyed = outputs.ptt
        if self.sent:
            outputs.sent.clear()
            self.last_sent = self.sent[-1]

    def _read_screen(self, screen):
        self.screen, self.text = screen, "\n".join(screen)
        if self.in_drill != self.shows("DRILL! "):
            self.in_drill, self.drill_changed = not self.in_drill, True
            self.counts["event", "drill"] += self.in_drill
        if screen[0] in ("MMSI STORED", "MMSI NOT STORED") and screen[1][:9].isdigit():
            self._take_mmsi(screen[1][:9])
            self._is_mmsi_stored = screen[0] == "MMSI STORED"


def _distress_frequencies(settings):
    """Return all those of the band, and those on which the bare button is to send."""
    if settings.band == "vhf":
        return {CHANNEL_70_HZ}, {CHANNEL_70_HZ}
    assigned = {hz + 1700 for hz in DISTRESS_HZ}
    wanted = set(settings.alert_frequencies_hz or settings.watch_hz)
    return assigned, assigned & wanted or {2_187_500}  # the nearest to a watch on 2177 kHz


def _put(port, data):
    port.count = count = min(len(data), len(port.data))
    if count:
        port.data[:count] = data[:count]
