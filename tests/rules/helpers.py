"""Small rule files and entries for the tests of the rules."""

import re
import tomllib
from datetime import timedelta

from logs.journal.entry_settings import EntrySettings
from rules.loader.rulefile import read_contest
from rules.loader.toml_table import TomlTable
from rules.model.bands import default_rst
from rules.model.entry import Entry, sent_number
from rules.model.qso import Qso
from tests.support import ROOT


def toml_blocks(page):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return re.findall(r"(?s)```toml\n(.*?)```", text)


BASE, *RECIPES = toml_blocks("rule-reference.md")
TUTORIAL = "\n".join(toml_blocks("rule-tutorial.md"))


def changed(text):
    """The reference's base file, with the top-level keys of `text` in place of its own."""
    return TomlTable(tomllib.loads(BASE) | tomllib.loads(text), "test.toml", text)


def own_entry(text="", category="ALL", sent="A1", **more):
    contest = read_contest(changed(text))
    chosen = contest.category(category)
    return Entry(contest, contest.edition(2027), chosen, sent_number(contest, chosen, sent), **more)


def entry(contest, year, category, sent="", call="JA1ABC", **declared):
    return EntrySettings(contest, year, call, category, sent, declared=declared).checked().entry()


def at(entry, hours, call, rcvd, band="7", mode="CW", **fields):
    """A QSO so many hours after the first day's midnight."""
    time = entry.edition.midnight + timedelta(minutes=round(hours * 60))
    rst = default_rst(mode)
    usual = {"sent": entry.sent_on(band), "rst_sent": rst, "rst_rcvd": rst}
    return Qso(f"{call} {time} {band} {mode}", time, band, mode, call, rcvd, **(usual | fields))
