"""The rules of docs/architecture.md that the import contracts in pyproject.toml cannot state."""

import ast
import graphlib

import grimp
import pytest

from seacall.controller import Controller
from tests.kit.paths import ROOT

SEAM = {"settings"} | {name for name in vars(Controller) if name[0] != "_"}
STRING_METHODS = {name for name in dir(str) if name[0] != "_"}


@pytest.fixture(scope="module")
def sources():
    paths = [p for top in ("firmware", "boards", "host_tools") for p in (ROOT / top).rglob("*.py")]
    return {path.relative_to(ROOT): list(ast.walk(ast.parse(path.read_bytes()))) for path in paths}


def found(check, sources, *tops):
    return [
        f"{path}:{node.lineno}"
        for path, nodes in sources.items()
        if path.parts[0] in tops
        for node in nodes
        if check(node)
    ]


def is_named(node, *names):
    return getattr(node, "attr", getattr(node, "id", "")).lstrip("_") in names


def passes_the_seam(node):
    """A controller is known by its name, so it may not be given another."""
    match node:
        case ast.Attribute(value=holder, attr=name):
            return is_named(holder, "controller") and name not in SEAM
        case ast.Assign(value=ast.Call(func=ast.Name(id="Controller"))):
            return not all(is_named(target, "controller") for target in node.targets)
        case ast.Assign(value=value) if is_named(value, "controller"):
            return not all(is_named(target, "controller") for target in node.targets)
        case ast.arg(arg=name, annotation=ast.Name(id="Controller")):
            return name != "controller"
    return False


def parses_text(node):
    """Tell whether a kind or a screen is taken apart or searched, or one kind made of another."""
    match node:
        case ast.Attribute(value=text, attr=method):
            return method in STRING_METHODS and is_named(text, "kind", "screen")
        case ast.Compare(ops=[ast.In() | ast.NotIn()], comparators=[text]):
            return is_named(text, "kind", "screen")
        case ast.Subscript(value=text):
            return is_named(text, "kind")
        case ast.BinOp(left=text, op=ast.Add(), right=ast.Constant(value=str(ending))):
            return is_named(text, "kind") and ending.startswith("-")
    return False


def test_boards_and_the_simulator_use_only_the_seam(sources):
    assert found(passes_the_seam, sources, "boards", "host_tools") == []


def test_no_code_parses_a_kind_or_searches_a_screen(sources):
    assert found(parses_text, sources, "firmware", "boards", "host_tools") == []


@pytest.mark.parametrize(
    ("check", "source"),
    [
        (passes_the_seam, "self._controller.station.radio"),
        (passes_the_seam, "controller._panel"),
        (passes_the_seam, "unit = Controller()"),
        (passes_the_seam, "unit = self._controller"),
        (passes_the_seam, "def show(unit: Controller): pass"),
        (parses_text, "call.kind.endswith('-ack')"),
        (parses_text, "'relay' in kind"),
        (parses_text, "kind[:5]"),
        (parses_text, "call.kind + '-ack'"),
        (parses_text, "'NO DSC WATCH' in outputs.screen"),
    ],
)
def test_a_breach_is_found(check, source):
    assert any(map(check, ast.walk(ast.parse(source))))


def test_the_firmware_has_no_import_circle():
    """grimp counts imports inside functions and those for the type checker too."""
    graph = grimp.build_graph("seacall", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    assert "seacall.board" in imports["seacall.controller"]
    graphlib.TopologicalSorter(imports).prepare()  # its CycleError names the circle
