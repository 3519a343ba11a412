import shutil
from dataclasses import replace

import pytest

from logs.lookup.history import history_path, read_history
from logs.storage.folders import logs_folder
from tests.support import AOMORI, MIE, ROOT, make_book, qso


def history(practice=False):
    return read_history(logs_folder() / "now.jsonl", "all-mie-33", practice)


def test_numbers_come_from_the_latest_log_of_the_same_contest():
    make_book(logs_folder(), replace(MIE, year=2025), [qso("JA1AAA", "55ME")], "a.jsonl")
    make_book(
        logs_folder(), MIE, [qso("JA1AAA", "54ME"), qso("JA1AAA/2", "54"), qso("JA1BAD", "5")]
    )
    make_book(logs_folder(), AOMORI, [qso("JA1BBB", "10")], "b.jsonl")
    make_book(logs_folder(), MIE, [qso("JA1NOW")], "now.jsonl")
    found = history()
    assert found.sent_by("JA1AAA")[0][1:] == ("55ME", 2025)
    assert found.sent_by("JA1AAA/2")[0].number == "54"
    assert (found.sent_by("JA1BBB"), found.sent_by("JA1BAD")) == ([], [])
    assert list(found.calls.matching("JA1")) == ["JA1AAA", "JA1AAA/2", "JA1BAD", "JA1BBB"]


def test_practice_logs_serve_only_practice():
    make_book(logs_folder(), replace(MIE, practice=True), [qso("JA1AAA")])
    assert (history().sent_by("JA1AAA"), history(True).sent_by("JA1AAA")[0].number) == ([], "54ME")


def test_it_follows_corrections_and_outlives_the_journal():
    book = make_book(logs_folder(), MIE, [qso("JA1AAA")])
    history()
    book.change({book.qsos[0].id: {"rcvd": "45ME"}})
    assert history().sent_by("JA1AAA")[0].number == "45ME"
    book.path.unlink()
    assert history().sent_by("JA1AAA")[0].number == "45ME"


def test_a_log_outside_the_logs_folder_is_found_once_it_has_been_open(tmp_path):
    book = make_book(tmp_path, MIE)
    read_history(book.path, "all-mie-33", False)
    book.log(qso("JA1AAA"))
    assert history().sent_by("JA1AAA")[0].number == "54ME"


@pytest.mark.parametrize("damage", [b"", b"\0\0", b'{"logs": {"1": {"path": 3}}}'])
def test_a_damaged_history_is_rebuilt(damage):
    make_book(logs_folder(), MIE, [qso("JA1AAA")])
    (logs_folder() / "junk.jsonl").write_text("junk")
    history()
    history_path().write_bytes(damage)
    assert history().sent_by("JA1AAA")[0].number == "54ME"


def test_format_version_1_opens():
    history_path().parent.mkdir(parents=True)
    shutil.copy(ROOT / "tests/logs/history-v1.json", history_path())
    assert history().sent_by("JA1AAA") == [("JA1AAA", "54ME", 2024)]
