"""Build a unix MicroPython with the board's integers and floats, and link build/micropython32."""

import hashlib
import os
import sys
import tempfile
from pathlib import Path

from seacall_host.build.micropython_source import VERSION, unpack
from seacall_host.build.tools import cache_folder, run_tool
from seacall_host.errors import InputError
from tests.kit.paths import ROOT

LINK = ROOT / "build" / "micropython32"
OPTIONS = (
    "MICROPY_FORCE_32BIT=1",
    "CFLAGS_EXTRA=-DMICROPY_FLOAT_IMPL=MICROPY_FLOAT_IMPL_FLOAT",
    # These need libraries that Debian's source leaves out.
    "MICROPY_PY_FFI=0",
    "MICROPY_PY_SSL=0",
    "MICROPY_PY_BTREE=0",
    "FROZEN_MANIFEST=",
)
# Each nested import puts a path of 4096 bytes on this port's stack, against 128 on the board's.
STACK_PATCH = "s/stack_size = 40000 /stack_size = 160000 /"


def build(program: Path) -> None:
    print(f"Building 32-bit MicroPython {VERSION} (needs gcc-multilib)", flush=True)
    with tempfile.TemporaryDirectory(dir=cache_folder()) as folder:
        unpack(Path(folder))
        port = Path(folder) / "ports" / "unix"
        run_tool("sed", "--in-place", STACK_PATCH, port / "main.c")
        run_tool("make", f"--jobs={os.cpu_count() or 1}", *OPTIONS, cwd=port)
        (port / "build-standard" / "micropython").replace(program)


def main() -> None:
    recipe = hashlib.sha256(repr((OPTIONS, STACK_PATCH)).encode()).hexdigest()[:8]
    program = cache_folder() / f"micropython32-{VERSION}-{recipe}"
    if not program.exists():
        build(program)
    if LINK.resolve() != program.resolve():
        LINK.parent.mkdir(exist_ok=True)
        LINK.unlink(missing_ok=True)
        LINK.symlink_to(program)


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        sys.exit(str(error))
