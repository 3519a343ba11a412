import runpy
import subprocess
import sys
import unicodedata
from pathlib import Path
from string import Formatter

import click
import pytest
from babel.messages import pofile
from rich.cells import cell_len

import radio.i18n
from rules.common.i18n import _
from tests.support import ROOT
from tui.cli.root import COMMANDS
from tui.commands.table import ACTIONS
from tui.language import CATALOGUES, choose_language
from tui.settings import settings_path

SCRIPT = ROOT / "scripts/translations"


@pytest.fixture(scope="module")
def translations():
    """By message; of a singular and a plural, by the plural."""
    with (CATALOGUES / "ja/LC_MESSAGES/noroshi.po").open("rb") as file:
        messages = [message for message in pofile.read_po(file) if message.id]
    return dict((m.id[1], m.string[0]) if m.pluralizable else (m.id, m.string) for m in messages)


def placeholders(text):
    return {tuple(field) for _text, *field in Formatter().parse(text) if field[0] is not None}


def run(*arguments):
    """In a new process, since a command's help is translated when its module is loaded."""
    command = [sys.executable, "-c", "from tui.cli import main; main()", *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


@pytest.fixture
def japanese(monkeypatch):
    monkeypatch.setenv("LANG", "ja_JP.UTF-8")


def test_the_catalogue_is_complete_and_compiled():
    done = subprocess.run(
        [sys.executable, SCRIPT, "--check"], capture_output=True, text=True, check=False
    )
    assert (done.returncode, done.stderr) == (0, "")


def test_translations_keep_their_placeholders(translations):
    assert [en for en, ja in translations.items() if placeholders(en) != placeholders(ja)] == []


def test_no_translation_has_a_character_of_ambiguous_cell_len(translations):
    used = set("".join(translations.values()))
    assert {c for c in used if unicodedata.east_asian_width(c) == "A"} == set()


def test_the_help_of_every_action_fits_its_column(translations):
    assert [name for name, one in ACTIONS.items() if cell_len(translations[one.help]) > 48] == []


def test_click_still_has_the_messages_that_are_translated_for_it():
    source = "".join(path.read_text() for path in Path(click.__file__).parent.glob("*.py"))
    messages = runpy.run_path(str(SCRIPT))["CLICK"]
    singulars = [message if isinstance(message, str) else message[0] for message in messages]
    assert [text for text in singulars if f'"{text}"' not in source] == []


@pytest.mark.parametrize(
    ("setting", "variables", "is_japanese"),
    [
        ("auto", {}, False),
        ("auto", {"LANG": "ja_JP.UTF-8"}, True),
        ("auto", {"LC_MESSAGES": "ja_JP.utf8"}, True),
        ("auto", {"LANGUAGE": "ja:en"}, True),
        ("auto", {"LANG": "ja_JP.UTF-8", "LC_ALL": "en_GB.UTF-8"}, False),
        ("auto", {"LANG": "ja_JP.eucJP"}, False),
        ("ja", {}, True),
        ("ja", {"TERM": "linux"}, False),
        ("en", {"LANG": "ja_JP.UTF-8"}, False),
    ],
)
def test_the_language_follows_the_setting_or_else_the_locale(
    monkeypatch, setting, variables, is_japanese
):
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    choose_language(setting)
    assert _("Multipliers") == ("マルチ" if is_japanese else "Multipliers")
    assert radio.i18n._("Rig") == ("リグ" if is_japanese else "Rig")


def test_a_command_answers_in_japanese(japanese):
    made = run("new", "mie", "--contest=all-mie-33", "--call=JA2ZZZ", "--category=XA1",
               "--exchange=25ME")  # fmt: skip
    assert "オール三重33コンテスト" in made.stdout
    assert "総得点: 0 x 0 = 0" in run("score", "mie").stdout


def test_an_error_is_in_japanese(japanese):
    failed = run("score", "absent")
    assert (failed.returncode, failed.stdout) == (1, "")
    assert "absent.jsonl にログがありません。" in failed.stderr


def test_click_follows_the_setting_against_the_locale():
    settings_path().parent.mkdir(parents=True)
    settings_path().write_text('language = "ja"\n')
    refusal = run("score").stderr
    assert refusal.startswith("使い方: noroshi score")
    assert "エラー: 引数が足りません: 'LOG'" in refusal


@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)], ids=str)
def test_help_is_japanese_and_fits_80_columns(japanese, monkeypatch, command):
    monkeypatch.setenv("COLUMNS", "80")
    text = run(*command, "--help").stdout
    assert "このヘルプを表示します。" in text
    assert max(map(cell_len, text.splitlines())) < 80
