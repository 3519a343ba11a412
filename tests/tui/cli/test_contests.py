"""Listing and searching the contests."""

import shutil
import subprocess
import sys

import pytest
from rich.cells import cell_len

from logs.journal.entry_settings import EntrySettings
from logs.user_rules import rules_folder
from rules.loader import catalog
from tests.rules.helpers import TUTORIAL
from tests.support import jst, make_book

FEW = ("acag", "all-aomori", "all-ja", "all-mie-33", "all-miyagi", "field-day")
TOKAI = """
prefectures = "18-21"
search_words = ["とうかい"]
id = "tokai"
name = { en = "Tokai Marathon", ja = "東海マラソン" }
start = "30 March"
periods = [{ from = "day 1 00:00", to = "day 3 24:00" }]
bands = ["7"]
modes = ["cw"]
points = 1
multipliers = []
parts.age = { digits = 2 }
classes.all.sends = "{age}"
categories = [{ code = "A", name = "All" }]
"""


@pytest.fixture(scope="module")
def few_contests(tmp_path_factory):
    folder = tmp_path_factory.mktemp("contests")
    for name in FEW:
        shutil.copy(catalog.FOLDER / f"{name}.toml", folder)
    return folder


@pytest.fixture
def ids(noroshi, few_contests, monkeypatch):
    """Lists six shipped contests and one of the user's, while ALL JA is on."""
    monkeypatch.setattr(catalog, "FOLDER", few_contests)
    monkeypatch.setattr("tui.cli.contests.machine_time", lambda: jst("2026-04-25 22:00"))
    rules_folder().mkdir(parents=True)
    (rules_folder() / "tokai.toml").write_text(TOKAI, encoding="utf-8")
    return lambda *words: " ".join(
        line.split()[0] for line in noroshi("contests", *words).out.splitlines()[1:]
    )


def test_what_is_on_comes_first_and_then_what_is_next(ids, noroshi):
    assert ids() == "all-ja all-mie-33 all-aomori field-day acag all-miyagi tokai"
    heading, first, second, *_ = (" ".join(x.split()) for x in noroshi("contests").out.splitlines())
    assert heading == "ID Contest Next Rules for"
    assert first == "all-ja ALL JA 2026-04-25 any year on now"
    assert second.endswith("in 10 days")
    row = noroshi("contests", "--json").json[0]
    assert (row["id"], row["on_now"], row["ends"]) == ("all-ja", True, "2026-04-26T21:00:00+09:00")


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        *((word, "all-aomori") for word in ("青森", "青森県", "あおもり", "ｱｵﾓﾘ", "ＡＯＭＯＲＩ")),
        *((word, "all-aomori") for word in ("aomo", "おーるあおもり", "All Aomori Contest")),
        *(
            (word, "tokai")
            for word in ("とうかい", "Tōkai", "マラソン", "sizuoka", "愛知", "ぎふけん")
        ),
        *((f"--month {word}", "all-miyagi") for word in ("1", "01", "jan", "１月", "一月")),
        ("全市", "acag"),
        ("mie", "all-mie-33 tokai"),
        ("--year 2026 mie", "all-mie-33 tokai"),
        ("--year 2026 --prefecture 21", "tokai all-mie-33"),
        ("4月", "all-ja tokai"),
        ("all may", "all-mie-33"),
        ("--prefecture 三重県 --month 3", "tokai"),
        ("--search all-ja", "all-ja"),
        ("2026-08", "field-day"),
    ],
)
def test_a_search(ids, words, expected):
    assert ids(*words.split()) == expected


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--month 13", "not a month"),
        ("--prefecture hyogp", "Did you mean Hyogo?"),
        ("--prefecture 48", "not a prefecture"),
        ("--month 11", "No contest fits"),
        ("--year 99999", "not a contest year"),
        ("all-miyagu", "Did you mean all-miyagi?"),
        ("京都", "Unknown contest"),
        ("*", "Unknown contest"),
    ],
)
def test_a_search_that_cannot_succeed_says_why(ids, noroshi, words, message):
    assert message in noroshi("contests", *words.split(), status=1).err


def test_an_id_still_gives_the_details(ids, noroshi):
    (rules_folder() / "mine.toml").write_text(TUTORIAL, encoding="utf-8")
    assert all("Categories" in noroshi("contests", key).out for key in ("ALL-JA", "all-toyama"))


@pytest.mark.parametrize("language", ["en", "ja"])
def test_on_a_terminal_the_list_fits_and_ends_with_what_is_next(
    ids, noroshi, monkeypatch, language
):
    monkeypatch.setenv("LANGUAGE", language)
    monkeypatch.setenv("COLUMNS", "70")
    monkeypatch.setenv("LINES", "6")
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    lines = noroshi("contests").out.splitlines()
    assert max(map(cell_len, lines)) < 70
    assert [line.split()[0] for line in lines[-6:-2]] == [
        *("all-ja", "all-mie-33", "all-aomori", "field-day")
    ]


@pytest.mark.parametrize(
    ("year", "category", "sent", "name"),
    [(2024, "XA1", "25ME", "all-mie-33.toml"), (1998, "X1", "25MIE", "all-mie-33.1998.toml")],
)
def test_opening_a_log_touches_only_its_own_rule_file(tmp_path, year, category, sent, name):
    path = make_book(tmp_path, EntrySettings("all-mie-33", year, "JA2ZZZ", category, sent)).path
    program = """
import os, sys
def note(event, arguments):
    if event in ("open", "os.scandir", "os.listdir") and "rules/contests" in str(arguments[0]):
        print(os.path.basename(arguments[0]))
sys.addaudithook(note)
from pathlib import Path
from tui.log_switcher import LogSwitcher
from tui.operating.position_lock import OpenOptions
from tui.settings import Settings
LogSwitcher(Settings.parse()).open(OpenOptions(Path(sys.argv[1])))
"""
    command = [sys.executable, "-c", program, path]
    assert subprocess.check_output(command, text=True, timeout=60).split() == [name]
