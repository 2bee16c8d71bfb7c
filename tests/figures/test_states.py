"""docs/architecture.md shows the procedures as they are, and names only files that exist."""

import re

from tests.figures import states
from tests.kit.paths import ROOT

PAGE = states.PAGE.read_text("utf-8")


def test_the_diagrams_are_current():
    assert states.redrawn(PAGE) == PAGE, "run python -m tests.figures.states"


def test_a_diagram_has_each_change_of_state():
    table = (
        ("idle", "start", "_is_free", "cut off", "_begin"),
        ("idle", "time up", "", "cut off", ""),
        ("cut off", "tuned", "", "same", "_send"),
        ("any", "stop", "", "idle", ""),
        ("any", "error", "", "idle", ""),
    )
    assert [line.strip() for line in states.diagram(table).splitlines()[2:-1]] == [
        'state "cut off" as cut_off',
        'state "any state but idle" as any',
        "[*] --> idle",
        "idle --> cut_off: start if is free, time up",
        "any --> idle: stop",
    ]


def test_each_file_that_the_page_names_exists():
    names = set(re.findall(r"`(\w+/[\w/]+\.py)`", PAGE))
    folders = (ROOT, ROOT / "firmware/seacall")
    assert "dsc/kinds.py" in names
    assert [name for name in names if not any((each / name).is_file() for each in folders)] == []
