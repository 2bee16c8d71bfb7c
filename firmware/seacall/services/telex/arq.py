"""Mode A on our radio: a call that we make, or stand-by for another station's (M.625 §3)."""

from seacall.core.clock import Timer
from seacall.core.machine import Refused
from seacall.nbdp.arq.circuit import BUSY, CALLING, NO_ANSWER, STANDBY
from seacall.nbdp.arq.link import ArqLink
from seacall.nbdp.arq.protocol import ArqProtocol
from seacall.nbdp.arq.session import ArqSession
from seacall.nbdp.identity import from_number
from seacall.nbdp.teleprinter import Teleprinter
from seacall.services.telex.dial_check import DialCheck
from seacall.services.telex.mode import Mode
from seacall.station.station import Station

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from seacall.board import Inputs
    from seacall.radio.keyer import Keyer

_CALLED_AGAIN_MS = 10_000  # a master repeats its call every 1.35 s
_REST_MS = 58_000  # 128 cycles (§3.5.4, §3.5.7)


class Arq(Mode):
    """One ARQ link. With `stays`, it returns to stand-by after each call.

    `rest` times the pause after a failed call. It is the caller's, as it outlasts the link.
    """

    NAME = "ARQ"

    def __init__(
        self, station: Station, printer: Teleprinter, called: str, rest: Timer, stays: bool
    ) -> None:
        settings, outputs = station.settings, station.outputs
        if settings.ptt != "wire":
            raise Refused("ARQ needs a PTT wire")
        if outputs.prompt_latency_ms is None:
            raise Refused("this board cannot keep ARQ's time")
        if called and rest.seconds_left():
            raise Refused(f"wait {rest.seconds_left()} s before the next call")
        if called:
            from_number(called)  # for its error
        protocol = ArqProtocol(settings.mmsi, settings.selcall, f"\r\n{settings.mmsi} X")
        turn_ms, block = settings.turn_round_ms, len(outputs.audio)
        self._link = ArqLink(
            protocol, block, outputs.prompt_latency_ms, turn_ms, turn_ms, settings.tx_level
        )
        self._session = ArqSession(protocol, printer)
        self._station = station
        self._called = called
        self._stays = stays and not called
        self._must_call = bool(called)
        self._is_leaving = False
        self._rest = rest
        self._call_timeout = Timer(station.clock)
        self._dial = DialCheck(station.radio, station.clock)
        self._unsent = outputs.audio[:]

    def listen(self, inputs: "Inputs") -> bool:
        link = self._link
        link.step(inputs.audio, inputs.lost_samples, self._unsent)
        if link.is_active():
            link.abort()  # the antenna may need matching first, so the call's repeat is answered
            return True
        return self._must_call

    def keying(self, keyer: "Keyer", inputs: "Inputs") -> "Iterator[None]":
        link, outputs = self._link, self._station.outputs
        outputs.prompt = True
        self._call_timeout.start(_CALLED_AGAIN_MS)
        if self._must_call:
            self._must_call = False
            link.call(self._called)
        while link.is_active() or self._call_timeout.seconds_left():
            link.step(inputs.audio, inputs.lost_samples, outputs.audio)
            keyer.switch(link.ptt, link.ptt_sample)
            self._dial.step(link.ptt)
            if link.ptt:
                self._call_timeout.stop()
            yield
        yield from keyer.wait(outputs.prompt_latency_ms or 0)  # the last burst is still leaving

    def poll(self) -> bool:
        session, protocol = self._session, self._link.protocol
        session.tend()
        if self._dial.has_moved:
            self._station.radio.suspend_watch()  # the skipper has it
            return False
        if session.has_closed and self._called and protocol.outcome() in (NO_ANSWER, BUSY):
            self._rest.start(_REST_MS)
        if self._is_leaving and protocol.status() in (STANDBY, CALLING):
            return self._station.outputs.prompt and protocol.status() == STANDBY
        is_over = session.has_closed and not self._stays
        return not is_over or self._station.radio.is_keying

    def order(self, word: str) -> None:
        if word == "end" and self.waiting():  # a station in stand-by waits for one more call
            self._stays = self._session.has_closed = False
        elif word == "end":
            self._is_leaving = True
        self._session.order(word)

    def status(self) -> str:
        return self._link.protocol.status()

    def waiting(self) -> int:
        return self._session.waiting()

    def close(self) -> None:
        self._link.abort()
        self._session.close()
