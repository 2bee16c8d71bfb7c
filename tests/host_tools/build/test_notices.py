"""Which notices a release gathers. tests/test_release.py checks those of the real images."""

import pytest

from seacall_host.build import notices
from seacall_host.errors import InputError

MAP = """\
Discarded input sections
 .text          0x10000000       0x20 dropped.c.o
Linker script and memory map
 .text.a_name_that_takes_a_line_of_its_own
                0x10000100       0x40 kept.c.o
 *fill*         0x10000140        0x2 \n\
 .text          0x10000142        0x0 empty.c.o
 .text.stub     0x10000144       0x10 linker stubs
 .text          0x10000154       0x10 /usr/lib/libg.a(lib_a-memcmp.o)
 .debug_info    0x00000000      0x806 dropped.c.o
"""


def built(tree, source, link_map=MAP):
    library = tree / "micropython" / "lib" / "new one"
    for folder in (library, tree / "build"):
        folder.mkdir(parents=True)
    (library / "kept.c").write_text(source)
    path = str(library / "kept.c").replace(" ", "\\ ")
    (tree / "build" / "kept.c.o.d").write_text(f"kept.c.o: \\\n {path} /usr/include/stdio.h\n")
    (tree / "build" / "kept.c.o").touch()
    (tree / "build" / "firmware.elf.map").write_text(link_map)
    return tree


def test_only_what_put_bytes_in_the_image_counts(tmp_path):
    assert notices.linked_objects(MAP) == {"kept.c.o", "/usr/lib/libg.a(lib_a-memcmp.o)"}
    assert [path.name for path in notices.sources_in(built(tmp_path, ""))] == ["kept.c"]


def test_notices_that_differ_only_in_their_holders_are_merged():
    source = """\
/*
 * Copyright 2020 Ann
 *
 * Keep this
 * copyright notice.
 */
int a; /* no notice */
// Copyright 2021 Bo
// Keep this copyright notice.
int b; /* Public domain */
"""
    assert notices.merged(notices.notices_in(source)) == [
        "Copyright 2020 Ann\nCopyright 2021 Bo\n\nKeep this\ncopyright notice.",
        "Public domain",
    ]


@pytest.mark.parametrize(
    ("source", "link_map", "words"),
    [
        ("int a;", MAP, "new one, whose files have no licence notice"),
        ("/* SPDX-License-Identifier: GPL-3.0-only */", MAP, "under GPL-3.0-only"),
        ("", MAP.replace("libg.a", "libother.a"), "libother.a.*not known"),
        ("", "a map in another form", "names no source file"),
    ],
)
def test_code_with_no_known_licence_stops_a_release(tmp_path, monkeypatch, source, link_map, words):
    monkeypatch.setattr(notices, "_licences", lambda root: {"MIT": "its text"})
    with pytest.raises(InputError, match=words):
        notices.gather([built(tmp_path, source, link_map)])
