"""The calls that the operator can start: what each says, and where it goes."""

from seacall.core.machine import Refused
from seacall.dsc import symbols as sym
from seacall.dsc.address import is_coast_station, is_group
from seacall.dsc.call import Call
from seacall.dsc.position import Area
from seacall.radio import plan
from seacall.radio.tuning import Tuning
from seacall.station.calls import classes, working
from seacall.station.calls.outgoing import Outgoing


def check_address(identity: str) -> None:
    if identity.startswith("000"):  # M.585: a coast station's 00 is followed by its country
        raise ValueError(f"no station has the MMSI {identity[:9]}")


class Calls:
    """Makes up the operator's calls. A method raises Refused if its call may not be sent."""

    def __init__(self, outgoing: Outgoing) -> None:
        self._outgoing = outgoing
        self._station = outgoing.station
        self._settings = outgoing.station.settings

    def tuning_for(self, to: str | None, category: int) -> Tuning:
        """Return the DSC frequency for a call. Only a routine one keeps off the distress ones."""
        if category == sym.ROUTINE:
            return self._routine(to, self._settings.watch_hz)
        home = self._station.radio.home
        return home if home.channel else plan.dsc_simplex(plan.nearest_distress_hz(home.rx_hz))

    def test_tuning(self, to: str) -> Tuning:
        """Return where a test or a position request goes: to a distress frequency (§8.5)."""
        home = self._station.radio.home
        return home if home.rx_hz in plan.DISTRESS_VOICE_HZ else self.tuning_for(to, sym.ROUTINE)

    def tunings_for(self, to: str | None, category: int) -> list[Tuning]:
        """Return the MF/HF frequencies that the operator may choose instead."""
        if category != sym.ROUTINE:
            return [plan.dsc_simplex(hz) for hz in sorted(plan.DISTRESS_VOICE_HZ)]
        settings = self._settings
        known_hz = [hz for hz in settings.watch_hz if hz not in plan.DISTRESS_VOICE_HZ]
        known_hz += plan.routine_frequencies() + [pair[1] for pair in settings.dsc_pairs_hz]
        tunings: list[Tuning] = []
        for hz in known_hz:
            tuning = self._routine(to, [hz])
            if tuning not in tunings:
                tunings.append(tuning)
        return tunings

    def typed_dsc(self, text: str, to: str | None, category: int) -> Tuning:
        """Return the tuning for a DSC frequency in kHz. Either half of a pair stands for it."""
        if self._settings.band == "vhf":
            if text != "70":
                raise ValueError("on VHF every DSC call goes on channel 70")
            return plan.CHANNEL_70
        hz = working.typed_dsc_hz(text)
        if hz not in plan.DISTRESS_VOICE_HZ:
            if category == sym.DISTRESS:
                raise ValueError(f"{text} kHz is not a distress frequency")
            return self._routine(to, [hz])
        if category == sym.ROUTINE:
            raise ValueError(f"{text} kHz is kept for distress, urgency, safety and test calls")
        return plan.dsc_simplex(hz)

    def split_dsc(
        self, words: list[str], to: str | None, category: int
    ) -> tuple[list[str], Tuning | None]:
        """Take `on KHZ` from the end of a console command's words, if it is there."""
        if len(words) < 2 or words[-2].lower() != "on":
            return words, None
        return words[:-2], self.typed_dsc(words[-1], to, category)

    def usual_voice(self, to: str | None, category: int, dsc: Tuning) -> Tuning | None:
        """Return the frequency to propose (Annex 3 §5.3, §5.4). A coast station names its own.

        An urgency message is spoken on the distress frequency, where everyone listens.
        """
        if category == sym.URGENCY:
            return plan.distress_voice(dsc)
        return None if is_coast_station(to or "") else plan.intership_voice(dsc)

    def voice_call(
        self,
        to: str | None,
        category: int = sym.ROUTINE,
        voice: Tuning | None = None,
        area: Area | None = None,
        dsc: Tuning | None = None,
    ) -> None:
        self.send_voice_call(self.make_voice_call(to, category, area), voice, dsc)

    def make_voice_call(
        self, to: str | None, category: int = sym.ROUTINE, area: Area | None = None
    ) -> Call:
        """Return a call to a station or a group; with no `to`, to all ships or an `area`."""
        if area is not None:
            self.require(classes.AREA_CALL)
        if to is None:
            kind = "area" if area else "all-ships"
        else:
            kind = "group" if is_group(to) else "individual"  # §12.10
            self.check_called(to)
        mode = working.VOICE_MODES[self._settings.band][0]
        return Call(kind, to=to, area=area, category=category, telecommand=mode)

    def send_voice_call(
        self, call: Call, voice: Tuning | None = None, dsc: Tuning | None = None
    ) -> None:
        category = call.category or sym.ROUTINE
        dsc = dsc or self.tuning_for(call.to, category)
        voice = voice or self.usual_voice(call.to, category, dsc)
        if voice is not None:
            working.name_tuning(call, voice, acknowledging=False)
        self._outgoing.start(call, dsc, voice)

    def ask(self, kind: str, to: str, dsc: Tuning | None = None) -> None:
        """Send a test, a position request or a poll."""
        if is_group(to):
            raise Refused("THAT MMSI IS A GROUP")
        self.check_called(to)
        usual = self.tuning_for(to, sym.ROUTINE) if kind == "polling" else self.test_tuning(to)
        self._outgoing.start(Call(kind, to=to), dsc or usual)

    def _routine(self, to: str | None, watch_hz: list[int]) -> Tuning:
        settings, to_coast = self._settings, is_coast_station(to or "")
        return plan.routine_tuning(settings.band, watch_hz, to_coast, settings.dsc_pairs_hz)

    def require(self, what: str) -> None:
        if not classes.permits(self._settings, what):
            raise Refused("NOT IN CLASS " + classes.equipment_class(self._settings))

    def check_called(self, to: str) -> None:
        check_address(to)
        if to == self._settings.identity():
            raise Refused("THAT IS OUR OWN MMSI")
