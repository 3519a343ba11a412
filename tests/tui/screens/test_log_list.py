"""The list of logs, and the names that new logs get."""

from logs.storage.folders import logs_folder
from tests.support import AOMORI, MIE, make_book, qso

NEW = ("new", "--contest", "all-mie-33", "--year", "2024", "--call", "JA2AAA")
ENTRY = ("--category", "XA1", "--exchange", "25ME")


def test_each_log_has_its_contest_date_qsos_and_score(start):
    make_book(logs_folder(), MIE, [qso(), qso("JA1BBB", "33")], "mie.jsonl")
    (logs_folder() / "broken.jsonl").write_text("not a journal\n")
    operator = start(AOMORI).type(":logs\r").wait_for("2 QSOs", "Damaged or unreadable")
    rows = [" ".join(row.strip("│ ").split()) for row in operator.lines]
    assert rows[rows.index("mie") + 1] == "All Mie 33 2024-05-05 2 QSOs score 8"
    assert "JA1BBB" in operator.type("mie\r").text


def test_practice_logs_leave_the_real_logs_name_free(noroshi):
    for practice in (["--practice"], ["--practice"], []):
        noroshi(*NEW, *ENTRY, *practice)
    names = sorted(path.stem for path in logs_folder().glob("*.jsonl"))
    assert names == [f"all-mie-33-2024{end}" for end in ("", "-practice", "-practice-2")]


def test_a_practice_log_that_is_given_the_real_name_gets_a_warning(noroshi):
    assert "real log would have" in noroshi(*NEW, "all-mie-33-2024", *ENTRY, "--practice").err
