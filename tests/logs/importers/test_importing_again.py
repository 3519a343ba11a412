"""One file imported twice: mended, in another zone, or into two copies of a log."""

import shutil

import pytest

from logs.importers.importing import import_files
from logs.importers.read_options import ReadOptions
from logs.journal.logbook import Logbook
from logs.sync.merging import merge
from tests.support import make_book

ROW = "2024-05-05 08:00 7 CW JA2AAA 599 45 599 54ME"


def bring_in(book, text):
    path = book.path.with_suffix(".txt")
    path.write_text(text, "utf-8")
    (report,) = import_files(book, [path], ReadOptions())
    return " ".join(report.log.messages())


@pytest.fixture
def copies(tmp_path):
    one = make_book(tmp_path)
    return one, Logbook(shutil.copy(one.path, tmp_path / "other.jsonl"))


def united(one, other):
    for _round in range(2):
        merge(one, [other.path])
        merge(other, [one.path])
    assert one.qsos == other.qsos
    return [qso.rcvd for qso in one.qsos]


def test_two_copies_that_import_one_file_unite_to_one(copies):
    for book in copies:
        bring_in(book, f"{ROW}\n{ROW}")
    copies[0].change({copies[0].qsos[0].id: {"rcvd": "55ME"}})
    assert united(*copies) == ["55ME", "54ME"]


def test_a_deletion_in_one_copy_holds(copies):
    for book in copies:
        bring_in(book, ROW)
    copies[1].delete(copies[1].qsos)
    assert united(*copies) == []


@pytest.mark.parametrize("again", [False, True])
def test_an_undo_in_one_copy_leaves_the_others_import(copies, again):
    for book in copies:
        bring_in(book, ROW)
    copies[0].reverse(copies[0].undoable())
    if again:
        bring_in(copies[0], ROW)
    assert united(*copies) == ["54ME"]


def test_an_undo_of_the_only_import_reaches_the_other_copy(copies):
    bring_in(copies[0], ROW)
    assert united(*copies) == ["54ME"]
    copies[0].reverse(copies[0].undoable())
    assert united(*copies) == []


@pytest.mark.parametrize(
    ("first", "count", "said"),
    [
        (ROW.replace("54ME", "55ME"), 1, "with the number '55ME', not '54ME'"),
        (ROW.removesuffix("54ME"), 1, "with the number '', not '54ME'"),
        (ROW.replace("05 08:00", "04 23:00"), 1, "other time zone. On the screen, :undo"),
        (ROW.replace("JA2AAA", "JA2AAB"), 2, "If this row corrects that one"),
        (ROW.replace("08:00", "08:05"), 2, "If this row corrects that one"),
    ],
)
def test_a_mended_row_is_recognised(tmp_path, first, count, said):
    book = make_book(tmp_path)
    bring_in(book, first)
    assert said in bring_in(book, ROW) and len(book.qsos) == count


def test_a_dupe_that_the_file_has_gained_is_just_added(tmp_path):
    book = make_book(tmp_path)
    bring_in(book, ROW)
    assert bring_in(book, f"{ROW}\n{ROW.replace('54ME', '55ME')}") == ""
    assert len(book.qsos) == 2


def test_the_advice_on_the_zone_names_undo(tmp_path):
    said = bring_in(make_book(tmp_path), ROW.replace("05 08:00", "04 23:00"))
    assert ":undo on the screen, and repeat it with --zone UTC" in said
