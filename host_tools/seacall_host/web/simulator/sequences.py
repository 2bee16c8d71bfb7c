"""Each ship's latest telephone call, as the rows of a sequence diagram."""

from collections.abc import Mapping

from seacall.dsc import layouts
from seacall.dsc import symbols as sym
from seacall.dsc.call import Call
from seacall.dsc.reception import OK
from seacall.dsc.words import SECOND_TELECOMMANDS, duration_text, word
from seacall_host.sim import logbook
from seacall_host.sim.coast import exchange
from seacall_host.sim.events import Event
from seacall_host.sim.scenario import CoastSetup, ShipSetup, identity_of
from seacall_host.web.unit_view import Fields

SHIP, COAST, SUBSCRIBER = range(3)  # the lanes

_MOST_ROWS = 60
_FROM_COAST = (exchange.DIALLING, exchange.RINGING)
_UNDRAWN = ("request", "channel taken", "busy signal")


class Sequences:
    def __init__(self, setups: Mapping[str, ShipSetup | CoastSetup]) -> None:
        self._setups = setups
        self._rows: dict[str, list[Fields]] = {}  # by the ship's identity
        self._over: set[str] = set()

    def of(self, name: str) -> list[Fields]:
        """Return a ship's rows. A change makes a new list, so that a page is sent it."""
        setup = self._setups[name.lower()]
        return self._rows.get(identity_of(setup), [])

    def add(self, event: Event) -> None:
        match event:
            case {"event": "tx" | "rx", "symbols": [sym.FORMAT_AUTOMATIC, *_] as symbols}:
                self._add_call(event, layouts.decode(symbols))
            case {"event": "phone", "step": "line", "state": state, "ship": ship}:
                lanes = (COAST, SUBSCRIBER) if state in _FROM_COAST else (SUBSCRIBER, COAST)
                self._append(ship, _row(event, *lanes, state), begins=state == exchange.CALLING)
            case {"event": "phone", "step": step, "ship": ship} if step not in _UNDRAWN:
                self._append(ship, _row(event, COAST, COAST, logbook.step_text(event)), False)
                if step == "over":
                    self._over.add(ship)

    def _add_call(self, event: Event, call: Call) -> None:
        setup = self._setups[event["station"].lower()]
        at_ship = isinstance(setup, ShipSetup)
        is_sent = event["event"] == "tx"
        ship = identity_of(setup) if at_ship else (call.to or "") if is_sent else call.sender
        if is_sent:
            place = f"channel {event['channel']}" if "channel" in event else f"{event['khz']} kHz"
            lanes = (SHIP, COAST) if at_ship else (COAST, SHIP)
            row = _row(event, *lanes, f"{_label(call)} · {place}") | {"unheard": event["symbols"]}
            self._append(ship, row, begins=call.kind == "phone")
        elif event["check"] == OK and ship in self._rows:
            rows = self._rows[ship] = list(self._rows[ship])
            for index in reversed(range(len(rows))):
                if rows[index].get("unheard") == event["symbols"]:
                    rows[index] = rows[index] | {"unheard": None}
                    return

    def _append(self, ship: str, row: Fields, begins: bool) -> None:
        if begins and ship in self._over:
            self._over.remove(ship)
            self._rows[ship] = []
        self._rows[ship] = [*self._rows.get(ship, [])[1 - _MOST_ROWS :], row]


def _row(event: Event, start: int, end: int, text: str) -> Fields:
    return {"t": event["t"], "from": start, "to": end, "text": text}


def _label(call: Call) -> str:
    if call.kind == "phone-unable":
        return "unable: " + word(SECOND_TELECOMMANDS, call.telecommand2)
    if call.telecommand == sym.END_OF_CALL:
        return f"end of call {duration_text(call.duration) or ''}".strip()
    return "able to comply" if call.kind == "phone-ack" else "call"
