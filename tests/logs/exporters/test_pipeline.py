"""The export pipeline that the command and the screen share."""

from dataclasses import replace

import pytest

from logs.exporters.exporting import EncodingError, export
from logs.exporters.pipeline import prepare_exports, write_exports
from logs.journal.snapshot import LogSnapshot
from rules.common.errors import NoroshiError
from tests.logs.exporters.helpers import PROFILE, submission_of
from tests.support import MIYAGI, make_book, qso


@pytest.fixture
def two_entries(tmp_path):
    """Only the second entry has a memo that ASCII lacks."""
    qsos = [
        qso("JA1BBB", "10", "2027-01-16 19:00", band, sent="03W", memo=memo)
        for band, memo in (("7", ""), ("1200", "蔵王"))
    ]
    return LogSnapshot.of(make_book(tmp_path, replace(MIYAGI, category="7"), qsos))


def test_each_entry_has_its_file_and_its_advice(tmp_path, two_entries):
    calls = []
    exports = prepare_exports(two_entries, PROFILE, progress=lambda *call: calls.append(call))
    assert [done for done, _total in calls] == [0, 1, 2, 3, 4, 5, 6, 6]
    assert {total for _done, total in calls} == {6}
    paths = write_exports(exports, tmp_path / "log.txt")
    assert [path.name for path in paths] == ["log.txt", "log-1200UP.txt"]
    assert b"<CATEGORYCODE>1200UP<" in paths[1].read_bytes()
    assert exports[1].wrote_line(paths[1]).endswith("category 1200UP, score 3.")
    for prepared in exports:
        assert prepared.advice[0].startswith("Send to: ")
        assert prepared.advice[-1].startswith("Entry check: 0 errors")


def test_no_file_is_written_unless_all_can_be_encoded(tmp_path, two_entries):
    exports = prepare_exports(two_entries, PROFILE, "csv")
    assert exports[0].export.encoded("ascii")
    with pytest.raises(EncodingError, match="蔵"):
        write_exports(exports, tmp_path / "log.csv", "ascii")
    assert list(tmp_path.glob("log*")) == []


def test_no_file_is_written_if_one_would_replace_a_journal(tmp_path, two_entries):
    journal = make_book(tmp_path, name="log-1200UP.txt").path
    with pytest.raises(NoroshiError, match="is a journal"):
        write_exports(prepare_exports(two_entries, PROFILE), tmp_path / "log.txt")
    assert list(tmp_path.glob("log*")) == [journal]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932", "iso2022_jp"])
def test_a_long_text_is_encoded_as_one(encoding):
    result = export(submission_of([qso(memo="三重" * 50) for _n in range(800)]), "csv")
    assert len(result.text) > 2 << 16
    assert result.encoded(encoding) == result.text.replace("\n", "\r\n").encode(encoding)
