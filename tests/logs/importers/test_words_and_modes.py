"""Logs with names, unusual modes and blank numbers, exported and imported again."""

import pytest

from logs.journal.entry_settings import EntrySettings
from logs.journal.logbook import Logbook
from tests.rules.helpers import at
from tests.support import make_book

LOGS = {
    "qso-party": ("30", "たろう", 10, [("SSB", "ジョー"), ("CW", "BOB"), ("C4FM", "山田")]),
    "toyama-emergency": (
        "IN-SM",
        "富山市/モリ",
        20,
        [("FM", "高岡市/さとー"), ("FM", "石川県/ABE")],
    ),
    "all-osaka": ("SSTV-O", "2504", 12, [("SSTV", "2503"), ("SSTV", "2512Y")]),
    "oita": ("KMM", "4401", 22, [("DV", "4402"), ("DMR", "4402KJ")]),
}


@pytest.mark.parametrize("file_format", ["jarl-r1.0", "adif", "csv"])
@pytest.mark.parametrize("contest", LOGS)
def test_a_log_comes_back_as_it_was(noroshi, tmp_path, contest, file_format):
    category, sent, hour, rows = LOGS[contest]
    settings = EntrySettings(contest, 2026, "JA1AAA", category, sent)
    mine = settings.checked().entry()
    qsos = [at(mine, hour, f"JA{n}BBB", rcvd, "430", mode) for n, (mode, rcvd) in enumerate(rows)]
    first = make_book(tmp_path, settings, qsos, "first.jsonl")
    second = make_book(tmp_path, settings, (), "second.jsonl")
    noroshi("export", first.path, "--format", file_format, "-o", tmp_path / "out")
    noroshi("import", second.path, tmp_path / "out")
    again = Logbook(second.path)
    assert [(qso.mode, qso.rcvd, qso.sent) for qso in again.qsos] == [(*row, sent) for row in rows]
    assert again.scorer.total.qsos == len(rows)


def test_a_place_and_a_name_may_stand_apart_in_a_row(noroshi, tmp_path):
    book = make_book(
        tmp_path, EntrySettings("toyama-emergency", 2026, "JA9AAA", "IN-SM", "富山 もり")
    )
    (tmp_path / "log.txt").write_text(
        "2026-01-10 19:00 144 FM JA9BBB 59 富山市 モリ 59 タカオカシ サトウ 高岡市 1\n"
        "2026-01-10 19:05 144 FM JA9CCC 59 富山市 モリ 57 石川県 田中\n",
        "utf-8",
    )
    noroshi("import", book.path, tmp_path / "log.txt")
    assert [qso.rcvd for qso in Logbook(book.path).qsos] == ["高岡市/サトウ", "石川県/田中"]
