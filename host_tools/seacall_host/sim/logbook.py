"""A run's events as a readable log: calls, tuning, alarms and the main screens."""

import math
import textwrap
from collections.abc import Iterable, Iterator

from seacall.board import SCREEN_COLUMNS
from seacall.dsc import layouts
from seacall.dsc.address import identity_text
from seacall.dsc.reception import OK
from seacall_host.formats import report
from seacall_host.sim.events import Event

_COLUMNS = 80  # beside the time and the name
_SCREEN_SETTLES_SECONDS = 1.5  # by then the radio has usually been retuned
_REPEAT_SECONDS = 15  # the same call within this time is a further copy of it


def lines(events: Iterable[Event], names: Iterable[str]) -> Iterator[str]:
    logbook = _Logbook(max(map(len, names)))
    for event in events:
        yield from logbook.screens_due(event["t"])
        yield from logbook.enter(event)
    yield from logbook.screens_due(math.inf)


class _Logbook:
    """A screen is drawn just after an alarm starts or a transmission ends, if it is a new one."""

    def __init__(self, name_width: int) -> None:
        self._name_width = name_width
        self._latest: dict[tuple[str, str], Event] = {}  # by station and kind of event
        self._due: dict[str, float] = {}
        self._drawn: dict[str, list[str]] = {}

    def enter(self, event: Event) -> Iterator[str]:
        t, name, kind = event["t"], event["station"], event["event"]
        if (kind == "ptt" and not event["on"]) or (kind == "alarm" and event["kind"] != "off"):
            self._due.pop(name, None)  # keeps them in time order
            self._due[name] = t + _SCREEN_SETTLES_SECONDS
        yield from self._entry(t, name, self._texts(event))
        self._latest[name, kind] = event

    def screens_due(self, until: float) -> Iterator[str]:
        for name in [name for name, t in self._due.items() if t <= until]:
            t = self._due.pop(name)
            screen = self._latest.get((name, "screen"), {}).get("lines")
            if screen and screen != self._drawn.get(name):
                self._drawn[name] = screen
                yield from self._entry(t, name, box(screen))

    def _texts(self, event: Event) -> list[str]:
        match event:
            case {"event": "tx" | "rx" as kind, "station": name, "symbols": _}:
                text = call_text(event, self._latest.get((name, kind)))
                return textwrap.wrap(text, _COLUMNS, subsequent_indent="  ")
            case {"event": "alarm", "kind": kind}:
                return ["alarm stops" if kind == "off" else f"{kind} alarm sounds"]
            case {"event": "tune", "scan": True, "station": name}:
                return [] if "scan" in self._latest.get((name, "tune"), {}) else ["radio scans"]
            case {"event": "tune", "channel": channel}:
                return [f"radio is on channel {channel}"]
            case {"event": "tune", "rx_khz": rx_khz, "tx_khz": tx_khz}:
                sending = f", transmit {tx_khz} kHz" if tx_khz != rx_khz else ""
                return [f"radio's dial is on {rx_khz} kHz{sending}"]
            case {"event": "console", "line": line, "station": name, "t": t}:
                # The console announces each call that it hears, which the log already has.
                is_echo = self._latest.get((name, "rx"), {}).get("t") == t
                return [] if is_echo else [f"console: {line}"]
            case {"event": "phone", "call": serial}:
                return [f"telephone call {serial}: {step_text(event)}"]
            case {"event": "nmea_out", "line": line}:
                return [f"NMEA out: {line}"]
        return []

    def _entry(self, t: float, name: str, texts: list[str]) -> Iterator[str]:
        minutes, tenths = divmod(round(10 * t), 600)
        head = f"{minutes:3d}:{tenths / 10:04.1f}  {name:{self._name_width}}  "
        for text in texts:
            yield head + text
            head = " " * len(head)


def step_text(event: Event) -> str:
    """Return a `phone` event in words."""
    match event:
        case {"step": "request", "ship": ship, "number": number}:
            return f"{identity_text(ship)} asks for {number or 'no number'}"
        case {"step": "channel taken" | "channel free" as step, "working": working}:
            return f"channel {working} is {step.removeprefix('channel ')}"
        case {"step": "busy signal", "working": working, "on": on}:
            return f"the busy signal {'starts' if on else 'stops'} on {working}"
        case {"step": "quality", "working": working, "snr_db": snr_db, "good": good}:
            measured = "the call has errors" if snr_db is None else f"S/N is {snr_db:.0f} dB"
            return f"{measured} on {working}: {'good' if good else 'too poor'}"
        case {"step": "unable", "reason": reason}:
            return f"unable to comply: {reason}"
        case {"step": "line", "number": number, "state": state}:
            return f"{number or 'the subscriber'} is {state}"
        case {"step": "time up", "state": state}:
            return f"time is up while {state}"
        case {"step": "over", "chargeable_s": int(seconds)}:
            return f"over, with {seconds} s to pay for"
    return str(event["step"])


def box(screen: list[str]) -> list[str]:
    rule = "+" + "-" * (SCREEN_COLUMNS + 2) + "+"
    return [rule, *(f"| {line:{SCREEN_COLUMNS}} |" for line in screen), rule]


def call_text(event: Event, last: Event | None = None) -> str:
    verb = "sends" if event["event"] == "tx" else "hears"
    place = f"channel {event['channel']}" if "channel" in event else f"{event['khz']} kHz"
    if not event.get("radiated", True):
        place += " (but the radio does not transmit)"
    if event.get("check", OK) != OK:
        place += f" ({event['check']})"
    call = layouts.decode(event["symbols"], event.get("expansion"))
    if (
        last
        and last.get("symbols") == event["symbols"]
        and event["t"] - last["t"] < _REPEAT_SECONDS
    ):
        position = call.position
        finer = f", with the position {position.text()}" if position and position.decimals else ""
        return f"{verb} it again on {place}{finer}"
    return f"{verb} on {place}: {report.sentence(call)}"
