"""Radio telex: it holds the radio for one link, whose mode says when to key."""

from seacall.core import alarm
from seacall.core.clock import Timer
from seacall.core.machine import ANY, ERROR, IDLE, START, STOP, TIME_UP, Refused
from seacall.dsc import symbols as sym
from seacall.nbdp.teleprinter import Teleprinter
from seacall.radio import owner, telex_plan
from seacall.radio.owner import NOT_TUNED, RADIO_LOST, SENT, TUNED
from seacall.radio.telex_plan import TelexChannel
from seacall.services.telex.mode import Mode
from seacall.station.distress import table as distress_table
from seacall.station.service import Service

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from seacall.board import Inputs
    from seacall.radio.keyer import Keyer
    from seacall.radio.tuning import Tuning
    from seacall.station.watch import Watch

# States
TUNING = "tuning"
LISTENING = "listening"
KEYING = "keying"  # the mode has the keyer

_KEY = "key"
_OVER = "over"

_TUNE_WITHIN_MS = 120_000
_UNUSED_S = 300  # then a link that a DSC call opened gives the radio back


class Telex(Service):
    # fmt: off
    TABLE = (
        (IDLE,      START,      "",            TUNING,    "_begin"),
        (ANY,       START,      "",            TUNING,    "_begin"),
        (TUNING,    TUNED,      "",            LISTENING, "_listen"),
        (TUNING,    TIME_UP,    "",            IDLE,      "_not_tuned"),
        (LISTENING, NOT_TUNED,  "",            TUNING,    "_await_tuning"),
        (LISTENING, _KEY,       "",            KEYING,    "_key"),
        (KEYING,    SENT,       "_has_failed", IDLE,      "_keying_failed"),
        (KEYING,    SENT,       "",            LISTENING, "_keyed"),
        (ANY,       _OVER,      "",            IDLE,      "_close"),
        (IDLE,      _OVER,      "",            IDLE,      ""),  # the mode refused
        (ANY,       RADIO_LOST, "",            IDLE,      "_close"),
        (ANY,       STOP,       "_is_routine", IDLE,      "_close"),  # a distress needs the panel
        (ANY,       ERROR,      "",            IDLE,      "_reset"),
        (IDLE,      ERROR,      "",            IDLE,      "_reset"),
    )
    # fmt: on
    needs_each_block = True

    channel: TelexChannel

    def __init__(self, watch: "Watch", name: str) -> None:
        super().__init__(watch.responses, name)
        self.watch = watch
        self.printer = Teleprinter(self.station.say, self.station.clock)
        self.mode: Mode | None = None
        self.is_distress = False
        self.problem = ""  # why our distress traffic may not have been heard
        self._is_attended = self._has_keyed = False
        self._inputs: Inputs | None = None
        self._rest = Timer(self.station.clock)

    def open(
        self, channel: TelexChannel, attended: bool = False, is_distress: bool = False
    ) -> None:
        """Take the radio, or raise Refused. An `attended` link stays open though it is not used."""
        station = self.station
        self._check(channel, is_distress)
        rank = owner.DISTRESS if is_distress else owner.OPERATOR
        if not station.radio.lend(self, rank, channel):
            raise Refused(station.radio.why_not())
        try:
            self._close()  # only now is there heap for another mode
            printer = Teleprinter(station.say, station.clock)
            mode = self._make_mode(channel, printer, attended, is_distress)
        except Exception:
            self.handle(_OVER)
            raise
        self.channel, self.mode, self.printer = channel, mode, printer
        self.is_distress, self._is_attended, self.problem = is_distress, attended, ""
        self.handle(START)

    def type(self, line: str) -> None:
        if self.mode is None:
            raise Refused("no telex link is open")
        if not self.is_distress:
            self._check_sending(self.channel)
        self.printer.type(line)

    def follow_alert(self, dsc: "Tuning") -> None:
        """Send our distress message, in the band in which the alert was acknowledged."""
        hz = telex_plan.distress_hz(dsc)
        self.open(TelexChannel(hz, hz, sym.TELEX_FEC), is_distress=True)
        self.send_mayday()

    def send_mayday(self) -> None:
        from seacall.services.telex.mayday import mayday_lines

        if self.mode is not None and not self.mode.waiting():
            for line in mayday_lines(self.station.settings, self.watch.distress.alert):
                self.printer.type(line)

    def handle(self, event: str) -> None:
        """Follow the table, but log nothing: a telex keying carries no DSC call."""
        try:
            self._follow_table(event)
        except Exception as error:
            self.fail(error)

    def yields_screen(self) -> bool:
        return not self.is_distress and super().yields_screen()

    def _poll(self) -> None:
        super()._poll()
        self.printer.poll()
        if self.mode is not None and not (self.mode.poll() and self._is_wanted()):
            self.handle(_OVER)

    def step(self, inputs: "Inputs") -> None:
        radio = self.station.radio
        if self.state == LISTENING and self.mode is not None:
            self._inputs = inputs
            if self.mode.listen(inputs) and radio.is_at_rest() and not radio.mic_down:
                self.handle(_KEY)
        elif self._has_keyed and self.state == KEYING and self.mode is not None:
            self.mode.listen(inputs)  # an answer may begin while the frequency is read back

    def _check(self, channel: TelexChannel, is_distress: bool) -> None:
        station = self.station
        if station.tx_inhibit:
            raise Refused(station.tx_inhibit)
        if not is_distress and self.watch.is_in_distress():
            raise Refused("DISTRESS IN PROGRESS")
        if channel.mode == sym.TELEX_ARQ:
            self._check_sending(channel)

    def _check_sending(self, channel: TelexChannel) -> None:
        if not self.station.settings.mmsi:
            raise Refused("NO MMSI: CANNOT SEND")
        if not telex_plan.may_send_on(channel.tx_hz):
            raise Refused("that frequency is not for a ship's routine telex")

    def _make_mode(
        self, channel: TelexChannel, printer: Teleprinter, attended: bool, is_distress: bool
    ) -> Mode:
        # Only the mode in use takes up heap.
        if channel.mode == sym.TELEX_ARQ:
            from seacall.services.telex.arq import Arq

            return Arq(self.station, printer, channel.called, self._rest, stays=attended)
        from seacall.services.telex.fec import Fec

        return Fec(self.station, printer, channel.called, is_forced=is_distress)

    def _is_wanted(self) -> bool:
        if self.is_distress:
            return self.watch.distress.state == distress_table.ACKNOWLEDGED
        return self._is_attended or self.state == KEYING or self.printer.quiet_s() < _UNUSED_S

    def _begin(self) -> None:
        station = self.station
        assert self.mode is not None
        station.news, self.began_s = (), station.clock.seconds
        self._await_tuning()
        lost = "" if station.radio.has_other_watch() else "; NO DSC WATCH until it ends"
        self.printer.report(f"{self.mode.NAME} on {self.channel}{lost}")

    def _await_tuning(self) -> None:
        self.timer.start(_TUNE_WITHIN_MS)

    def _listen(self) -> None:
        self.timer.stop()

    def _key(self) -> None:
        self._has_keyed = False
        self.station.radio.operate(self, lambda keyer: self._guarded(self._keying(keyer)))

    def _keying(self, keyer: "Keyer") -> "Iterator[None]":
        assert self.mode is not None and self._inputs is not None
        yield from self.mode.keying(keyer, self._inputs)
        self._has_keyed = True

    def _is_routine(self) -> bool:
        return not self.is_distress

    def _has_failed(self) -> bool:
        return not self.is_distress and bool(self.station.radio.outcome.problem)

    def _keyed(self) -> None:
        self.problem = self.station.radio.outcome.problem
        if self.problem:
            self.station.alarm.ring(alarm.WARNING, 0)

    def _keying_failed(self) -> None:
        self._stop(self.station.radio.outcome.problem)

    def _not_tuned(self) -> None:
        self._stop("RADIO NOT TUNED")

    def _reset(self) -> None:
        if self.mode is not None:
            self.run_guarded(self._stop, "SOFTWARE ERROR")
            self.run_guarded(self._close)

    def _stop(self, problem: str) -> None:
        self.problem = problem
        self.station.alarm.ring(alarm.WARNING)
        if self.is_distress:
            self.watch.distress.handle(distress_table.TO_VOICE)
        if not self.yields_screen():
            self.station.announce("TELEX HAS STOPPED:", problem)
        self._close()

    def _close(self) -> None:
        mode, self.mode = self.mode, None
        if mode is not None:
            mode.close()
            self.printer.report("closed")
