"""The test bench of the acceptance suite. docs/developer/testing.md says how to run it.

The unit under test is judged only from outside: by its screen, by what it does to its radio, and
by what other stations hear. So the same tests run on the firmware in the simulator and on the
Pico's image in the emulator.
"""

import wave
from pathlib import Path

import pytest

from seacall_host import api

DEFAULT_SETTINGS = Path(__file__).parents[1] / "settings.toml"
DISTRESS_KHZ = [2187.5, 4207.5, 6312.0, 8414.5, 12577.0, 16804.5]


def pytest_addoption(parser):
    add = parser.getgroup("seacall's acceptance suite").addoption
    add("--settings", metavar="FILE", default=DEFAULT_SETTINGS, help="the unit's settings file")
    add("--pico", action="store_true", help="test the Pico's image, on the emulator")


@pytest.fixture(scope="session")
def unit_keys(pytestconfig):
    return {"name": "unit", "settings_file": Path(pytestconfig.option.settings).resolve()}


@pytest.fixture(scope="session")
def settings(unit_keys):
    """Every setting of the unit, with the defaults for those that its file leaves out."""
    try:
        found = api.Simulation({"station": [unit_keys]}).station("unit").settings
    except api.InputError as error:
        pytest.exit(str(error).rpartition("(unit): ")[2], returncode=2)
    if not found["mmsi"]:
        pytest.exit("the settings have no mmsi, and without one the unit only listens", 2)
    return found


@pytest.fixture
def board(pytestconfig):
    if pytestconfig.option.pico:
        from tests.kit.pico.ship import on_the_emulator  # only in a clone of seacall

        with on_the_emulator("unit"):
            yield
    else:
        yield


@pytest.fixture
def other_stations():
    """A file of tests that needs more stations has its own fixture of this name."""
    return []


@pytest.fixture
def sim(simulation, unit_keys, settings, other_stations, board):
    """The unit on watch with no GPS, and a coast station that hears whatever it may send."""
    watch = [*DISTRESS_KHZ, 2189.5, *settings["watch"]]
    coast = {"name": "coast", "role": "coast", "band": settings["band"], "watch": watch}
    sim = simulation({"station": [unit_keys, coast, *other_stations]})
    sim.run(2.5)
    if settings["radio"] == "manual":
        sim.station("unit").console("tuned")
    return sim


@pytest.fixture
def unit(sim):
    return sim.station("unit")


@pytest.fixture
def send_alert(sim, unit):
    """Work the guard and the button, and return the alert as the coast station hears it."""

    def send():
        unit.guard("open")
        sim.run(0.3)
        unit.hold("distress", 3.5)
        return sim.run_until(station="coast", event="rx", kind="distress", check="ok", timeout=40)

    return send


@pytest.fixture
def call_unit(sim, settings, tmp_path):
    """Put a call on the first frequency of the unit's watch, and run until it has ended."""

    def call(kind, **fields):
        audio = api.encode(kind, band=settings["band"], **fields)
        with wave.open(str(tmp_path / "call.wav"), "wb") as file:
            file.setparams((1, 2, api.SAMPLE_RATE, 0, "NONE", ""))
            file.writeframes(audio.tobytes())
        place = {"channel": 70} if settings["band"] == "vhf" else {"khz": settings["watch"][0]}
        sim.play(tmp_path / "call.wav", **place)
        sim.run(len(audio) / api.SAMPLE_RATE)

    return call
