"""The debrief: for each station, what its operator did and what it sent, heard and sounded."""

from collections.abc import Iterator
from datetime import timedelta
from typing import NamedTuple

from seacall_host.sim import scenario as sc
from seacall_host.web.simulator.marks import Result
from seacall_host.web.simulator.printing import TEMPLATES
from seacall_host.web.simulator.session import SIMULATOR, SimulatorSession, TakenStep
from seacall_host.web.unit_view import dial_text

_TAP_SECONDS = 0.6  # a key that is held for longer has its time given
_KEY_NAMES = {"ok": "OK", "distress": "DISTRESS", "mic": "the microphone"}


class Row(NamedTuple):
    t: float
    text: str
    by: str = ""  # none: it happened to the station
    screen: str = ""


def render(session: SimulatorSession, only: str | None) -> str:
    session, start = session.up_to_now(), session.scenario.start
    stations = [
        (name, sc.mmsi_of(session.setups[name.lower()]), marks(session, name), rows(session, name))
        for name in session.joined_s
        if only in (None, name)
    ]
    return TEMPLATES.get_template("debrief.html").render(
        scenario=session.scenario,
        seconds=session.seconds,
        stations=stations,
        elapsed=lambda t: "{}:{:04.1f}".format(*_minutes_and_seconds(t)),
        utc=lambda t: f"{start + timedelta(seconds=t):%H:%M:%S}",
    )


def marks(session: SimulatorSession, name: str) -> list[tuple[Result, str]]:
    """Return each result, with who had last worked the station, so that help can be seen."""
    steps = [
        taken
        for taken in session.taken_steps()
        if taken.step.station == name and taken.by != SIMULATOR
    ]

    def last_by(t: float | None) -> str:
        earlier = (each.by for each in reversed(steps) if t is not None and each.step.at <= t)
        return next(earlier, "")

    return [(result, last_by(result.t)) for result in session.sheets[name].results()]


def rows(session: SimulatorSession, name: str) -> list[Row]:
    # What is done at time 0 only sets the scene.
    taken_steps = [
        taken
        for taken in session.taken_steps()
        if taken.step.station == name and taken.step.at and taken.by != SIMULATOR
    ]
    found = [*_done(taken_steps), *_calls(session, name), *_alarms(session, name)]
    since_s = session.joined_s[name]
    return sorted((row for row in found if round(row.t, 4) >= since_s), key=lambda row: row.t)


def _minutes_and_seconds(t: float) -> tuple[int, float]:
    minutes, tenths = divmod(round(10 * t), 600)
    return minutes, tenths / 10


def _done(taken_steps: list[TakenStep]) -> Iterator[Row]:
    pushed: dict[str, TakenStep] = {}
    for taken in taken_steps:
        match taken.step.action:
            case sc.Key(key, down=True):
                pushed.setdefault(key, taken)
            case sc.Key(key) if key in pushed:
                first = pushed.pop(key)
                yield _row(first, _wording(sc.Hold(key, taken.step.at - first.step.at)))
            case action if text := _wording(action):
                yield _row(taken, text)
    for key, taken in pushed.items():
        yield _row(taken, f"Is still holding {_key_name(key)}")


def _row(taken: TakenStep, text: str) -> Row:
    title = " ".join(taken.screen[0].split()) if taken.screen else ""
    return Row(taken.step.at, text, taken.by, title)


def _key_name(key: str) -> str:
    return _KEY_NAMES.get(key, key.capitalize())


def _wording(action: sc.Action) -> str:
    match action:
        case sc.Hold(key, seconds) if seconds > _TAP_SECONDS or key in ("distress", "mic"):
            return f"Holds {_key_name(key)} for {seconds:.1f} s"
        case sc.Hold(key) | sc.Press(key):
            return f"Presses {_key_name(key)}"
        case sc.Guard(is_open):
            return "Lifts the guard" if is_open else "Closes the guard"
        case sc.TurnDial(rx_hz, tx_hz):
            return f"Turns the radio to {dial_text(rx_hz, tx_hz)}"
        case sc.Power(on):
            return "Switches on" if on else "Switches off"
        case sc.ConsoleLine(line):
            return f"Types “{line}” on the console"
        case sc.Cat(silent):
            return "Pulls out the CAT lead" if silent else "Plugs in the CAT lead"
        case sc.Sdr(stalled):
            return "Unplugs the SDR" if stalled else "Plugs in the SDR"
        case sc.Move(lat, lon):
            return f"Moves the ship to {lat:.3f}°, {lon:.3f}°"
        case sc.SetAnswers(on):
            return "Turns automatic answers " + ("on" if on else "off")
        case sc.Acknowledge(caller):
            return f"Acknowledges {caller}"
        case sc.Leave():
            return "Takes the station out of the run"
    return ""


def _calls(session: SimulatorSession, name: str) -> Iterator[Row]:
    for call in session.timeline.entries:
        if call["station"] == name:
            copies = f" {call['copies']} times" if call["copies"] > 1 else ""
            doubt = call["doubt"] and f" ({call['doubt']})"
            verb = "Sends" if call["sent"] else "Hears"
            yield Row(call["t"], f"{verb}{copies} on {call['place']}{doubt}: {call['sentence']}")
            for ship, why in call["missed_by"].items():
                yield Row(call["t"], f"{ship} is {why}, and does not hear that")
        elif why := call["missed_by"].get(name):
            yield Row(call["t"], f"Is {why}, and misses: {call['sentence']}")


def _alarms(session: SimulatorSession, name: str) -> Iterator[Row]:
    ringing = False
    for event in session.alarms:
        if event["station"] == name:
            is_for_a_call = event["kind"] not in ("off", "warning")
            if is_for_a_call:
                yield Row(event["t"], f"The {event['kind']} alarm sounds")
            elif ringing:
                yield Row(event["t"], "The alarm stops")
            ringing = is_for_a_call
