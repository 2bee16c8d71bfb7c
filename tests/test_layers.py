"""Imports run one way, as docs/architecture.md draws it."""

import ast

import pytest

from tests.kit.paths import ROOT

FIRMWARE = ROOT / "firmware/seacall"
# A part may import those in the rows above its own.
LAYERS = (
    ("__init__", "__version__", "clock", "faults", "board"),
    ("modem",),
    ("dsc", "nbdp"),
    ("radio", "alarm"),
    ("store",),
    ("nmea",),
    ("procedures",),
    ("panel", "ears"),
    ("controller",),
)
# Tables and plain values that an earlier part needs to read. They do nothing.
VOCABULARY = {
    "board": {"dsc.reception"},
    "modem": {"dsc.symbols", "nbdp.code"},
    "dsc": {"radio.tuning"},
    "radio": {"store.settings", "nmea.sentence"},
}
RANK = {part: rank for rank, parts in enumerate(LAYERS) for part in parts}


def imported(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def against_the_flow(part, source):
    names = [name.split(".")[1:3] for name in imported(source) if name.startswith("seacall.")]
    later = [name for name in names if name[0] != part and RANK[name[0]] >= max(RANK[part], 1)]
    return {".".join(name) for name in later} - VOCABULARY.get(part, set())


@pytest.mark.parametrize("part", sorted(path.stem for path in FIRMWARE.glob("[a-z]*")))
def test_a_part_of_the_firmware_imports_only_earlier_ones(part):
    for path in [*FIRMWARE.glob(part + ".py"), *FIRMWARE.glob(part + "/**/*.py")]:
        assert not against_the_flow(part, path.read_text("utf-8")), path


@pytest.mark.parametrize(
    "source",
    [
        "from seacall.ui.text import wrap",
        "def f():\n from seacall import nbdp",
        "import seacall.station.receivers",
    ],
)
def test_an_import_against_the_flow_is_found(source):
    assert against_the_flow("dsc", source)


@pytest.mark.parametrize(
    ("folder", "unwanted"),
    [
        ("boards/pico/seacall_pico", ("seacall_host", "seacall_linux")),
        ("host_tools/seacall_host/sim", ("seacall_host.web", "seacall_host.commands")),
        ("host_tools/seacall_host/listening", ("seacall_host.sim", "seacall_host.commands")),
        ("host_tools/seacall_host/web", ("seacall_host.commands",)),
    ],
)
def test_boards_and_tools(folder, unwanted):
    for path in (ROOT / folder).rglob("*.py"):
        assert not [name for name in imported(path.read_text("utf-8")) if name.startswith(unwanted)]
