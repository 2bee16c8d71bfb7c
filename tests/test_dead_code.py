"""No function or class of the product goes unused. A test does not count as a user."""

import re

from vulture import Vulture

from tests.kit.paths import ROOT

PRODUCT = ("firmware", "boards", "host_tools")


def unused(paths):
    """Tables, the console, the services' loader and annotations name things in strings."""
    # Libraries call these: `ast`, pytest, nmea2000 and pydantic.
    called = ["visit_*", "pytest_*", "set_*_callback"]
    vulture = Vulture(ignore_names=called, ignore_decorators=["@*_validator"])
    vulture.scavenge(paths)
    text = "".join(path.read_text("utf-8") for path in paths)
    quoted = {word.lstrip("_") for word in re.findall(r'"(\w+)"', text)}
    found = vulture.unused_funcs + vulture.unused_methods + vulture.unused_classes
    return [
        (each.filename, each.name)
        for each in found
        if quoted.isdisjoint({each.name, each.name.lstrip("_").lower()})
    ]


def test_all_is_used():
    assert unused([path for name in PRODUCT for path in (ROOT / name).rglob("*.py")]) == []


def test_a_function_that_nothing_calls_is_found(tmp_path):
    (tmp_path / "a.py").write_text("def used(): pass\ndef idle(): used()\n")
    assert [name for _, name in unused([tmp_path / "a.py"])] == ["idle"]
