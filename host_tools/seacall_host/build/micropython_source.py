"""Fetch the pinned MicroPython source from Debian, without root and leaving apt's state alone."""

import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

from platformdirs import user_cache_path

from seacall_host.errors import InputError

VERSION = "1.25.0"
_SUITE = "trixie"  # Debian 13, which stays on this version
_KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
_NOT_DEBIAN = f"name a checkout of MicroPython {VERSION} with --micropython"

# What the RP2 port needs of a checkout. The submodules are empty until git has fetched them.
_RP2_SUBMODULES = ("lib/mbedtls", "lib/micropython-lib", "lib/pico-sdk", "lib/tinyusb")
_RP2_FOLDERS = (
    *("drivers", "extmod", "ports/rp2", "py", "shared", "tools"),
    *("lib/crypto-algorithms", "lib/libm", "lib/libm_dbl", "lib/littlefs", "lib/mbedtls_errors"),
    *("lib/oofatfs", "lib/re1.5", "lib/uzlib"),
    *_RP2_SUBMODULES,
)


def cache_folder() -> Path:
    """Return the folder for downloads and builds, which outlives any one clone."""
    return user_cache_path("seacall", ensure_exists=True)


def run_tool(
    *command: str | Path, cwd: Path | None = None, env: dict[str, str] | None = None
) -> str:
    """Run a build tool and return its output. A failure's whole output goes to a log."""
    try:
        done = subprocess.run(
            command, cwd=cwd, env=env, capture_output=True, text=True, errors="replace"
        )
    except FileNotFoundError:
        raise InputError(f"building MicroPython needs {command[0]}, which is missing") from None
    if done.returncode:
        log = cache_folder() / "failure.log"
        log.write_text(done.stdout + done.stderr)
        raise InputError(f"{command[0]} failed with status {done.returncode}: see {log}")
    return done.stdout


def _debian_mirror() -> str:
    """Return the address of the Debian archive that this machine's apt already uses."""
    if not shutil.which("apt-get"):
        raise InputError(f"MicroPython's source comes through apt, which is missing: {_NOT_DEBIAN}")
    # Without release information, this works even before the first `apt-get update`.
    listing = ("apt-get", "indextargets", "--no-release-info", "--format", "$(RELEASE) $(REPO_URI)")
    for line in run_tool(*listing).splitlines():
        suite, _, address = line.partition(" ")
        if suite in ("bookworm", _SUITE, "stable", "oldstable"):
            return address
    raise InputError(f"apt lists no Debian 12 or 13 to fetch MicroPython from: {_NOT_DEBIAN}")


class PrivateApt:
    """apt for Debian 13, with its lists and downloads kept in `folder`."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        (folder / "lists" / "partial").mkdir(parents=True)
        (folder / "parts").mkdir()
        (folder / "status").touch()
        archive = f"[signed-by={_KEYRING}] {_debian_mirror()} {_SUITE} main\n"
        (folder / "sources.list").write_text(f"deb {archive}deb-src {archive}")
        self._get("update", "--error-on=any")

    def source(self, package: str, version: str) -> Path:
        """Download the upstream archive of a source package, and return its path."""
        self._get("source", "--tar-only", "--download-only", package)
        return self._downloaded(package, version, "[+.]*orig.tar.*[!c]")  # not its .asc

    def binary(self, package: str, version: str) -> Path:
        """Download a .deb, and return its path."""
        self._get("download", package)
        return self._downloaded(package, version, "[-+.]*deb")

    def _downloaded(self, package: str, version: str, ending: str) -> Path:
        for path in self._folder.glob(f"{package}_{version}{ending}"):
            return path
        raise InputError(f"Debian {_SUITE} no longer has {package} {version}: {_NOT_DEBIAN}")

    def _get(self, *arguments: str) -> None:
        places = {
            "Dir::Etc::SourceList": "sources.list",
            "Dir::Etc::SourceParts": "parts",
            "Dir::State::Lists": "lists",
            "Dir::State::Status": "status",
            "Dir::Cache": ".",
        }
        options = [f"-o{option}={self._folder / name}" for option, name in places.items()]
        run_tool("apt-get", *options, *arguments, cwd=self._folder)


def _download(name: str, fetch: Callable[[PrivateApt], Path]) -> Path:
    path = cache_folder() / name
    if not path.exists():
        with tempfile.TemporaryDirectory(dir=cache_folder()) as folder:
            shutil.move(fetch(PrivateApt(Path(folder))), path)
    return path


def _unpack_source(package: str, version: str, tree: Path) -> None:
    archive = _download(f"{package}-{version}.tar", lambda apt: apt.source(package, version))
    tree.mkdir(parents=True, exist_ok=True)
    run_tool("tar", "--extract", "--file", archive, "--strip-components=1", "--directory", tree)


def _unpack_library(name: str, version: str, lib: Path) -> None:
    package = f"{name}-source"
    deb = _download(f"{package}-{version}.deb", lambda apt: apt.binary(package, version))
    with tempfile.TemporaryDirectory(dir=cache_folder()) as folder:
        run_tool("dpkg-deb", "--extract", deb, folder)
        shutil.copytree(Path(folder, "usr", "src", name), lib / name, True, dirs_exist_ok=True)


def unpack(tree: Path) -> None:
    """Put a clean MicroPython source tree in the folder `tree`. It is downloaded only once."""
    _unpack_source("micropython", VERSION, tree)


def unpack_for_rp2(tree: Path) -> None:
    """Do as `unpack`, and add the libraries of the RP2 port, which Debian keeps apart."""
    unpack(tree)
    # Only the series, as Debian's security updates replace the rest of this number.
    _unpack_source("mbedtls", "3.6", tree / "lib" / "mbedtls")
    _unpack_library("pico-sdk", "2.1.1", tree / "lib")
    _unpack_library("tinyusb", "0.18.0", tree / "lib")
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
