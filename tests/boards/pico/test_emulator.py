"""The emulator itself."""

import pytest

from tests.kit.known_calls import CALLS
from tests.kit.pico.bench import switched_on
from tests.kit.signals.recordings import RATE, fsk

pytestmark = pytest.mark.peer


def test_the_shortcut_does_just_what_rp2040js_does():
    results = []
    for shortcut in (True, False):
        with switched_on(band="vhf", wait=False) as pico:
            pico.call("useShortcut", shortcut)
            pico.run_until_on_watch()
            pico.play(fsk(CALLS["sinking"][0], "vhf"), RATE)
            pico.run(0.5)
            results.append(([cycles for _, cycles in pico.events["feed"]], pico.call("ram")))
    (our_cycles, our_ram), (their_cycles, their_ram) = results
    assert our_cycles == their_cycles
    assert our_ram == their_ram
