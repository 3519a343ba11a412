"""A snapshot stays as the log was, whatever happens to the log afterwards."""

from dataclasses import replace

from logs.journal.snapshot import LogSnapshot
from tests.support import MIE, jst, make_book, qso


def test_later_changes_do_not_reach_a_snapshot(tmp_path):
    book = make_book(tmp_path, qsos=[qso("JA2AAA"), qso("JA2BBB", "33ME", band="21")])
    book.clock = lambda: jst("2024-05-05 10:00")
    snapshot = LogSnapshot.of(book)
    book.log(qso("JA2CCC", "44ME"))
    book.delete([one for one in book.qsos if one.call == "JA2AAA"])
    book.change_settings(replace(MIE, category="XA2-7", declared={"comments": "TNX"}))
    assert [one.call for one in snapshot.qsos] == ["JA2AAA", "JA2BBB"]
    assert (snapshot.scorer.score, snapshot.scorer_in("xa2-21").score) == (12, 3)
    assert (snapshot.settings, snapshot.entry.declared) == (MIE, {})
    assert (snapshot.path, snapshot.time) == (book.path, jst("2024-05-05 10:00"))


def test_a_snapshot_scores_once_with_objects_of_its_own(tmp_path):
    book = make_book(tmp_path, qsos=[qso()])
    snapshot = LogSnapshot.of(book)
    assert snapshot.scorer is snapshot.scorer_in(None) is snapshot.scorer_in("XA1")
    assert snapshot.scorer is not book.scorer
    assert snapshot.scorer.entry.contest.exchange is not book.entry.contest.exchange
    assert snapshot.entry.declared is not book.entry.declared


def test_a_command_can_lend_the_books_scorer(tmp_path):
    book = make_book(tmp_path, qsos=[qso()])
    assert LogSnapshot.of(book, book.scorer).scorer_in("XA1") is book.scorer
