"""Installing seacall as .mpy files on a stock MicroPython, which needs no C compiler."""

import subprocess
import tempfile
from pathlib import Path

import mpy_cross
from tqdm import tqdm

from seacall_host.build.image import firmware_files
from seacall_host.build.micropython_source import VERSION
from seacall_host.device import upgrade
from seacall_host.device.finder import BoardPort
from seacall_host.device.maintenance import maintenance
from seacall_host.device.repl import Repl
from seacall_host.errors import InputError
from seacall_host.terminal import note

MAIN = b"import seacall_pico.main; seacall_pico.main.run()\n"

_PACKAGES = ("seacall", "seacall_boards", "seacall_pico")
_INCOMING = "/seacall-incoming"
_LEAST_HEAP = 350_000  # between the RP2040's and the RP2350's
_MPY_VERSION = (6, 3)  # what mpy-cross writes
# By their numbers in sys.implementation._mpy. The kernels are not built for RISC-V.
_ARCHITECTURES = {4: "armv6m", 5: "armv7m", 6: "armv7em", 7: "armv7emsp", 8: "armv7emdp"}

_CHANGE_OVER = f"""\
remove("/main.py")
make_folder("/lib")
for name in {_PACKAGES}:
    if kind("/lib/" + name):
        os.rename("/lib/" + name, "{_INCOMING}/old-" + name)
    os.rename("{_INCOMING}/" + name, "/lib/" + name)
os.rename("{_INCOMING}/main.py", "/main.py")
remove("{_INCOMING}")
"""


def install(port: BoardPort) -> None:
    with maintenance(port, may_be_broken=True) as stopped:
        architecture = _architecture(stopped.repl)
    files = compiled(architecture)  # while the board keeps watch
    with maintenance(port) as stopped:
        upgrade.back_up(stopped.repl)
        _copy(files, stopped.repl)
        upgrade.restore_if_gone(stopped.repl)
    note(f"Copied {len(files)} files, and verified each by its SHA-256.")


def compiled(architecture: str) -> dict[str, bytes]:
    """Return the firmware's packages as .mpy files, by their paths."""
    files = {}
    with tempfile.TemporaryDirectory() as folder:
        source_path = Path(folder, "module.py")
        for name, source in firmware_files().items():
            if name.partition("/")[0] in _PACKAGES:
                source_path.write_bytes(source)
                options = (f"-march={architecture}", "-s", name, source_path)
                compiler = mpy_cross.run(*options, stderr=subprocess.PIPE, text=True)
                if problem := compiler.communicate()[1] or compiler.returncode:
                    raise InputError(f"mpy-cross cannot compile {name}: {problem}")
                files[name.removesuffix("py") + "mpy"] = source_path.with_suffix(
                    ".mpy"
                ).read_bytes()
    return files


def _architecture(repl: Repl) -> str:
    """Return the board's name in mpy-cross, if seacall can run there from .mpy files."""
    chip, heap = upgrade.running_chip(repl), repl.value("gc.mem_free() + gc.mem_alloc()")
    if heap < _LEAST_HEAP:
        raise InputError(
            f"this {chip} has {heap // 1000} kB of heap, too little for seacall as .mpy files:"
            " flash an image, which runs from flash, or use a Pico 2"
        )
    if repl.value("'seacall_pico' in sys.modules") and not repl.value("kind('/lib/seacall_pico')"):
        raise InputError(
            "the board runs an image of seacall, which would hide .mpy files: flash an image"
        )
    mpy = repl.value("getattr(sys.implementation, '_mpy', 0)")
    architecture = _ARCHITECTURES.get(mpy >> 10 & 15)
    if (mpy & 255, mpy >> 8 & 3) != _MPY_VERSION or architecture is None:
        raise InputError(
            f"the board's MicroPython cannot run ARM .mpy files of version 6.3: put MicroPython"
            f" {VERSION} for ARM on it"
        )
    return architecture


def _copy(files: dict[str, bytes], repl: Repl) -> None:
    """Copy all beside the old release and only then change over, so that the two never mix."""
    repl.run(f"remove({_INCOMING!r})")
    for name, data in tqdm(files.items(), unit=" files", leave=False, disable=None):
        repl.write_file(f"{_INCOMING}/{name}", data)
    repl.write_file(f"{_INCOMING}/main.py", MAIN)
    if repl.value("kind('/main.py')") and repl.read_file("/main.py") != MAIN:
        repl.run("os.rename('/main.py', '/main.py.old')")
        note("The board's own main.py is now main.py.old.")
    repl.run(_CHANGE_OVER)
