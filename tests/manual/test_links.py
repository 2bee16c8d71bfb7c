"""Whatever the manual points to exists, and so does each page that the source points to."""

import re
from urllib.parse import unquote

from tests.kit import manual
from tests.kit.paths import ROOT

SOURCE = [
    path
    for folder in ("boards", "examples", "firmware", "host_tools", "tests")
    for pattern in ("*.py", "*.toml")
    for path in (ROOT / folder).rglob(pattern)
    if "node_modules" not in path.parts
]


def targets(page):
    """Yield each link to a file, with that file and the anchor in it."""
    for link in manual.links(page):
        if "://" not in link:
            path, _, anchor = unquote(link).partition("#")
            yield link, (page.parent / path).resolve() if path else page, anchor


def broken_links(page):
    return [
        link
        for link, path, anchor in targets(page)
        if not path.exists() or (anchor and anchor not in manual.anchors(path))
    ]


def test_each_link_leads_to_a_file_and_a_heading():
    broken = [(manual.name_of(page), link) for page in manual.PAGES for link in broken_links(page)]
    assert broken == []


def test_a_broken_link_is_found(tmp_path):
    page = tmp_path / "a.md"
    page.write_text(
        "# The `ship's` log\n\n## Part\n\n## Part\n\n```\n# Code\n```\n\n"
        "[a](#the-ships-log) [b](a.md#part-1) [c](#part-2) [d](#code)\n\n"
        "| In a table |\n|---|\n| [e](b.md) ![f](c.png) |\n"
    )
    assert broken_links(page) == ["#part-2", "#code", "b.md", "c.png"]


def test_each_page_and_picture_can_be_reached_from_the_readme():
    reached, waiting = set(), [ROOT / "README.md"]
    while waiting:
        path = waiting.pop()
        if path not in reached and path in manual.PAGES:
            waiting += [target for _, target, _ in targets(path)]
        reached.add(path)
    assert set((ROOT / "docs").rglob("*.*")) - reached == set()


def test_each_page_that_the_source_names_exists():
    text = "".join(path.read_text("utf-8") for path in SOURCE)
    names = set(re.findall(r"\bdocs/[\w/-]+\.md", text))
    assert "docs/architecture.md" in names
    assert [name for name in names if not (ROOT / name).is_file()] == []


def test_each_message_in_troubleshooting_is_one_that_seacall_shows():
    product = [path for path in SOURCE if path.is_relative_to(ROOT / "firmware")]
    product += [path for path in SOURCE if path.is_relative_to(ROOT / "boards")]
    product += [ROOT / "host_tools/seacall_host/formats/sdr.py"]
    text = "".join(path.read_text("utf-8") for path in product)
    messages = list(filter(str.isupper, manual.inline_code(ROOT / "docs/troubleshooting.md")))
    assert "NO DSC WATCH" in messages
    assert [message for message in messages if message not in text] == []
