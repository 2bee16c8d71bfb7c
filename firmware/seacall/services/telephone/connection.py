"""One telephone call: who is at its other end, on which channels, and what the ship sends in it."""

from seacall.dsc import symbols as sym
from seacall.dsc.call import Call
from seacall.radio.tuning import CORRESPONDENCE, Tuning
from seacall.station.calls import working
from seacall.station.station import Station


class Connection:
    """One call's parties and channels. `offer` is the coast station's call, if it rang us."""

    def __init__(
        self, station: Station, coast: str, number: str | None, dsc: Tuning, offer: Call | None
    ) -> None:
        self.coast = coast
        self.number = number
        self.dsc = dsc
        self.offer = offer
        self.band = band = station.settings.band
        self.voice = working.telephone_tuning(offer, band) if offer else None
        self.moves = 0  # to another working channel
        self.off_hook = False
        self.trouble: tuple[str, ...] = ()  # why the ship is clearing the call
        self._us = station.settings.identity()
        self._mode = working.VOICE_MODES[band][-1]
        if offer and offer.telecommand in working.VOICE_MODES[band]:
            self._mode = offer.telecommand or self._mode
        # Taken once, as the call on the working channel is identical to the first (§2.3.1).
        position = station.navigator.position()
        self._position = position if band == "hf" else None  # VHF has no room for it

    def working(self) -> Tuning:
        assert self.voice is not None
        return Tuning(CORRESPONDENCE, self.voice.rx_hz, self.voice.tx_hz, self.voice.channel)

    def includes(self, call: Call) -> bool:
        # M.1080 §1.2: an old station answers with 0 for X10, in our address and in its own.
        us, coast = self._us, self.coast
        return call.to in (us, us[:9] + "0") and call.sender in (coast, coast[:9] + "0")

    def request(self) -> Call:
        """§2.1.1, and on the working channel §2.3.1 or §3.3.2."""
        return self._call("phone")

    def acknowledgement(self) -> Call:
        """§3.2.2"""
        return self._call("phone-ack")

    def refusal(self, reason: int) -> Call:
        """§3.2.3"""
        call = self._call("phone-unable")
        call.telecommand2 = reason
        return call

    def end(self) -> Call:
        """§2.5.1"""
        return self._call("phone-end")

    def _call(self, kind: str) -> Call:
        call = Call(kind, to=self.coast, sender=self._us, category=sym.ROUTINE, number=self.number)
        call.telecommand, call.position = self._mode, self._position
        call.single_element = self.band == "vhf"
        if self.offer and self.voice and not self._position:
            working.name_tuning(call, self.voice, acknowledging=kind not in ("phone", "phone-end"))
        return call
