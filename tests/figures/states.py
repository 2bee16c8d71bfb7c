"""Draw each procedure's table as a Mermaid state diagram, in docs/architecture.md."""

import inspect
from pathlib import Path

from seacall.core.machine import ANY, ERROR, IDLE, SAME
from tests.kit.paths import ROOT
from tests.kit.procedures import procedures

PAGE = ROOT / "docs/architecture.md"
START = "<!-- From here, `python -m tests.figures.states` writes this section. -->\n"
END = "<!-- End of the generated section. -->\n"

# The order of the page. Any others follow.
_FIRST = ("Distress", "Cancellation", "Outgoing", "Voice", "Countdown")


def diagram(table):
    """Return one arrow for each pair of states, with every event that leads along it."""
    arrows = {}
    for state, event, guard, next_state, _ in table:
        if next_state not in (SAME, state) and event != ERROR:
            label = f"{event} if {guard.strip('_').replace('_', ' ')}" if guard else event
            arrows.setdefault((state, next_state), []).append(label)
    titles = {state: state for pair in arrows for state in pair if " " in state}
    if any(state == ANY for state, _ in arrows):
        titles[ANY] = f"any state but {IDLE}"
    lines = [f'state "{title}" as {_id(state)}' for state, title in titles.items()]
    lines.append(f"[*] --> {IDLE}")
    lines += [f"{_id(a)} --> {_id(b)}: {', '.join(labels)}" for (a, b), labels in arrows.items()]
    return "```mermaid\nstateDiagram-v2\n" + "".join(f"    {line}\n" for line in lines) + "```\n"


def _id(state):
    return state.replace(" ", "_")


def _section(procedure):
    path = Path(inspect.getfile(procedure)).relative_to(ROOT / "firmware/seacall").as_posix()
    return f"\n### `{procedure.__name__}` in `{path}`\n\n{diagram(procedure.TABLE)}"


def _place(procedure):
    return _FIRST.index(procedure.__name__) if procedure.__name__ in _FIRST else len(_FIRST)


def redrawn(page):
    before, rest = page.split(START)
    _, after = rest.split(END)
    sections = "".join(map(_section, sorted(procedures(), key=_place)))
    return f"{before}{START}{sections}\n{END}{after}"


if __name__ == "__main__":
    PAGE.write_text(redrawn(PAGE.read_text("utf-8")), "utf-8")
