"""A coast station that hears only what was radiated whole, and answers on that frequency."""

from math import inf

from seacall.dsc.call import Call
from tests.kit.rig import COAST

# Radio Regulations, Appendix 15: each DSC distress frequency, and the one for voice beside it.
VOICE_HZ = {
    2_187_500: 2_182_000,
    4_207_500: 4_125_000,
    6_312_000: 6_215_000,
    8_414_500: 8_291_000,
    12_577_000: 12_290_000,
    16_804_500: 16_420_000,
    156_525_000: 156_800_000,
}
_ANSWER_S = {"hf": 90, "vhf": 2}  # on MF/HF it waits a minute at least, for the attempt to end


class Coast:
    def __init__(self, ships):
        self.ships = ships
        self.reach_hz = set(VOICE_HZ)
        self.answers = True
        self.voice_hz = 0  # where it waits for the MAYDAY, once it has answered
        self._heard = []  # each whole call on a distress frequency, in reach or not
        self._taken = [len(ship.radiated) for ship in ships]
        self._unanswered = []

    def heard(self, kind):
        return [e for e in self._heard if e.call.kind == kind and e.hz in self.reach_hz]

    def standing_hz(self):
        """Return the frequencies on which its last word from the ship is an alert."""
        last = {e.hz: e.call.kind for e in self._heard if e.call.kind != "distress-relay"}
        return {hz for hz, kind in last.items() if kind == "distress" and hz in self.reach_hz}

    def due(self):
        alert = self._next_to_answer()
        return alert.end + _ANSWER_S[self.ships[0].settings.band] if alert else inf

    def poll(self):
        for index, ship in enumerate(self.ships):
            for emission in ship.radiated[self._taken[index] :]:
                self._take(ship, emission)
            self._taken[index] = len(ship.radiated)
        if self._unanswered and self.ships[0].now >= self.due() - 1e-6:
            self._answer(self._next_to_answer())

    def _take(self, ship, emission):
        outcome = "whole" if emission.whole else "spoilt"
        ship.note("sent", f"{emission.call.kind} on {emission.hz / 1000} kHz, {outcome}")
        if emission.whole and emission.hz in VOICE_HZ:
            self._heard.append(emission)
            if emission.call.kind == "distress" and self.answers:
                self._unanswered.append(emission)

    def _next_to_answer(self):
        return next((e for e in reversed(self._unanswered) if e.hz in self.reach_hz), None)

    def _answer(self, alert):
        if any(ship.air.playing and ship.air.playing.hz == alert.hz for ship in self.ships):
            return
        self._unanswered.clear()
        self.voice_hz = VOICE_HZ[alert.hz]
        said = alert.call
        ack = Call("distress-ack", sender=COAST, casualty=said.sender, nature=said.nature)
        ack.position, ack.utc = said.position, said.utc
        for ship in self.ships:
            ship.put_on_air(ack, alert.hz)
