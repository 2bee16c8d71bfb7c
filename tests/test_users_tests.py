"""docs/developer/testing.md followed to the letter, and the acceptance suite run as it says."""

import re
import subprocess
import sys

import pytest

from tests.kit.paths import ROOT
from tests.kit.user import command_line

PAGE = (ROOT / "docs/developer/testing.md").read_text("utf-8")
SCENARIO, PASSED, FAILED, PYTHON, *_ = re.findall(r"```\w*\n(.*?)```", PAGE, re.DOTALL)
PYTEST = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider"]
SUITE = [*PYTEST, "examples/acceptance"]

# The guard sticks open, the GPS wire is cut, and the wrong X10 is stored.
FAULTS = """
from seacall.board import GUARD_OPEN
from seacall_host.sim import scenario
from seacall_host.sim.ship import contacts, station

def wrap(owner, name, change):
    old = getattr(owner, name)
    setattr(owner, name, lambda *arguments: change(old, *arguments))

def guard_stuck_open(read, self, now):
    return read(self, now) | (GUARD_OPEN if now > 20_000 else 0)

def deaf_to_nmea(apply, self, action, now):
    return None if isinstance(action, scenario.Nmea) else apply(self, action, now)

def wrong_x10(save, flash, settings):
    save(flash, type(settings)(**settings.values() | {"x10": settings.x10 + 1}))

wrap(contacts.Contacts, "read", guard_stuck_open)
wrap(station.Ship, "apply", deaf_to_nmea)
wrap(station, "save_settings", wrong_x10)
"""


def run(command, cwd=ROOT):
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True)


def test_the_manuals_scenario_passes_and_then_fails(tmp_path, monkeypatch, capsys):
    seacall, path = command_line(monkeypatch, capsys), tmp_path / "call.toml"
    path.write_text(SCENARIO)
    assert seacall("sim", path)[::2] == (0, PASSED.removeprefix("$ seacall sim call.toml\n"))
    path.write_text(SCENARIO.replace("channel = 72", "channel = 16"))
    assert seacall("sim", path)[::2] == (1, "\n" + FAILED)


@pytest.mark.slow
def test_a_reader_that_stops_early_does_not_hide_a_failure(tmp_path):
    (tmp_path / "call.toml").write_text(SCENARIO.replace("channel = 72", "channel = 16"))
    main = "import sys, seacall_host.cli; sys.exit(seacall_host.cli.main())"
    command = [sys.executable, "-u", "-c", main, "sim", tmp_path / "call.toml"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read().decode() == "\n" + FAILED
    assert process.returncode == 1


@pytest.mark.slow
def test_the_manuals_python_passes_and_then_fails(tmp_path):
    (tmp_path / "test_alert.py").write_text(PYTHON)
    (tmp_path / "test_short.py").write_text(PYTHON.replace("3.5", "1"))
    output = run([*PYTEST, "-p", "seacall_host.pytest_plugin"], tmp_path).stdout
    assert "1 failed, 1 passed" in output and "FAILED test_short.py" in output, output
    for words in ("TimeoutError", "The last events", "alba's screen now", "brisa's screen now"):
        assert words in output


@pytest.mark.slow
def test_the_suite_takes_a_users_settings_and_finds_a_faulty_unit(tmp_path):
    (tmp_path / "boat.toml").write_text('mmsi = "200555111"\nband = "vhf"\nx10 = 3\n')
    settings = f"--settings={tmp_path / 'boat.toml'}"
    assert "11 passed" in run([*SUITE, settings]).stdout
    main = FAULTS + "import pytest, sys; pytest.main(sys.argv[1:])"
    output = run([sys.executable, "-c", main, *SUITE[3:], settings]).stdout
    failed = " ".join(re.findall(r"^FAILED (\S+)", output, re.MULTILINE))
    for name in ("button_alone", "has_the_position", "this_installation", "another_installation"):
        assert name in failed, output


@pytest.mark.peer
def test_the_suite_runs_on_the_picos_image():
    """One of its tests, which goes through the GPS line, the contacts, CAT, PTT and the audio."""
    result = run([*SUITE, "--pico", "--settings=examples/settings-vhf.toml", "-k", "north"])
    assert "1 passed" in result.stdout, result.stdout
