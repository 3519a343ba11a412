"""An open log outlives whatever is done to its file, and never writes into another file."""

import errno
import os
import shutil

import pytest

from logs.journal.logbook import Logbook
from logs.storage.atomic_file import WriteError
from logs.storage.folders import logs_folder
from tests.logs.helpers import calls
from tests.support import AOMORI, MIE, make_book, qso

TWO = ["JA1AAA", "JA1BBB"]


@pytest.fixture
def book(tmp_path, monkeypatch):
    monkeypatch.setattr("logs.journal.recovery.SETTLE_SECONDS", 0)
    book = make_book(tmp_path / "logs")
    book.log(qso("JA1AAA"))
    shutil.copy(book.path, tmp_path / "older")
    book.log(qso("JA1BBB"))
    return book


def zero_a_line(path):
    with path.open("r+b") as file:
        file.seek(path.read_bytes().index(b"JA1AAA"))
        file.write(bytes(6))
    os.utime(path, (0, 0))


MISHAPS = {
    "deleted": lambda path: path.unlink(),
    "folder deleted": lambda path: shutil.rmtree(path.parent),
    "folder renamed": lambda path: path.parent.rename(path.parent.with_name("moved")),
    "renamed": lambda path: path.rename(path.with_name("moved.jsonl")),
    "emptied": lambda path: os.truncate(path, 0),
    "a blank line": lambda path: path.write_text("\n"),
    "cut in the header": lambda path: os.truncate(path, 20),
    "older copied over": lambda path: shutil.copy(path.parent.parent / "older", path),
    "older moved over": lambda path: (path.parent.parent / "older").replace(path),
    "overwritten in the middle": zero_a_line,
}


@pytest.mark.parametrize("notices", [Logbook.refresh, Logbook.protect])
@pytest.mark.parametrize("mishap", MISHAPS)
def test_the_whole_log_is_written_back(book, mishap, notices):
    path, other = book.path, Logbook(book.path, "vhf")
    MISHAPS[mishap](path)
    notices(book)
    assert calls(Logbook(path)) == TWO and f"whole log is back in {path}" in book.warnings[0]
    other.log(qso("JA1CCC"))
    book.refresh()
    assert calls(book) == calls(other) == calls(Logbook(path)) == [*TWO, "JA1CCC"]
    assert path.read_bytes().count(b"JA1BBB") == 1
    book.reverse(book.undoable())
    assert calls(book) == ["JA1AAA", "JA1CCC"]


def test_it_comes_back_as_it_was_with_what_was_still_unread(book):
    book.path.chmod(0o660)
    Logbook(book.path, "vhf").log(qso("JA1CCC"))
    content = book.path.read_bytes()
    book.path.unlink()
    book.log(qso("JA1DDD"))
    assert book.path.read_bytes().startswith(content) and book.path.stat().st_mode & 0o777 == 0o660
    assert calls(book) == [*TWO, "JA1CCC", "JA1DDD"]


STRANGERS = {
    "another contest": lambda folder: make_book(folder, AOMORI, [qso("JA7XXX")]).path.read_bytes(),
    "the same contest": lambda folder: make_book(folder, MIE, [qso("JA7XXX")]).path.read_bytes(),
    "text": lambda folder: b"shopping list\n",
    "zeros": lambda folder: bytes(9000),
    "a newer format": lambda folder: b'{"format":"noroshi-journal","version":2}\n',
}


@pytest.mark.parametrize("in_place", [True, False])
@pytest.mark.parametrize("stranger", STRANGERS)
def test_another_file_in_its_place_is_left_alone(book, tmp_path, stranger, in_place):
    path, other, content = book.path, Logbook(book.path, "vhf"), STRANGERS[stranger](tmp_path)
    taken = path.with_name("test-recovered.jsonl")
    taken.write_bytes(content)
    if not in_place:
        path.unlink()
    path.write_bytes(content)
    book.log(qso("JA1CCC"))
    other.refresh()
    other.log(qso("JA1DDD"))
    assert book.path == other.path == path.with_name("test-recovered-2.jsonl")
    assert f"now saved as {book.path}" in book.warnings[0]
    assert calls(Logbook(book.path)) == [*TWO, "JA1CCC", "JA1DDD"] and book.settings == MIE
    assert path.read_bytes() == taken.read_bytes() == content


def test_a_file_that_may_still_be_being_copied_is_given_time(book, monkeypatch):
    monkeypatch.setattr("logs.journal.recovery.SETTLE_SECONDS", 60)
    os.truncate(book.path, 0)
    assert not book.refresh() and book.has_unread and not book.path.read_bytes()


def test_with_its_folder_out_of_reach_it_goes_to_the_logs_folder(book):
    folder = book.path.parent
    shutil.rmtree(folder)
    folder.write_text("now a file")
    book.refresh()
    assert calls(Logbook(logs_folder() / "test-recovered.jsonl")) == TWO


def test_a_full_disk_loses_nothing_that_is_in_memory(book, monkeypatch):
    def fail(*_arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = book.path
    path.unlink()
    with monkeypatch.context() as patch, pytest.raises(WriteError, match="No space"):
        patch.setattr(os, "write", fail)
        book.log(qso("JA1CCC"))
    book.refresh()
    assert calls(Logbook(path)) == TWO and not list(logs_folder().glob("*"))


def test_a_line_changed_in_an_editor_is_kept_and_reported(book):
    book.path.write_bytes(book.path.read_bytes().replace(b"JA1AAA", b"JA1AAA/2"))
    book.log(qso("JA1CCC"))
    assert calls(Logbook(book.path)) == ["JA1AAA/2", "JA1BBB", "JA1CCC"]
    assert "Another program has rewritten the journal. Open the log again." in book.warnings
