"""The source of MicroPython and of its libraries: Debian's pinned files, or a checkout."""

import re
import shutil
import tempfile
from pathlib import Path

from seacall_host.build.downloads import Pinned, fetch
from seacall_host.build.tools import cache_folder, run_tool
from seacall_host.errors import InputError

VERSION = "1.25.0"
# These are Debian 13's files, with the checksums of its signed index.
SOURCES = {
    "micropython": Pinned(
        "pool/main/m/micropython/micropython_1.25.0+ds.orig.tar.xz",
        "7b25be99a502f070b2de81dafc08da7051d992325d6e67daa9045a918fffdbea",
    ),
    "mbedtls": Pinned(
        "pool/main/m/mbedtls/mbedtls_3.6.6.orig.tar.bz2",
        "8fb65fae8dcae5840f793c0a334860a411f884cc537ea290ce1c52bb64ca007a",
        # Debian's next security update will take this version off its mirrors.
        "https://github.com/Mbed-TLS/mbedtls/releases/download/mbedtls-3.6.6/mbedtls-3.6.6.tar.bz2",
    ),
    "pico-sdk": Pinned(
        "pool/main/p/pico-sdk/pico-sdk-source_2.1.1-1_all.deb",
        "507a3ca37636641bc90239d7c04dc9dc28c5008087a8162102ea94d2273153d3",
    ),
    "tinyusb": Pinned(
        "pool/main/t/tinyusb/tinyusb-source_0.18.0+dfsg-1_all.deb",
        "01ce2c645df68f14a8a7dcfc8fb355713152543757955820479a87949a61154e",
    ),
}
_USE_A_CHECKOUT = f"give `seacall image` a checkout of MicroPython {VERSION} with --micropython"

# What the RP2 port needs of a checkout. The submodules are empty until git has fetched them.
_RP2_SUBMODULES = ("lib/mbedtls", "lib/micropython-lib", "lib/pico-sdk", "lib/tinyusb")
_RP2_FOLDERS = (
    *("drivers", "extmod", "ports/rp2", "py", "shared", "tools"),
    *("lib/crypto-algorithms", "lib/libm", "lib/libm_dbl", "lib/littlefs", "lib/mbedtls_errors"),
    *("lib/oofatfs", "lib/re1.5", "lib/uzlib"),
    *_RP2_SUBMODULES,
)


def _unpack_source(name: str, tree: Path) -> None:
    archive = fetch(SOURCES[name], _USE_A_CHECKOUT)
    tree.mkdir(parents=True, exist_ok=True)
    run_tool(
        *("tar", "--extract", "--file", archive, "--strip-components=1", "--directory", tree),
        advice="it needs xz and bzip2; on Debian, `apt install xz-utils bzip2`",
    )


def _unpack_library(name: str, lib: Path) -> None:
    deb = fetch(SOURCES[name], _USE_A_CHECKOUT)
    with tempfile.TemporaryDirectory(dir=cache_folder()) as folder:
        run_tool("dpkg-deb", "--extract", deb, folder, advice=_USE_A_CHECKOUT)
        shutil.copytree(Path(folder, "usr", "src", name), lib / name, True, dirs_exist_ok=True)


def unpack(tree: Path) -> None:
    """Put a clean MicroPython source tree in the folder `tree`. It is downloaded only once."""
    _unpack_source("micropython", tree)


def unpack_for_rp2(tree: Path) -> None:
    """Do as `unpack`, and add the libraries of the RP2 port, which Debian keeps apart."""
    unpack(tree)
    _unpack_source("mbedtls", tree / "lib" / "mbedtls")
    _unpack_library("pico-sdk", tree / "lib")
    _unpack_library("tinyusb", tree / "lib")
    (tree / "lib" / "micropython-lib" / "README.md").touch()  # looked for, but not used


def files_for_rp2(checkout: Path) -> list[Path]:
    """Check a checkout of MicroPython, and list the files that the RP2 port is built from."""
    header = checkout / "py" / "mpconfig.h"
    if not header.is_file():
        raise InputError(f"{checkout} is not a checkout of MicroPython: it has no py/mpconfig.h")
    numbers = re.findall(r"#define MICROPY_VERSION_(?:MAJOR|MINOR|MICRO) (\d+)", header.read_text())
    if (version := ".".join(numbers)) != VERSION:
        raise InputError(f"{checkout} holds MicroPython {version}: check out the tag v{VERSION}")
    for name in _RP2_SUBMODULES:
        if not any((checkout / name).glob("*")):
            raise InputError(f"{checkout} lacks {name}: run `make -C ports/rp2 submodules` there")
    return sorted(
        path
        for name in _RP2_FOLDERS
        for path in (checkout / name).rglob("*")
        if path.is_file() and not str(path.relative_to(checkout)).startswith("ports/rp2/build")
    )
