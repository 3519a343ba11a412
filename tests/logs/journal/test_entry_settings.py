from datetime import date

import pytest

from logs.journal.entry_settings import find_rules, new_settings
from logs.journal.summary_fields import declaration_prompts
from logs.user_rules import read_user_rules, rules_folder
from rules.common.errors import NoroshiError
from tests.rules.helpers import BASE, TUTORIAL
from tests.support import jst

NOW = jst("2026-12-21 12:00")
OUTSIDER = {"call": "ja1abc", "category": "oa", "exchange": "599 10"}


def keep(name, text):
    rules_folder().mkdir(parents=True, exist_ok=True)
    (rules_folder() / name).write_text(text, encoding="utf-8")


def test_the_year_picks_one_of_a_contests_own_files():
    old, new = "last_year = 2026\n" + TUTORIAL, "first_year = 2027\n" + TUTORIAL
    keep("b.toml", old)
    keep("a.TOML", new)
    assert [file.contest.years[-1] for file in find_rules("all-toyama")] == [2026, 2199]
    assert new_settings("all-toyama", 2026, None, NOW, **OUTSIDER).rules == old
    setup = new_settings("all-toyama", None, None, NOW, **OUTSIDER)
    assert (setup.year, setup.rules, setup.category, setup.exchange) == (2027, new, "OA", "10")


def test_two_files_for_the_same_years_are_reported():
    keep("a.toml", TUTORIAL)
    keep("b.toml", TUTORIAL)
    assert [path.name for path in read_user_rules().broken] == ["b.toml"]


def test_a_users_file_hides_a_shipped_contest_from_new_logs_only():
    details = {"call": "JA1ABC", "category": "XFA", "exchange": "10"}
    before = new_settings("all-miyagi", None, None, NOW, **details)
    keep("mine.toml", TUTORIAL.replace("all-toyama", "all-miyagi"))
    assert (
        new_settings("all-miyagi", None, None, NOW, **OUTSIDER).entry().title == "All Toyama 2027"
    )
    assert (before.rules, before.entry().title) == ("", "All Miyagi 2027")


def test_a_file_with_one_date_needs_a_start_in_another_year():
    keep("base.toml", BASE)
    details = OUTSIDER | {"category": "ALL"}
    with pytest.raises(NoroshiError, match="give --start"):
        new_settings("base", 2028, None, NOW, **details)
    edition = new_settings("base", None, date(2028, 3, 11), NOW, **details).entry().edition
    assert (edition.year, edition.confirmed) == (2028, False)


def test_chosen_bands_are_asked_for_and_checked():
    keep("base.toml", BASE + "max_bands = 2\n")
    details = OUTSIDER | {"category": "ALL"}
    entry = new_settings("base", None, None, NOW, declared={"bands": "７、1.2G"}, **details).entry()
    assert entry.bands == {"7", "1200"}
    assert [question.key for question in declaration_prompts(entry)] == ["bands"]
    with pytest.raises(NoroshiError, match="'18' is not one of"):
        new_settings("base", None, None, NOW, declared={"bands": "7,18"}, **details)
