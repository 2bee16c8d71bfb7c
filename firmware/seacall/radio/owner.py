"""The radio's one owner, which lends it to one procedure at a time, by rank.

A loan goes: tune, confirm, listen, then any number of keyings. One that ends leaves PTT off, and
the radio goes back to the watch. Nothing else reaches the control, the scan or a driver; the keyer
is lent only to the steps of one keying.
"""

from seacall.board import Outputs, SerialIn
from seacall.core.clock import Clock
from seacall.core.faults import TRANSMIT, Faults
from seacall.dsc import symbols as sym
from seacall.dsc.layouts import decode
from seacall.radio import plan
from seacall.radio.access import ChannelAccess
from seacall.radio.control import RadioControl
from seacall.radio.driver import ASKING, BUSY, DONE, FAILED, MOVED, NO_ANSWER, Driver
from seacall.radio.keyer import Keyer
from seacall.radio.models import BLIND, MODELS, make_driver
from seacall.radio.outcome import Outcome
from seacall.radio.scan import Scan, can_scan, watched_tunings
from seacall.radio.tuning import DSC, VOICE, Tuning

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Callable, Iterator

    from seacall.dsc.rx.dots import DotDetector
    from seacall.radio.keyer import Frame
    from seacall.radio.models import RadioSettings

    Steps = Callable[[Keyer], Iterator[None]]

# Ranks. A loan goes to a rank as high as the holder's, or higher.
AUTOMATIC, OPERATOR, URGENT, DISTRESS = range(4)

# What a borrower is told
TUNED = "tuned"
NOT_TUNED = "not tuned"  # TUNED follows if the radio or the operator confirms later
KEYING = "keying"  # the last moment before PTT, for the calls that `send` was given
ON_AIR = "on air"
SENT = "sent"  # `outcome` says what went out, and where
RADIO_LOST = "radio lost"

_GOOD = (DONE, BUSY)


class Borrower:
    AWAITS_CALLS = False  # whether DSC is to be heard wherever it has tuned the transceiver
    OUTLASTS_DIAL = False  # whether its loan of a voice frequency goes on when the dial is turned

    def handle(self, event: str) -> None:
        raise NotImplementedError


class _DrillDriver(Driver):
    def tune(self, tuning: Tuning) -> None:
        self.status = DONE


class RadioOwner:
    sdr_hz: tuple[int, ...] = ()  # what an SDR watches at present
    is_dial_doubted = False  # by `doubt_dial`, until a tuning is confirmed

    def __init__(
        self,
        settings: "RadioSettings",
        outputs: Outputs,
        clock: Clock,
        faults: Faults,
        is_drill: bool = False,
    ) -> None:
        self.home = plan.home(settings.band, settings.watch_hz)
        self.has_cat = is_drill or MODELS[settings.radio].protocol != "manual"
        self.is_blind = settings.radio in BLIND and not is_drill  # it cannot be read back
        hz = settings.watch_receiver_hz
        self.watch_receiver = plan.dsc_simplex(hz) if hz and hz not in plan.NAVTEX_HZ else None
        self.live_watch_receiver: Tuning | None = (
            self.watch_receiver
        )  # None while it gives no audio
        self.can_scan = can_scan(settings)
        self._watched = watched_tunings(settings)
        if is_drill:
            driver: Driver = _DrillDriver(clock, outputs.cat)
        else:
            driver = make_driver(
                settings.radio, clock, outputs.cat, self.home, settings.cat_address
            )
        self._control = RadioControl(driver, clock, faults, self.home)
        self._keyer = Keyer(self._control, settings, outputs, clock)
        self._scan = Scan(self._control, settings, clock)
        self.tuning = self.home  # where the radio is wanted
        self.status = BUSY  # the result of tuning there, as one of the values in `driver`
        self.is_mistuned = False  # it is unconfirmed, and known to have been left off `tuning`
        self.is_by_hand = False  # CAT has failed, and the operator says that it is on `tuning`
        self.prompted: Tuning | None = None  # what the screen has asked the operator to tune
        self.has_hopped = False  # for whoever feeds the receiver to clear
        self.has_arrived = False  # the radio has confirmed a hop; cleared likewise
        self.uses_ptt = False  # for a loan's keying, or beside the microphone
        self.transmit_fault = ""  # the board's
        self.outcome = Outcome(self.home, "", False)  # of the last keying
        self.borrower: Borrower | None = None
        self.suspended = False  # the skipper has the radio
        self.last_dsc = self._watched[0]  # where a call that is heard now was sent
        # Whoever feeds the receiver keeps these three.
        self.channel_busy = False  # a call is being received
        self.call_hz = self.home.rx_hz  # on this frequency
        self.audio_in: array[int] | None = None  # the transceiver's, in this block
        self.mic_down = False
        self.may_scan = not is_drill
        self._settings = settings
        self._faults = faults
        self._rank = AUTOMATIC
        self._told = BUSY
        self._to_speak = False
        self._fault_in_keying = ""
        self._sends_calls = False
        self._queued: list[Frame] = []
        self._access: ChannelAccess | None = None  # while those wait for the channel
        self.is_keying = False
        self._clock = clock
        # A reset may have come while it was keyed.
        if settings.tuner == "command":
            driver.suspect_tuner()
        if settings.ptt == "cat":
            self._control.unkey()
        elif MODELS[settings.radio].cat_ptt:
            self._control.run(driver.key, False)
        self._keep_watch()

    # For the procedures

    def lend(self, borrower: Borrower, rank: int, tuning: Tuning, to_speak: bool = False) -> bool:
        """Tune for `borrower`, unless it is outranked. `to_speak` matches the antenna as well."""
        holder = self.borrower
        if holder is not borrower:
            in_use = holder is not None or self.suspended
            if in_use and (rank == AUTOMATIC or (holder is not None and rank < self._rank)):
                return False
        self.borrower, self._rank = borrower, rank
        self._tune(tuning, to_speak)
        if holder is not None and holder is not borrower:
            holder.handle(RADIO_LOST)
        return True

    def why_not(self) -> str:
        """Return why `lend` refuses."""
        return "DISTRESS IN PROGRESS" if self._rank == DISTRESS else "THE RADIO IS IN USE"

    def listen(self, borrower: Borrower, tunings: list[Tuning]) -> None:
        """Keep the loan, and listen on each of `tunings` that no other receiver watches.

        An SDR's frequencies are not left out, as it may stall meanwhile.
        """
        wanted = [
            each for each in tunings if each.rx_hz in self.sdr_hz or not self.is_watched(each)
        ] or tunings
        if borrower is self.borrower:
            if self._scan.tunings or self.tuning not in wanted or self.status == MOVED:
                self._tune(wanted[0])
            self._scan.start(wanted if self.can_scan else [])

    def lower_rank(self, borrower: Borrower) -> None:
        """Lower an urgent loan's rank once its call is out, so that the operator can take over."""
        if borrower is self.borrower:
            self._rank = min(self._rank, OPERATOR)

    def send(self, borrower: Borrower, frames: "list[Frame]", category: int, jitter: int) -> None:
        """Send when the channel is clear. `jitter`, 0 to 99, keeps two stations from colliding."""
        self._check_may_send(borrower)
        if self._access is not None and self._access.has_retuned:
            self._control.tune(self.tuning)
        is_forced = self._rank >= URGENT and category in (sym.DISTRESS, sym.URGENCY)
        call = decode(frames[0][0])
        self._queued = frames
        self._access = ChannelAccess(self._control, self._clock, call, jitter, is_forced)

    def waits_for_channel(self) -> bool:
        """Tell whether a call is held back because someone else is sending."""
        return self._access is not None and self._access.is_busy

    def operate(self, borrower: Borrower, steps: "Steps") -> None:
        """Lend the keyer to `steps`, with no wait for the channel. SENT is told when they end."""
        self._check_may_send(borrower)
        self._begin_keying()
        self._keyer.operate(steps(self._keyer), force=self._rank >= URGENT)

    def key_with_mic(self, steps: "Steps") -> None:
        """Lend the keyer to `steps` beside the microphone, until a loan wants the radio."""
        self._keyer.key_with_mic(steps(self._keyer))
        self.uses_ptt = True

    def look_for(self, tuning: Tuning) -> None:
        """Ask the radio whether it is on `tuning`. `answer` has the result."""
        self._control.run(self._control.driver.look_for, tuning)

    def answer(self) -> str:
        """Return BUSY while the radio has a job, and then DONE, MOVED or FAILED."""
        return BUSY if self._control.is_busy() else self._control.driver.status

    def calls_begun(self) -> int:
        return self._keyer.started if self.is_keying else 0

    def finish_call(self) -> None:
        """Leave out the calls of this keying that have not begun."""
        self._keyer.finish_call()

    def give_back(self, borrower: Borrower) -> None:
        if borrower is self.borrower:
            self.borrower = None
            self._keep_watch()

    def note_no_answer(self) -> None:
        """Note an unanswered call. A radio without CAT may be mistuned: ask the operator."""
        if not (self.has_cat or self.borrower or self.suspended):
            self.mark_mistuned()

    # For the operator

    def confirm(self) -> None:
        """Note the operator's confirmation of `tuning`. A turned dial is put back."""
        if self.status == ASKING:
            self._control.confirm()
        elif self.status == MOVED:
            if not self.is_keying:
                self._control.tune(self.tuning)
        elif self.status != DONE:  # while it is BUSY, this is kept until the result comes
            self.is_mistuned, self.is_by_hand = False, True
            self._told = BUSY  # so that a borrower who waits for this is told again

    def mark_mistuned(self) -> None:
        """Ask for the watch's frequency, as a radio without CAT was left elsewhere."""
        self._control.driver.forget_tuning()
        self._keep_watch()
        self.is_mistuned = True

    def doubt_dial(self) -> None:
        """Ask for `tuning` again, as the operator was told to turn a dial that cannot be read."""
        if self.has_cat or self.suspended or self.status != DONE:
            return
        self._control.driver.forget_tuning()
        self.is_dial_doubted = True
        if not (self.is_keying or self._control.is_busy()):  # a keying ends with a check anyway
            self._control.check()

    def suspend_watch(self) -> bool:
        """Leave the radio to the skipper, unless it is needed for our own distress."""
        holder = self.borrower
        if holder is not None and self._rank == DISTRESS:
            return False
        self._stop_sending()
        self.borrower = None
        self.suspended = True
        self._scan.start([])
        self._release()
        if holder is not None:
            holder.handle(RADIO_LOST)
        return True

    def change_watch(self) -> None:
        """Take up the watch that the settings now give."""
        settings = self._settings
        self.home = plan.home(settings.band, settings.watch_hz)
        self.can_scan = can_scan(settings)
        self._watched = watched_tunings(settings)
        if self.borrower is None and not self.suspended:
            self._keep_watch()

    def resume_watch(self) -> None:
        if self.suspended:
            self._keep_watch()

    def keeps_watch(self) -> bool:
        return self.has_other_watch() or (self.is_on_dsc() and not self.mic_down)

    def has_other_watch(self) -> bool:
        return self.live_watch_receiver is not None or bool(self.sdr_hz)

    def is_watched(self, tuning: Tuning) -> bool:
        """Tell whether a second receiver hears `tuning`, wherever the transceiver is."""
        return tuning.rx_hz in self.sdr_hz or (
            self.live_watch_receiver is not None and self.live_watch_receiver.rx_hz == tuning.rx_hz
        )

    def hears(self, dsc: Tuning) -> bool:
        """Tell whether a receiver is known to listen on a DSC frequency, at least in a scan."""
        if self.is_watched(dsc):
            return True
        if self.mic_down or self.uses_ptt or not self.is_on_dsc():
            return False
        return self.tuning.rx_hz == dsc.rx_hz or dsc in self.scanned()

    def is_on_dsc(self) -> bool:
        """Tell whether the transceiver is known to be on a DSC frequency, or on its way there."""
        if self.suspended or self.tuning.service != DSC:
            return False
        return self.status in _GOOD

    def needs_manual_tuning(self) -> bool:
        """Tell whether only the operator can move the dial."""
        return self.status == FAILED or not self.has_cat

    def is_silent(self) -> bool:
        return self.status == FAILED and self._control.fault == NO_ANSWER

    def fault(self) -> str:
        """Return why `status` is FAILED."""
        return self._control.fault

    def is_busy(self) -> bool:
        """Tell whether a keying, the wait before it or an exchange with the radio is under way."""
        return self.is_keying or self._access is not None or self._control.is_busy()

    def is_at_rest(self) -> bool:
        return self._control.is_at_rest()

    def scanned(self) -> list[Tuning]:
        """Return the frequencies of the scan: none, or at least two."""
        return self._scan.tunings

    def is_scan_failing(self) -> bool:
        """Tell whether the scan loses so much time that it may well miss a call."""
        return self._scan.is_failing()

    def awaits_calls(self) -> bool:
        """Tell whether the transceiver's audio may hold a call."""
        return self.is_on_dsc() or (self.borrower is not None and self.borrower.AWAITS_CALLS)

    # For the controller

    def poll(self, cat: SerialIn) -> None:
        control = self._control
        if self.is_blind and self.mic_down and not (control.checks_paused or self.borrower):
            self.suspend_watch()  # its dial cannot show that the skipper wants it
        control.checks_paused = self.suspended or self.mic_down or self.uses_ptt
        control.poll(cat)
        self.status = control.state
        if self._keyer.keys_with_mic:
            self._keyer.poll()
        self.uses_ptt = self.is_keying or self._keyer.keys_with_mic
        if self.is_keying:
            self._poll_keyer()
        elif control.state != self._told and not self._is_retuned_to_listen():
            self._report_tuning()
        elif self._access is not None:
            self._listen_before_talk(self._access)
        elif self._scan.tunings:
            self._poll_scan()

    def scan_with(self, dots: "DotDetector") -> None:
        """Give the scan the dot pattern detector of the transceiver's audio."""
        self._scan.dots = dots

    def note_gap(self) -> None:
        """Note that the board has lost samples, which spoils a call that is on the air."""
        self._keyer.note_gap()
        self._scan.wait()

    def note_transmit_fault(self, text: str) -> None:
        self.transmit_fault = text
        self._faults.set(TRANSMIT, text)

    def fail_safe(self) -> None:
        """Stop transmitting after an error. The borrower still hears how its keying ended."""
        self._keyer.abort()
        self._keyer.problem = "SOFTWARE ERROR"

    def _check_may_send(self, borrower: Borrower) -> None:
        if borrower is not self.borrower or not self._settings.mmsi:
            raise RuntimeError("a transmission needs the radio's loan and an MMSI")
        if self._scan.tunings:
            raise RuntimeError("a scan leaves the transmitter untuned")

    def _keep_watch(self) -> None:
        self._tune(self._watched[0])
        self._scan.start(self._watched)

    def _poll_scan(self) -> None:
        control, scan = self._control, self._scan
        if control.checks_paused or not self.may_scan:
            scan.wait()
        elif control.is_at_rest():
            was_on = scan.tuning
            if scan.poll(self.channel_busy):
                self.has_hopped = True
            self.has_arrived = scan.tuning.rx_hz != was_on.rx_hz
            self.last_dsc = scan.tuning

    def _tune(self, tuning: Tuning, to_speak: bool = False) -> None:
        self._stop_sending()
        if self._scan.tunings or tuning.tx_hz != self._control.tuning.tx_hz:
            self._keyer.forget_match()  # many tuners reset when the band changes
        if self.suspended or self.status == MOVED:
            self.is_mistuned, self.is_by_hand = True, False
        elif tuning != self.tuning:
            # If CAT fails now, another DSC frequency is still worth a call. Voice is not.
            was_off_dsc = self.tuning.service != DSC or self.is_by_hand or not self.has_cat
            self.is_mistuned, self.is_by_hand = self.is_mistuned or was_off_dsc, False
        self.suspended = False
        self.tuning, self.status = tuning, BUSY
        self._told = BUSY
        self._to_speak = to_speak
        if tuning.service == DSC:
            self.last_dsc = tuning
        self._control.tune(tuning)
        self._scan.start([])

    def _stop_sending(self) -> None:
        self._queued, self._access = [], None
        self.is_keying = self.uses_ptt = False
        self._keyer.abort()

    def _release(self) -> None:
        self._keyer.forget_match()
        self._control.run(self._control.driver.release)

    def _tell(self, event: str) -> None:
        if self.borrower is not None:
            self.borrower.handle(event)

    def _report_tuning(self) -> None:
        state = self._told = self._control.state
        if state == MOVED and not self._outlasts_dial():
            self.suspend_watch()
        elif state == DONE:
            self.is_mistuned = self.is_by_hand = self.is_dial_doubted = False
            if self._to_speak:
                self._begin_keying()
                self._keyer.match_for_speech()
            else:
                self._finish_tuning()
        elif state == ASKING and self.is_by_hand:
            self._control.confirm()
        elif state != BUSY:
            self.is_mistuned = self.is_mistuned or state == ASKING
            if self._scan.tunings:
                self._ask_for_one_frequency()
            self._tell(NOT_TUNED)

    def _ask_for_one_frequency(self) -> None:
        """Credit calls to the frequency that the screen asks for once a scan has failed.

        The watch asks for its main one. A borrower asks for where the scan stopped, so that an
        answer's band is not in doubt.
        """
        if self.borrower is not None:
            self.tuning = self._control.tuning = self._scan.tuning
        self.last_dsc = self.tuning

    def _outlasts_dial(self) -> bool:
        """Tell whether the loan goes on when the dial is turned. If not, the skipper has it."""
        holder = self.borrower
        if holder is None:
            return False
        return self._rank >= URGENT or (holder.OUTLASTS_DIAL and self.tuning.service == VOICE)

    def _finish_tuning(self) -> None:
        self._to_speak = False
        self._scan.rewind()
        if self._control.tuning.service == VOICE:
            self._release()
        self._tell(TUNED)

    def _is_retuned_to_listen(self) -> bool:
        """Tell whether the wait has moved the receiver. The borrower is told only if that fails."""
        return self._access is not None and self._access.has_retuned and self.status in _GOOD

    def _listen_before_talk(self, access: ChannelAccess) -> None:
        call_hz = self.call_hz if self.channel_busy else 0
        if access.may_send(self.audio_in, call_hz, self.mic_down, self.has_cat):
            frames, self._queued, self._access = self._queued, [], None
            self._told = self.status
            self._begin_keying(of_calls=True)
            self._keyer.start(frames, access.is_forced, access.is_prompt)

    def _begin_keying(self, of_calls: bool = False) -> None:
        self._sends_calls = of_calls
        self.is_keying = self.uses_ptt = True
        self._fault_in_keying = ""

    def _poll_keyer(self) -> None:
        keyer = self._keyer
        if keyer.busy:
            was_due, was_on_air = keyer.is_due, keyer.started
            self._fault_in_keying = self._fault_in_keying or self.transmit_fault
            keyer.poll()
            if keyer.is_due and not was_due and self._sends_calls:
                self._tell(KEYING)
            elif keyer.started and not was_on_air:
                self._tell(ON_AIR)
            return
        # Unkeying by CAT is confirmed before the borrower may retune.
        if self._control.is_busy():
            return
        self.is_keying = self.uses_ptt = False
        if self._to_speak:
            self._finish_tuning()
        else:
            self._report_keying()

    def _report_keying(self) -> None:
        keyer, holder = self._keyer, self.borrower
        problem = self._fault_in_keying or keyer.problem  # it is sent all the same, for a VOX
        self.outcome = Outcome(self.tuning, problem, keyer.is_due, self.is_by_hand)
        if holder is None:
            return
        if self.status == MOVED and not self._outlasts_dial():
            self.borrower = None  # so that the end of its loan does not take the dial back
            self.suspend_watch()
            holder.handle(SENT)
            holder.handle(RADIO_LOST)
        else:
            holder.handle(SENT)
