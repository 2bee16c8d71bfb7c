"""Which ships can hear DSC just now, so that a call which reaches no one is explained."""

from collections.abc import Mapping

from seacall.dsc import layouts
from seacall.dsc.address import same_station
from seacall.dsc.symbols import FORMAT_ATIS, FORMAT_AUTOMATIC
from seacall.radio import plan
from seacall.radio.tuning import AUDIO_CENTRE_HZ
from seacall_host.sim.events import Event, dial_fields
from seacall_host.sim.scenario import CoastSetup, ShipSetup
from seacall_host.sim.ship.station import Ship

# A ship that tunes to DSC in order to send has begun, and has been reported, within this time.
_SETTLED_S = 5
_OFF = "switched off"


class DscWatch:
    """It follows the events, so it knows each dial as it was at the time of a call."""

    def __init__(self, setups: Mapping[str, ShipSetup | CoastSetup]) -> None:
        self._setups = setups
        self._dials: dict[str, str] = {}  # of the radios that are off DSC
        self._unpowered: set[str] = set()
        self._keyed: set[str] = set()
        self._busy_at_s: dict[str, float] = {}

    def add(self, event: Event) -> None:
        name = event["station"]
        setup = self._setups[name.lower()]
        if not isinstance(setup, ShipSetup):
            return
        if event["event"] == "screen":
            (self._unpowered.discard if event["lines"] else self._unpowered.add)(name)
        elif event["event"] == "ptt":
            (self._keyed.add if event["on"] else self._keyed.discard)(name)
            self._busy_at_s[name] = event["t"]
        elif event["event"] == "tune":
            self._dials[name] = _dial_off_dsc(setup, event)
            if not event.get("scan"):
                self._busy_at_s[name] = event["t"]

    def forget(self, name: str) -> None:
        self._dials.pop(name, None)
        self._unpowered.discard(name)
        self._keyed.discard(name)

    def why_deaf(self, ship: Ship) -> str:
        """Return words such as "on channel 16", or nothing if the ship keeps a DSC watch.

        This looks at the radio itself, as the events are a second behind it.
        """
        setup = self._setups[ship.name.lower()]
        assert isinstance(setup, ShipSetup)
        dial = dial_fields(ship.radio.rx_hz, ship.radio.tx_hz)
        return _dial_off_dsc(setup, dial) if ship.outputs.screen else _OFF

    def _why_it_was_deaf(self, name: str) -> str:
        return _OFF if name in self._unpowered else self._dials.get(name, "")

    def is_listening(self, ship: Ship, now_s: float) -> bool:
        """Tell whether the ship is on DSC, and is neither sending nor about to."""
        name = ship.name
        is_settled = now_s - self._busy_at_s.get(name, 0) >= _SETTLED_S
        return (
            is_settled
            and name not in self._keyed
            and not (self.why_deaf(ship) or self._why_it_was_deaf(name))
        )

    def missing(self, sent: Event) -> dict[str, str]:
        """Return the ships that a `tx` event is meant for but that keep no watch, and why."""
        if sent["symbols"][0] in (FORMAT_ATIS, FORMAT_AUTOMATIC):  # these use working channels
            return {}
        to, band = layouts.decode(sent["symbols"]).to, "vhf" if "channel" in sent else "hf"
        return {
            ship.name: why
            for ship in self._setups.values()
            if isinstance(ship, ShipSetup) and ship.name != sent["station"]
            if ship.settings.band == band and (why := self._why_it_was_deaf(ship.name))
            if to is None or any(same_station(to, each) for each in _addresses(ship))
        }


def _addresses(ship: ShipSetup) -> list[str]:
    return [ship.settings.mmsi, *ship.settings.groups]


def _dial_off_dsc(ship: ShipSetup, tune: Event) -> str:
    if ship.settings.watch_receiver_hz or ship.sdr_hz or tune.get("scan"):
        return ""
    if "channel" in tune:
        return "" if tune["channel"] == plan.CHANNEL_70.channel else f"on channel {tune['channel']}"
    hz = round(1000 * tune["rx_khz"]) + AUDIO_CENTRE_HZ
    is_dsc = hz in plan.DISTRESS_VOICE_HZ or hz in ship.settings.watch_hz or plan.is_routine_dsc(hz)
    return "" if is_dsc else f"on {tune['rx_khz']} kHz"
