"""Changes to a log, and taking them back."""

import os
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from logs.journal import events
from logs.journal.events import Event
from logs.journal.logbook import Logbook, system_time
from logs.sync.merging import merge
from tests.logs.helpers import calls, copy_of
from tests.support import MIE, make_book, qso


@pytest.fixture
def mine(tmp_path):
    return make_book(tmp_path)


@pytest.fixture
def theirs(mine):
    return Logbook(mine.path, "vhf")


def undo(book):
    return book.reverse(book.undoable())


def test_undo_and_redo_walk_the_whole_history_across_restarts(mine):
    def now():
        book = Logbook(mine.path)
        return book.qsos, book.settings

    first, history = qso("JA1AAA"), [now()]
    for action in (
        lambda: mine.log(first),
        lambda: mine.log_many(lambda: [qso("JA1BBB"), qso("JA1CCC")]),
        lambda: mine.change({found.id: {"band": "21", "hz": 21_050_000} for found in mine.qsos}),
        lambda: mine.change_settings(replace(MIE, exchange="26ME", declared={"power": "5"})),
        lambda: mine.delete([first]),
        lambda: mine.restore([first]),
    ):
        action()
        assert now() != history[-1]
        history.append(now())
    for expected in reversed(history[:-1]):
        assert undo(Logbook(mine.path)) and now() == expected
    assert Logbook(mine.path).undoable() is None
    for expected in history[1:]:
        book = Logbook(mine.path)
        assert book.reverse(book.redoable()) and now() == expected
    assert Logbook(mine.path).redoable() is None


def test_logging_one_qso_twice_does_not_double_it(mine):
    entry = qso()
    mine.log(entry)
    mine.log(entry)
    assert calls(Logbook(mine.path)) == ["JA2AAA"]


def test_undo_passes_over_other_positions(mine, theirs):
    mine.log(qso("JA1AAA"))
    theirs.log(qso("JA1BBB"))
    mine.refresh()
    undo(mine)
    assert calls(mine) == ["JA1BBB"] and mine.undoable() is None


def test_undo_passes_over_a_namesake_on_another_pi(mine, tmp_path):
    namesake = Logbook(copy_of(mine, tmp_path / "pi2"))
    namesake.log(qso("JA1BBB"))
    merge(mine, [namesake.path])
    assert calls(mine) == ["JA1BBB"] and mine.undoable() is None


def test_undo_keeps_what_another_position_corrected_since(mine, theirs):
    logged = mine.log(qso(rcvd="54ME"))
    mine.change({logged.id: {"rcvd": "55ME", "memo": "unsure"}})
    theirs.refresh()
    theirs.change({logged.id: {"rcvd": "56ME"}})
    assert not undo(mine)
    assert (mine.qsos[0].rcvd, mine.qsos[0].memo) == ("56ME", "")
    assert mine.undoable().events[0].type == "logged"


def test_undo_does_not_resurrect_what_another_position_deleted_since(mine, theirs):
    logged = mine.log(qso())
    mine.delete([logged])
    theirs.restore([logged])
    theirs.delete([logged])
    assert not undo(mine) and mine.qsos == []


def test_undo_works_once_the_other_position_has_undone_its_own_change(mine, theirs):
    logged = mine.log(qso(rcvd="54ME"))
    mine.change({logged.id: {"rcvd": "55ME"}})
    theirs.change({logged.id: {"rcvd": "56ME"}})
    undo(theirs)
    assert undo(mine) and mine.qsos[0].rcvd == "54ME"


def test_settings_that_make_no_entry_do_not_lock_the_log(mine):
    with mine.path.open("ab") as file:
        bad = Event("entry", set={"category": "\x1b[2J"}, id="ab", clock=5, position="far")
        file.write(events.encode(bad, system_time()))
    book = Logbook(mine.path)
    assert book.settings == MIE and "passed over" in book.warnings[0]
    assert book.warnings[0].isprintable()
    book.change_settings(replace(MIE, exchange="26ME"))
    assert Logbook(mine.path).settings.exchange == "26ME"


def test_a_large_backlog_can_be_taken_in_bites(mine, theirs):
    for number in range(10):
        theirs.log(qso(f"JA{number}AAA"))
    assert mine.refresh(600) and 0 < len(mine.qsos) < 10
    for _bite in range(10):
        mine.refresh(600)
    assert mine.qsos == theirs.qsos and not mine.has_unread


@given(st.lists(st.sampled_from(["log", "many", "undo", "undo", "redo", "other"]), max_size=30))
def test_undo_and_redo_behave_as_two_stacks(tmp_path, monkeypatch, actions):
    for sync in ("fsync", "fdatasync"):
        monkeypatch.setattr(os, sync, lambda descriptor: None)
    book = make_book(tmp_path, name=events.new_id())
    other, done, undone = Logbook(book.path, "vhf"), [], []
    for action in actions:
        if action == "other":
            other.log(qso("JA9XXX"))
        elif action in ("log", "many"):
            new = [qso() for _ in range(1 if action == "log" else 2)]
            book.log_many(new.copy)
            done, undone = [*done, new], []
        elif action == "undo" and done:
            undo(book)
            undone.append(done.pop())
        elif action == "redo" and undone:
            book.reverse(book.redoable())
            done.append(undone.pop())
        assert (bool(book.undoable()), bool(book.redoable())) == (bool(done), bool(undone))
        own = {found.id for found in book.qsos if found.call != "JA9XXX"}
        assert own == {found.id for step in done for found in step}
