"""The kernels give the same integers compiled, as plain Python and on 32-bit MicroPython."""

import os
import subprocess
import sys

import numba
import pytest

from seacall_host import compiled
from tests.kit import micropython32
from tests.kit.paths import ROOT

TRACE = ROOT / "tests/kit/signals/modem_trace.py"


def python(code, *arguments, path=ROOT):
    command = [sys.executable, "-c", code, *map(str, arguments)]
    environment = {**os.environ, "PYTHONPATH": str(path)}
    return subprocess.run(
        command, env=environment, capture_output=True, text=True, check=True
    ).stdout


def trace(seeds, first=""):
    return python(f"{first}\nimport runpy; runpy.run_path({str(TRACE)!r}, None, '__main__')", seeds)


@pytest.mark.slow
def test_plain_python_agrees():
    """Plain Python also checks every index, and that what is stored fits its buffer."""
    plain = trace(8)
    assert plain.count("call ok") >= 5
    assert plain.count("call repaired") >= 2
    assert "read QRV?" in plain and "82, 89, 32, 55, 51" in plain
    assert plain == trace(8, "import seacall_host")


@pytest.mark.peer
def test_micropython_agrees():
    board = micropython32.output_of(TRACE, 60)
    assert board.count("call ok") >= 35
    assert board == trace(60, "import seacall_host")


def test_kernels_imported_before_the_host_tools_are_compiled_too():
    code = "from seacall.dsc.rx import search; import seacall_host; print(type(search._match))"
    assert "numba" in python(code)


def test_so_is_a_kernel_that_another_module_imported_by_name():
    code = "from seacall.nbdp.fec import scores; import seacall_host; print(type(scores.correlate))"
    assert "numba" in python(code)


def test_the_firmware_imports_neither_numba_nor_a_false_micropython(tmp_path):
    (tmp_path / "micropython.py").write_text("raise SystemExit('imported')")
    code = "import sys, seacall.dsc.rx.receiver; print('numba' in sys.modules)"
    assert python(code, path=tmp_path) == "False\n"


def test_a_kernel_compiles_with_nowhere_to_cache_it():
    namespace = {}
    exec("def double(x): return 2 * x", namespace)  # no file, so no folder for its cache
    with pytest.raises(RuntimeError, match="cannot cache"):
        numba.njit(namespace["double"], cache=True)
    assert compiled._compile(namespace["double"])(21) == 42
