"""The licence notices of the code in the images: `python -m seacall_host.build.notices`.

The linker's map says which objects put bytes in an image, and the compiler's dependency files say
which sources and headers made each one. The notices are the comments of those files.
"""

import re
import sys
import tempfile
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from seacall import __version__
from seacall_host.build.downloads import fetch
from seacall_host.build.image import BOARDS, build_image
from seacall_host.build.micropython_source import SOURCES
from seacall_host.build.tools import run_tool
from seacall_host.errors import InputError
from seacall_host.formats.output_files import write_whole

_NEWLIB_NOTICES = Path("/usr/share/doc/libnewlib-arm-none-eabi/copyright")
_NEWLIB = re.compile(r"/lib[cgm](_nano)?\.a\(")
_GCC = re.compile(r"/libgcc\.a\(|/crt\w+\.o$")
# An input section with an address in flash or RAM, a size other than 0, and its file.
_SECTION = re.compile(r"(?m)^ (?!\.debug)\S+\s+0x0*[12][0-9a-f]{7} +0x[1-9a-f][0-9a-f]* (\S.*)$")
_COMMENT = re.compile(r"/\*.*?\*/|(?:^[ \t]*//[^\n]*\n)+", re.DOTALL | re.MULTILINE)
_IS_NOTICE = re.compile(r"(?i)copyright|SPDX-License|public domain")
_HOLDER = re.compile(r"(?i)^(SPDX-FileCopyrightText|copyright(?! notice| holder| owner))\b")
_SPDX = re.compile(r"SPDX-License-Identifier: *([\w.+-]+)")  # of a choice, the first

_INTRODUCTION = f"""\
Licence notices for the images of seacall {__version__}

Each UF2 file holds seacall, a patched MicroPython, and parts of the libraries below. Pass this file
on with the images. Each section has the notices of the source files and headers that were compiled
into either image. Where files differ only in their copyright lines, those lines are put together.
The licences that the notices name follow at the end. Mbed TLS is used under Apache-2.0."""
_GCC_NOTICE = """\
The images hold parts of GCC's runtime library, which is copyright the Free Software Foundation.
It is under version 3 of the GNU General Public License with the GCC Runtime Library Exception."""


def linked_objects(link_map: str) -> set[str]:
    """Return the objects that put bytes in the program. The linker discards most that it gets."""
    placed = link_map.partition("Linker script and memory map")[2]
    return set(_SECTION.findall(placed)) - {"linker stubs"}


def sources_in(tree: Path) -> set[Path]:
    """Return the files of `tree`'s MicroPython that its program was made from."""
    build, root = tree / "build", (tree / "micropython").resolve()
    found = set()
    for name in linked_objects((build / "firmware.elf.map").read_text()):
        if _NEWLIB.search(name) or _GCC.search(name):
            continue
        if not (build / name).is_file():
            raise InputError(f"the image holds {name}, whose licence is not known")
        # An assembler's source may have no dependency file, but its object is named after it.
        paths = [root / name.partition("/micropython/")[2].removesuffix(".o")]
        if (rule := build / f"{name}.d").exists():
            words = re.findall(r"(?:\\ |[^\s\\])+", rule.read_text())
            paths += [build / word.replace("\\ ", " ") for word in words]
        found |= {path for path in map(Path.resolve, set(paths)) if path.is_relative_to(root)}
    if not (files := {path for path in found if path.is_file()}):
        raise InputError(f"the linker's map in {build} names no source file")
    return files


def notices_in(source: str) -> Iterator[list[str]]:
    """Yield the lines of each comment that is a notice, without the comment's marks."""
    for comment in filter(_IS_NOTICE.search, _COMMENT.findall(source)):
        lines = (re.sub(r"^[\s/*]+|\s*\*+/$", "", line).rstrip() for line in comment.splitlines())
        yield "\n".join(lines).strip().splitlines()


def merged(notices: Iterable[list[str]]) -> list[str]:
    """Return each different notice once, under the copyright lines of all the files with it."""
    holders: defaultdict[str, set[str]] = defaultdict(set)
    texts: dict[str, str] = {}
    for lines in notices:
        text = "\n".join(line for line in lines if not _HOLDER.match(line))
        words = " ".join(text.split())
        texts.setdefault(words, re.sub(r"\n{3,}", "\n\n", text).strip())
        holders[words].update(filter(_HOLDER.match, lines))
    return ["\n".join([*sorted(holders[words]), "", text]).strip() for words, text in texts.items()]


def gather(trees: list[Path]) -> str:
    """Return the notices of the programs that were built in these trees."""
    by_library: defaultdict[str, list[list[str]]] = defaultdict(list)
    for tree in trees:
        for path in sorted(sources_in(tree)):
            folders = path.relative_to((tree / "micropython").resolve()).parts
            library = folders[1] if folders[0] == "lib" else "MicroPython"
            by_library[library] += notices_in(path.read_text("utf-8", "replace"))
    if lacking := [library for library, notices in by_library.items() if not notices]:
        raise InputError(f"the image holds {lacking[0]}, whose files have no licence notice")
    sections = {name: "\n\n----\n\n".join(merged(by_library[name])) for name in sorted(by_library)}
    root = trees[0] / "micropython"
    if "libm" in sections:  # some of it is musl's, whose notice MicroPython keeps in another folder
        _, musl, *_ = re.split(r"-{20,}", (root / "lib/libm_dbl/README").read_text("utf-8"))
        sections["libm"] += f"\n\n----\n\nSome functions come from musl:\n{musl}"
    licences = _licences(root)
    if unknown := set(_SPDX.findall("\n".join(sections.values()))) - licences.keys():
        raise InputError(f"the image holds code under {min(unknown)}, whose text is not at hand")
    sections = {"seacall": _own_licence()} | sections
    sections |= {"libgcc": _GCC_NOTICE, "newlib": _newlib_notices()}
    sections |= {f"The licence {name}": text for name, text in licences.items()}
    parts = (f"{'=' * 80}\n{name}\n{'=' * 80}\n\n{text.strip()}" for name, text in sections.items())
    return "\n\n".join([_INTRODUCTION, *parts]) + "\n"


def _licences(root: Path) -> dict[str, str]:
    """Return the texts that a notice may only name, by their SPDX identifiers."""
    apache = root / "lib/pico-sdk/src/rp2_common/cmsis/stub/CMSIS/LICENSE.txt"
    # Debian moves the Pico SDK's own licence out of its source.
    deb = fetch(SOURCES["pico-sdk"], "the notices need this file")
    with tempfile.TemporaryDirectory() as folder:
        run_tool("dpkg-deb", "--extract", deb, folder)
        debian = Path(folder, "usr/share/doc/pico-sdk-source/copyright").read_text("utf-8")
    [bsd] = re.findall(r"\n\nLicense: BSD-3-clause\n((?: .*\n)+)", debian)
    return {
        "Apache-2.0": apache.read_text("utf-8"),
        "BSD-3-Clause": re.sub(r"(?m)^\.$", "", textwrap.dedent(bsd)),
        "MIT": (root / "LICENSE").read_text("utf-8").partition("\n---")[0],
    }


def _own_licence() -> str:
    return (Path(__file__).parents[3] / "LICENSE").read_text("utf-8")


def _newlib_notices() -> str:
    """Return those of the whole C library, which comes compiled, with no sources to choose from."""
    if not _NEWLIB_NOTICES.is_file():
        raise InputError(f"{_NEWLIB_NOTICES} is missing: reinstall libnewlib-arm-none-eabi")
    return _NEWLIB_NOTICES.read_text("utf-8")


if __name__ == "__main__":
    try:
        text = gather([build_image(board).parents[1] for board in BOARDS])
        write_whole(Path(f"seacall-{__version__}-notices.txt"), text.encode())
    except InputError as error:
        sys.exit(f"seacall: {error}")
