"""Whatever happens to a message, and whenever the distress button is pressed."""

import pytest

from tests.kit.scenarios import alert, ship, step
from tests.kit.telephone import DIAL, RING, Run, alba, shore

HANG_UP = step(70, console="hangup")
# The steps of an exchange, and how many messages it has. A poor first channel adds two.
EXCHANGES = {
    "ship ends": ([shore(noisy_channels=[801], silence_seconds=45), DIAL, HANG_UP], 8),
    "shore ends": ([shore({"talk_seconds": 5}), RING, step(26, press="ok")], 5),
}
SETTLED_SECONDS = 170


@pytest.mark.slow
@pytest.mark.parametrize("how", ["lost", "damaged", "delayed"])
@pytest.mark.parametrize(
    ("name", "which"),
    [(name, which) for name, (_, count) in EXCHANGES.items() for which in range(count)],
)
def test_both_ends_return_to_the_watch(name, which, how):
    parts, _ = EXCHANGES[name]
    ship_keys = alba(return_to_watch_min=1)
    run = Run(SETTLED_SECONDS, ship_keys, *parts, harm=(which, how, which + len(name)))
    assert run.was_harmed
    run.assert_at_rest()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("start", "at", "state"),
    [
        (DIAL, 3, "TELEPHONE CALL"),
        (DIAL, 15, "AWAITING ANSWER"),
        (DIAL, 24, "CONNECTING: WAIT"),
        (DIAL, 33, "CONNECTING: WAIT"),
        (DIAL, 44, "ON THE TELEPHONE"),
        (DIAL + step(44, console="hangup"), 46, "ENDING THE CALL"),
        (DIAL + step(44, console="hangup"), 55, "ENDING THE CALL"),
        (RING, 14, "TELEPHONE RINGING"),
        (RING, 26, "ANSWER WITHIN"),
    ],
    ids=range(9),
)
def test_the_distress_button_takes_the_radio_at_every_state(start, at, state):
    run = Run(at + 8, alba(watch=[8414.5, 8436.5]), shore(), start, alert(at))
    later = [(t, call.kind, khz) for t, call, khz in run.sent() if t > at + 3.5]
    assert run.showed(state) and [entry[1:] for entry in later] == [("distress", 8414.5)]
    assert later[0][0] < at + 3.5 + 2


def test_anothers_alert_takes_the_screen_from_a_ringing_telephone():
    brisa = ship("brisa", "200654321")
    run = Run(45, alba(watch=[8414.5, 8436.5]), brisa, shore(), RING, alert(24, "brisa"))
    assert run.alarms()[-1] == "distress" and any("missed call" in each for each in run.console())
