"""The controller: it wires the parts together and gives each its turn, one block at a time."""

from seacall import __version__
from seacall.board import Files, Inputs, Outputs
from seacall.core import faults
from seacall.core.clock import samples_in
from seacall.dsc.reception import Reception
from seacall.radio.driver import DONE
from seacall.services import registry
from seacall.station.drill import Drill, DrillNotice
from seacall.station.health import Health
from seacall.station.receivers import ReceiverInputs
from seacall.station.router import Router
from seacall.station.station import Station
from seacall.station.watch import Watch
from seacall.store.config import load_settings
from seacall.store.settings import Settings
from seacall.ui.console import Console
from seacall.ui.panel import Panel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from seacall.radio.tuning import Tuning

# Function calls are slow on the board, so timers and the screen are run only this often, or at
# once after a key, a console line or a received call.
_TICK = samples_in(100)
_IDLE_TICK = samples_in(500)
_MAX_BACKLOG = samples_in(150)  # with more audio waiting, a write to flash could lose some of it


class Controller:
    """The whole firmware, run as `board.py` describes. `seed` should differ at each start.

    A board uses `settings` and the public methods. `station` and `watch` are for the tests.
    """

    def __init__(self, inputs: Inputs, outputs: Outputs, files: Files, seed: int) -> None:
        self._inputs = inputs
        self._outputs = outputs
        self._faults = faults.Faults()
        self.settings = self._load_settings(files)
        self.station = Station(self.settings, outputs, files, self._faults, seed)
        self.watch = Watch(self.station, registry.entries())
        self._router = Router(self.watch)
        self._health = Health(self.station, inputs)
        sdr = None
        if inputs.sdr is not None:
            from seacall.station.sdr import SdrInput

            sdr = SdrInput(self.station, inputs.sdr, self.hear)
        self._receivers = ReceiverInputs(self.station, inputs, sdr.hear if sdr else self.hear)
        self._real_panel = self._panel = Panel(
            self.watch, outputs, self._health, self._toggle_drill
        )
        self._console = Console(self.watch, self._health)
        self._drill: Drill | None = None
        self._drill_notice = DrillNotice(self.watch)
        self._until_tick = 0
        self._has_news = False
        # Each is run apart, so that an error in one leaves the watch and the button working.
        self._each_block = ((("sdr", sdr.poll),) if sdr else ()) + (
            ("inputs", self._take_inputs),
            ("receiver", self._receivers.listen),
            ("keys", self._take_keys),
            ("radio", self._work_radio),
        )
        self._each_tick = (
            ("procedures", self.watch.poll),
            ("health", self._health.poll),
            ("alarm", self._sound_alarm),
            ("screen", self._draw),
            ("log", self._write_log),
        )
        outputs.console.append(f"seacall {__version__}, MMSI {self.settings.mmsi or 'not set'}")

    def step(self) -> None:
        samples = len(self._inputs.audio) + self._inputs.lost_samples
        self.station.clock.advance(samples)
        self._until_tick -= samples
        was_keyed = self._outputs.ptt
        self._run(self._each_block)
        if (self._until_tick <= 0 or self._has_news) and self._has_time(was_keyed):
            self._run(self._each_tick)
            self._has_news = False
            self._until_tick = _IDLE_TICK if self._panel.is_at_rest() else _TICK

    def hear(self, reception: Reception, heard_on: "Tuning | None" = None) -> None:
        """Take a decided call. A test may hand one in, in place of its audio."""
        heard_on = heard_on or self.station.radio.last_dsc
        if not reception.rings() or self._health.self_test.takes(reception):
            return
        if not self.station.journal.note_heard(reception, heard_on):
            return
        self._has_news = True
        if self._outputs.received is not None:
            reception.by_watch_receiver = heard_on is self.station.radio.watch_receiver
            self._outputs.received.append(reception)
        if self._drill is not None and self._drill.yields_to(reception):
            self._toggle_drill()
        self._router.hear(reception, heard_on)

    def fail_safe(self, error: Exception) -> None:
        """Take an exception of the board's own: end any keying, and show and log the error."""
        self.station.radio.fail_safe()
        self._faults.caught("board", error)

    def is_in_distress(self) -> bool:
        return self.watch.is_in_distress()

    def release_radio(self) -> None:
        """Suspend the watch. The radio is the operator's once `is_radio_busy` is false."""
        self.station.radio.suspend_watch()

    def is_radio_busy(self) -> bool:
        return self.station.radio.is_busy()

    def write_waiting_entry(self) -> bool:
        """Before a shutdown, write a log entry or the unread alerts. It may raise OSError."""
        log = self.station.journal.log
        if not log.waiting():
            return self.watch.unread.write_now()
        log.write_one()
        return True

    def confirmed_tuning(self) -> "Tuning | None":
        """Return where the radio is, if that is known."""
        radio = self.station.radio
        return radio.tuning if radio.status == DONE and not radio.suspended else None

    def is_scanning(self) -> bool:
        return bool(self.station.radio.scanned()) and self.station.radio.status == DONE

    def _has_time(self, was_keyed: bool) -> bool:
        """Tell whether a tick may run now.

        During ARQ there is spare time only just after each burst. A key does not wait for that.
        """
        if not self._outputs.prompt or (was_keyed and not self._outputs.ptt):
            return True
        return self._panel.has_key_down() or self._until_tick < -_IDLE_TICK

    def _run(self, parts: "tuple[tuple[str, Callable[[], None]], ...]") -> None:
        for name, part in parts:
            try:
                part()
            except Exception as error:
                self._faults.caught(name, error)
                if name == "radio":
                    self.station.radio.fail_safe()
                if self._drill is not None:  # a broken drill must not hold the button
                    self._toggle_drill()

    def _load_settings(self, files: Files) -> Settings:
        try:
            settings = load_settings(files)
        except (OSError, ValueError) as error:
            self._faults.set(faults.SETTINGS, "SETTINGS UNREADABLE")
            self._outputs.console.append(f"error: {error}")
            return Settings(radio="manual")  # another model's commands could key the radio
        if not settings.mmsi:
            self._faults.set(faults.MMSI, "NO MMSI: RECEIVE ONLY", warn=False)
        return settings

    def _toggle_drill(self) -> None:
        drill, self._drill, self._panel = self._drill, None, self._real_panel
        if drill is None:
            drill = Drill(self.watch, self._drill_notice, len(self._inputs.audio))
            self._panel = Panel(drill.watch, self._outputs, self._health, self._toggle_drill)
            self._drill = drill
        else:
            drill.end()
        self._real_panel.reset()

    def _take_inputs(self) -> None:
        inputs = self._inputs
        self.station.journal.computer_time_s = inputs.computer_time_s
        self._receivers.for_self_test = bool(self._health.self_test.stage)
        if self._receivers.for_self_test:
            self._health.self_test.play(inputs)
        if inputs.lost_samples:
            if not inputs.audio_slow:  # then time is made up, and nothing is missing
                self.station.gps.drop_line()
            self.station.radio.note_gap()
        if inputs.gps.count:
            self.station.gps.feed(inputs.gps.data, inputs.gps.count)
        if inputs.console.count:
            self._has_news = True
            self._console.feed(inputs.console)
        if self._console.listing is not None:
            self._console.list_more()

    def _take_keys(self) -> None:
        if self._panel.poll_keys(self._inputs.keys, len(self._inputs.audio)):
            self._has_news = True
        if self._drill is not None and not self._drill.step():
            self._toggle_drill()

    def _work_radio(self) -> None:
        radio = self.station.radio
        radio.may_scan = not self._receivers.for_self_test
        if self._inputs.transmit_fault != radio.transmit_fault:
            radio.note_transmit_fault(self._inputs.transmit_fault)
        radio.poll(self._inputs.cat)
        for service in self.watch.services.each_block:
            try:
                service.step(self._inputs)
            except Exception as error:  # it must not cost another procedure its keying
                self._faults.caught(service.name, error)
                service.recover()

    def _sound_alarm(self) -> None:
        self.station.alarm.poll()
        if self._drill is not None:
            self._drill.poll_alarm()

    def _draw(self) -> None:
        self._panel.draw(self._has_news)

    def _write_log(self) -> None:
        self._drill_notice.poll()
        is_sending = self.station.radio.is_keying or self._outputs.ptt or self._outputs.prompt
        is_behind = self._inputs.backlog > _MAX_BACKLOG
        self.station.journal.poll(self._receivers.is_busy() or is_sending, is_behind)
