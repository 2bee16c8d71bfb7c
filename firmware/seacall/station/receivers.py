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
from seacall.radio.tuning import DSC, TELEX
from seacall.station.station import Station

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Callable

_LOOKOUT_BITS = 64
_QUIET = 512  # above the noise of the Pico's ADC, and 25 dB below a receiver's proper level
_LOOK_MS = 200
_DOTS_MS = 480
_LINGER_MS = 1000  # for the receiver to find the dots too, or the next alert of an attempt
_UNCONFIRMED = (FAILED, ASKING)


class ReceiverInputs:
    """Gives each decided call to `hear`, with the frequency that it came on.

    With a watch receiver, one input is listened to. On MF/HF a lookout on the other calls the
    receiver over when it hears dots, which give it 2 s (§3.4.1). On VHF both are channel 70.
    """

    def __init__(
        self, station: Station, inputs: Inputs, hear: "Callable[[Reception], None]"
    ) -> None:
        radio, is_hf = station.radio, station.settings.band == "hf"
        self.receiver = Receiver(station.settings.band)
        self.on_watch_input = False
        self.holds_scan = False  # a call on the watch input has all the time that there is
        self.for_self_test = False  # its call comes on the transceiver's input
        self._station = station
        self._inputs = inputs
        self._hear = hear
        self._silence = shorts(len(inputs.audio))
        self._heard_on = radio.last_dsc
        self._lookout: Baseband | None = None
        if is_hf and radio.watch_receiver is not None:
            self._lookout = Baseband(BANDS["hf"], CENTRE_HZ, False, _LOOKOUT_BITS)
            self._dots_there, self._dots_here = (
                DotDetector(self._lookout),
                DotDetector(self.receiver.baseband),
            )
        self._look = Timer(station.clock)
        self._linger = Timer(station.clock)
        self._may_be_called = True  # dots that never end call it only once
        if radio.can_scan:
            radio.scan_with(
                self._dots_here if self._lookout else DotDetector(self.receiver.baseband)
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
            if self._lookout is not None:
                self._lookout.feed(other, 0, len(other))
        is_on_telex = radio.tuning.service == TELEX and radio.status == DONE
        if is_on_telex and not (radio.suspended or self.on_watch_input or receiver.busy):
            radio.channel_busy = False  # there is no DSC there, and telex needs the time
            return
        if radio.has_hopped:
            radio.has_hopped = False
            if not self.on_watch_input:
                receiver.reset()
            elif self._lookout is not None:
                self._lookout.reset()
        if not receiver.busy:  # a call that a retuning cuts short is decided later
            if tuning.rx_hz != self._heard_on.rx_hz and not radio.scanned():
                receiver.reset()  # weak alerts from two frequencies must not be added up
            self._heard_on = tuning
        self._feed(audio)
        # During a lesser call on the watch input, the scan goes on with the lookout.
        is_scanned = self.on_watch_input and bool(radio.scanned())
        self.holds_scan = self.on_watch_input and not (is_scanned and self._has_lesser_call())
        radio.channel_busy = receiver.busy and not is_scanned

    def _choose_input(self) -> None:
        radio, busy = self._station.radio, self.receiver.busy
        is_keyed = self._station.outputs.ptt or radio.mic_down
        # A transceiver that has not confirmed its tuning may be anywhere, and so on DSC.
        is_astray = radio.status in _UNCONFIRMED and not radio.suspended
        if self._lookout is None:
            if not busy or not (is_astray or radio.is_on_dsc()):
                is_calling = self._station.outputs.ptt and radio.is_keying
                self.on_watch_input = not is_calling and self._vhf_takes_watch_input(is_astray)
        elif is_keyed or not (is_astray or radio.awaits_calls()):
            self._turn_to(True)
        elif self._is_called_over():
            self._turn_to(not self.on_watch_input)
            self._linger.start(_LINGER_MS)
        elif busy:
            self._linger.start(_LINGER_MS)
        elif self._linger.fired() or not self._linger.running:
            self._turn_to(radio.second_hears is not None and not self._needs_transceiver(is_astray))

    def _needs_transceiver(self, is_astray: bool) -> bool:
        """The lookout is less sensitive, and would miss an answer with its 20 dots."""
        radio = self._station.radio
        if not is_astray:
            is_busy = radio.borrower is not None or bool(radio.scanned()) or self.for_self_test
            return is_busy or (self._is_for_distress(False) and not self._is_for_distress(True))
        tuning = radio.tuning
        is_awaited = radio.borrower is not None and tuning.service == DSC
        return self.for_self_test or (is_awaited and not radio.is_watched(tuning))

    def _vhf_takes_watch_input(self, is_astray: bool) -> bool:
        inputs = self._inputs
        if self._station.radio.is_on_dsc():
            return _is_quiet(inputs.audio) and not self.for_self_test
        assert inputs.watch_audio is not None
        return not is_astray or _is_quiet(inputs.audio) or not _is_quiet(inputs.watch_audio)

    def _is_called_over(self) -> bool:
        if self._look.running and not self._look.fired():
            return False
        self._look.start(_LOOK_MS)
        verdict = self._dots_there.heard_in(_DOTS_MS)
        self._may_be_called = self._may_be_called or verdict == NONE
        if verdict != SURE or not self._may_be_called:
            return False
        # A call in hand is dropped only for a distress frequency, and only if it is a lesser one.
        has_call = self.receiver.busy or self._dots_here.heard_in(_DOTS_MS) != NONE
        is_there_graver = self._is_for_distress(not self.on_watch_input)
        if has_call and not (is_there_graver and self._has_lesser_call()):
            return False
        self._may_be_called = False
        return True

    def _has_lesser_call(self) -> bool:
        return (
            self._heard_on.rx_hz not in DISTRESS_VOICE_HZ or self.receiver.has_low_priority_call()
        )

    def _is_for_distress(self, watch_input: bool) -> bool:
        radio = self._station.radio
        tuning = radio.watch_receiver if watch_input else radio.last_dsc
        return tuning is not None and tuning.rx_hz in DISTRESS_VOICE_HZ

    def _turn_to(self, watch_input: bool) -> None:
        if watch_input == self.on_watch_input:
            return
        self.on_watch_input = watch_input
        # A call goes on unbroken if the second receiver has it too.
        if not (watch_input and self.receiver.busy and self._is_heard_on_both()):
            if self.receiver.busy:
                self.receiver.flush()
                self._hand_on()
            self.receiver.reset()
        if self._lookout is not None:
            self._lookout.reset()
            self._station.radio.scan_with(self._dots_there if watch_input else self._dots_here)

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
            self._hand_on()

    def _hand_on(self) -> None:
        while self.receiver.calls:
            reception = self.receiver.calls.pop(0)
            reception.heard_on = self._heard_on
            self._hear(reception)


def _is_quiet(audio: "array[int]") -> bool:
    return abs(audio[0] - audio[2]) + abs(audio[1] - audio[3]) < _QUIET
