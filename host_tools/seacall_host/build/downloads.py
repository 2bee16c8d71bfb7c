"""Fetch files that are pinned by checksum from Debian, without root or a change to apt's state."""

import hashlib
import shutil
import tempfile
from pathlib import Path
from typing import NamedTuple

from seacall_host.build.tools import cache_folder, run_tool
from seacall_host.errors import InputError

# It reaches a mirror just as apt does, with the same proxy and login.
_APT_HELPER = "/usr/lib/apt/apt-helper"
_DEBIAN_SUITES = (
    *("bullseye", "bookworm", "trixie", "forky", "sid"),
    *("oldoldstable", "oldstable", "stable", "testing", "unstable"),
)


class Pinned(NamedTuple):
    path: str  # in a Debian mirror
    sha256: str
    upstream: str = ""  # where its makers keep the same file


def fetch(file: Pinned, other_way: str) -> Path:
    """Return the path of `file` in the cache. `other_way` ends the advice after a failure."""
    path = cache_folder() / Path(file.path).name
    if _has_checksum(path, file.sha256):
        return path
    advice = (
        f"download {file.upstream or f'{file.path} from a Debian mirror'} yourself"
        f" and save it as {path}, or {other_way}"
    )
    if path.exists():
        advice = f"{advice}. The copy that is there now has the wrong checksum"
    if not shutil.which("apt-get"):
        raise InputError(f"{path.name} comes through apt, which is missing: {advice}")
    addresses = [mirror + file.path for mirror in _mirrors(advice)]
    addresses += [file.upstream] if file.upstream else []
    if not addresses:
        raise InputError(f"apt lists no Debian mirror to fetch {path.name} from: {advice}")
    advice = f"check the network and try again, or {advice}"
    failures = []
    for address in addresses:
        try:
            _download(address, file.sha256, path, advice)
        except InputError as failure:
            failures.append(failure)
        else:
            return path
    raise failures[0]  # that of the likeliest mirror


def _has_checksum(path: Path, sha256: str) -> bool:
    return path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() == sha256


def _mirrors(advice: str) -> list[str]:
    """List the sources of apt that may be Debian, the likeliest first.

    Browsers and editors call their own repositories "stable" too. Only the checksum can tell.
    """
    # Without release information, this works even before the first `apt-get update`.
    listing = run_tool(
        *("apt-get", "indextargets", "--no-release-info", "--format", "$(RELEASE) $(REPO_URI)"),
        advice=f"repair apt's list of sources, or {advice}",
    )
    sources = (line.partition(" ") for line in listing.splitlines())
    addresses = dict.fromkeys(address for suite, _, address in sources if suite in _DEBIAN_SUITES)
    return sorted(addresses, key=lambda address: not address.endswith("/debian/"))


def _download(address: str, sha256: str, path: Path, advice: str) -> None:
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder, path.name)
        run_tool(_APT_HELPER, "download-file", address, draft, advice=advice)
        if not _has_checksum(draft, sha256):
            raise InputError(f"the download of {path.name} has the wrong checksum: {advice}")
        draft.replace(path)
