"""Which number is sent, when the entry, `:sent`, `:op` and a change of band all have a say."""

from dataclasses import replace

import pytest

from logs.journal.entry_settings import EntrySettings
from logs.journal.logbook import Logbook
from logs.storage.folders import state_folder
from tests.support import MIE, make_book, qso
from tui.operating import editing
from tui.operating.own_number import OwnNumber

ACAG = EntrySettings("acag", 2026, "JA1ZZZ", "XAM", "1002M,430=1002L")
ALL_JA = EntrySettings("all-ja", 2026, "JA2ZZZ", "XAM", "20L")
FIELD_DAY = EntrySettings("field-day", 2026, "JA1ZZZ/1", "XA", "10M,430=10L,100110P")
CLUB = replace(MIE, category="XA4")
IN_ALL_JA = "2026-04-25 22:00"


def give_entry_number(path, number):
    """As another process does."""
    book = Logbook(path)
    book.change_settings(replace(book.settings, exchange=number), restated=["exchange"])


@pytest.mark.parametrize(
    ("own", "sent", "edits", "expected"),
    [
        ("", "10M", "band=430", "10L"),
        ("", "10M", "freq=433100", "10L"),
        ("", "10M", "band=430 band=144", "10M"),
        ("", "10M", "band=2400", "100110P"),
        ("", "10M", "band=2400 band=430", "10L"),
        ("", "", "band=430", ""),
        ("", "10M", "sent=10P band=430", "10P"),
        ("", "10M", "sent=10L band=430 band=144", "10L"),
        ("", "10M", "sent=10P undo band=430", "10L"),
        ("", "10M", "sent=10L undo redo band=430 band=7", "10L"),
        ("", "10P", "band=430", "10P"),
        ("", "10P", "band=2400", "100110P"),
        ("10M", "10M", "band=430", "10M"),
        ("10L,430=10P", "10L", "band=430", "10P"),
    ],
)
def test_a_change_of_band_brings_that_bands_number(tmp_path, own, sent, edits, expected):
    book = make_book(tmp_path, FIELD_DAY)
    number = OwnNumber(book)
    number.set(own)
    book.log(qso(band="50", sent=sent))
    for edit in edits.split():
        name, _, value = edit.partition("=")
        if value:
            editing.correct(book, book.qsos, {name: value}, number)
        else:
            book.reverse(book.undoable() if name == "undo" else book.redoable())
    assert book.qsos[0].sent == expected


def test_each_qso_of_a_run_goes_by_the_numbers_that_it_was_logged_with(tmp_path):
    book = make_book(tmp_path, ACAG, [qso(sent="1002M")])
    give_entry_number(book.path, "1003M,430=1003P")
    book.log(qso(sent="1003M"))
    editing.correct(book, book.qsos, {"band": "430"})
    assert [one.sent for one in book.qsos] == ["1002L", "1003P"]
    editing.correct(book, book.qsos, {"band": "144", "sent": "1002P"})
    assert [one.sent for one in book.qsos] == ["1002P", "1002P"]


def test_the_new_number_is_shown_and_undone_with_the_band(start):
    op = start(ACAG, at="2026-10-10 22:00").type("50\rja2aaa 2002m\r:edit band 430\r")
    assert (op.logged("band", "sent"), "sent number 1002L" in op.notice) == (["430 1002L"], True)
    assert op.type(":undo\r").logged("band", "sent") == ["50 1002M"]
    assert (
        "RS(T) 1002M from now on"
        in op.type(":sent 430=1002p\rja2bbb 2002m\r:sent 7=1002L\r").notice
    )
    op.type(":edit\r" + "\t" * 3 + "\x15430\r")
    assert op.logged("band", "sent") == ["50 1002M", "430 1002P"]


def test_the_latest_instruction_wins_in_an_open_log(start, noroshi):
    op = start(ALL_JA, at=IN_ALL_JA).type(":sent 20p\rja1aaa 10m\r")
    noroshi("entry", op.book.path, "--declare", "comments=TNX")
    op.until(lambda: op.book.settings.declared).type("ja1bbb 10m\r")
    noroshi("entry", op.book.path, "--exchange", "20L")
    op.wait_for("JA2ZZZ sends RS(T) 20L from now on").type("ja1ccc 10m\r:sent 20m\rja1ddd 10m\r")
    assert "still sends 20M" in op.type(":entry\r").type("\r").notice
    op.type(":entry\r").type("\t\t\x1520L\r").type("ja1eee 10m\r")
    assert op.logged("sent") == ["20P", "20P", "20L", "20M", "20L"]


@pytest.mark.parametrize("is_released_file", [False, True])
def test_the_latest_instruction_wins_in_a_closed_log(start, noroshi, is_released_file):
    def reopened(op, *entry_options):
        op.quit()
        for file in state_folder().glob("seats/*.json") if is_released_file else ():
            saved = file.read_text()
            assert '"own_number"' in saved
            file.write_text(saved.replace('"own_number"', '"unknown"'))
        noroshi("entry", op.book.path, *entry_options)
        return start(path=op.book.path, at=IN_ALL_JA)

    op = start(ALL_JA, at=IN_ALL_JA).type(":op ja2zzz\r")
    give_entry_number(op.book.path, "20M")
    op = reopened(op.wait_for("20M from now on").type(":sent 20p\r")).type("ja1aaa 10m\r")
    op = reopened(op, "--exchange", "20M").wait_for("20M from now on")
    op.type("ja1bbb 10m\r:delete\r").type("y").type(":op ja2zzz\rja1ccc 10m\r")
    assert op.logged("sent") == ["20P", "20M"]


def test_operators_keep_their_own_numbers_and_are_told_of_a_change(start):
    op = start(CLUB).type(":op ja2aaa\rja1aaa 54\r:op ja2bbb 52me\rja1bbb 54\r:op -\r")
    give_entry_number(op.book.path, "26ME")
    op.wait_for("26ME from now on")
    assert op.type(":op ja2bbb\r").notice == "JA2BBB sends RS(T) 52ME from now on."
    assert "26ME from now on, but sent 25ME at 08:42" in op.type(":op ja2aaa\r").notice
    assert "25ME from now on, but sent 52ME" in op.type(":op ja2bbb 25me\r").notice
