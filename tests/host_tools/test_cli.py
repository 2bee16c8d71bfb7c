import subprocess
import sys

SLOW_TO_IMPORT = {"aiohttp", "av", "charset_normalizer", "numba", "numpy", "pydantic"}


def test_help_loads_no_large_library():
    code = "from seacall_host.cli import main; main(['--help'])"
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-c", code], capture_output=True, text=True, check=True
    )
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "usage: seacall" in done.stdout
    assert "seacall_host.cli" in loaded
    assert not loaded & SLOW_TO_IMPORT
