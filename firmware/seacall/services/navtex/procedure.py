"""NAVTEX reception: on the transceiver, or all the time on a second receiver that is left there."""

from seacall.core import alarm
from seacall.core.machine import ANY, ERROR, IDLE, SAME, START, STOP, TIME_UP, Refused
from seacall.dsc.words import khz_text
from seacall.nbdp.fec import navtex
from seacall.nbdp.fec.navtex import Framer, Message
from seacall.nbdp.fec.receiver import FecReceiver
from seacall.radio import owner
from seacall.radio.driver import DONE
from seacall.radio.models import MODELS
from seacall.radio.owner import NOT_TUNED, RADIO_LOST
from seacall.radio.plan import NAVTEX_HZ
from seacall.radio.tuning import TELEX, Tuning
from seacall.services.navtex import nrx
from seacall.services.navtex.duplicates import DuplicateFilter
from seacall.services.navtex.log import NavtexLog
from seacall.station.service import Service

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from seacall.board import Inputs
    from seacall.station.watch import Watch
    from seacall.store.records import Record

LISTENING = "listening"

_MOST_WAITING = 4  # messages; only a port that takes nothing can fill this
_CUT_SHORT_PERCENT = navtex.POOR_PERCENT  # as which a message with no NNNN counts
_PORT_TIMEOUT_BLOCKS = 250  # for a port to take a line
_RESTART_MS = 1000  # an error in every block must not take the DSC watch's time
_LOG = "navtex-log"


class Navtex(Service):
    """Receives NAVTEX: on the transceiver while LISTENING, or on a second receiver while IDLE."""

    # fmt: off
    TABLE = (
        (IDLE,      START,      "", LISTENING, "_begin"),
        (LISTENING, START,      "", SAME,      "_begin"),
        (LISTENING, NOT_TUNED,  "", SAME,      "_not_tuned"),
        (LISTENING, STOP,       "", IDLE,      "_stop"),
        (LISTENING, RADIO_LOST, "", IDLE,      "_stop"),
        (ANY,       ERROR,      "", IDLE,      "_reset"),
        (IDLE,      ERROR,      "", IDLE,      "_reset"),
        (IDLE,      TIME_UP,    "", SAME,      "_restart"),
    )
    # fmt: on
    needs_each_block = True

    def __init__(self, watch: "Watch", name: str) -> None:
        super().__init__(watch.responses, name)
        hz = self.station.settings.watch_receiver_hz
        self.has_own_receiver = hz in NAVTEX_HZ
        self.hz = hz if self.has_own_receiver else NAVTEX_HZ[1]
        self.framer = Framer()
        self.last: Message | None = None  # that was shown
        self.log = self._open_log()
        self._receiver = FecReceiver() if self.has_own_receiver else None
        self._duplicates = DuplicateFilter()
        self._counter = -1  # of NRX messages
        self._job: Iterator[None] | None = self._recall_log(self.log) if self.log else None

    def listen(self, hz: int) -> None:
        """Take the transceiver, or raise Refused."""
        station = self.station
        if self.has_own_receiver:
            raise Refused("the second receiver already hears NAVTEX")
        if station.tx_inhibit:
            raise Refused(station.tx_inhibit)
        # A marine set will not put its transmitter below 1.6 MHz, and has it apart anyway.
        is_marine = MODELS[station.settings.radio].protocol == "icom_marine"
        tuning = Tuning(TELEX, hz, station.radio.home.tx_hz if is_marine else hz)
        if not station.radio.lend(self, owner.OPERATOR, tuning):
            raise Refused(station.radio.why_not())
        self.handle(START)

    def step(self, inputs: "Inputs") -> None:
        audio = inputs.watch_audio if self.has_own_receiver else inputs.audio
        is_tuned = self.has_own_receiver or self.station.radio.status == DONE
        if self._receiver is not None and audio is not None and is_tuned:
            self._receiver.feed(audio, len(audio))
            self._frame(self._receiver)
        job, self._job = self._job, None  # so that an error ends the job
        if job is not None and next(job, True) is None:
            self._job = job
        elif self.framer.messages:
            self._job = self._take(self.framer.messages.pop(0))

    def _open_log(self) -> NavtexLog | None:
        try:
            return NavtexLog(self.station.files)
        except (OSError, ValueError):
            self._unreadable()
            return None

    def _unreadable(self) -> None:
        self.station.faults.set_file(_LOG, "NAVTEX LOG UNREADABLE")

    def _begin(self) -> None:
        self._stop()
        self.hz, self.began_s = self.station.radio.tuning.rx_hz, self.station.clock.seconds
        self._receiver = FecReceiver()

    def _reset(self) -> None:
        if self.has_own_receiver:
            self.timer.start(_RESTART_MS)
        self.run_guarded(self._stop)  # which keeps what has come of a message
        self._receiver, messages = None, self.framer.messages
        self.framer = Framer()
        self.framer.messages = messages

    def _restart(self) -> None:
        self._receiver = FecReceiver() if self.has_own_receiver else None

    def _not_tuned(self) -> None:
        self.station.say(f"navtex: the radio is not on {khz_text(self.hz)} kHz")

    def _stop(self) -> None:
        receiver, self._receiver = self._receiver, None
        if receiver is not None:
            receiver.reset()
            self._frame(receiver)
            for message in self.framer.messages:  # the next frequency may be another
                message.hz = message.hz or self.hz

    def _frame(self, receiver: FecReceiver) -> None:
        while receiver.printed:
            self.framer.feed(receiver.printed.pop(0))
        if len(self.framer.messages) > _MOST_WAITING:
            self.framer.messages.pop()

    def _hour(self) -> int:
        gps = self.station.gps
        day, utc_s = gps.day(), gps.utc_s()
        if day is None or utc_s is None:
            return self.station.clock.seconds // 3600
        return 24 * day + utc_s // 3600

    # Each of these generators yields once for each block.

    def _recall_log(self, log: NavtexLog) -> "Iterator[None]":
        try:
            for entry in log.entries():
                if entry["day"] is not None and entry["utc_s"] is not None:
                    self._note(entry, 24 * entry["day"] + entry["utc_s"] // 3600)
                yield
        except (OSError, ValueError):
            self._unreadable()

    def _note(self, entry: "Record", hour: int) -> None:
        frequency = NAVTEX_HZ.index(entry["hz"])
        self._duplicates.note(entry["id"], frequency, entry["percent"], hour, entry["n"])

    def _take(self, message: Message) -> "Iterator[None]":
        station, settings = self.station, self.station.settings
        message.hz = message.hz or self.hz
        percent, is_rescue = message.error_percent(), message.subject() == navtex.SEARCH_AND_RESCUE
        if not message.is_wanted(settings.navtex_stations_off, settings.navtex_subjects_off):
            return
        if percent > navtex.POOR_PERCENT and not is_rescue:
            return
        percent = percent if message.is_complete else max(percent, _CUT_SHORT_PERCENT)
        id, replaces = message.id or "", 0
        if message.has_sound_id() and id[2:] != "00":
            held, replaces = self._duplicates.recall(id, NAVTEX_HZ.index(message.hz), self._hour())
            if replaces and (held <= navtex.GOOD_PERCENT or percent >= held):
                return
        self.last = message
        if station.outputs.navtex is not None:
            station.outputs.navtex.append(message)
        if is_rescue:
            station.alarm.ring(alarm.URGENCY)
            station.announce(
                "NAVTEX " + id, "SEARCH AND RESCUE", "MENU, NAVTEX: READ", lasting=True
            )
        day, utc_s = station.gps.day(), station.gps.utc_s()
        entry = {"id": id, "hz": message.hz, "day": day, "utc_s": utc_s, "percent": percent}
        if id:
            yield from self._store(dict(entry, replaces=replaces), message)
        yield from self._put(station.outputs.console, console_lines(message))
        if message.has_sound_id() and settings.nmea_out != "off":
            self._counter += 1
            sentences = nrx.sentences(message, self._counter, message.hz, day, utc_s)
            yield from self._put(station.outputs.nmea, sentences)

    def _store(self, entry: "Record", message: Message) -> "Iterator[None]":
        station = self.station
        self.log = self.log or self._open_log()
        if self.log is None:
            return
        try:
            for _ in self.log.add(entry, message.lines):
                yield
                while station.radio.channel_busy or station.radio.is_keying:
                    yield  # a write stalls the board
            self._note(entry, self._hour())
            station.faults.set_file(_LOG, "")
        except OSError:
            station.faults.set_file(_LOG, "CANNOT WRITE FLASH")

    def _put(self, port: list[str], lines: "Iterator[str]") -> "Iterator[None]":
        """Give one line at a time, so that a DSC call's is never crowded out."""
        for line in lines:
            for _ in range(_PORT_TIMEOUT_BLOCKS):
                if not port:
                    break
                yield
            if port:
                return
            port.append(line)
            yield


def console_lines(message: Message) -> "Iterator[str]":
    subject = navtex.SUBJECTS.get(message.subject(), "other")
    head = f"{message.id}, {subject}" if message.id else "no header"
    yield f"navtex: {head}, {message.errors} lost" + ("" if message.is_complete else ", cut short")
    for line in message.lines:
        yield "navtex< " + line
