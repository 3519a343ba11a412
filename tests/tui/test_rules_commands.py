"""`noroshi rules`, `contests`, `new` and `check`, as a user runs them."""

import pytest

from logs.own_rules import rules_folder
from rules.catalog import contest_ids
from tests.rules.helpers import TUTORIAL
from tests.support import CASES

ENTRANT = ("--call", "JH1KLM", "--category", "OA", "--exchange", "10", "--year", 2027)
PROFILE = ("--name", "A", "--address", "B", "--email", "a@example.org", "--power", "50")
ROWS = "2027-03-14 09:00 7 CW JH9KLM 599 10 599 TY\n2027-03-14 13:00 50 CW JR9PQR 599 10 599 FN\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp932", "utf-16"])
def test_the_tutorials_file_is_read_back_in_words(noroshi, tmp_path, encoding):
    (tmp_path / "t.toml").write_bytes(TUTORIAL.replace("\n", "\r\n").encode(encoding))
    out = noroshi("rules", "check", "t.toml").out
    for words in ("may work only: Station in Toyama", "they send Place: FN", "at least 2 bands"):
        assert words in out
    assert out.endswith("t.toml is valid.\n")


def test_a_failing_example_is_shown_and_fails_the_command(noroshi, tmp_path):
    (tmp_path / "t.toml").write_text(TUTORIAL.replace("points = 5", "points = 4"))
    out = noroshi("rules", "check", "t.toml", status=1).out
    assert "score: expected 18, but the rules give 16" in out


@pytest.mark.parametrize("contest", contest_ids())
def test_a_shipped_contest_is_described_within_80_columns(noroshi, contest):
    lines = noroshi("rules", "check", contest).out.splitlines()
    assert max(map(len, lines)) < 80
    assert "Categories" in noroshi("contests", contest).out


def test_a_log_outlives_its_rule_file(noroshi, tmp_path):
    (tmp_path / "t.toml").write_text(TUTORIAL)
    noroshi("new", "log", "--contest", "t.toml", *ENTRANT)
    (tmp_path / "t.toml").unlink()
    (tmp_path / "rows.txt").write_text(f"<LOGSHEET TYPE=TEXT>\n{ROWS}</LOGSHEET>\n")
    noroshi("import", "log", "rows.txt")
    assert noroshi("score", "log", "--json").json["score"] == 14


def test_the_rules_folder_with_a_broken_file_in_it(noroshi):
    rules_folder().mkdir(parents=True)
    (rules_folder() / "mine.toml").write_text(TUTORIAL)
    (rules_folder() / "all-miyagi.toml").write_text("id = ")
    listed = noroshi("contests")
    assert "all-toyama" in listed.out and "all-miyagi.toml is not valid TOML" in listed.err
    assert "not valid TOML" in noroshi("contests", "all-miyagi", status=1).err
    assert "Did you mean all-toyama?" in noroshi("contests", "all-toyma", status=1).err
    noroshi("new", "log", "--contest", "ALL-TOYAMA", *ENTRANT)
    (rules_folder() / "mine.toml").unlink()
    assert "All Toyama 2027" in noroshi("score", "log").out


def test_a_rule_file_past_the_limit_is_refused(noroshi, tmp_path):
    (tmp_path / "big.toml").write_text(TUTORIAL + "#" * (1 << 20))
    assert "limit of 1 MB" in noroshi("rules", "check", "big.toml", status=1).err


def test_convert_writes_a_valid_file_and_never_over_another(noroshi, tmp_path):
    (tmp_path / "x.cfg").write_text("#Test\npt7 2222;\n")
    assert "Who may work whom" in noroshi("rules", "convert", "x.cfg", "-o", "x.toml").err
    assert noroshi("rules", "convert", "x.cfg").out == (tmp_path / "x.toml").read_text()
    assert "2 pt  on 7 MHz" in noroshi("rules", "check", "x.toml").out
    assert "exists already" in noroshi("rules", "convert", "x.cfg", "-o", "x.cfg", status=1).err


def test_new_lists_the_right_codes_and_says_what_will_be_needed(noroshi):
    aomori = ("new", "log", "--contest", "all-aomori", "--call", "JA7YAA", "--category")
    assert " XMO " in noroshi(*aomori, "AM", status=1).err
    assert "0240=Inakadate" in noroshi(*aomori, "ACS", "--exchange", "02", status=1).err
    made = noroshi(*aomori, "ACS", "--exchange", "0201")
    assert "will need 'age'" in made.out and "JA7YAA is a club call" in made.err


def test_field_day_with_its_coefficient(noroshi, tmp_path):
    entrant = ("--call", "JA1ABC/1", "--category", "CA", "--exchange", "10M", "--year", 2026)
    made = noroshi("new", "fd", "--contest", "field-day", *entrant, "--declare", "coefficient=2")
    assert "To work 2400 MHz - 249 GHz, add a number" in made.out
    row = "2026-08-01 21:00 7 CW JA2AAA 599 10M 599 20L"
    (tmp_path / "rows.txt").write_text(f"<LOGSHEET TYPE=TEXT>\n{row}\n</LOGSHEET>\n")
    noroshi("import", "fd", "rows.txt")
    assert "1 x 1 x 2 = 2" in noroshi("score", "fd").out


def test_check_exits_with_1_on_errors_only(noroshi):
    entrant = ("--call", "JA1ABC", "--category", "YL", "--exchange", "Y", "--year", 2024)
    noroshi("new", "log", "--contest", "jlrs-party-cw", *entrant)
    assert "No QSO scores." in noroshi("check", "log", status=1).out
    noroshi("import", "log", CASES / "jlrs-cw-2024.txt")
    noroshi("profile", *PROFILE)
    report = noroshi("check", "log", "--json", status=1).json
    wrong_mode = next(finding for finding in report["findings"] if finding["kind"] == "mode")
    assert (wrong_mode["qso"]["row"], wrong_mode["qso"]["call"]) == (4, "JH3DDD")
    assert report["entries"] == [{"category": "YL", "score": 84}]
    assert "0 errors" in noroshi("check", "log", "--category", "CHECKLOG").out
