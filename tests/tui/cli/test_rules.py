"""`noroshi rules`, `contests`, `new` and `check`, as a user runs them."""

import pytest
from rich.cells import cell_len

from logs.journal.logbook import Logbook
from logs.storage.folders import config_folder, journal_path
from logs.user_rules import rules_folder
from rules.loader.catalog import contest_ids
from tests.rules.helpers import TUTORIAL
from tests.support import CASES
from tui.settings import Settings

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
def test_a_shipped_contest_is_described_within_80_columns_and_not_queried(noroshi, contest):
    out = noroshi("rules", "check", contest).out
    assert [line for line in out.splitlines() if len(line) >= 80] == []
    assert ("Categories" in out, "Is this meant?" in out) == (True, False)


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


def log_of_two(noroshi, tmp_path, contest):
    noroshi("new", "log", "--contest", contest, *ENTRANT)
    (tmp_path / "rows.txt").write_text(f"<LOGSHEET TYPE=TEXT>\n{ROWS}</LOGSHEET>\n")
    noroshi("import", "log", "rows.txt")


def test_corrected_rules_go_into_a_log_as_one_undo_step(noroshi, tmp_path):
    def kinds():
        return [f["kind"] for f in noroshi("check", "log", "--json", status=1).json["findings"]]

    rules_folder().mkdir(parents=True)
    (rules_folder() / "t.toml").write_text(TUTORIAL)
    log_of_two(noroshi, tmp_path, "all-toyama")
    assert "rules" not in kinds()
    (rules_folder() / "t.toml").write_text(TUTORIAL.replace("points = 5", "points = 8"))
    assert "rules" in kinds()
    assert "10 x 2 = 20 (before: 7 x 2 = 14)" in noroshi("rules", "apply", "log").out
    assert "rules" not in kinds()
    assert "already" in noroshi("rules", "apply", "log").out
    book = Logbook(journal_path("log"))
    assert book.reverse(book.undoable())
    assert (book.settings.rules, book.scorer.score) == (TUTORIAL, 14)


def test_rules_that_do_not_fit_a_log_leave_it_alone(noroshi, tmp_path):
    (tmp_path / "t.toml").write_text(TUTORIAL)
    log_of_two(noroshi, tmp_path, "t.toml")
    before = journal_path("log").read_bytes()
    assert "this log is for" in noroshi("rules", "apply", "log", "all-ja", status=1).err
    (tmp_path / "t.toml").write_text(TUTORIAL.replace("{side}A", "{side}ALL"))
    assert "no category 'OA'" in noroshi("rules", "apply", "log", "t.toml", status=1).err
    assert journal_path("log").read_bytes() == before
    noroshi("rules", "apply", "log", "t.toml", "--category", "OALL")
    assert Logbook(journal_path("log")).settings.category == "OALL"


@pytest.mark.parametrize("contest", ["t.toml.txt", "t.toml", "all-toyama"])
def test_a_file_that_notepad_named(noroshi, tmp_path, contest):
    folder = rules_folder() if contest == "all-toyama" else tmp_path
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "t.toml.txt").write_text(TUTORIAL.replace("points = 5", "points　＝　５"))
    log_of_two(noroshi, tmp_path, contest)
    assert noroshi("score", "log", "--json").json["score"] == 14


def test_settings_that_notepad_named(noroshi):
    config_folder().mkdir(parents=True)
    (config_folder() / "settings.toml.txt").write_text("theme　＝　”light”")
    assert Settings.load().theme == "light"
    (config_folder() / "settings.toml").write_text("")
    assert "settings.toml.txt is not read" in noroshi("contests").err


def test_the_subject_has_the_call_and_the_category(noroshi, tmp_path):
    (tmp_path / "t.toml").write_text(TUTORIAL.replace('"{call}"', '"{call}:{category}"'))
    log_of_two(noroshi, tmp_path, "t.toml")
    assert "Subject: JH1KLM:OA\n" in noroshi("export", "log").err


def test_a_list_of_codes_in_an_error_is_wrapped_by_cells(noroshi, tmp_path):
    towns = "\n".join(f"近江八幡市 {code}" for code in range(2301, 2330))
    (tmp_path / "t.toml").write_text(TUTORIAL.replace("氷見市 HM", towns))
    entrant = ("--call", "JH1KLM", "--category", "IA", "--exchange", "99")
    error = noroshi("new", "log", "--contest", "t.toml", *entrant, status=1).err
    assert "2329=" in error
    assert 60 < max(map(cell_len, error.splitlines())) < 80


def test_rules_are_read_back_with_names_for_ids(noroshi):
    out = " ".join(noroshi("rules", "check", "all-aomori").out.split())
    assert "0240 Inakadate" in out and "Club number" in out
    assert ": village" not in out and "club_number" not in out
