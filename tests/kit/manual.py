"""The manual's pages, as a Markdown parser sees them."""

import re
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from markdown_it import MarkdownIt

from tests.kit.paths import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]

_MARKDOWN = MarkdownIt("commonmark").enable("table")


class Block(NamedTuple):
    language: str
    text: str
    lead: str  # the paragraph or the comment just above it


def name_of(page):
    return page.relative_to(ROOT).as_posix()


@cache
def _tokens(page):
    return _MARKDOWN.parse(page.read_text("utf-8"))


def _spans(page):
    return [span for token in _tokens(page) for span in token.children or ()]


def links(page):
    """Return the target of each link and picture."""
    spans = [span for span in _spans(page) if span.type in ("link_open", "image")]
    return [span.attrs.get("href") or span.attrs["src"] for span in spans]


def inline_code(page):
    return [span.content for span in _spans(page) if span.type == "code_inline"]


def anchors(page):
    """Return the names that GitHub gives to the headings. A repeated name gets a number."""
    tokens, names = _tokens(page), []
    for opening, heading in pairwise(tokens):
        if opening.type == "heading_open":
            words = "".join(span.content for span in heading.children)
            names.append(re.sub(r"[^\w -]", "", words.lower()).replace(" ", "-"))
    repeats = [names[:index].count(name) for index, name in enumerate(names)]
    return {f"{name}-{n}" if n else name for name, n in zip(names, repeats, strict=True)}


def blocks(page):
    lead = ""
    for token in _tokens(page):
        if token.type == "fence":
            yield Block(token.info, token.content, lead)
            lead = ""
        elif token.type in ("inline", "html_block"):
            lead = " ".join(token.content.split())
