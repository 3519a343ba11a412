"""Reads the manual's pages: their shell examples, links, pictures and headings."""

import re
from collections import Counter
from functools import cache
from itertools import pairwise
from typing import NamedTuple
from urllib.parse import unquote

from markdown_it import MarkdownIt

from tests.support import ROOT

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])


class Example(NamedTuple):
    """One command, with its comment, and the line of the page on which it starts."""

    line: int
    text: str


class Link(NamedTuple):
    """A link or a picture. The name is empty for a link within the page."""

    name: str
    anchor: str
    is_picture: bool
    text: str


@cache
def _tokens(text):
    return MarkdownIt("commonmark").enable("table").parse(text)


def _inline(text):
    return [child for token in _tokens(text) for child in token.children or ()]


def examples(text):
    """The lines of `sh` blocks, and those that follow `$ ` in `console` blocks."""
    found = []
    for block in _tokens(text):
        if block.type == "fence" and block.info in ("sh", "console"):
            prompt = r"\$ " if block.info == "console" else ""
            for command in re.finditer(rf"(?m)^{prompt} *([^#\s](?:\\\n|.)*)", block.content):
                line = block.map[0] + 2 + block.content.count("\n", 0, command.start())
                found.append(Example(line, command[1].replace("\\\n", "")))
    return found


def quoted_commands(text):
    """The `noroshi` commands in sentences, tables and synopses, which may have placeholders."""
    spans = [token.content for token in _inline(text) if token.type == "code_inline"]
    blocks = [t.content for t in _tokens(text) if t.type == "fence" and t.info in ("", "text")]
    lines = [line for block in blocks for line in re.split(r"\n(?! )", block)]
    return [command for command in spans + lines if re.match("noroshi [-a-z]", command)]


def links(text):
    """The links and pictures that point into the project."""
    found = []
    for token in _inline(text):
        target = token.attrs.get("href") or token.attrs.get("src")
        if target and not re.match("[a-z]+:", target):
            name, _, anchor = unquote(target).partition("#")
            found.append(Link(name, anchor, token.type == "image", token.content))
    return found


def anchors(text):
    """The anchors that GitHub gives the headings. A repeated heading gets a number."""
    tokens, seen, found = _tokens(text), Counter(), set()
    for before, token in pairwise(tokens):
        if before.type == "heading_open":
            title = "".join(child.content for child in token.children)
            anchor = re.sub(r"[^\w -]", "", title).lower().replace(" ", "-")
            found.add(f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor)
            seen[anchor] += 1
    return found
