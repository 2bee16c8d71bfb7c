"""The telephone exchange behind a coast station, and its subscribers' lines."""

import math
from collections.abc import Iterable

from seacall_host.sim.coast.radio import Tone
from seacall_host.sim.scenario import Subscriber

# The states of a line
CALLING = "calling"  # the subscriber has dialled a ship, and waits
DIALLING = "dialling"
RINGING = "ringing"
BUSY = "busy"  # the busy tone, to whichever end has called
OFF_HOOK = "off hook"
ON_HOOK = "on hook"

# What a ship hears of a line (E.180). The simulated subscribers say nothing.
QUIET = Tone(0, 0, 1)
TONES = {RINGING: Tone(425, 1, 4), BUSY: Tone(425, 0.5, 0.5)}

_DIALLING_SECONDS = 2


class SubscriberLine:
    """Times are in seconds."""

    def __init__(self, subscriber: Subscriber, state: str, now: float) -> None:
        self.subscriber = subscriber
        self.state = state
        self.since = now

    def become(self, state: str, now: float) -> None:
        self.state, self.since = state, now


class TelephoneExchange:
    """A number that the scenario does not list answers, and never hangs up."""

    def __init__(self, subscribers: Iterable[Subscriber]) -> None:
        self._subscribers = {each.number: each for each in subscribers}
        self._lines: list[SubscriberLine] = []

    def open_line(self, number: str, state: str, now: float) -> SubscriberLine:
        line = SubscriberLine(self._subscribers.get(number, Subscriber(number)), state, now)
        self._lines = [each for each in self._lines if each.state != ON_HOOK] + [line]
        return line

    def change_of(self, line: SubscriberLine, now: float) -> str | None:
        """Return the line's new state if its subscriber has acted, as by answering."""
        subscriber = line.subscriber
        rings = subscriber.answers != "busy" and not self._is_engaged(subscriber)
        answers = subscriber.answers == "yes"
        seconds, state = {
            DIALLING: (_DIALLING_SECONDS, RINGING if rings else BUSY),
            RINGING: (subscriber.ring_seconds if answers else math.inf, OFF_HOOK),
            OFF_HOOK: (subscriber.talk_seconds, ON_HOOK),
        }.get(line.state, (math.inf, line.state))
        return state if now - line.since >= seconds else None

    def _is_engaged(self, subscriber: Subscriber) -> bool:
        in_use = (CALLING, RINGING, OFF_HOOK)
        return any(line.subscriber == subscriber and line.state in in_use for line in self._lines)
