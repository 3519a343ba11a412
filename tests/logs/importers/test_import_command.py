"""`noroshi import`, as an operator meets it."""

import pytest

from logs.importers import context, detect
from logs.journal.logbook import Logbook
from tests.logs.importers.helpers import brief
from tests.logs.importers.test_text_logs import LOG, ROW
from tests.support import CASES, make_book


@pytest.fixture
def log(tmp_path):
    return make_book(tmp_path).path


def saved(folder, text, name="in.txt"):
    (folder / name).write_text(text, encoding="utf-8")
    return name


@pytest.mark.parametrize("name", ["jarl-r1.0", "jarl-r2.0", "jarl-r2.1", "cabrillo", "adif", "csv"])
def test_export_then_import_gives_the_same_log_and_twice_adds_nothing(noroshi, tmp_path, log, name):
    noroshi("import", log, CASES / "mie-2024.txt")
    noroshi("export", log, "--format", name, "-o", "out")
    copy = make_book(tmp_path, name="copy.jsonl").path
    assert noroshi("import", copy, "out").out == "out: 10 added, 0 already present, 0 unreadable\n"
    assert list(map(brief, Logbook(copy).qsos)) == list(map(brief, Logbook(log).qsos))
    for target in (copy, log):
        assert "0 added, 10 already present" in noroshi("import", target, "out").out


def test_a_files_own_repeats_are_kept_once(noroshi, tmp_path, log):
    name = saved(tmp_path, f"{ROW}\n{ROW}")
    first, second = noroshi("import", log, name, name).out.splitlines()
    assert "2 added" in first and "0 added, 2 already present" in second


def test_a_corrected_or_deleted_qso_does_not_come_back(noroshi, tmp_path, log):
    noroshi("import", log, saved(tmp_path, LOG))
    book = Logbook(log)
    book.change({book.qsos[0].id: {"call": "JA2AAB"}})
    book.delete(book.qsos[1:])
    said = noroshi("import", log, "in.txt").out
    assert "0 added, 1 already present" in said and "1 that you had deleted" in said


def test_several_files_are_one_undo_step(noroshi, tmp_path, log):
    noroshi("import", log, saved(tmp_path, LOG), CASES / "mie-2024.txt")
    book = Logbook(log)
    assert len(book.qsos) == 12
    book.reverse(book.undoable())
    assert book.qsos == []


def test_a_file_that_is_no_log_stops_them_all(noroshi, tmp_path, log):
    files = saved(tmp_path, LOG), saved(tmp_path, "hello", "other.txt")
    assert "other.txt holds no log" in noroshi("import", log, *files, status=1).err
    assert "noroshi merge" in noroshi("import", log, log, status=1).err
    assert Logbook(log).qsos == []


def test_unreadable_rows_are_named_without_their_control_characters(noroshi, tmp_path, log):
    bad = ROW.replace("JA2AAA", "\x1b]0;title\x07")
    run = noroshi("import", log, saved(tmp_path, f"{ROW}\n{bad}\n"), status=1)
    assert "1 added, 0 already present, 1 unreadable" in run.out
    assert "in.txt, line 2: " in run.err and "\x1b" not in run.err


def test_what_a_file_leaves_out_is_filled_in_and_said(noroshi, tmp_path, log):
    text = "Time,Band,Mode,Call,Number\n23:01,7,SSB,JA2AAA,54ME"
    run = noroshi("import", log, saved(tmp_path, text), "--zone", "utc")
    assert list(map(brief, Logbook(log).qsos)) == ["05-05 08:01 7 SSB JA2AAA 59/25ME 59/54ME"]
    assert "missing report" in run.err and "missing sent number" in run.err


def test_another_stations_log_is_remarked_on(noroshi, tmp_path, log):
    assert "log of JA1ZZZ" in noroshi("import", log, saved(tmp_path, LOG)).err


def test_limits(noroshi, tmp_path, log, monkeypatch):
    monkeypatch.setattr(context, "MAX_ROWS", 3)
    for text in (f"{ROW}\n" * 4, "<CALL:1>A<EOR>" * 4, "x\n" * 20_000):
        assert "limit of 3 rows" in noroshi("import", log, saved(tmp_path, text), status=1).err
    monkeypatch.setattr(detect, "MAX_FILE", 1 << 20)
    assert "limit of 1 MB" in noroshi("import", log, "/dev/zero", status=1).err
    assert Logbook(log).qsos == []
