"""Every transition is in a table, and every state can be reached from rest and left again."""

import ast

import pytest

from seacall.core.machine import ANY, ERROR, IDLE, SAME
from seacall.nbdp.arq import protocol
from seacall.nbdp.arq.circuit import CALLING, IRS_REQUESTING, OTHER, RECEIVING, STANDBY
from seacall.station.service import Service
from tests.kit.paths import ROOT
from tests.kit.procedures import procedures

FIRMWARE = ROOT / "firmware/seacall"
SOURCES = [
    path for part in ("station", "services", "ui") for path in FIRMWARE.glob(part + "/**/*.py")
]


def bypasses(source):
    """Return the lines that change a state without a table."""
    return [
        node.lineno
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Attribute)
        and (node.attr == "_finish" or (node.attr == "state" and isinstance(node.ctx, ast.Store)))
    ]


def reached(start, steps):
    found = {start}
    while more := {after for before, after in steps if before in found} - found:
        found |= more
    return found


def assert_connected(rest, states, steps):
    assert reached(rest, steps) == states
    assert reached(rest, [(after, before) for before, after in steps]) == states


def test_a_bypass_is_noticed_in_each_form():
    assert sorted(bypasses("a.state = 1\nb, a.b.state = 1, 2\na._finish()\nb = a.state")) == [
        1,
        2,
        3,
    ]


def test_only_a_table_changes_a_state():
    found = [
        f"{path.name}:{line}"
        for path in SOURCES
        if path.name != "procedure.py"
        for line in bypasses(path.read_text(encoding="utf-8"))
    ]
    assert found == []


@pytest.mark.parametrize("procedure", procedures(), ids=lambda each: each.__name__)
class TestProcedure:
    def test_every_state_can_be_reached_and_left_without_an_error(self, procedure):
        table = procedure.TABLE
        states = {name for row in table for name in (row[0], row[3])} - {ANY, SAME}
        steps = [
            (before, after)
            for state, event, _, after, _ in table
            for before in (states - {IDLE} if state == ANY else [state])
            if after != SAME and event != ERROR
        ]
        assert len(states) > 1
        assert_connected(IDLE, states, steps)

    def test_an_error_has_a_row_in_every_state(self, procedure):
        assert (ANY, ERROR, "") in [row[:3] for row in procedure.TABLE]

    def test_every_guard_and_action_exists(self, procedure):
        names = {name for row in procedure.TABLE for name in (row[2], row[4]) if name}
        assert [name for name in names if not callable(getattr(procedure, name, None))] == []

    def test_no_row_is_hidden_by_an_earlier_one(self, procedure):
        taken = set()
        for state, event, guard, _, _ in procedure.TABLE:
            for fitting in (state,) if state == IDLE else (state, ANY):
                assert not taken & {(fitting, event, ""), (fitting, event, guard)}
            taken.add((state, event, guard))


@pytest.mark.parametrize("service", procedures(Service), ids=lambda each: each.__name__)
def test_a_service_has_a_row_for_an_error_in_every_state(service):
    assert {row[0] for row in service.TABLE if row[1:3] == (ERROR, "")} >= {IDLE, ANY}


def test_every_state_of_arq_can_be_reached_and_left():
    table = protocol._STATES
    steps = [(state, after) for state, (_, _, rows) in table.items() for after, _ in rows.values()]
    # `ArqProtocol` itself starts a call, and follows a CS3 that an action has sent.
    assert_connected(STANDBY, set(table), [*steps, (STANDBY, CALLING), (RECEIVING, IRS_REQUESTING)])
    for _, judge, rows in table.values():
        assert callable(judge) and OTHER in rows
        assert all(callable(action) for _, action in rows.values())
