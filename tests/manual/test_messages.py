"""The troubleshooting pages quote the program's messages as it prints them."""

import re

import pytest
from babel.messages.pofile import read_po

from tests.support import ROOT

FIRST_CELL = re.compile(r"^\| `([^`]+)`", re.MULTILINE)
PLACEHOLDER = re.compile(r"\{[^{}]*\}")
SENTENCE_END = re.compile(r"(?<=\.) |(?<=。)")
# These are typed by the operator, or printed by the shell or a script.
NOT_OURS = {"noroshi", ":copy", "noroshi: command not found", "Noroshi needs Python 3.11 or later."}
# This one appears only where Japanese cannot be shown.
ENGLISH_ONLY = "For Japanese, use a UTF-8 locale and a terminal other than the Linux console."
MIN_FIXED_TEXT = 4


def messages(is_japanese):
    with (ROOT / "tui/locale/ja/LC_MESSAGES/noroshi.po").open("rb") as file:
        for message in read_po(file):
            text = message.string if is_japanese else message.id
            yield text if isinstance(text, str) else text[0]


def beginnings(message):
    """Yield what a page may quote: the first sentences, or the words before a colon."""
    for end in (*SENTENCE_END.finditer(message), *re.finditer(":", message)):
        yield message[: end.start()]
    yield message


def pattern(text):
    return ".+".join(map(re.escape, PLACEHOLDER.split(text)))


@pytest.mark.parametrize("page", ["troubleshooting.md", "troubleshooting.ja.md"])
def test_each_quoted_message_is_one_of_the_programs(page):
    quoted = set(FIRST_CELL.findall((ROOT / "docs" / page).read_text("utf-8"))) - NOT_OURS
    assert len(quoted) > 30
    texts = {text for message in messages(".ja." in page) for text in beginnings(message)}
    texts.add(ENGLISH_ONLY)
    # A message that is nearly all placeholders would match anything.
    known = re.compile(
        "|".join(
            pattern(t)
            for t in texts
            if len(PLACEHOLDER.sub("", t).strip(" .:。,")) >= MIN_FIXED_TEXT
        )
    )
    assert sorted(text for text in quoted if not known.fullmatch(text)) == []
