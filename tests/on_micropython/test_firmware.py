"""Everything in tests/firmware passes on MicroPython too, and the runner can tell."""

import pytest

from tests.kit import micropython32
from tests.kit.paths import ROOT

pytestmark = pytest.mark.peer

RUNNER = ROOT / "tests" / "on_micropython" / "run.py"
FOLDER = ROOT / "tests" / "firmware"
FILES = sorted(str(path.relative_to(FOLDER)) for path in FOLDER.rglob("test_*.py"))


@pytest.mark.parametrize("name", FILES)
def test_file_passes(name):
    assert micropython32.output_of(RUNNER, FOLDER / name).endswith(" passed, 0 failed\n")


def test_integers_and_floats_are_the_boards():
    script = "import sys; print(sys.maxsize, 16777217.0 == 16777216.0, sys.implementation.version)"
    assert micropython32.output_of("-c", script).startswith("2147483647 True (1, 25, 0")


@pytest.mark.parametrize(
    ("source", "says"),
    [
        ("def helper(): pass", "0 passed, 0 failed"),
        ("import numpy", "ImportError"),
        ("def test_a(): assert False\ndef test_b(): pass", "1 passed, 1 failed"),
        ("def test_a(): raise SystemExit(0)", "0 passed, 1 failed"),
        ("def test_a(tmp_path): pass", "TypeError"),
        ("def test_a():\n with pytest.raises(OSError): pass", "did not raise"),
        ("def test_a():\n with pytest.raises(OSError): int('x')", "ValueError"),
        ("def test_a():\n with pytest.raises(ValueError, match='z'): int('x')", "does not match"),
        ("@pytest.mark.parametrize('a', [])\ndef test_a(a): pass", "needs rows"),
        (
            "@pytest.mark.parametrize('a', [1, 2])\n"
            "@pytest.mark.parametrize('b, c', [(1, 2), (3, 4)])\n"
            "def test_a(a, b, c): assert a + b + c != 9",
            "3 passed, 1 failed",
        ),
    ],
)
def test_runner_fails(tmp_path, source, says):
    path = tmp_path / "test_sample.py"
    path.write_text(f"import pytest\n{source}\n")
    done = micropython32.run(RUNNER, path)
    assert done.returncode == 1
    assert says in done.stdout


@pytest.mark.parametrize(
    ("expression", "allocates"),
    [("n - 1", False), ("n + n", True), ("n / 2", True), ("memoryview(b'ab')[1:]", True)],
)
def test_allocation_is_seen(expression, allocates):
    script = (
        "from tests.kit.allocation import allocated_bytes\n"
        f"n = 2**29\nprint(allocated_bytes(lambda: {expression}))"
    )
    assert (int(micropython32.output_of("-c", script)) > 0) == allocates
