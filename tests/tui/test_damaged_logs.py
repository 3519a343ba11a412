"""What the operator sees of a journal that is damaged, deleted, replaced or from practice."""

import shlex
from dataclasses import replace

import pytest

from logs.journal.logbook import Logbook
from logs.storage.folders import logs_folder
from tests.logs.helpers import calls
from tests.support import AOMORI, MIE, make_book, qso
from tests.terminal import DOWN, Terminal
from tui.operating.position_lock import recent_positions


@pytest.fixture
def lost():
    """A log with three QSOs and no line of settings."""
    book = make_book(logs_folder(), name="mie.jsonl")
    for call in ("JA1AAA", "JA1BBB", "JA1CCC"):
        book.log(qso(call))
    lines = book.path.read_bytes().splitlines(keepends=True)
    book.path.write_bytes(bytes(4096) + b"\n" + b"".join(lines[-3:]))
    return book.path


def test_without_a_terminal_a_command_says_how_to_give_the_settings(noroshi, lost):
    said = noroshi("score", "mie", status=1).err.splitlines()
    command = next(line for line in said if line.startswith("noroshi entry"))
    filled = command.replace("CALL", "ja2zzz").replace("CODE", "xa1")
    noroshi(*shlex.split(filled)[1:])
    assert (Logbook(lost).settings, noroshi("score", "mie", "--json").json["score"]) == (MIE, 9)


def test_at_a_terminal_a_command_asks_for_the_settings_until_they_are_right(lost):
    with Terminal(["score", "mie"], ready="Contest [all-mie-33]:") as terminal:
        terminal.type("\r\rja2zzz\rxx9\r\r" + "\r\r\rxa1\r\r")
        assert terminal.wait_for_exit() == 0
    assert Logbook(lost).settings == MIE


def test_the_screen_asks_for_the_settings(start, lost):
    op = start(path="").type("mie\r").wait_for("has lost its settings", "3 QSOs can be read")
    op.type("\r\rja2zzz\rxa1\x13").wait_for("JA1CCC")
    assert op.book.settings == MIE


def test_the_entry_form_offers_to_delete_practice_qsos(start):
    op = start(replace(MIE, practice=True), at="2024-05-04 20:00").type("ja1aaa 54\r")
    op.type(":entry\r\t\t\t \x13").wait_for("1 QSO is left from practice: JA1AAA.")
    assert op.type("n").logged("call") == ["JA1AAA"]
    op.type(":check\r").finish_jobs().type(DOWN * 5 + "\r").wait_for("Delete it?")
    assert op.type("y").finish_jobs().logged("call") == []


def test_a_deleted_log_is_written_back_and_the_screen_says_so(start, monkeypatch):
    monkeypatch.setattr("logs.journal.recovery.SETTLE_SECONDS", 0)
    op = start().type("ja1aaa 54\r")
    op.book.path.unlink()
    op.wait_for("The whole log is back")
    assert calls(Logbook(op.book.path)) == ["JA1AAA"]
    op.book.path.unlink()
    op.type(":quit\r")
    assert calls(Logbook(op.book.path)) == ["JA1AAA"]


def test_everything_follows_a_log_that_is_saved_under_a_new_name(start, tmp_path):
    (stick := tmp_path / "stick").mkdir()
    op = start(settings=f'backup = "{stick}"').type("ja1aaa 54\r")
    path, other = op.book.path, start(path=op.book.path, position="vhf")
    make_book(tmp_path, AOMORI, name="aomori.jsonl").path.replace(path)
    stranger, saved = path.read_bytes(), tmp_path / "log0-recovered.jsonl"
    op.type("ja1bbb 54\r").wait_for("This log is now saved as")
    other.type("ja1ccc 54\r")
    op.until(lambda: len(op.book.qsos) == 3 and op.session.log.peers.others)
    op.until(lambda: any(b"JA1CCC" in copy.read_bytes() for copy in stick.iterdir()))
    assert calls(Logbook(saved)) == ["JA1AAA", "JA1BBB", "JA1CCC"]
    assert path.read_bytes() == stranger
    assert [options.path for _used, options in recent_positions()] == [saved, saved]
