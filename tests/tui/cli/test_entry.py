from dataclasses import replace
from datetime import date

from logs.journal.logbook import Logbook
from tests.support import MIE, make_book, qso
from tests.terminal import Terminal


def test_an_entry_is_changed_as_one_step_and_a_bad_change_leaves_it(noroshi, tmp_path):
    path = make_book(tmp_path, qsos=[qso(), qso(band="21")]).path
    out = noroshi("entry", path, "--category", "xa2-7", "--declare", "comments=山頂").out
    assert ("XA2-7" in out, "comments  山頂" in out) == (True, True)
    assert noroshi("score", path, "--json").json["score"] == 3
    assert "XD1 sends" in noroshi("entry", path, "--category", "XD1", status=1).err
    noroshi("entry", path, "--declare", "comments=", "--practice")
    setup = Logbook(path).settings
    assert (setup.category, setup.declared, setup.practice) == ("XA2-7", {}, True)


def test_the_year_and_the_first_day_can_be_changed(noroshi, tmp_path):
    path = make_book(tmp_path, replace(MIE, year=2025, start=date(2025, 5, 6)), [qso()]).path

    def after(*options):
        noroshi("entry", path, *options)
        book = Logbook(path)
        return book.entry.edition.year, book.entry.edition.start, book.scorer.score

    assert after("--year", "2024") == (2024, date(2024, 5, 5), 3)
    assert after("--start", "2026-05-04") == (2026, date(2026, 5, 4), 0)
    assert after("--contest", "all-mie-33", "--year", "2026") == (2026, date(2026, 5, 5), 0)
    assert "24 is not a contest year" in noroshi("entry", path, "--year", "24", status=1).err
    assert "make a new log" in noroshi("entry", path, "--contest", "all-aomori", status=1).err
    assert Logbook(path).settings == replace(MIE, year=2026)


def practice_log(folder):
    """Two QSOs from the evening before, and one that was made before anybody noticed."""
    early = [qso(call, time="2024-05-04 20:00") for call in ("JA1AAA", "JA1BBB")]
    return make_book(folder, replace(MIE, practice=True), [*early, qso("JA1CCC")]).path


def test_practice_qsos_are_named_until_they_are_deleted(noroshi, tmp_path):
    path = practice_log(tmp_path)
    assert "--no-practice" in noroshi("entry", path, "--delete-practice", status=1).err
    said = noroshi("entry", path, "--no-practice").err
    assert "2 QSOs are left from practice: JA1AAA, JA1BBB." in said
    Logbook(path).log(qso("JA1DDD", time="2024-05-05 12:01"))  # late, but real

    def named():
        findings = noroshi("check", path, "--json", status=1).json["findings"]
        return [(f["qso"]["call"], f["level"]) for f in findings if f["kind"] == "practice_qso"]

    assert named() == [("JA1AAA", "error"), ("JA1BBB", "error"), ("JA1CCC", "warning")]
    assert "Left from practice" in noroshi("export", path).err
    noroshi("entry", path, "--delete-practice")
    assert named() == [("JA1CCC", "warning")]
    assert [one.call for one in Logbook(path).qsos] == ["JA1CCC", "JA1DDD"]


def test_a_terminal_is_asked_about_practice_qsos(tmp_path):
    path = practice_log(tmp_path)
    with Terminal(["entry", path, "--no-practice"], ready="Delete them? [y/N]") as terminal:
        terminal.type("y\r")
        terminal.wait_for("may be real")
        terminal.type("\r")
        assert terminal.wait_for_exit() == 0
    assert [one.call for one in Logbook(path).qsos] == ["JA1CCC"]
