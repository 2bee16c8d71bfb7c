"""The audio inputs, and the one receiver that the board has time and memory for."""

from seacall.board import Inputs
from seacall.core.clock import Timer
from seacall.dsc.reception import Reception
from seacall.dsc.rx.dots import NONE, SURE, DotDetector
from seacall.dsc.rx.receiver import Receiver
from seacall.dsp.bands import BANDS, CENTRE_HZ
from seacall.dsp.baseband import Baseband
from seacall.dsp.buffers import shorts
from seacall.radio.driver import ASKING, DONE, FAILED
from seacall.radio.plan import DISTRESS_VOICE_HZ
from seacall.radio.tuning import DSC, TELEX, Tuning
from seacall.station.station import Station

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Callable

_MONITOR_BITS = 64
_QUIET = 512  # above the noise of the Pico's ADC, and 25 dB below a receiver's proper level
_LOOK_MS = 200
_DOTS_MS = 480
_HANG_TIME_MS = 1000  # for the receiver to find the dots too, or the next alert of an attempt
_UNCONFIRMED = (FAILED, ASKING)


class ReceiverInputs:
    """Feeds one audio input to the receiver, and gives each call to `hear` with its frequency.

    With a watch receiver there are two inputs. On MF/HF a cheaper monitor looks for a dot pattern
    on the other input, and the receiver switches to that within the 2 s of the dots (§3.4.1). On
    VHF both inputs are channel 70.
    """

    def __init__(
        self, station: Station, inputs: Inputs, hear: "Callable[[Reception, Tuning], None]"
    ) -> None:
        radio, is_hf = station.radio, station.settings.band == "hf"
        self.receiver = Receiver(station.settings.band)
        self.on_watch_input = False
        self.holds_scan = False  # while a call on the watch input needs all the processor's time
        self.for_self_test = False  # its call comes on the transceiver's input
        self._station = station
        self._inputs = inputs
        self._hear = hear
        self._silence = shorts(len(inputs.audio))
        self._heard_on = radio.last_dsc
        self._monitor: Baseband | None = None
        if is_hf and radio.watch_receiver is not None:
            self._monitor = Baseband(BANDS["hf"], CENTRE_HZ, False, _MONITOR_BITS)
            self._monitor_dots, self._receiver_dots = (
                DotDetector(self._monitor),
                DotDetector(self.receiver.baseband),
            )
        self._look = Timer(station.clock)
        self._hang_time = Timer(station.clock)
        self._may_switch = True  # an endless dot pattern switches the input only once
        if radio.can_scan:
            radio.scan_with(
                self._receiver_dots if self._monitor else DotDetector(self.receiver.baseband)
            )

    def listen(self) -> None:
        inputs, radio, receiver = self._inputs, self._station.radio, self.receiver
        # What a transmitter gives back is our own call, and decoding it could starve its audio.
        audio = self._silence if self._station.outputs.ptt else inputs.audio
        tuning = radio.last_dsc
        if inputs.watch_audio is not None and radio.watch_receiver is not None:
            self._choose_input()
            other = inputs.watch_audio
            if self.on_watch_input:
                audio, other, tuning = other, audio, radio.watch_receiver
            if self._monitor is not None:
                self._monitor.feed(other, 0, len(other))
        is_on_telex = radio.tuning.service == TELEX and radio.status == DONE
        if is_on_telex and not (radio.suspended or self.on_watch_input or receiver.busy):
            radio.channel_busy = False  # there is no DSC there, and telex needs the time
            return
        if radio.has_hopped:
            radio.has_hopped = False
            if not self.on_watch_input:
                receiver.reset()
            elif self._monitor is not None:
                self._monitor.reset()
        if radio.has_arrived:
            radio.has_arrived = False
            if not self.on_watch_input:  # a call can begin before a slow answer confirms the hop
                self._heard_on = tuning
        if not receiver.busy:  # a call that a retuning cuts short is decided later
            if tuning.rx_hz != self._heard_on.rx_hz and not radio.scanned():
                receiver.reset()  # weak alerts from two frequencies must not be added up
            self._heard_on = tuning
        self._feed(audio)
        # During a call of low priority on the watch input, the scan goes on with the monitor.
        is_scanned = self.on_watch_input and bool(radio.scanned())
        self.holds_scan = self.on_watch_input and not (
            is_scanned and self._has_lower_priority_call()
        )
        radio.channel_busy = receiver.busy and not is_scanned

    def _choose_input(self) -> None:
        radio, busy = self._station.radio, self.receiver.busy
        is_keyed = self._station.outputs.ptt or radio.mic_down
        # A transceiver that has not confirmed its tuning may be anywhere, and so on DSC.
        is_unconfirmed = radio.status in _UNCONFIRMED and not radio.suspended
        if self._monitor is None:
            if not busy or not (is_unconfirmed or radio.is_on_dsc()):
                is_calling = self._station.outputs.ptt and radio.is_keying
                self.on_watch_input = not is_calling and self._vhf_takes_watch_input(is_unconfirmed)
        elif is_keyed or not (is_unconfirmed or radio.awaits_calls()):
            self._select_input(True)
        elif self._should_switch_input():
            self._select_input(not self.on_watch_input)
            self._hang_time.start(_HANG_TIME_MS)
        elif busy:
            self._hang_time.start(_HANG_TIME_MS)
        elif self._hang_time.fired() or not self._hang_time.running:
            self._select_input(
                radio.live_watch_receiver is not None
                and not self._needs_transceiver(is_unconfirmed)
            )

    def _needs_transceiver(self, is_unconfirmed: bool) -> bool:
        """Tell whether to stay on the transceiver: the monitor would miss an answer's 20 dots."""
        radio = self._station.radio
        if not is_unconfirmed:
            is_busy = radio.borrower is not None or bool(radio.scanned()) or self.for_self_test
            return is_busy or (self._is_for_distress(False) and not self._is_for_distress(True))
        tuning = radio.tuning
        is_awaited = radio.borrower is not None and tuning.service == DSC
        return self.for_self_test or (is_awaited and not radio.is_watched(tuning))

    def _vhf_takes_watch_input(self, is_unconfirmed: bool) -> bool:
        inputs = self._inputs
        if self._station.radio.is_on_dsc():
            return _is_quiet(inputs.audio) and not self.for_self_test
        assert inputs.watch_audio is not None
        return not is_unconfirmed or _is_quiet(inputs.audio) or not _is_quiet(inputs.watch_audio)

    def _should_switch_input(self) -> bool:
        if self._look.running and not self._look.fired():
            return False
        self._look.start(_LOOK_MS)
        verdict = self._monitor_dots.heard_in(_DOTS_MS)
        self._may_switch = self._may_switch or verdict == NONE
        if verdict != SURE or not self._may_switch:
            return False
        # Only a call of low priority is dropped, and only for a distress frequency.
        has_call = self.receiver.busy or self._receiver_dots.heard_in(_DOTS_MS) != NONE
        is_other_for_distress = self._is_for_distress(not self.on_watch_input)
        if has_call and not (is_other_for_distress and self._has_lower_priority_call()):
            return False
        self._may_switch = False
        return True

    def _has_lower_priority_call(self) -> bool:
        return (
            self._heard_on.rx_hz not in DISTRESS_VOICE_HZ or self.receiver.has_low_priority_call()
        )

    def _is_for_distress(self, watch_input: bool) -> bool:
        radio = self._station.radio
        tuning = radio.watch_receiver if watch_input else radio.last_dsc
        return tuning is not None and tuning.rx_hz in DISTRESS_VOICE_HZ

    def _select_input(self, watch_input: bool) -> None:
        if watch_input == self.on_watch_input:
            return
        self.on_watch_input = watch_input
        # A call goes on unbroken if the second receiver has it too.
        if not (watch_input and self.receiver.busy and self._is_heard_on_both()):
            if self.receiver.busy:
                self.receiver.flush()
                self._deliver_calls()
            self.receiver.reset()
        if self._monitor is not None:
            self._monitor.reset()
            self._station.radio.scan_with(
                self._monitor_dots if watch_input else self._receiver_dots
            )

    def _is_heard_on_both(self) -> bool:
        second = self._station.radio.watch_receiver
        return second is not None and second.rx_hz == self._heard_on.rx_hz

    def _feed(self, audio: "array[int]") -> None:
        receiver = self.receiver
        try:
            if self._inputs.lost_samples and receiver.busy and not self._inputs.audio_slow:
                receiver.flush()  # what was heard of an alert may be enough to ring
            receiver.feed(audio, len(audio))
        except Exception as error:
            self._station.faults.caught("receiver", error)
            receiver.reset()
        if receiver.calls:
            self._deliver_calls()

    def _deliver_calls(self) -> None:
        while self.receiver.calls:
            self._hear(self.receiver.calls.pop(0), self._heard_on)


def _is_quiet(audio: "array[int]") -> bool:
    return abs(audio[0] - audio[2]) + abs(audio[1] - audio[3]) < _QUIET
